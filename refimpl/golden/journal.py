"""Finished cases of a regeneration, kept on disk so that an interrupted run resumes."""

import hashlib
import json
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

from ..text.reading import read_bytes
from ..text.writing import writing_to
from .record import Case

FILE_NAME = ".refimpl-journal"


@cache
def _source_fingerprint() -> bytes:
    """A record from other code must not be reused."""
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).digest()


def _digest(case: Case, record_text: str = "") -> str:
    return hashlib.sha256(
        _source_fingerprint() + (json.dumps(asdict(case) | {"timeout": None}) + record_text).encode()
    ).hexdigest()


class Journal:
    """Each line is the digest of a case, the digest of the case with its record, and the record."""

    def __init__(self, directory: Path) -> None:
        self._path = directory / FILE_NAME
        text = read_bytes(self._path).decode("ascii", "replace") if self._path.exists() else ""
        lines = (line.split(" ", 2) for line in text.splitlines())
        self._entries = {parts[0]: parts[1:] for parts in lines if len(parts) == 3}

    def find(self, case: Case) -> dict[str, Any] | None:
        """None also for a line that an interruption cut short."""
        checksum, text = self._entries.get(_digest(case), ("", ""))
        return json.loads(text) if checksum == _digest(case, text) else None

    def add(self, case: Case, record: dict[str, Any]) -> None:
        text = json.dumps(record)
        with writing_to(self._path), self._path.open("a", encoding="ascii") as file:
            file.write(f"\n{_digest(case)} {_digest(case, text)} {text}\n")

    def discard(self) -> None:
        with writing_to(self._path):
            self._path.unlink(missing_ok=True)
