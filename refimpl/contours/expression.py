"""A user's integrand as a list of holomorphic operations. Bounds and nodes are computed from that list."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from flint import acb

from ..balls.exact import Number, all_exact
from ..balls.magnitude import Indeterminate

T = TypeVar("T")
Entire: TypeAlias = Callable[[acb], acb]
"""An entire function on balls. It must be hashable, and say `is_exact`."""
Step: TypeAlias = tuple[str | Entire, tuple[int, ...]] | Number
"""An operation on earlier steps, or a constant. The variables come first, as steps with no operands."""

_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "negate": operator.neg,
}
# Each gives a ball that is not finite on one that meets a cut or a pole.
_FUNCTIONS: dict[str, Callable[[acb], acb]] = {
    "log": lambda z: z.log(analytic=True),
    "sqrt": lambda z: z.sqrt(analytic=True),
    "tan": acb.tan,
    "tanh": acb.tanh,
}


def _operation(name: str | Entire) -> Callable[..., Any]:
    if isinstance(name, str) and name not in _FUNCTIONS:
        return _ARITHMETIC.get(name) or operator.methodcaller(name)
    function = _FUNCTIONS[name] if isinstance(name, str) else name
    return lambda x: function(x) if isinstance(x, acb) else x.apply(function)


@dataclass(frozen=True)
class Expression:
    steps: tuple[Step, ...]
    result: int

    @property
    def is_exact(self) -> bool:
        return all_exact(self.steps)

    @property
    def constants(self) -> list[Number]:
        return [step for step in self.steps if isinstance(step, Number)]

    @property
    def function_calls(self) -> int:
        return sum(not isinstance(s, Number) and len(s[1]) == 1 and s[0] != "negate" for s in self.steps)

    def function(self, constant: Callable[[Number], T]) -> Callable[[Sequence[T]], T]:
        """The expression on balls, or on a type that has the arithmetic, `exp`, `sin`, `cos` and `apply`."""
        start: list[Any] = [constant(step) if isinstance(step, Number) else None for step in self.steps]
        program = [
            (index, _operation(step[0]), step[1])
            for index, step in enumerate(self.steps)
            if not isinstance(step, Number) and step[1]
        ]

        def evaluate(variables: Sequence[T]) -> T:
            values = [*variables, *start[len(variables) :]]
            for index, operation, operands in program:
                values[index] = value = operation(*[values[k] for k in operands])
                if isinstance(value, acb) and not value.is_finite():
                    raise Indeterminate  # or a later step, such as a sine, could make it finite again
            return values[self.result]

        return evaluate
