"""Recomputing a golden set and comparing. Nothing is written."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..balls.result import leaves, map_leaves
from .cases import built_in_cases
from .level_tags import original_tags
from .record import Case
from .record_types import Record
from .regenerate import Failure, compute_all
from .schema import schema_text
from .selection import Selection
from .store import BUILT_IN, SCHEMA_FILE, family_text, read_families
from .tags import SINGULAR, UNIQUE_GROUND


def differences(directory: Path, selection: Selection, defined: list[Case] | None = None) -> Iterator[str]:
    """One line for each way in which the stored set is not what regeneration would write.

    Only the selected cases are recomputed. `defined` is what the set should hold, if it is a user's.
    """
    families = read_families(directory)
    records = [record for family in families for record in family.records]
    selected = {record["id"]: record for record in selection.with_every_kind().apply(families)}
    for family in families:
        if _bytes(family.path) != family_text(family.path.stem, family.origin, family.records).encode():
            yield f"{family.path.name}: the heading or the layout was changed"
    if defined is None and any(family.origin == BUILT_IN for family in families):
        defined = built_in_cases()
        if not any(UNIQUE_GROUND in record["tags"] for record in records):
            defined = [replace(case, tags=original_tags(case.request, case.tags)) for case in defined]
        if _bytes(directory / SCHEMA_FILE) != schema_text().encode():
            yield f"{SCHEMA_FILE}: missing or changed"
    # A set with no definitions is checked against itself, which finds an id that is stored twice.
    yield from _against_definitions(records, defined or [Case.of_record(record) for record in records])
    yield from _against_recomputed(selected)


def _bytes(path: Path) -> bytes:
    """The file, or nothing if it is missing, with Unix line ends: a checkout on Windows may change them."""
    return path.read_bytes().replace(b"\r\n", b"\n") if path.exists() else b""


def _against_definitions(records: list[Record], cases: list[Case]) -> Iterator[str]:
    not_yet_seen = {case.id: case for case in cases}
    for stored in map(Case.of_record, records):
        case = not_yet_seen.pop(stored.id, None)
        if case is None:
            yield f"{stored.id}: stored twice, or not among the cases of this set"
            continue
        tags = set(case.tags)
        if SINGULAR in stored.tags:
            tags.add(SINGULAR)  # a case may have got it from its roots
        if case.request != stored.request or case.catches != stored.catches or tags != set(stored.tags):
            yield f"{case.id}: the request or its labels differ from the definition"
    for case_id in not_yet_seen:
        yield f"{case_id}: missing"


def _against_recomputed(stored: Mapping[str, Record]) -> Iterator[str]:
    # A set may have been stored with a condition that measured nothing, so that is tried second.
    second_tries = []
    held_back: dict[str, str] = {}
    for case, fresh in compute_all([Case.of_record(record) for record in stored.values()]):
        if isinstance(fresh, Failure):
            yield fresh.message
            continue
        changed = _changed_fields(fresh, stored[case.id])
        if not changed:
            continue
        line = f"{case.id}: {', '.join(changed)} differs from the recomputed case"
        if "condition_estimate" in changed or "tolerance" in changed:
            second_tries.append(replace(case, measured=False))
            held_back[case.id] = line
        else:
            yield line
    if not second_tries:
        return
    for case, fresh in compute_all(second_tries):
        if isinstance(fresh, Failure) or _changed_fields(fresh, stored[case.id]):
            yield held_back[case.id]


def _changed_fields(fresh: Record, stored: Record) -> list[str]:
    """The names of the fields that differ, or that only one record has.

    A stored ball around zero still holds where the value is now proved to be exactly zero.
    """
    stored_balls = leaves(stored["value"])

    def as_stored(fresh_ball: dict[str, Any]) -> dict[str, Any]:
        stored_ball = next(stored_balls, fresh_ball)
        is_now_exact = fresh_ball.get("zero") and fresh_ball == stored_ball | {"rad": "0"}
        return stored_ball if is_now_exact else fresh_ball

    fresh_fields = {**fresh, "value": map_leaves(as_stored, fresh["value"])}
    return [name for name in {**fresh, **stored} if fresh_fields.get(name) != stored.get(name)]
