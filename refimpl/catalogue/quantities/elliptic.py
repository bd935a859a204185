"""θ1, the bracket and the weights."""

from collections.abc import Callable
from functools import partial
from math import sqrt

from flint import acb, arb

from ..balls.exact import Number, all_exact
from ..balls.speed import exponential_seconds
from ..elliptic import theta
from ..elliptic.bracket import bracket_for
from ..elliptic.modular import require_upper_half_plane
from ..elliptic.series import MAX_TERMS, theta1_series
from ..errors import LimitExceeded
from ..formulas.identities import reduced_bracket
from ..lattice import weights
from ..runtime.precision import precision
from . import costs, losses
from . import field_kinds as fields
from .declaration import Inputs, Method, Quantity

SMALL_MODEL = {"eta": "2/5", "tau": "0.5j"}


def _series_operations(z: Number, tau: Number, a: Inputs) -> float:
    reach = abs(z.imag) + z.imag_radius
    if tau.imag * MAX_TERMS**2 < 4 * (a.digits + 1000) or 8 * reach > tau.imag * MAX_TERMS:
        raise LimitExceeded("the defining series needs too many terms here; use the method `modular`")
    terms = (
        2 * float(reach / tau.imag)
        + sqrt(precision() / 4 * max(losses.thinness(tau), 0.01))
        + sqrt(a.derivative)
    )
    return float(0.7 * costs.bracket() * terms)


def _lost_by_series(z: Number, tau: Number) -> float:
    return losses.thinness(tau) / 2 + (0 if z.is_zero else z.reciprocal().whole_bits)


def _lost_by_derivatives(a: Inputs) -> float:
    return float(a.derivative)


def _modular_operations(z: Number, tau: Number, derivative: int) -> float:
    """A huge Im z gives a value whose exponent alone has that many bits."""
    if theta.vanishes(z, tau, derivative):
        return 0
    exponent_bits = 2 * Number(z.imag / tau.imag).whole_bits
    terms = 0.3 * (1 + derivative) if theta.bits_lost(tau) else 1 + derivative / 2
    return (
        terms * costs.bracket() + 5 * derivative**1.5 + exponential_seconds(exponent_bits) / costs.seconds(1)
    )


def _bracket_operations(a: Inputs) -> float:
    return _modular_operations(a.model.periods.eta * a.u, a.model.periods.tau, a.derivative)


def _theta_by_series(a: Inputs) -> acb:
    if theta.vanishes(a.z, a.tau, a.derivative):
        return acb(0)
    return theta1_series(a.z.ball(), a.tau.ball(), a.derivative)


def _local_size(derivative: Callable[[int], acb], a: Inputs, zeros_known: bool) -> arb:
    """The value itself if it is known not to vanish; else about its size a little way off."""
    here = abs(derivative(a.derivative))
    if zeros_known and not here.is_zero():
        return here
    return here + abs(derivative(a.derivative + 1)) / arb.pi()


THETA1 = Quantity(
    "theta1",
    "θ1(z; τ) with period-one argument, or a z-derivative of it",
    (fields.number("z", "the argument"), fields.number("tau", "τ, with Im τ > 0"), fields.DERIVATIVE),
    {
        "modular": Method(
            lambda a: theta.theta1(a.z, a.tau, a.derivative),
            "exact reduction, then FLINT's modular algorithm",
            lambda a: _modular_operations(a.z, a.tau, a.derivative),
            loss=losses.OF_EXACT_ARGUMENTS,
            lost_bits=_lost_by_derivatives,
        ),
        "series": Method(
            _theta_by_series,
            "the defining series with a tail bound",
            lambda a: _series_operations(a.z, a.tau, a),
            lost_bits=lambda a: _lost_by_series(a.z, a.tau),
            for_checking=True,
        ),
    },
    routes=(("modular", "series"),),
    example={"z": "0.1", "tau": "0.003j"},
    check=lambda a: require_upper_half_plane(a.tau),
    scale=lambda a: _local_size(
        partial(theta.theta1, a.z, a.tau), a, not a.derivative and all_exact((a.z, a.tau))
    ),
    extra_bits=lambda a: theta.bits_lost(a.tau),
)

BRACKET = Quantity(
    "bracket",
    "[u], or a u-derivative of it",
    (fields.MODEL, fields.number("u", "the argument"), fields.DERIVATIVE),
    {
        "modular": Method(
            lambda a: a.model.periods.bracket(a.u, a.derivative),
            "the definition, with θ1 by the modular algorithm",
            lambda a: _bracket_operations(a) * (a.derivative + 1 if a.model.periods.r2 else 1),
            loss=losses.OF_EXACT_ARGUMENTS,
            lost_bits=_lost_by_derivatives,
        ),
        "series": Method(
            lambda a: a.model.periods.bracket(a.u, a.derivative, by_series=True),
            "the definition, with θ1 by its series",
            lambda a: _series_operations(a.model.periods.eta * a.u, a.model.periods.tau, a),
            lost_bits=lambda a: _lost_by_series(a.model.periods.eta * a.u, a.model.periods.tau),
            for_checking=True,
        ),
        "reduced": Method(
            lambda a: reduced_bracket(a.model.periods, a.u, a.derivative),
            "the equivalent model with η = r/L, by (m1-m2)",
            lambda a: 3 * _bracket_operations(a),
            loss=losses.OF_EXACT_ARGUMENTS,
            lost_bits=_lost_by_derivatives,
            for_checking=True,
        ),
    },
    routes=(("modular", "series"),),
    example={"model": SMALL_MODEL, "u": "0.25+0.5j"},
    scale=lambda a: _local_size(
        partial(a.model.periods.bracket, a.u), a, not a.derivative and all_exact((a.u, a.model))
    ),
    extra_bits=lambda a: theta.bits_lost(a.model.periods.tau),
)


def _check_weights(a: Inputs) -> None:
    a.model.periods.require_nonzero(a.s, "[s]")
    a.model.periods.require_nonzero(a.u + 1, "[u + 1]")


def _lattice_weights(a: Inputs) -> list[list[acb]]:
    bracket = bracket_for(a.model.periods)
    return weights.as_matrix(weights.weights(bracket, bracket.one, a.u.ball(), a.s.ball()))


R_MATRIX = Quantity(
    "r_matrix",
    "R(u; s) as 4 rows of 4, in the order ++, +-, -+, --",
    (fields.MODEL, fields.SPECTRAL, fields.number("s", "the height")),
    {
        "modular": Method(
            lambda a: weights.r_matrix(a.model.periods, a.u, a.s),
            "brackets of exact arguments, by FLINT",
            loss=losses.OF_EXACT_ARGUMENTS,
        ),
        "lattice": Method(
            _lattice_weights, "the weights that the lattice uses, from a stored series", for_checking=True
        ),
    },
    routes=(("modular", "lattice"),),
    example={"model": SMALL_MODEL, "u": "0.25", "s": "0.5+0.25j"},
    check=_check_weights,
)

QUANTITIES = (THETA1, BRACKET, R_MATRIX)
