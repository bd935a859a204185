"""Reading users' files. Everything that decodes or limits a file is here."""

import codecs
import json
import re
import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import InvalidInput, LimitExceeded, quoted

_STRING = r'"(?:[^"\\]++|\\.)*+"?'  # perhaps unclosed
_NOT_BRACKETS = re.compile(_STRING + r'|[^"\[\]{}]++', re.DOTALL)
_BYTE_ORDER_MARK = "\ufeff"
_DOS_END_OF_FILE = "\x1a"
_LONG_INTEGER = 100  # Tuning: an integer of this many characters is kept as text, with the same value.


class NumberText(str):
    """A JSON number that is not a small integer, kept as the text it was written in."""


def read_bytes(name: str | Path, most: int = -1) -> bytes:
    """The first `most` bytes of a file, or by default all of them. "-" is standard input."""
    try:
        if name != "-":
            with open(name, "rb") as file:
                return file.read(most)
        if sys.stdin is None:
            raise InvalidInput("cannot read standard input: it is closed")
        return sys.stdin.buffer.read(most)
    except OSError as error:
        source = "standard input" if name == "-" else name
        raise InvalidInput(f"cannot read {source}: {error.strerror}") from None


def _encoding_of(data: bytes) -> str:
    """The encoding that the byte order mark names, or else that the zero bytes at the start give away."""
    if data.startswith((codecs.BOM_UTF32_BE, codecs.BOM_UTF32_LE)):  # first, as one starts like UTF-16's
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF16_LE)):
        return "utf-16"
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8-sig"
    # A first character in ASCII is padded with zeros: by three in UTF-32, and by one in UTF-16.
    if len(data) >= 4:
        if data[:2] == b"\0\0":
            return "utf-32-be"
        if data[1:4] == b"\0\0\0":
            return "utf-32-le"
    if len(data) >= 4 or len(data) == 2:
        if data[0] == 0:
            return "utf-16-be"
        if data[1] == 0:
            return "utf-16-le"
    return "utf-8"


def read_text(name: str | Path) -> str:
    """The text of a file, or of standard input for "-": UTF-8, UTF-16 or UTF-32, marked or not."""
    data = read_bytes(name, limits.FILE_BYTES + 1)
    if len(data) > limits.FILE_BYTES:
        raise LimitExceeded(f"{name} is larger than the limit of {limits.FILE_BYTES // 2**20} MiB; split it")
    try:
        return data.decode(_encoding_of(data)).lstrip(_BYTE_ORDER_MARK).rstrip(_DOS_END_OF_FILE)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InvalidInput(
            f"{name} is not UTF-8 or UTF-16 (line {line}), and its code page is ambiguous; save it as UTF-8"
        ) from None


def looks_like_json(text: str) -> bool:
    return text.lstrip().startswith(("{", "["))


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """The JSON object with these fields. Raises if a name is repeated."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        counts = Counter(key for key, _ in pairs)
        name = max(counts, key=lambda key: counts[key])
        raise InvalidInput(f"the field {quoted(name)} is given twice in one object")
    return fields


def _require_shallow(text: str, name: str | Path) -> None:
    """Python's parser recurses, so the depth is checked before it starts."""
    depth = 0
    for bracket in _NOT_BRACKETS.sub("", text):
        if bracket in "[{":
            depth += 1
        else:
            depth -= 1
        if depth > limits.NESTING:
            raise LimitExceeded(f"{name} nests lists or objects past the limit of {limits.NESTING} levels")


def _integer(digits: str) -> int | NumberText:
    return int(digits) if len(digits) < _LONG_INTEGER else NumberText(digits)


def parse_json(
    text: str, name: str | Path, make_object: Callable[[list[tuple[str, Any]]], Any] = unique_keys
) -> Any:
    """The value of a JSON text. Its numbers keep their decimal text, so that 0.1 is one tenth."""
    _require_shallow(text, name)
    try:
        return json.loads(
            text,
            object_pairs_hook=make_object,
            parse_float=NumberText,
            parse_constant=NumberText,
            parse_int=_integer,
        )
    except json.JSONDecodeError as error:
        raise InvalidInput(
            f"{name} is not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}"
        ) from None
