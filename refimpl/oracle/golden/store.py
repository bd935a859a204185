"""A folder of golden files."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...errors import InvalidInput
from ..files import parse_json, read_text, write_atomically
from .schema import FORMAT_VERSION, schema_text

SCHEMA_FILE = "schema.json"
BUILT_IN, USER = "refimpl", "user"
_RECORD_FIELDS = {"id": str, "catches": str, "tags": list, "request": dict, "methods": list, "value": object}


@dataclass(frozen=True)
class Family:
    path: Path
    origin: str
    records: list[dict[str, Any]]


def shipped_directory() -> Path:
    """The golden files inside the installed package, or those of the checkout that it runs from."""
    package = Path(__file__).resolve().parents[2]
    return package / "golden" if (package / "golden" / SCHEMA_FILE).exists() else package.parent / "golden"


def family_text(name: str, origin: str, records: Iterable[dict[str, Any]]) -> str:
    """One case a line, so that a changed case is one changed line."""
    heading = json.dumps(
        {"$schema": SCHEMA_FILE, "format_version": FORMAT_VERSION, "set": origin, "family": name}
    )
    lines = ",\n".join(json.dumps(record, separators=(",", ":")) for record in records)
    return f'{heading[:-1]}, "cases": [\n{lines}\n]}}\n'


def read_family(path: Path) -> Family | None:
    """None for JSON that is not a golden file: users keep their requests in the same folder."""
    data = parse_json(read_text(path), path)
    if not isinstance(data, dict) or "format_version" not in data or "family" not in data:
        return None
    if data["format_version"] != FORMAT_VERSION:
        raise InvalidInput(f"{path} has a format version that this release does not know; upgrade refimpl")
    records = data.get("cases")
    if not isinstance(records, list) or not all(
        isinstance(record, dict)
        and all(k in record and isinstance(record[k], t) for k, t in _RECORD_FIELDS.items())
        for record in records
    ):
        raise InvalidInput(f"{path} is damaged: it does not follow {SCHEMA_FILE}")
    return Family(path, str(data.get("set")), records)


def read_families(directory: Path) -> list[Family]:
    paths = sorted(path for path in directory.glob("*.json") if not path.name.startswith("."))
    return [family for family in map(read_family, paths) if family]


def read_records(directory: Path) -> list[dict[str, Any]]:
    records = [record for family in read_families(directory) for record in family.records]
    if not records:
        raise InvalidInput(f"there are no golden files in {directory}")
    return records


def write_set(directory: Path, origin: str, records: list[dict[str, Any]]) -> None:
    names = dict.fromkeys(record["request"]["quantity"] for record in records)
    contents = {
        directory / f"{name}.json": family_text(
            name, origin, (r for r in records if r["request"]["quantity"] == name)
        )
        for name in names
    }
    write_atomically(contents | {directory / SCHEMA_FILE: schema_text()})
