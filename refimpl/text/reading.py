"""Reading users' files. Everything that decodes or limits a file is here."""

import json
import re
import sys
from collections import Counter
from collections.abc import Callable
from itertools import accumulate
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import InvalidInput, LimitExceeded, quoted

_NOT_BRACKETS = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++', re.DOTALL)


class NumberText(str):
    """A JSON number that is not a small integer, kept as the text it was written in."""


def read_bytes(name: str | Path, most: int = -1) -> bytes:
    """The start of a file, or all of it. "-" is standard input."""
    try:
        if name != "-":
            with open(name, "rb") as file:
                return file.read(most)
        if sys.stdin is None:
            raise InvalidInput("cannot read standard input: it is closed")
        return sys.stdin.buffer.read(most)
    except OSError as error:
        raise InvalidInput(
            f"cannot read {'standard input' if name == '-' else name}: {error.strerror}"
        ) from None


def read_text(name: str | Path) -> str:
    """The text of a file, or of standard input for "-": UTF-8, UTF-16 or UTF-32, marked or not."""
    data = read_bytes(name, limits.FILE_BYTES + 1)
    if len(data) > limits.FILE_BYTES:
        raise LimitExceeded(f"{name} is larger than the limit of {limits.FILE_BYTES >> 20} MiB; split it")
    try:
        return data.decode(json.detect_encoding(data)).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InvalidInput(
            f"{name} is not UTF-8 or UTF-16 (line {line}), and its code page is ambiguous; save it as UTF-8"
        ) from None


def looks_like_json(text: str) -> bool:
    return text.lstrip()[:1] in ("{", "[")


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        name = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InvalidInput(f"the field {quoted(name)} is given twice in one object")
    return fields


def parse_json(
    text: str, name: str | Path, make_object: Callable[[list[tuple[str, Any]]], Any] = unique_keys
) -> Any:
    """Numbers keep their decimal text, so that 0.1 is one tenth."""
    steps = (1 if bracket in "[{" else -1 for bracket in _NOT_BRACKETS.sub("", text))
    if any(depth > limits.NESTING for depth in accumulate(steps)):
        raise LimitExceeded(f"{name} nests lists or objects past the limit of {limits.NESTING} levels")
    try:
        return json.loads(
            text,
            object_pairs_hook=make_object,
            parse_float=NumberText,
            parse_constant=NumberText,
            parse_int=lambda digits: int(digits) if len(digits) < 100 else NumberText(digits),
        )
    except json.JSONDecodeError as error:
        raise InvalidInput(
            f"{name} is not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}"
        ) from None
