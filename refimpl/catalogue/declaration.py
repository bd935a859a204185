"""How a quantity is declared: as a class, whose instance is a request's inputs, exact and checked."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from inspect import cleandoc
from typing import TYPE_CHECKING, Any, ClassVar, Final, Generic, TypeAlias, TypeVar

from flint import acb, arb

from ..balls.loop import ZERO_DEPTH
from ..model.state import State
from .losses import ORDINARY, Loss

T = TypeVar("T")
Q = TypeVar("Q", bound="Quantity")

Value: TypeAlias = acb | Sequence["Value"]
"""A ball, or nested lists of them."""
Compute: TypeAlias = Callable[[], Value]
"""Gives the value at the precision of the call."""


class _NoDefault(Enum):
    """None cannot say this, since it is the default of some fields."""

    REQUIRED = "required"


REQUIRED: Final = _NoDefault.REQUIRED


class Subject(Enum):
    """The groups of quantities, in the order of the command's help."""

    SPIN_CHAINS = "spin chains"
    WEIGHTS = "weights"
    OPERATORS = "operators"
    EIGENSTATES = "eigenstates"
    MATRIX_ELEMENTS = "matrix elements"
    CORRELATIONS = "correlations"
    INFINITE_LATTICE = "infinite lattice"
    MASTER_EQUATION = "master equation"
    IDENTITIES = "identities"


@dataclass(frozen=True)
class Field(Generic[T]):
    """One input of a quantity. On an instance, its attribute is the value that was read."""

    kind: str
    """How JSON writes it: a definition in the schema."""
    read: Callable[[object, str, Any], T]
    """From the user's value, the field's name, and the value of the first field, which is the model."""
    summary: str
    default: object = REQUIRED
    """As a user would write it."""
    name: str = ""
    added_later: bool = False
    """Its default is left out of a stored request, which keeps the ids that were made without it."""

    if TYPE_CHECKING:  # at run time the instance's own attribute hides the field

        def __get__(self, instance: object, owner: type) -> T: ...


@dataclass(frozen=True)
class Plan:
    """What a method does for given inputs, and roughly what that takes at the working precision."""

    compute: Compute
    operations: float = 0
    """Of ball arithmetic, as `costs` counts them."""
    stored: float = 0
    """How many balls it holds at once."""
    loss: Loss = ORDINARY
    lost_bits: float = 0
    """Beyond `loss`. It is negative if the method proves a zero that `bits_to_zero` charges for."""
    fixed_seconds: float = 0
    """Work that does not grow with the digits."""


@dataclass(frozen=True)
class Method:
    """One route to a quantity."""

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
    """Declares the function that it decorates as a method, under that function's name."""
    return lambda plan: Method(plan, summary, for_checking, singular)


class Quantity:
    """A subclass that is given a `name` enters the catalogue.

    The first paragraph of its docstring is its `summary`, and the rest its `details`, which explain the
    formula in `latex`. Both must read as Markdown and as reStructuredText.
    """

    name: ClassVar[str]
    summary: ClassVar[str]
    details: ClassVar[str]
    fields: ClassVar[tuple[Field[Any], ...]]
    methods: ClassVar[dict[str, Method]]
    declared: ClassVar[list[type[Quantity]]] = []

    subject: ClassVar[Subject]
    latex: ClassVar[tuple[str, ...]]
    """The lines of its formula. They are LaTeX, with letters and signs in Unicode for a terminal."""
    routes: ClassVar[tuple[tuple[str, str], ...]]
    """Pairs of methods that are independent enough to confirm a golden case, best first."""
    example: ClassVar[Mapping[str, Any]]
    example_shows: ClassVar[str]
    """What the example in its function's docstring prints. A doctest compares them."""
    example_part: ClassVar[str | None] = None
    """The entry that is printed there, such as "[1][1]", if not the first."""
    more_examples: ClassVar[tuple[Mapping[str, Any], ...]] = ()
    """For the methods that do not apply to the first."""
    returns: ClassVar[str | None] = "Ball"
    """The result type of its Python function; None if it has no function."""
    argument: ClassVar[str | None] = None
    """The field in which it is an entire function; see `in_an_integrand`."""
    parallel: ClassVar[bool] = False
    """Whether its Python function takes an `executor`."""
    cancels: ClassVar[bool] = False
    """Whether a value far below `scale` comes from cancellation that no double-precision code can avoid."""
    has_no_determinant: ClassVar[bool] = False
    """Then a nearly singular Gaudin matrix costs it only what it inherits from the roots."""
    has_norms: ClassVar[bool] = False
    """Whether the value is its state's norm, or is divided by the norms of its states."""
    is_logarithm: ClassVar[bool] = False
    """Whether it inherits relative errors as absolute ones."""
    reach: ClassVar[str | None] = None
    """What its methods can do, for the error when none of them applies."""

    state_meant: str | None = None
    """Set while computing, where the value is that of one state of a degenerate level."""

    def __init_subclass__(cls, name: str | None = None) -> None:
        if not name:
            return
        # Inherited members come first, and one that is overridden keeps its place.
        members: dict[str, object] = {}
        for base in reversed(cls.__mro__):
            members.update(vars(base))
        cls.name = name
        summary, _, details = cleandoc(str(cls.__doc__)).partition("\n\n")
        cls.summary = " ".join(summary.split())
        cls.details = " ".join(details.split())
        cls.fields = tuple(
            replace(item, name=key) for key, item in members.items() if isinstance(item, Field)
        )
        cls.methods = {key: item for key, item in members.items() if isinstance(item, Method)}
        cls.declared.append(cls)

    def __init__(self, digits: int, values: dict[str, Any]) -> None:
        self.digits = digits
        self.values = values
        self.states = {key: value for key, value in values.items() if isinstance(value, State)}
        vars(self).update(values)  # each value hides the Field of its name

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
        return {"state": self.state_meant} if self.state_meant else {}

    def result(self, value: Any) -> Any:
        """What Python callers get."""
        return value
