"""θ1, the bracket and the weights."""

from functools import partial

from flint import acb, arb

from ...balls.exact import ONE, all_exact
from ...elliptic import theta
from ...elliptic.in_integrands import BracketDerivative
from ...elliptic.modular import require_upper_half_plane
from ...elliptic.periods import Periods
from ...elliptic.series import theta1_series
from ...formulas.identities import reduced_bracket
from ...lattice import identity_sides, weights
from .. import elliptic_costs, kinds, scales
from ..declaration import Plan, Quantity, Subject, method
from ..families import SMALL_MODEL


class Theta1(Quantity, name="theta1"):
    """θ1(z; τ) with period-one argument, or a z-derivative of it

    The prefactor is exp(iπτ/4), and not a principal root of the nome. The variable of an integrand may stand
    for `z`.
    """

    subject = Subject.WEIGHTS
    latex = (r"θ_1(z; τ) = 2 e^{iπτ/4} \sum_{k≥0} (-1)^k e^{iπτ k(k+1)} \sin((2k+1)πz)",)
    z = kinds.number("the argument")
    tau = kinds.number("τ, with Im τ > 0")
    derivative = kinds.DERIVATIVE
    routes = (("modular", "series"),)
    example = {"z": "0.1", "tau": "0.003j"}
    argument = "z"
    example_shows = "3.123924298e-72"

    def in_an_integrand(self) -> BracketDerivative:
        return BracketDerivative(Periods.plain(ONE, self.tau), self.derivative)

    def check(self) -> None:
        require_upper_half_plane(self.tau)

    def scale(self) -> arb:
        is_exact = all_exact((self.z, self.tau))
        return scales.of_derivative(
            partial(theta.theta1, self.z, self.tau), self.derivative, is_exact=is_exact
        )

    def extra_bits(self) -> int:
        return theta.bits_lost(self.tau)

    @method("exact reduction, then FLINT's modular algorithm")
    def modular(self) -> Plan:
        compute = partial(theta.theta1, self.z, self.tau, self.derivative)
        return elliptic_costs.of_modular(compute, self.z, self.tau, self.derivative)

    @method("the defining series with a tail bound", for_checking=True)
    def series(self) -> Plan:
        def compute() -> acb:
            if theta.vanishes(self.z, self.tau, self.derivative):
                return acb(0)
            return theta1_series(self.z.ball(), self.tau.ball(), self.derivative)

        return elliptic_costs.of_series(compute, self.z, self.tau, self.derivative, self.digits)


class Bracket(Quantity, name="bracket"):
    """the bracket [u], or a u-derivative of it

    A derivative in u carries a factor η. Where Lη = r1 + r2·τ, the bracket has the further factor exp(iπ r2 η
    u²/L). The variable of an integrand may stand for `u`.
    """

    subject = Subject.WEIGHTS
    latex = (r"[u] = θ_1(ηu; τ)",)
    model = kinds.MODEL
    u = kinds.number("the argument")
    derivative = kinds.DERIVATIVE
    routes = (("modular", "series"),)
    example = {"model": SMALL_MODEL, "u": "0.25+0.5j"}
    argument = "u"
    example_shows = "0.3446410099+0.7507931093j"

    def in_an_integrand(self) -> BracketDerivative:
        return BracketDerivative(self.model.periods, self.derivative)

    def scale(self) -> arb:
        is_exact = all_exact((self.u, self.model))
        return scales.of_derivative(
            partial(self.model.periods.bracket, self.u), self.derivative, is_exact=is_exact
        )

    def extra_bits(self) -> int:
        return theta.bits_lost(self.model.periods.tau)

    @method("the definition, with θ1 by the modular algorithm")
    def modular(self) -> Plan:
        periods = self.model.periods
        compute = partial(periods.bracket, self.u, self.derivative)
        return elliptic_costs.of_bracket(compute, periods, self.u, self.derivative)

    @method("the definition, with θ1 by its series", for_checking=True)
    def series(self) -> Plan:
        periods = self.model.periods
        compute = partial(periods.bracket, self.u, self.derivative, by_series=True)
        return elliptic_costs.of_bracket_by_series(compute, periods, self.u, self.derivative, self.digits)

    @method("the equivalent model with η = r/L, by (A.15)", for_checking=True)
    def reduced(self) -> Plan:
        periods = self.model.periods
        compute = partial(reduced_bracket, periods, self.u, self.derivative)
        return elliptic_costs.of_reduced_bracket(compute, periods, self.u, self.derivative)


class RMatrix(Quantity, name="r_matrix"):
    """R(u; s) as 4 rows of 4, in the order ++, +-, -+, --

    Rows are outgoing and columns incoming, with the auxiliary space first.
    """

    subject = Subject.WEIGHTS
    latex = (
        r"R(u; s) = \begin{pmatrix} 1&0&0&0 \\ 0&b(s)&c(s)&0 \\ 0&c(-s)&b(-s)&0 \\ 0&0&0&1 \end{pmatrix}",
        r"b(s) = \frac{[s+1] [u]}{[s] [u+1]}, \quad c(s) = \frac{[s+u] [1]}{[s] [u+1]}",
    )
    model = kinds.MODEL
    u = kinds.SPECTRAL
    s = kinds.number("the height")
    routes = (("modular", "lattice"),)
    example = {"model": SMALL_MODEL, "u": "0.25", "s": "0.5+0.25j"}
    example_part = "[1][1]"
    returns = "Table"
    example_shows = "0.3689417937-0.2455409205j"

    def check(self) -> None:
        self.model.periods.require_nonzero(self.s, "[s]")
        self.model.periods.require_nonzero(self.u + 1, "[u + 1]")

    @method("brackets of exact arguments, by FLINT")
    def modular(self) -> Plan:
        return elliptic_costs.of_exact_arguments(
            partial(weights.r_matrix, self.model.periods, self.u, self.s)
        )

    @method("the weights that the lattice uses, from a stored series", for_checking=True)
    def lattice(self) -> Plan:
        return Plan(partial(identity_sides.r_matrix_by_series, self.model.periods, self.u, self.s))
