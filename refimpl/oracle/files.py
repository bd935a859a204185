"""Reading and writing users' files."""

import json
import os
import sys
import tempfile
from decimal import Decimal
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import InvalidInput


def read_text(name: str | Path) -> str:
    """The text of a file, or of standard input for "-"."""
    try:
        if name == "-":
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        else:
            with open(name, "rb") as file:
                data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InvalidInput(f"cannot read {name}: {error.strerror}") from None
    limits.require_within(f"the size of {name} in bytes", len(data), limits.FILE_BYTES)
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        raise InvalidInput(f"{name} is not UTF-8 or UTF-16 (byte {error.start}); save it as UTF-8") from None


def parse_json(text: str, name: str | Path) -> Any:
    """Numbers keep their decimal text."""
    try:
        return json.loads(text, parse_float=Decimal)
    except json.JSONDecodeError as error:
        raise InvalidInput(
            f"{name} is not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}"
        ) from None


def write_atomically(contents: dict[Path, str]) -> None:
    """Write every file in full beside its target, and only then rename them into place."""
    staged: list[tuple[str, Path]] = []
    try:
        for path, text in contents.items():
            handle, temporary = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
            staged.append((temporary, path))
            with os.fdopen(handle, "wb") as file:
                file.write(text.encode())
                file.flush()
                os.fsync(handle)
            os.chmod(temporary, path.stat().st_mode if path.exists() else 0o644)
        for temporary, path in staged:
            os.replace(temporary, path)
    finally:
        for temporary, _ in staged:
            Path(temporary).unlink(missing_ok=True)
