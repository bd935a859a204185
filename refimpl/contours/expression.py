"""A user's integrand as a list of holomorphic operations. Bounds and nodes are computed from that list.

Part 4 of docs/proofs/quadrature.md shows why a finite value of every step proves it holomorphic.
"""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias, TypeVar

from flint import acb

from ..balls.acceptance import acceptance_check
from ..balls.exact import Number, all_exact
from ..balls.magnitude import Indeterminate
from .holomorphic import Holomorphic

Value = TypeVar("Value", acb, Holomorphic)

Entire: TypeAlias = Callable[[acb], acb]
"""An entire function on balls. It must be hashable, and say `is_exact`."""


@dataclass(frozen=True)
class Variable:
    """An argument of the integrand. These are the first steps, in their order."""


class Operation(NamedTuple):
    function: str | Entire
    """A name from one of the three tables below, or the function itself."""
    operands: tuple[int, ...]
    """The positions of earlier steps."""


Step: TypeAlias = Variable | Number | Operation

_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "negate": operator.neg,
}
# Entire functions that are methods of both kinds of value.
_METHODS = ("exp", "sin", "cos")


def _off_the_cut(z: acb) -> acb:
    """The same ball. Raises Indeterminate unless it is proved to miss (−∞, 0]."""
    if not acceptance_check("integrand-off-the-cut", z.real > 0 or not z.imag.contains(0)):
        raise Indeterminate
    return z


# Step 4.2: none gives a finite ball on one that meets a cut or a pole.
_WITH_SINGULARITIES: dict[str, Callable[[acb], acb]] = {
    "log": lambda z: _off_the_cut(z).log(),
    "sqrt": lambda z: _off_the_cut(z).sqrt(),
    "tan": acb.tan,
    "tanh": acb.tanh,
}


def _implementation(function: str | Entire) -> Callable[..., Any]:
    """What carries out an operation, on either kind of value."""
    if not isinstance(function, str):
        return _on_either_kind(function)
    if function in _ARITHMETIC:
        return _ARITHMETIC[function]
    if function in _METHODS:
        return operator.methodcaller(function)
    return _on_either_kind(_WITH_SINGULARITIES[function])


def _on_either_kind(on_balls: Callable[[acb], acb]) -> Callable[[acb | Holomorphic], acb | Holomorphic]:
    return lambda value: on_balls(value) if isinstance(value, acb) else value.apply(on_balls)


@dataclass(frozen=True)
class Expression:
    steps: tuple[Step, ...]
    result: int
    """The position of the step whose value is the integrand's."""

    @property
    def is_exact(self) -> bool:
        """False if a constant, or a parameter of a function, is a ball."""
        return all_exact(self.steps)

    @property
    def constants(self) -> list[Number]:
        return [step for step in self.steps if isinstance(step, Number)]

    @property
    def function_calls(self) -> int:
        """How many steps cost more than arithmetic."""
        functions = [step.function for step in self.steps if isinstance(step, Operation)]
        return len([function for function in functions if function not in _ARITHMETIC])

    def function(self, constant: Callable[[Number], Value]) -> Callable[[Sequence[Value]], Value]:
        """The expression as a function of its variables, on the kind of value that `constant` makes.

        That function raises Indeterminate unless it proves the expression holomorphic on its arguments.
        """
        # A slot for each step. Those of the variables and the operations are filled on each call.
        slots: list[Any] = [None] * len(self.steps)
        program = []
        for position, step in enumerate(self.steps):
            if isinstance(step, Number):
                slots[position] = constant(step)
            elif isinstance(step, Operation):
                program.append((position, _implementation(step.function), step.operands))

        def evaluate(variables: Sequence[Value]) -> Value:
            values: list[Value] = slots.copy()
            values[: len(variables)] = variables
            for position, operation, operands in program:
                value = operation(*[values[k] for k in operands])
                # Step 4.3: a later step, such as a sine, could make it finite again.
                # A `Holomorphic` makes this check itself.
                is_finite = not isinstance(value, acb) or value.is_finite()
                if not acceptance_check("integrand-finite-on-a-ball", is_finite):
                    raise Indeterminate
                values[position] = value
            return values[self.result]

        return evaluate
