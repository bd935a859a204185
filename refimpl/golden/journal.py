"""Finished cases of a regeneration, kept on disk so that an interrupted run resumes."""

import hashlib
import json
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ..text.reading import read_bytes
from ..text.writing import writing_to
from .record import Case
from .record_types import Record

FILE_NAME = ".refimpl-journal"


class _Line(NamedTuple):
    """The three parts of a line, which spaces separate."""

    case_digest: str
    checksum: str
    """The digest of the case together with its record."""
    record_text: str


class Journal:
    """The journal of one folder. It is read once, when this is made."""

    def __init__(self, directory: Path) -> None:
        self._path = directory / FILE_NAME
        self._lines: dict[str, _Line] = {}
        if not self._path.exists():
            return
        for text in read_bytes(self._path).decode("ascii", "replace").splitlines():
            parts = text.split(" ", 2)
            if len(parts) == len(_Line._fields):
                line = _Line(*parts)
                self._lines[line.case_digest] = line

    def find(self, case: Case) -> Record | None:
        """The record that this same code made of this same case. None also if its line was cut short."""
        line = self._lines.get(_digest(case))
        if line is None or line.checksum != _digest(case, line.record_text):
            return None
        record: Record = json.loads(line.record_text)
        return record

    def add(self, case: Case, record: Record) -> None:
        record_text = json.dumps(record)
        line = _Line(_digest(case), _digest(case, record_text), record_text)
        with writing_to(self._path), self._path.open("a", encoding="ascii") as file:
            # The first line break ends any line that an interruption cut short.
            file.write(f"\n{' '.join(line)}\n")

    def discard(self) -> None:
        with writing_to(self._path):
            self._path.unlink(missing_ok=True)


def _digest(case: Case, record_text: str = "") -> str:
    """A hash of the package's source, the case and the text. A timeout changes no record, so is left out."""
    definition = json.dumps(asdict(case) | {"timeout": None})
    return hashlib.sha256(_source_fingerprint() + (definition + record_text).encode()).hexdigest()


@cache
def _source_fingerprint() -> bytes:
    """A hash of every module of refimpl: a record from other code must not be reused."""
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).digest()
