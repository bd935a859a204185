"""θ1 and the bracket as steps of a recorded integrand."""

from dataclasses import dataclass

from flint import acb, arb

from .bracket import bracket_for
from .periods import Periods


@dataclass(frozen=True)
class BracketDerivative:
    """The derivative of [u] of this order: an entire function, on balls of any width. At η = 1, [u] is θ1."""

    periods: Periods
    order: int

    @property
    def is_exact(self) -> bool:
        return self.periods.is_exact

    def __call__(self, u: acb) -> acb:
        bracket = bracket_for(self.periods)
        if self.order == 0:
            return bracket(u)
        if self.order == 1:
            _, slope = bracket.with_derivative(u)
            return slope
        taylor_series = bracket.jet(u, self.order + 1)
        return acb(taylor_series[self.order]) * arb.fac_ui(self.order)
