"""θ1, the bracket and the weights."""

from collections.abc import Callable
from math import sqrt

from flint import acb, arb

from ...balls.exact import ONE, Number, all_exact
from ...balls.speed import exponential_seconds
from ...elliptic import theta
from ...elliptic.bracket import bracket_for
from ...elliptic.in_integrands import BracketDerivative
from ...elliptic.modular import require_upper_half_plane
from ...elliptic.periods import Periods
from ...elliptic.series import MAX_TERMS, theta1_series
from ...errors import LimitExceeded
from ...formulas.identities import reduced_bracket
from ...lattice import weights
from ...runtime.precision import precision
from .. import costs, kinds, losses
from ..declaration import Plan, Quantity, method
from ..families import SMALL_MODEL


def _by_series(compute: Callable[[], acb], z: Number, tau: Number, order: int, digits: int) -> Plan:
    reach, thinness = abs(z.imag) + z.imag_radius, losses.thinness(tau)
    if tau.imag * MAX_TERMS**2 < 4 * (digits + 1000) or 8 * reach > tau.imag * MAX_TERMS:
        raise LimitExceeded("the defining series needs too many terms here; use the method `modular`")
    terms = 2 * float(reach / tau.imag) + sqrt(precision() / 4 * max(thinness, 0.01)) + sqrt(order)
    smallness = z.reciprocal().whole_bits if z.is_exact and not z.is_zero else 0
    return Plan(compute, 0.7 * costs.bracket() * terms, lost_bits=thinness / 2 + smallness)


def _by_flint(compute: Callable[[], acb], z: Number, tau: Number, order: int, times: int = 1) -> Plan:
    """A huge Im z gives a value whose exponent alone has that many bits."""
    if theta.vanishes(z, tau, order):
        return Plan(compute, loss=losses.OF_EXACT_ARGUMENTS)
    terms = 0.3 * (1 + order) if theta.bits_lost(tau) else 1 + order / 2
    exponent = exponential_seconds(2 * Number(z.imag / tau.imag).whole_bits) / costs.seconds(1)
    operations = times * (terms * costs.bracket() + 5 * order**1.5 + exponent)
    return Plan(compute, operations, loss=losses.OF_EXACT_ARGUMENTS, lost_bits=order)


def _local_size(derivative: Callable[[int], acb], order: int, exact: bool) -> arb:
    """The value itself if it is known not to vanish; else about its size a little way off."""
    here = abs(derivative(order))
    if exact and not order and not here.is_zero():
        return here
    return here + abs(derivative(order + 1)) / arb.pi()


class Theta1(Quantity, name="theta1"):
    """θ1(z; τ) with period-one argument, or a z-derivative of it"""

    z = kinds.number("the argument")
    tau = kinds.number("τ, with Im τ > 0")
    derivative = kinds.DERIVATIVE
    routes = (("modular", "series"),)
    example = {"z": "0.1", "tau": "0.003j"}
    argument = "z"

    def in_an_integrand(self) -> BracketDerivative:
        return BracketDerivative(Periods.plain(ONE, self.tau), self.derivative)

    def check(self) -> None:
        require_upper_half_plane(self.tau)

    def scale(self) -> arb:
        exact = all_exact((self.z, self.tau))
        return _local_size(lambda order: theta.theta1(self.z, self.tau, order), self.derivative, exact)

    def extra_bits(self) -> int:
        return theta.bits_lost(self.tau)

    @method("exact reduction, then FLINT's modular algorithm")
    def modular(self) -> Plan:
        arguments = self.z, self.tau, self.derivative
        return _by_flint(lambda: theta.theta1(*arguments), *arguments)

    @method("the defining series with a tail bound", for_checking=True)
    def series(self) -> Plan:
        z, tau, order = self.z, self.tau, self.derivative

        def compute() -> acb:
            return acb(0) if theta.vanishes(z, tau, order) else theta1_series(z.ball(), tau.ball(), order)

        return _by_series(compute, z, tau, order, self.digits)


class Bracket(Quantity, name="bracket"):
    """[u], or a u-derivative of it"""

    model = kinds.MODEL
    u = kinds.number("the argument")
    derivative = kinds.DERIVATIVE
    routes = (("modular", "series"),)
    example = {"model": SMALL_MODEL, "u": "0.25+0.5j"}
    argument = "u"

    def in_an_integrand(self) -> BracketDerivative:
        return BracketDerivative(self.model.periods, self.derivative)

    def scale(self) -> arb:
        exact = all_exact((self.u, self.model))
        return _local_size(lambda order: self.model.periods.bracket(self.u, order), self.derivative, exact)

    def extra_bits(self) -> int:
        return theta.bits_lost(self.model.periods.tau)

    @method("the definition, with θ1 by the modular algorithm")
    def modular(self) -> Plan:
        p, u, order = self.model.periods, self.u, self.derivative
        return _by_flint(lambda: p.bracket(u, order), p.eta * u, p.tau, order, order + 1 if p.r2 else 1)

    @method("the definition, with θ1 by its series", for_checking=True)
    def series(self) -> Plan:
        p, u, order = self.model.periods, self.u, self.derivative
        return _by_series(lambda: p.bracket(u, order, by_series=True), p.eta * u, p.tau, order, self.digits)

    @method("the equivalent model with η = r/L, by (m1-m2)", for_checking=True)
    def reduced(self) -> Plan:
        p, u, order = self.model.periods, self.u, self.derivative
        return _by_flint(lambda: reduced_bracket(p, u, order), p.eta * u, p.tau, order, 3)


class RMatrix(Quantity, name="r_matrix"):
    """R(u; s) as 4 rows of 4, in the order ++, +-, -+, --"""

    model = kinds.MODEL
    u = kinds.SPECTRAL
    s = kinds.number("the height")
    routes = (("modular", "lattice"),)
    example = {"model": SMALL_MODEL, "u": "0.25", "s": "0.5+0.25j"}
    returns = "Table"

    def check(self) -> None:
        self.model.periods.require_nonzero(self.s, "[s]")
        self.model.periods.require_nonzero(self.u + 1, "[u + 1]")

    @method("brackets of exact arguments, by FLINT")
    def modular(self) -> Plan:
        return Plan(
            lambda: weights.r_matrix(self.model.periods, self.u, self.s), loss=losses.OF_EXACT_ARGUMENTS
        )

    @method("the weights that the lattice uses, from a stored series", for_checking=True)
    def lattice(self) -> Plan:
        def compute() -> list[list[acb]]:
            bracket = bracket_for(self.model.periods)
            return weights.as_matrix(weights.weights(bracket, bracket.one, self.u.ball(), self.s.ball()))

        return Plan(compute)
