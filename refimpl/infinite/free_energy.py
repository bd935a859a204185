"""lim (1/N)·ln|Λ(−w)| for 0 < w < 1, by two forms.

docs/proofs/infinite_lattice.md, parts 3 and 4, bounds what each of them leaves out.
"""

from math import ceil, log

from flint import acb, arb, fmpq

from ..balls.error_terms import error_term
from ..elliptic.line import Kernel, PeriodicLine, periodic_line_of
from ..elliptic.periods import Periods
from ..elliptic.root_density import mean_over_roots
from ..runtime.precision import precision

STRIP = 0.203125
"""The half-width s of the strip on which the integrand is bounded. Part 4 needs 0 < s < 1/4. Within that
it is tuning."""

_LEAST_DECAY = 1e-30  # tuning: it keeps the count of terms finite, and cannot affect correctness


def terms_needed(periods: Periods, w: fmpq) -> int:
    """Where the series is cut. This is tuning: the tail is bounded for any count."""
    decay = 2 * arb.pi() * periods.eta.real * (1 - w) / periods.tau.imag
    return ceil(precision() * log(2) / max(float(decay), _LEAST_DECAY)) + 1


def by_series(periods: Periods, w: fmpq) -> arb:
    """The free energy by Baxter's series."""
    a = arb.pi() / periods.tau.imag
    eta = periods.eta.real
    count = terms_needed(periods, w)
    value = a * eta * (1 - eta) * w
    for k in range(1, count):
        b = a * k
        value += (b * (1 - eta)).sinh() * (2 * b * eta * w).sinh() / (k * b.sinh() * (b * eta).cosh())
    # Step 3.2: the terms from `count` on add up to at most x^count/(1 − x), with x = exp(−2aη(1 − w)).
    log_x = -2 * a * eta * (1 - w)
    tail = (log_x * count).exp() / -log_x.expm1()
    return value + arb(0, error_term("free-energy-series-tail", tail).upper())


def _mean_logarithm(line: PeriodicLine, c: fmpq, shift: fmpq) -> arb:
    """∫ ρ(y − i·shift)·(log[c + iy] − πηy²/P) dy, with ρ(y) = 1/(2 cosh πy).

    It needs 1/4 ≤ c ≤ 3/4 and |shift| ≤ 1/4.
    """
    period = line.period
    # Step 4.2: log[c + iy] = curvature·y² + i·slope·y + p(y), where p has the period P.
    curvature = arb.pi() * line.eta / period
    slope = arb.pi() * (1 - 2 * line.eta * c) / period
    log_modulus = Kernel.log_modulus(c)
    phase = Kernel.phase(c)

    def even_part(y: arb) -> arb:
        periodic = acb(line.value(log_modulus, y) - curvature * y * y, line.value(phase, y) - slope * y)
        return (periodic * (arb.pi() * y).cosh() / (acb(y, -shift) * arb.pi()).cosh()).real

    # Step 4.3: on the strip, |p(y) − p(0)| ≤ −4·log(1 − X)/(1 − q),
    # with X = exp(−2π(σ_c − s)/P) and q = exp(−2π/(ηP)).
    log_x = -2 * arb.pi() * (line.strip(c) - STRIP) / period
    log_q = -2 * arb.pi() / (line.eta * period)
    swing = 4 * (-log_x.expm1()).log() / log_q.expm1()
    # Step 4.4: there |even_part| ≤ (|p(0)| + swing)/cos π(s + 1/4).
    bound = (abs(line.value(log_modulus, arb(0))) + swing) / arb(STRIP + 0.25).cos_pi()
    # Step 4.5: the linear part integrates to −slope·shift/2.
    return mean_over_roots(even_part, STRIP, bound) - slope * shift / 2


def by_integral(periods: Periods, w: fmpq) -> arb:
    """The free energy as the integral of ln|[1/2 + w + iy]/[1/2 − w + iy]| over the density of the roots.

    Past w = 1/2 the eigenvalue's other term is the larger, which adds ln([w]/[1 − w]) to the value at 1 − w.
    """
    line = periodic_line_of(periods)
    if 2 * w > 1:
        return by_integral(periods, 1 - w) + abs(line.bracket(acb(w)) / line.bracket(acb(1 - w))).log()
    # Step 4.1: each logarithm moves to a line that is clear of its zeros. Step 4.5: the terms in y² cancel.
    return _mean_logarithm(line, (1 + w) / 2, -w / 2) - _mean_logarithm(line, (1 - w) / 2, w / 2)
