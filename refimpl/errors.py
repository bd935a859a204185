"""The named failures. `kind` is the name that a JSON answer carries."""

from collections.abc import Iterable
from difflib import get_close_matches
from math import log10


class RefimplError(Exception):
    """Base of every error that refimpl raises on purpose."""

    kind = "error"


class InvalidInput(RefimplError, ValueError):
    """The request is malformed, or asks for something undefined."""

    kind = "invalid_input"


class CannotWrite(OSError, InvalidInput):
    """A file or folder that the message names could not be written. `errno` is the system's."""


class Pole(RefimplError, ArithmeticError):
    """A denominator vanishes exactly at these inputs."""

    kind = "pole"


class NotCertified(RefimplError, ArithmeticError):
    """No proof was found. This does not say that the value or state fails to exist."""

    kind = "not_certified"


class LimitExceeded(RefimplError):
    """The request is past a stated limit of size or cost."""

    kind = "limit"


FAULT = "a fault in refimpl, please report it"


def as_named(error: Exception) -> RefimplError:
    """For the command, whose user never gets a traceback."""
    if isinstance(error, RefimplError):
        return error
    if isinstance(error, MemoryError):
        return LimitExceeded("the memory ran out; ask for a smaller size or fewer digits")
    if isinstance(error, OverflowError):
        return LimitExceeded("the inputs are so extreme that the sizes involved cannot be handled")
    return NotCertified(f"{FAULT}: {type(error).__name__}: {str(error)[:200]}")


def quoted(value: object, width: int = 60) -> str:
    """A user's value for a message: escaped, and short whatever its size."""
    if isinstance(value, int) and abs(value) >= 10**30:
        return f"{'-' * (value < 0)}1e{log10(abs(value)):.0f} or so"
    try:
        text = repr(value[: width + 1] if isinstance(value, str) else value)
    except (ValueError, RecursionError):  # Python declines to print huge integers in lists, and deep lists
        text = f"<{type(value).__name__}>"
    return text if len(text) <= width else text[: width - 3] + "..."


def unknown_name(what: str, name: object, known: Iterable[str]) -> InvalidInput:
    """The error for a misspelt name, with the nearest known one."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    nearest = get_close_matches(name[:200].lower(), by_lower_case, 1, 0.7) if isinstance(name, str) else []
    hint = f" Did you mean {by_lower_case[nearest[0]]!r}?" if nearest else ""
    choices = f" Choose from: {', '.join(by_lower_case.values())}." if 0 < len(by_lower_case) <= 40 else ""
    return InvalidInput(f"unknown {what} {quoted(name)}.{hint}{choices}")
