"""θ1 and the bracket as steps of a recorded integrand."""

from dataclasses import dataclass

from flint import acb, arb

from .bracket import bracket_for
from .periods import Periods


@dataclass(frozen=True)
class BracketDerivative:
    """An entire function, on balls of any width. θ1 is the bracket at η = 1."""

    periods: Periods
    order: int

    @property
    def is_exact(self) -> bool:
        return self.periods.is_exact

    def __call__(self, u: acb) -> acb:
        bracket = bracket_for(self.periods)
        if self.order < 2:
            return bracket.with_derivative(u)[1] if self.order else bracket(u)
        return acb(bracket.jet(u, self.order + 1)[self.order]) * arb.fac_ui(self.order)
