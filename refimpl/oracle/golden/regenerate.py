"""Writing a golden set, and verifying one."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from ...balls.progress import progress
from ...errors import InvalidInput, RefimplError
from ..cases import built_in_cases
from .record import Case, compute_record
from .schema import schema_text
from .store import BUILT_IN, SCHEMA_FILE, family_text, read_families, write_set


def regenerate(directory: Path, cases: list[Case]) -> None:
    records = list(progress(map(compute_record, cases), len(cases), "golden cases", always=True))
    directory.mkdir(parents=True, exist_ok=True)
    write_set(directory, BUILT_IN, records)


def verify(directory: Path, selected: Callable[[dict[str, Any]], bool]) -> Iterator[str]:
    """Recompute the selected cases and describe each difference. Writes nothing."""
    families = read_families(directory)
    records = [record for family in families for record in family.records]
    chosen = list(filter(selected, records))
    if not chosen:
        raise InvalidInput(f"no golden case in {directory} is selected, so nothing would be verified")
    for family in families:
        if family.path.read_bytes() != family_text(family.path.stem, family.origin, family.records).encode():
            yield f"{family.path.name}: the heading or the layout was changed"
    if any(family.origin == BUILT_IN for family in families):
        yield from _differences_from_built_in(directory, records)
    for stored in progress(chosen, len(chosen), "golden cases", always=True):
        if difference := _difference(stored):
            yield difference


def _difference(stored: dict[str, Any]) -> str | None:
    case = Case(
        stored["id"], stored["request"], stored["catches"], tuple(stored["tags"]), tuple(stored["methods"])
    )
    try:
        fresh = compute_record(case)
    except RefimplError as error:
        return f"{case.id}: {error}"
    changed = [name for name in fresh | stored if fresh.get(name) != stored.get(name)]
    return f"{case.id}: {', '.join(changed)} differs from the recomputed case" if changed else None


def _differences_from_built_in(directory: Path, records: list[dict[str, Any]]) -> Iterator[str]:
    schema = directory / SCHEMA_FILE
    if not schema.exists() or schema.read_bytes() != schema_text().encode():
        yield f"{SCHEMA_FILE}: missing or changed"
    defined = {case.id: case for case in built_in_cases()}
    for record in records:
        case = defined.pop(record["id"], None)
        if case is None:
            yield f"{record['id']}: not a case of this release, or stored twice"
        elif (case.request, case.catches) != (record["request"], record["catches"]):
            yield f"{case.id}: the request or description differs from this release's"
    for name in defined:
        yield f"{name}: missing"
