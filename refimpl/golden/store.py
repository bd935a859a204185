"""A folder of golden files."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeGuard

from ..balls.result import leaves
from ..catalogue import CATALOGUE
from ..errors import InvalidInput
from ..text.reading import parse_json, read_bytes, read_text
from ..text.writing import write_files, writing_to
from .record_types import Record
from .schema import DECIMAL, FORMAT_VERSION, TITLE, schema_text

SCHEMA_FILE = "schema.json"

# The origins of a set.
BUILT_IN = "refimpl"
USER = "user"

_FIELD_TYPES = {"id": str, "catches": str, "tags": list, "request": dict, "methods": list}
_HEADING = re.compile(
    rb'\W*\$schema"\s*:\s*"schema.json",'
    rb'\s*"format_version"\s*:\s*(?P<version>\d+),'
    rb'\s*"set"\s*:\s*"(?P<origin>\w+)"'
)
_HEADING_BYTES = 300  # Tuning: several times what the heading takes.


@dataclass(frozen=True)
class Family:
    """One golden file: the cases of one quantity."""

    path: Path
    origin: str
    records: list[Record]


def shipped_directory() -> Path:
    """The golden files inside the installed package, or those of the checkout that it runs from."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "golden"
    if (installed / SCHEMA_FILE).exists():
        return installed
    return package.parent / "golden"


def family_text(name: str, origin: str, records: Iterable[Record]) -> str:
    """The text of a golden file. It has one case a line, so that a changed case is one changed line."""
    heading = json.dumps(
        {"$schema": SCHEMA_FILE, "format_version": FORMAT_VERSION, "set": origin, "family": name}
    )
    open_heading = heading.removesuffix("}")
    lines = ",\n".join(json.dumps(record, separators=(",", ":")) for record in records)
    return f'{open_heading}, "cases": [\n{lines}\n]}}\n'


def _is_record(record: Any, family: str) -> TypeGuard[Record]:
    """A quick check of the fields that every reader uses. It does not apply the whole schema."""
    if not isinstance(record, dict):
        return False
    if not all(isinstance(record.get(name), kind) for name, kind in _FIELD_TYPES.items()):
        return False
    balls = list(leaves(record.get("value")))
    doubles = list(leaves(record.get("binary64")))
    if len(balls) != len(doubles) or not all(isinstance(entry, dict) for entry in balls + doubles):
        return False
    decimals = [record.get(name) for name in ("scale", "condition_estimate", "tolerance")]
    decimals += [ball.get(part) for ball in balls for part in ("re", "im", "rad")]
    return (
        record["request"].get("quantity") == family
        and len(record["methods"]) > 0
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
    origin = BUILT_IN if data.get("set") == BUILT_IN else USER
    return Family(path, origin, records)


def family_paths(directory: Path) -> list[Path]:
    """The folder's files that are named after a quantity. Others, such as requests, are left alone."""
    paths = (directory / f"{name}.json" for name in CATALOGUE)
    return [path for path in paths if path.exists()]


def read_families(directory: Path) -> list[Family]:
    """Every golden file of the folder. Raises if there is none."""
    paths = family_paths(directory)
    if not paths:
        raise InvalidInput(f"there are no golden files in {directory}")
    return list(map(read_family, paths))


def _heading(path: Path) -> re.Match[bytes] | None:
    return _HEADING.match(read_bytes(path, _HEADING_BYTES))


def is_golden_file(path: Path) -> bool:
    return path.is_file() and _heading(path) is not None


def stored_origin(directory: Path) -> str | None:
    """BUILT_IN if every golden file of the folder is refimpl's own, USER if not, and None if it has none.

    Raises if writing a set there would destroy a file of another kind.
    """
    origins = {_origin_of(path) for path in family_paths(directory)}
    if origins:
        return BUILT_IN if origins == {BUILT_IN} else USER
    schema = directory / SCHEMA_FILE
    if schema.exists() and TITLE.encode() not in read_bytes(schema):
        raise InvalidInput(f"{schema} is not refimpl's and would be overwritten; choose another folder")
    return None


def _origin_of(path: Path) -> str:
    # The heading is enough, so that regeneration can replace a damaged file.
    heading = _heading(path)
    if heading and int(heading["version"]) == FORMAT_VERSION:
        return heading["origin"].decode()
    return read_family(path).origin


def write_set(directory: Path, origin: str, records: list[Record]) -> None:
    """Replace the folder's set, and delete the golden files of quantities that it no longer has."""
    families: dict[str, list[Record]] = {}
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
