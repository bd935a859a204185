"""Recomputing a golden set and comparing. Nothing is written."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..balls.result import leaves, map_leaves
from .cases import built_in_cases
from .record import Case
from .regenerate import compute_all
from .schema import schema_text
from .selection import Selection
from .store import BUILT_IN, SCHEMA_FILE, family_text, read_families
from .tags import SINGULAR, UNIQUE_GROUND


def differences(directory: Path, selection: Selection, defined: list[Case] | None = None) -> Iterator[str]:
    """One line for each. `defined` is what the set should hold, if it is a user's."""
    families = read_families(directory)
    records = [record for family in families for record in family.records]
    chosen = {record["id"]: record for record in selection.apply(records, every_kind=True)}
    for family in families:
        if _bytes(family.path) != family_text(family.path.stem, family.origin, family.records).encode():
            yield f"{family.path.name}: the heading or the layout was changed"
    if defined is None and any(family.origin == BUILT_IN for family in families):
        defined = built_in_cases()
        if not any(UNIQUE_GROUND in record["tags"] for record in records):
            defined = list(map(_without_later_tags, defined))
        if _bytes(directory / SCHEMA_FILE) != schema_text().encode():
            yield f"{SCHEMA_FILE}: missing or changed"
    yield from _against_definitions(records, defined or list(map(Case.of_record, records)))
    # A set may have been stored with the roots' bounds as its condition, so that is tried second.
    doubtful = {}
    for case, fresh in compute_all(list(map(Case.of_record, chosen.values()))):
        if isinstance(fresh, str):
            yield fresh
        elif changed := _changed_fields(fresh, chosen[case.id]):
            line = f"{case.id}: {', '.join(changed)} differs from the recomputed case"
            if "condition_estimate" in changed or "tolerance" in changed:
                doubtful[case.id] = replace(case, measured=False), line
            else:
                yield line
    for case, fresh in compute_all([case for case, _ in doubtful.values()]) if doubtful else ():
        if isinstance(fresh, str) or _changed_fields(fresh, chosen[case.id]):
            yield doubtful[case.id][1]


def _without_later_tags(case: Case) -> Case:
    """As it stands in a set with no tag `unique-ground`, where `sz` is neither `ground` nor `excited`."""
    later = {UNIQUE_GROUND, "ground", "excited"} if "sz" in case.request.get("state", {}) else {UNIQUE_GROUND}
    return replace(case, tags=tuple(tag for tag in case.tags if tag not in later))


def _changed_fields(fresh: dict[str, Any], stored: dict[str, Any]) -> list[str]:
    """A ball around zero still holds where the value is now proved to be exactly zero."""
    old = leaves(stored["value"])

    def as_stored(ball: dict[str, Any]) -> Any:
        other = next(old, ball)
        return other if ball.get("zero") and ball == other | {"rad": "0"} else ball

    fresh = fresh | {"value": map_leaves(as_stored, fresh["value"])}
    return [name for name in fresh | stored if fresh.get(name) != stored.get(name)]


def _bytes(path: Path) -> bytes:
    """Line ends are left out of the comparison: a checkout on Windows may change them."""
    return path.read_bytes().replace(b"\r\n", b"\n") if path.exists() else b""


def _against_definitions(records: list[dict[str, Any]], cases: list[Case]) -> Iterator[str]:
    defined = {case.id: case for case in cases}
    for stored in map(Case.of_record, records):
        case = defined.pop(stored.id, None)
        if case is None:
            yield f"{stored.id}: stored twice, or not among the cases of this set"
            continue
        tags = {*case.tags, *({SINGULAR} & set(stored.tags))}
        if (case.request, case.catches, tags) != (stored.request, stored.catches, set(stored.tags)):
            yield f"{case.id}: the request or its labels differ from the definition"
    for name in defined:
        yield f"{name}: missing"
