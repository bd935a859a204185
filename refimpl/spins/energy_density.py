"""The lowest energy per site of the infinite chain: (c/4)·[1]/[0]'·(ζ(1) − 4S).

S is the integral of φ_½'(y)/(2 cosh πy). docs/proofs/spin_chains.md has both of its forms, in part 4.
"""

from collections.abc import Callable
from math import ceil, log, pi

from flint import acb, arb

from ..balls.error_terms import error_term
from ..balls.quadrature import adaptive_integral
from ..elliptic.line import Kernel, Line, PeriodicLine, line_of
from ..elliptic.root_density import mean_over_roots
from ..errors import LimitExceeded
from ..model.spin_chain import SpinChain
from ..runtime.precision import precision
from .energy import in_units_of_c
from .frame import Frame

# Part of the proof: |φ_½'(y)| ≤ π/P + 1/(1/2 − |Im y|), and 1/(1/2 − 13/32) < 11.
STRIP = 13 / 32
_BOUND_ON_THE_STRIP = 11


def has_closed_form(frame: Frame) -> bool:
    return frame.is_ferromagnet or frame.is_ising or frame.is_saturated


def infinite_frame(chain: SpinChain) -> Frame:
    """Raises unless the density of roots is that of no field, or there are none."""
    frame = Frame.of(chain)
    if chain.has_field and not frame.is_saturated:
        raise LimitExceeded(
            "on the infinite chain the Bethe Ansatz has no field here, or one that saturates it"
        )
    return frame


def energy_density(frame: Frame, *, by_modes: bool) -> arb:
    if frame.is_saturated:
        return frame.couplings.jz / 4 - abs(frame.orientation.field()) / 2
    if has_closed_form(frame):
        return arb(-abs(frame.couplings.jz) / 4)
    line = line_of(frame.regime)
    S = _over_modes(line) if by_modes else _over_rapidities(line)
    return frame.factor() * in_units_of_c(line.bracket, line.bracket.log_derivative(1) - 4 * S)


def _over_rapidities(line: Line) -> arb:
    slope = Kernel.slope(0.5)
    return mean_over_roots(lambda y: line.value(slope, y), STRIP, bound=line.unit + _BOUND_ON_THE_STRIP)


def _last_frequency() -> int:
    """Tuning: any positive number gives an enclosure."""
    return ceil(precision() * log(2))


def _mode(eta: arb, k: acb) -> acb:
    """G(k) = sinh(k(1 − η)/(2η))/(sinh(k/(2η))·2 cosh(k/2)). For real k ≥ 0 it lies in [0, exp(−k)]."""
    if eta.is_zero():
        return 1 / (k.exp() + 1)
    wide = k / (2 * eta)
    if abs(wide) < 2:  # tuning: this form is regular at 0, and the other does not overflow
        ratio_of_sines = (1 - eta) * ((wide - k / 2) * 1j).sinc() / (wide * 1j).sinc()
    else:
        ratio_of_sines = (-k / 2).exp() * (k - 2 * wide).expm1() / (-2 * wide).expm1()
    return ratio_of_sines / (2 * (k / 2).cosh())


def _over_modes(line: Line) -> arb:
    def mode(k: acb) -> acb:
        return _mode(line.eta, k)

    if isinstance(line, PeriodicLine):
        return _series(mode, line.period)
    return _integral(mode)


def _integral(mode: Callable[[acb], acb]) -> arb:
    """S = ∫ G(k) dk over k > 0."""
    end = _last_frequency()
    most_evaluations = 1000 * precision() ** 2  # tuning
    up_to_the_end = adaptive_integral(mode, end, eval_limit=most_evaluations).real
    # tail ≤ ∫ exp(−k) dk from `end` on
    tail = arb(-end).exp()
    return up_to_the_end + arb(0, error_term("energy-density-integral-tail", tail).upper())


def _series(mode: Callable[[acb], acb], period: arb) -> arb:
    """S = step·(G(0)/2 + Σ_{j≥1} G(j·step)), with step = 2π/P."""
    step = 2 * arb.pi() / period
    count = ceil(_last_frequency() * float(period) / (2 * pi))
    modes = sum((mode(acb(j * step)).real for j in range(1, count + 1)), mode(acb(0)).real / 2)
    # tail ≤ step·Σ_{j>count} exp(−j·step) ≤ ∫ exp(−k) dk from count·step on
    tail = (-count * step).exp()
    return step * modes + arb(0, error_term("energy-density-series-tail", tail).upper())
