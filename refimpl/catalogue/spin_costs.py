"""What the Bethe Ansatz for a spin chain costs. Every constant is tuning."""

from dataclasses import replace

from ..elliptic.line import PeriodicLine, line_of
from ..elliptic.root_density import nodes_for
from ..errors import LimitExceeded
from ..formulas.form_factor import Form
from ..formulas.root_products import MANY_ROOTS
from ..runtime.precision import precision
from ..spins.energy_density import STRIP, has_closed_form
from ..spins.form_factor import with_roots
from ..spins.frame import Frame
from ..spins.named_level import NamedLevel
from ..spins.open_levels import OpenLevel
from ..spins.solutions import BetheLevel, RealLevel, Solution
from . import costs
from .declaration import Compute, Plan

_PASSES_OF_A_DERIVATIVE = 4
_PASSES_OF_OPEN_ENDS = 1.5
_PASSES_OF_A_SEARCH = 6
_LONGEST_PERIOD_OF_A_SERIES = 10**9


def of_roots(compute: Compute, *solutions: Solution, passes: float = 1, more: float = 0) -> Plan:
    """`passes` counts the work in certifications of the roots, and `more` is what is left."""
    levels = [solution for solution in solutions if isinstance(solution, BetheLevel | OpenLevel)]
    if not levels:
        return Plan(compute)
    chain = levels[0].frame.chain
    n = max(level.down for level in levels)
    lost_bits = 2 * chain.regime.lost_bits()
    if not any(level.needs_a_matrix for level in levels):
        if isinstance(levels[0], OpenLevel):
            n *= 2
            passes *= _PASSES_OF_OPEN_ENDS
        operations = len(levels) * passes * costs.real_roots(chain, n) + more
        return Plan(compute, operations, costs.stored_by_real_roots(chain, n), lost_bits=lost_bits)
    return Plan(
        compute,
        operations=len(levels) * passes * costs.roots(chain, n) + more,
        stored=costs.MATRICES_OF_A_PROOF * n * n,
        lost_bits=lost_bits,
        fixed_seconds=len(levels) * costs.proof_seconds(chain, n),
    )


def of_level(compute: Compute, level: NamedLevel) -> Plan:
    return of_roots(compute, level.typical, passes=_PASSES_OF_A_SEARCH if level.is_searched else 1)


def of_interval_newton(compute: Compute, level: BetheLevel) -> Plan:
    plan = of_roots(compute, level, more=2 * costs.determinant(level.frame.chain, level.down))
    return replace(plan, stored=14 * level.down**2)


def of_derivative(compute: Compute, solution: Solution) -> Plan:
    brackets = 40 * solution.down
    if isinstance(solution, BetheLevel) and solution.needs_a_matrix:
        brackets += 12 * solution.down**2
    return of_roots(compute, solution, passes=_PASSES_OF_A_DERIVATIVE, more=brackets * costs.bracket())


def of_residues(compute: Compute, level: BetheLevel, distance: int) -> Plan:
    n = level.down
    window = distance + 1
    more = costs.residues(level.frame.chain, n, window, distance)
    plan = of_roots(compute, level, passes=_PASSES_OF_A_DERIVATIVE, more=more)
    return replace(plan, stored=20 * n**2 + 4 * distance * costs.binomial(n + window, n))


def of_form_factor(compute: Compute, bra: Solution, ket: Solution, form: Form) -> Plan:
    if not (bra.down and ket.down):
        return of_roots(compute, bra, ket)
    bra = with_roots(bra)
    ket = with_roots(ket)
    chain = bra.frame.chain
    n = bra.down
    are_real = isinstance(bra, RealLevel) and isinstance(ket, RealLevel)
    if form == "bordered" and are_real and n >= MANY_ROOTS:
        more = 4 * (costs.sums_over_real_roots(chain, n) + costs.low_rank_determinant(chain, n))
        plan = of_roots(compute, bra, ket, more=more)
        return replace(plan, stored=plan.stored + costs.stored_by_low_rank(chain, n))
    plan = of_roots(compute, bra, ket, more=3 * costs.determinant(chain, n))
    return replace(plan, stored=20 * n * n)


def of_rapidities(compute: Compute, passes: float = 1) -> Plan:
    nodes = nodes_for(STRIP).each_side
    return Plan(compute, 2 * passes * costs.bracket() * nodes)


def of_modes(compute: Compute, frame: Frame, passes: float = 1) -> Plan:
    terms = precision() ** 2 / 2
    line = None if has_closed_form(frame) else line_of(frame.regime)
    if isinstance(line, PeriodicLine):
        if not line.period < _LONGEST_PERIOD_OF_A_SERIES:
            raise LimitExceeded(
                "the series needs too many terms this near the critical line; use `rapidities`"
            )
        terms = precision() * float(line.period) / 9
    return Plan(compute, 2 * passes * costs.bracket() * terms)
