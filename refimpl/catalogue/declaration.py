"""How a quantity is declared: as a class, whose instance is a request's inputs, exact and checked."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from flint import acb, arb

from ..balls.loop import ZERO_DEPTH
from ..model.state import State
from .losses import ORDINARY, Loss

T = TypeVar("T")
Q = TypeVar("Q", bound="Quantity")
REQUIRED: Any = object()


@dataclass(frozen=True)
class Field(Generic[T]):
    kind: str
    """How JSON writes it: a definition in the schema."""
    read: Callable[[object, str, Any], T]
    """From the user's value, the field's name, and the value of the first field, which is the model."""
    summary: str
    default: Any = REQUIRED
    name: str = ""
    added_later: bool = False
    """Its default is left out of a stored request, which keeps the ids that were made without it."""

    if TYPE_CHECKING:  # at run time the instance's own attribute hides the field

        def __get__(self, instance: object, owner: type) -> T: ...


@dataclass(frozen=True)
class Plan:
    """What a method does for given inputs, and roughly what that takes at the working precision."""

    compute: Callable[[], Any]
    """An acb or nested lists of them, at the precision of the call."""
    operations: float = 0
    stored: float = 0
    """How many balls it holds at once."""
    loss: Loss = ORDINARY
    lost_bits: float = 0
    """Beyond `loss`."""
    fixed_seconds: float = 0
    """Work that does not grow with the digits."""


@dataclass(frozen=True)
class Method:
    plan: Callable[[Any], Plan]
    """Quick, and given eigenstates that may not be certified yet. Raises where the method does not apply."""
    summary: str
    for_checking: bool
    """Never the default."""
    singular: str | None
    """The message for inputs at which this method's denominators vanish, if there are such."""


def method(
    summary: str, *, for_checking: bool = False, singular: str | None = None
) -> Callable[[Callable[[Q], Plan]], Method]:
    return lambda plan: Method(plan, summary, for_checking, singular)


class Quantity:
    """A subclass that is given a `name` enters the catalogue, with its docstring as its summary."""

    name: ClassVar[str]
    summary: ClassVar[str]
    fields: ClassVar[tuple[Field[Any], ...]]
    methods: ClassVar[dict[str, Method]]
    declared: ClassVar[list[type[Quantity]]] = []

    routes: ClassVar[tuple[tuple[str, str], ...]]
    """Pairs of methods that are independent enough to confirm a golden case, best first."""
    example: ClassVar[Mapping[str, Any]]
    returns: ClassVar[str | None] = "Ball"
    """The result type of its Python function; None if it has no function."""
    argument: ClassVar[str | None] = None
    parallel: ClassVar[bool] = False
    """Whether that function takes an `executor`."""
    cancels: ClassVar[bool] = False
    """Whether a value far below `scale` comes from cancellation that no double-precision code can avoid."""
    has_no_determinant: ClassVar[bool] = False
    """Then a nearly singular Gaudin matrix costs it only what it inherits from the roots."""
    is_logarithm: ClassVar[bool] = False
    """Whether it inherits relative errors as absolute ones."""

    def __init_subclass__(cls, name: str | None = None) -> None:
        if name:
            members = {key: item for base in reversed(cls.__mro__) for key, item in vars(base).items()}
            cls.name, cls.summary = name, " ".join(str(cls.__doc__).split())
            cls.fields = tuple(replace(f, name=key) for key, f in members.items() if isinstance(f, Field))
            cls.methods = {key: item for key, item in members.items() if isinstance(item, Method)}
            cls.declared.append(cls)

    def __init__(self, digits: int, values: dict[str, Any]) -> None:
        self.digits, self.values = digits, values
        self.states = {key: value for key, value in values.items() if isinstance(value, State)}
        vars(self).update(values)

    def check(self) -> None:
        """Raises where the quantity is undefined, whatever the method."""

    def scale(self) -> arb:
        """The size that a value has when nothing cancels."""
        return arb(1)

    def own_condition(self) -> float:
        """The roundings that it amplifies, beyond those of its numbers and of its states' roots."""
        return 0

    def extra_bits(self) -> int:
        """Precision that is sure to be lost, so that the loop starts higher."""
        return 0

    def zero_depth(self) -> int:
        """How many bits past the digits a value must cancel to be marked as zero."""
        return ZERO_DEPTH

    def bits_to_zero(self) -> float:
        """For the price: how far past the digits the value is followed, if it looks like zero."""
        return 0

    def entries(self) -> float:
        """Roughly how many balls the value has."""
        return 1

    def apparent_poles(self) -> list[acb]:
        """Denominators of the printed formula whose zeros cancel, over the bracket's slope."""
        return []

    def in_an_integrand(self) -> Callable[[acb], acb] | None:
        """It as an entire function of the field `argument`, if an integrand's variable may stand there."""
        return None

    def recorded(self) -> dict[str, Any]:
        """What a golden case holds besides the usual."""
        return {}

    def extras(self) -> dict[str, Any]:
        """What a JSON answer holds besides the value."""
        return {}

    def result(self, value: Any) -> Any:
        """What Python callers get."""
        return value
