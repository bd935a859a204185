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

# Tuning: how much a message shows.
_FAULT_LENGTH = 200
_HUGE_INTEGER = 10**30  # from here on, only the order of magnitude
_MOST_CHOICES = 40
# Tuning: how much of a misspelt name is compared, and how alike, from 0 to 1, a suggestion must be.
_NAME_LENGTH = 200
_LIKENESS = 0.7


def as_named(error: Exception) -> RefimplError:
    """Any exception as one of the named failures, for the command, whose user never gets a traceback."""
    if isinstance(error, RefimplError):
        return error
    if isinstance(error, MemoryError):
        return LimitExceeded("the memory ran out; ask for a smaller size or fewer digits")
    if isinstance(error, OverflowError):
        return LimitExceeded("the inputs are so extreme that the sizes involved cannot be handled")
    return NotCertified(f"{FAULT}: {type(error).__name__}: {str(error)[:_FAULT_LENGTH]}")


def quoted(value: object, width: int = 60) -> str:
    """A user's value for a message: escaped, and short whatever its size."""
    if isinstance(value, int) and abs(value) >= _HUGE_INTEGER:
        sign = "-" if value < 0 else ""
        return f"{sign}1e{log10(abs(value)):.0f} or so"
    if isinstance(value, str):
        value = value[: width + 1]  # enough to show that it was cut
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # Python declines to print huge integers in lists, and deep lists
        text = f"<{type(value).__name__}>"
    if len(text) <= width:
        return text
    return text[: width - len("...")] + "..."


def unknown_name(what: str, name: object, known: Iterable[str]) -> InvalidInput:
    """The error for a misspelt name, with the nearest known one."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    message = f"unknown {what} {quoted(name)}."
    if isinstance(name, str):
        nearest = get_close_matches(name[:_NAME_LENGTH].lower(), by_lower_case, n=1, cutoff=_LIKENESS)
        if nearest:
            message += f" Did you mean {by_lower_case[nearest[0]]!r}?"
    if 0 < len(by_lower_case) <= _MOST_CHOICES:
        message += f" Choose from: {', '.join(by_lower_case.values())}."
    return InvalidInput(message)
