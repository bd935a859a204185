"""A folder of golden files."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..balls.result import leaves
from ..catalogue import CATALOGUE
from ..errors import InvalidInput
from ..text.reading import parse_json, read_bytes, read_text
from ..text.writing import write_files, writing_to
from .schema import DECIMAL, FORMAT_VERSION, TITLE, schema_text

SCHEMA_FILE = "schema.json"
BUILT_IN, USER = "refimpl", "user"
_TYPES = {"id": str, "catches": str, "tags": list, "request": dict, "methods": list}
_HEADING = re.compile(
    rb'\W*\$schema"\s*:\s*"schema.json",\s*"format_version"\s*:\s*(\d+),\s*"set"\s*:\s*"(\w+)"'
)


@dataclass(frozen=True)
class Family:
    path: Path
    origin: str
    records: list[dict[str, Any]]


def shipped_directory() -> Path:
    """The golden files inside the installed package, or those of the checkout that it runs from."""
    package = Path(__file__).resolve().parents[1]
    return package / "golden" if (package / "golden" / SCHEMA_FILE).exists() else package.parent / "golden"


def family_text(name: str, origin: str, records: Iterable[dict[str, Any]]) -> str:
    """One case a line, so that a changed case is one changed line."""
    heading = json.dumps(
        {"$schema": SCHEMA_FILE, "format_version": FORMAT_VERSION, "set": origin, "family": name}
    )
    lines = ",\n".join(json.dumps(record, separators=(",", ":")) for record in records)
    return f'{heading[:-1]}, "cases": [\n{lines}\n]}}\n'


def _is_record(record: Any, family: str) -> bool:
    if not isinstance(record, dict) or not all(isinstance(record.get(k), t) for k, t in _TYPES.items()):
        return False
    balls, doubles = list(leaves(record.get("value"))), list(leaves(record.get("binary64")))
    if len(balls) != len(doubles) or not all(isinstance(entry, dict) for entry in balls + doubles):
        return False
    decimals = [record.get(name) for name in ("scale", "condition_estimate", "tolerance")]
    decimals += [ball.get(part) for ball in balls for part in ("re", "im", "rad")]
    return (
        record["request"].get("quantity") == family
        and bool(record["methods"])
        and all(isinstance(name, str) and name in CATALOGUE[family].methods for name in record["methods"])
        and all(isinstance(tag, str) for tag in record["tags"])
        and all(isinstance(text, str) and re.fullmatch(DECIMAL, text) for text in decimals)
    )


def read_family(path: Path) -> Family:
    data = parse_json(read_text(path), path)
    if not isinstance(data, dict) or "format_version" not in data:
        raise InvalidInput(f"{path} is not a golden file")
    if data["format_version"] != FORMAT_VERSION:
        raise InvalidInput(f"{path} has a format version that this release does not know; upgrade refimpl")
    records = data.get("cases")
    if not isinstance(records, list) or not all(_is_record(record, path.stem) for record in records):
        raise InvalidInput(f"{path} is damaged: it does not follow {SCHEMA_FILE}")
    return Family(path, BUILT_IN if data.get("set") == BUILT_IN else USER, records)


def family_paths(directory: Path) -> list[Path]:
    """Other files in the folder, such as a user's requests, are left alone."""
    return [path for name in CATALOGUE if (path := directory / f"{name}.json").exists()]


def read_families(directory: Path) -> list[Family]:
    if not (paths := family_paths(directory)):
        raise InvalidInput(f"there are no golden files in {directory}")
    return list(map(read_family, paths))


def is_golden_file(path: Path) -> bool:
    return path.is_file() and bool(_HEADING.match(read_bytes(path, 300)))


def stored_origin(directory: Path) -> str | None:
    """Whose set the folder holds. Raises if writing a set there would destroy a file of another kind."""
    origins = set()
    for path in family_paths(directory):
        # The heading is enough, so that regeneration can replace a damaged file.
        heading = _HEADING.match(read_bytes(path, 300))
        origins.add(
            heading[2].decode() if heading and int(heading[1]) == FORMAT_VERSION else read_family(path).origin
        )
    schema = directory / SCHEMA_FILE
    if schema.exists() and not origins and TITLE.encode() not in read_bytes(schema):
        raise InvalidInput(f"{schema} is not refimpl's and would be overwritten; choose another folder")
    return (BUILT_IN if origins == {BUILT_IN} else USER) if origins else None


def write_set(directory: Path, origin: str, records: list[dict[str, Any]]) -> None:
    families: dict[str, list[dict[str, Any]]] = {}
    for record in records:
        families.setdefault(record["request"]["quantity"], []).append(record)
    contents = {
        directory / f"{name}.json": family_text(name, origin, cases) for name, cases in families.items()
    }
    contents[directory / SCHEMA_FILE] = schema_text()
    write_files({path: text.encode() for path, text in contents.items()})
    for path in set(family_paths(directory)) - set(contents):
        with writing_to(path):
            path.unlink()
