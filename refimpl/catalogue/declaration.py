"""How a quantity is declared."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, TypeAlias

from flint import arb

from .losses import ORDINARY, Loss

Inputs: TypeAlias = SimpleNamespace
"""A request's fields as attributes, exact and checked, with `digits`."""

REQUIRED: Any = object()


@dataclass(frozen=True)
class Field:
    name: str
    kind: str
    """How JSON writes it: a definition in the schema."""
    read: Callable[[Any, Inputs], Any]
    """From the user's value and the fields before it."""
    summary: str
    default: Any = REQUIRED


@dataclass(frozen=True)
class Method:
    compute: Callable[[Inputs], Any]
    """An acb or nested lists of them, at the working precision."""
    summary: str
    operations: Callable[[Inputs], float] = lambda _: 0
    """Roughly how many ball operations it takes. Raises InvalidInput or Pole where it does not apply."""
    for_checking: bool = False
    """Never the default."""
    fixed_seconds: Callable[[Inputs], float] = lambda _: 0
    """Work that does not grow with the digits."""
    singular: str | None = None
    """The message for inputs at which this method's denominators vanish, if there are such."""
    loss: Loss = ORDINARY
    lost_bits: Callable[[Inputs], float] = lambda _: 0
    """What it loses beyond `loss`."""
    stored: Callable[[Inputs], float] = lambda _: 0
    """Roughly how many balls it holds at once."""


@dataclass(frozen=True)
class Quantity:
    name: str
    summary: str
    fields: tuple[Field, ...]
    methods: Mapping[str, Method]
    routes: tuple[tuple[str, str], ...]
    """Pairs of methods that are independent enough to confirm a golden case, best first."""
    example: Mapping[str, Any]
    check: Callable[[Inputs], None] = lambda _: None
    """Raises where the quantity is undefined, whatever the method."""
    scale: Callable[[Inputs], arb] | None = None
    """The size that a value has when nothing cancels; 1 if not given."""
    cancels: bool = False
    """Whether a value far below `scale` comes from cancellation that no double-precision code can avoid."""
    extra_bits: Callable[[Inputs], int] = lambda _: 0
    bits_to_zero: Callable[[Inputs], float] = lambda _: 0
    """For the price: how far past the digits the value is followed, if it looks like zero."""
    entries: Callable[[Inputs], float] = lambda _: 1
    """Roughly how many balls the value has."""
    extras: Callable[[Inputs], dict[str, Any]] = lambda _: {}
    """What a JSON answer holds besides the value."""
    result: Callable[[Inputs, Any], Any] = lambda _, value: value
    """What Python callers get, given the value."""
