"""The named failures. `kind` is the name that a JSON answer carries."""

from collections.abc import Collection, Iterable, Mapping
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


class ForOtherChains(LimitExceeded):
    """A method is for another kind of spin chain. That explains nothing to a user who did not name it."""


FAULT = "a fault in refimpl, please report it"

# Tuning: how much a message shows.
_FAULT_LENGTH = 200
_HUGE_INTEGER = 10**30  # from here on, only the order of magnitude
_MOST_CHOICES = 40
# Tuning: how much of a misspelt name is compared, and how alike, from 0 to 1, a suggestion must be.
_NAME_LENGTH = 200
_LIKENESS = 0.7
_LONGEST_SYMBOL = 2

_SPIN_SYMBOLS = {
    "j": "The chain has a coupling for each axis: give `jx`, `jy` and `jz`.",
    "delta": "The anisotropy Δ is jz/jx: give the chain jx = jy = J and jz = J·Δ.",
    **dict.fromkeys(("h", "b", "g"), "The chain has a field for each axis: give `hx`, `hy` or `hz`."),
    **dict.fromkeys(("n", "l"), "The length of the chain is `sites`."),
    "bc": "The ends of the chain are `boundary`: periodic or open.",
}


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
    """The error for a misspelt name, with the nearest known one or with where the thing belongs."""
    choices = list(dict.fromkeys(known))
    message = f"unknown {what} {quoted(name)}."
    if isinstance(name, str):
        by_bare_name = {_bare(choice): choice for choice in choices}
        advice = _where_it_belongs(_bare(name), by_bare_name) or _suggestion(_bare(name), by_bare_name)
        if advice:
            message += f" {advice}"
    if 0 < len(choices) <= _MOST_CHOICES:
        message += f" Choose from: {', '.join(choices)}."
    return InvalidInput(message)


def _bare(name: str) -> str:
    """Without the dashes of a flag, which would make any two short flags look alike."""
    return name[:_NAME_LENGTH].strip().lstrip("-").lower()


def _suggestion(name: str, by_bare_name: Mapping[str, str]) -> str | None:
    # One letter more or less in a symbol makes another symbol, and not a slip of the finger.
    is_a_symbol = len(name) <= _LONGEST_SYMBOL or name in _SPIN_SYMBOLS
    if is_a_symbol and name not in by_bare_name:
        return None
    nearest = get_close_matches(name, by_bare_name, n=1, cutoff=_LIKENESS)
    return f"Did you mean {by_bare_name[nearest[0]]!r}?" if nearest else None


def _where_it_belongs(name: str, known: Collection[str]) -> str | None:
    """How to say what a usual symbol of spin chains means, if the known names are those of a spin request."""
    if name in known or not ("jx" in known or "spin_chain" in known):
        return None
    if name in ("t", "temperature") and "beta" in known:
        return "Give `beta`, which is 1/T."
    if name != "sz":
        return _SPIN_SYMBOLS.get(name)
    if "bra" in known:
        return 'A sector belongs inside `bra` and `ket`: --bra sz=1 --ket sz=1, or "bra": {"sz": 1} in JSON.'
    if "state" in known:
        return 'A sector belongs inside `state`: "state": {"sz": 1}.'
    if "beta" in known:
        return "A thermal mean is over all sectors; `sz` belongs to spin_levels, or inside a `state`."
    return (
        'A sector of a finite chain belongs inside `state`, as "state": {"sz": 1}, or inside `bra` and '
        "`ket`; in spin_levels, `sz` stands beside `spin_chain`."
    )
