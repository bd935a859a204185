"""The lowest energy per site of the infinite chain: (c/4)·[1]/[0]'·(ζ(1) − 4S), S = ∫ φ_½'(y)·ρ(y) dy."""

from math import ceil, log, pi

from flint import acb, arb

from ..balls.error_terms import error_term
from ..balls.quadrature import adaptive_integral
from ..elliptic.bracket import bracket_for
from ..elliptic.line import Kernel, Line
from ..elliptic.root_density import mean_over_roots
from ..runtime.precision import precision
from .frame import Frame


def _over_rapidities(line: Line) -> arb:
    """Mode k of φ_½' is at most exp(−|k|/2)·π/P, so |φ_½'| ≤ π/P + 1/(1/2 − |Im y|)."""
    bound = 11 + (0 if line.period is None else arb.pi() / line.period)
    return mean_over_roots(lambda y: line.value(Kernel(0.5, 1, True), y), 0.40625, arb(bound))


def _last_frequency() -> int:
    """Tuning: any positive number gives an enclosure."""
    return ceil(precision() * log(2))


def _over_modes(line: Line) -> arb:
    """S = (π/P)·Σ g(k) over k in 2πZ/P, or ∫ g(k) dk/2 if P is infinite, with 0 ≤ g(k) ≤ exp(−|k|)."""

    def mode(k: acb) -> acb:
        if line.eta.is_zero():
            return 1 / (k.exp() + 1)
        wide = k / (2 * line.eta)
        if abs(wide) < 2:
            ratio = (1 - line.eta) * ((wide - k / 2) * 1j).sinc() / (wide * 1j).sinc()
        else:
            ratio = (-k / 2).exp() * (k - 2 * wide).expm1() / (-2 * wide).expm1()
        return ratio / (2 * (k / 2).cosh())

    end = _last_frequency()
    if line.period is None:
        integral = adaptive_integral(mode, end, eval_limit=1000 * precision() ** 2).real
        # ∫ exp(−k) dk from `end` on
        return integral + arb(0, error_term("energy-density-integral-tail", arb(-end).exp()).upper())
    step = 2 * arb.pi() / line.period
    count = ceil(end * float(line.period) / (2 * pi))
    modes = sum((mode(acb(j * step)).real for j in range(1, count + 1)), mode(acb(0)).real / 2)
    # step·Σ exp(−j·step) over j > count is below ∫ exp(−k) dk from count·step on.
    return step * modes + arb(0, error_term("energy-density-series-tail", (-count * step).exp()).upper())


def energy_density(frame: Frame, *, by_modes: bool) -> arb:
    jx, _, jz = frame.couplings
    if frame.is_ferromagnet or not jx:
        return arb(-abs(jz) / 4)
    bracket, line = bracket_for(frame.periods), Line(frame.periods)
    mean = _over_modes(line) if by_modes else _over_rapidities(line)
    return frame.factor() * (bracket.one / bracket.slope * (bracket.log_derivative(1) - 4 * mean)).real / 4
