"""Local heights and the staggered polarisation in one pure phase, each by two forms.

docs/proofs/infinite_lattice.md bounds the tails of the sums (part 1) and derives the closed forms (part 2).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, lcm, log, sqrt
from typing import NamedTuple

from flint import acb, arb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.error_terms import error_term
from ..balls.linear import total
from ..balls.magnitude import Indeterminate, near_integer, square
from ..model.model import Model
from ..runtime.precision import precision

_LEAST_RATE = 1e-18  # tuning: it keeps the count of terms finite, and cannot affect correctness


@dataclass(frozen=True)
class Phase:
    """A pure phase. At the reference vertex it has the heights s0 + k for which k + t + parity is even."""

    t: int
    parity: int

    def to_json(self) -> dict[str, int]:
        return {"t": self.t, "parity": self.parity}


def _theta(index: int, z: acb | int, tau: acb) -> acb:
    """Jacobi's θ_index(z; τ)."""
    value: acb = acb.modular_theta(acb(z), tau)[index - 1]
    return value


class _Parameters:
    """Of the weights w_k = θ4(η(σ + k); τ)·exp(−rate·(k + offset)²), at the working precision."""

    def __init__(self, model: Model, phase: Phase) -> None:
        periods = model.periods
        self.L = periods.L
        self.eta = periods.eta.real
        self.tau = periods.tau.ball()
        self.sigma = (model.height(0) - periods.tau * (periods.eta * 2).reciprocal()).ball()
        self.x = self.eta * (self.sigma + phase.t) / (1 - self.eta)
        self.offset = self.sigma - self.x / self.eta
        self.rate = arb.pi() * self.eta * (1 - self.eta) / self.tau.imag

    def dressing(self, k: int) -> acb:
        """θ4(η(σ + k); τ), which has the period L in k."""
        return _theta(4, self.eta * (self.sigma + k % self.L), self.tau)


def reach(model: Model) -> int:
    """K: how many heights to each side of the most likely one are summed.

    Step 1.4 needs K ≥ L. The rest is tuning, as the tails are bounded for any K.
    """
    periods = model.periods
    eta = periods.eta.real
    rate = float(arb.pi() * eta * (1 - eta) / periods.tau.imag)
    return 2 * periods.L + ceil(sqrt(precision() * log(2) / max(rate, _LEAST_RATE)))


class _Term(NamedTuple):
    k: int
    j: int
    """k less the most likely height."""
    weight: acb


def _tail(p: _Parameters, K: int) -> arb:
    """A bound for Σ |j|·|w_k| over |j| > K, and so also for Σ |w_k|."""
    # Step 1.2: |w_k| ≤ M·exp(−rate·(|j| − 1)²), with M = θ3(iη·Im σ; τ)·exp(rate·(Im offset)²).
    largest_dressing = abs(_theta(3, acb(0, p.eta * p.sigma.imag), p.tau))
    M = largest_dressing * (p.rate * p.offset.imag * p.offset.imag).exp()
    # Step 1.3: the two tails add up to at most 2M(K + 1)·exp(−rate·K²)/(1 − exp(−2·rate·K))².
    return 2 * M * (K + 1) * (-p.rate * K * K).exp() / (-2 * p.rate * K).expm1() ** 2


def _weights(model: Model, phase: Phase) -> tuple[Iterator[_Term], arb]:
    """The phase's heights within `reach` of the most likely one, and the `_tail` of the others."""
    p = _Parameters(model, phase)
    K = reach(model)
    centre = -int(near_integer(p.offset.real).fmpz())
    # The hypothesis of part 1.
    if not acceptance_check("heights-centre-is-the-likeliest", abs(centre + p.offset.real) <= 1):
        raise Indeterminate
    dressings = [p.dressing(h) for h in range(p.L)]

    def terms() -> Iterator[_Term]:
        for k in range(centre - K, centre + K + 1):
            if (k + phase.t + phase.parity) % 2 == 0:
                gaussian = (-p.rate * (k + p.offset) * (k + p.offset)).exp()
                yield _Term(k, k - centre, dressings[k % p.L] * gaussian)

    return terms(), _tail(p, K)


def probabilities_by_sum(model: Model, phase: Phase) -> list[acb]:
    """The probability of each height s0 + h: Pearce and Seaton's weights, added over k ≡ h mod L."""
    L = model.periods.L
    terms, tail = _weights(model, phase)
    left_out = square(error_term("height-class-tail", tail))
    sums: dict[int, acb] = {}
    for term in terms:
        h = term.k % L
        sums[h] = sums.get(h, left_out) + term.weight
    whole = total(sums.values())
    # Step 1.4: a class with no term so far has none at all.
    return [sums[h] / whole if h in sums else acb(0) for h in range(L)]


def probabilities_by_thetas(model: Model, phase: Phase) -> list[acb]:
    """The same probabilities in closed form (step 2.4)."""
    p = _Parameters(model, phase)
    modulus = lcm(2, p.L)
    dual_tau = p.tau / (p.eta * (1 - p.eta) * modulus * modulus)
    common = fmpq(2, modulus) / (_theta(4, 0, p.tau / p.eta) * _theta(4, p.x, p.tau / (1 - p.eta)))
    values = [acb(0)] * p.L
    for k in range((phase.t + phase.parity) % 2, modulus, 2):
        values[k % p.L] = common * p.dressing(k) * _theta(3, (k + p.offset) / modulus, dual_tau)
    return values


def polarisation_by_thetas(model: Model, phase: Phase) -> acb:
    """⟨σ^z⟩ at site 1, in closed form (step 2.5)."""
    p = _Parameters(model, phase)
    first_tau = p.tau / p.eta
    second_tau = p.tau / (1 - p.eta)
    # θ1'(0)/(π·θ4(0)) = θ2(0)·θ3(0), by Jacobi's identity.
    slope_over_pi = _theta(2, 0, first_tau) * _theta(3, 0, first_tau)
    value = slope_over_pi * _theta(1, p.x, second_tau) / _theta(4, p.x, second_tau) * (p.tau.imag / p.eta)
    return -value if phase.parity == 1 else value


def _mass_and_moment(model: Model, phase: Phase) -> tuple[acb, acb]:
    """Σ w_k and Σ j·w_k over all the phase's heights."""
    terms, tail = _weights(model, phase)
    mass = square(error_term("height-mass-tail", tail))
    moment = square(error_term("height-moment-tail", tail))
    for term in terms:
        mass += term.weight
        moment += term.j * term.weight
    return mass, moment


def polarisation_by_sum(model: Model, phase: Phase) -> acb:
    """⟨σ^z⟩ at site 1: the mean height after that site less the mean height before it."""

    def mean(parity: int) -> acb:
        """The mean of j. Both parities count j from the same height."""
        mass, moment = _mass_and_moment(model, Phase(phase.t, parity))
        return moment / mass

    return mean(1 - phase.parity) - mean(phase.parity)
