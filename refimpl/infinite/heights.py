"""Local heights and the staggered polarisation in one pure phase, each by two forms."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, log, sqrt

from flint import acb, arb, fmpq

from ..balls.error_terms import error_term
from ..balls.linear import total
from ..balls.magnitude import Indeterminate, near_integer, square
from ..model.model import Model
from ..runtime.precision import precision


@dataclass(frozen=True)
class Phase:
    t: int
    parity: int

    def to_json(self) -> dict[str, int]:
        return {"t": self.t, "parity": self.parity}


def _theta(index: int, z: acb | int, tau: acb) -> acb:
    value: acb = acb.modular_theta(acb(z), tau)[index - 1]
    return value


class _Parameters:
    def __init__(self, model: Model, phase: Phase) -> None:
        p = model.periods
        self.L, self.eta, self.tau = p.L, p.eta.real, p.tau.ball()
        self.sigma = (model.height(0) - p.tau * (p.eta * 2).reciprocal()).ball()
        self.x = self.eta * (self.sigma + phase.t) / (1 - self.eta)
        self.offset = self.sigma - self.x / self.eta
        self.rate = arb.pi() * self.eta * (1 - self.eta) / self.tau.imag

    def dressing(self, k: int) -> acb:
        return _theta(4, self.eta * (self.sigma + k % self.L), self.tau)


def reach(model: Model) -> int:
    """How many heights to each side of the most likely one are summed. Every class mod 2L is among them."""
    p = model.periods
    rate = float(arb.pi() * p.eta.real * (1 - p.eta.real) / p.tau.imag)
    return 2 * p.L + ceil(sqrt(precision() * log(2) / max(rate, 1e-18)))


def _weights(model: Model, phase: Phase) -> tuple[Iterator[tuple[int, int, acb]], arb]:
    """(k, j, w_k), with j = k less the most likely height; and a bound for Σ |j|·|w_k| for the others.

    There |w_k| ≤ M·exp(−a(|j| − 1)²), with a the rate and M = θ3(iη Im σ)·exp(a·(Im offset)²). From
    |j| = K + 1 on that falls by at least q = exp(−2aK) in each step, so the two tails add up to at most
    2M(K + 1)·exp(−aK²)/(1 − q)².
    """
    p, K = _Parameters(model, phase), reach(model)
    centre = -int(near_integer(p.offset.real).fmpz())
    size = (
        abs(_theta(3, acb(0, p.eta * p.sigma.imag), p.tau)) * (p.rate * p.offset.imag * p.offset.imag).exp()
    )
    tail = 2 * size * (K + 1) * (-p.rate * K * K).exp() / (-2 * p.rate * K).expm1() ** 2
    dressings = [p.dressing(h) for h in range(p.L)]
    heights = (k for k in range(centre - K, centre + K + 1) if (k + phase.t + phase.parity) % 2 == 0)
    terms = (
        (k, k - centre, dressings[k % p.L] * (-p.rate * (k + p.offset) * (k + p.offset)).exp())
        for k in heights
    )
    if not abs(centre + p.offset.real) <= 1:
        raise Indeterminate
    return terms, tail


def probabilities_by_sum(model: Model, phase: Phase) -> list[acb]:
    """Pearce and Seaton's weights on the unrolled line, added over k ≡ h mod L."""
    (terms, tail), sums = _weights(model, phase), dict[int, acb]()
    left_out = square(error_term("height-class-tail", tail))
    for k, _, weight in terms:
        sums[k % model.periods.L] = sums.get(k % model.periods.L, left_out) + weight
    whole = total(sums.values())
    return [sums[h] / whole if h in sums else acb(0) for h in range(model.periods.L)]


def probabilities_by_thetas(model: Model, phase: Phase) -> list[acb]:
    """By Poisson summation over each class of heights mod M, the least common multiple of 2 and L."""
    p = _Parameters(model, phase)
    L, M = p.L, p.L * (1 + p.L % 2)
    dual = p.tau / (p.eta * (1 - p.eta) * M * M)
    common = fmpq(2, M) / (_theta(4, 0, p.tau / p.eta) * _theta(4, p.x, p.tau / (1 - p.eta)))
    values = [acb(0)] * L
    for k in range((phase.t + phase.parity) % 2, M, 2):
        values[k % L] = common * p.dressing(k) * _theta(3, (k + p.offset) / M, dual)
    return values


def polarisation_by_thetas(model: Model, phase: Phase) -> acb:
    """At site 1."""
    p = _Parameters(model, phase)
    first, second = p.tau / p.eta, p.tau / (1 - p.eta)
    slope_over_pi = _theta(2, 0, first) * _theta(3, 0, first)  # θ1'(0)/(π·θ4(0)), by Jacobi's identity
    value = slope_over_pi * _theta(1, p.x, second) / _theta(4, p.x, second) * (p.tau.imag / p.eta)
    return -value if phase.parity else value


def _mass_and_moment(model: Model, phase: Phase) -> tuple[acb, acb]:
    """Σ w_k and Σ j·w_k over all heights."""
    terms, tail = _weights(model, phase)
    mass = square(error_term("height-mass-tail", tail))
    moment = square(error_term("height-moment-tail", tail))
    for _, j, weight in terms:
        mass += weight
        moment += j * weight
    return mass, moment


def polarisation_by_sum(model: Model, phase: Phase) -> acb:
    """The mean height after site 1 less the mean height before it."""

    def mean(parity: int) -> acb:
        mass, moment = _mass_and_moment(model, Phase(phase.t, parity))
        return moment / mass

    return mean(1 - phase.parity) - mean(phase.parity)
