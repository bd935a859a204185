"""Rough counts of ball operations at the working precision. They choose methods and refuse requests.

These are the units from which the other cost modules price each route. Every constant is tuning.
"""

from collections.abc import Sequence
from functools import lru_cache
from math import exp, lgamma, pi, sqrt

from ..balls.exact import Number
from ..balls.speed import multiplication_seconds
from ..bethe.float_counting import grid_size
from ..elliptic.expansions import nodes_needed
from ..elliptic.line import line_of
from ..elliptic.modes import modes_needed
from ..model.chain import Chain
from ..model.model import Model
from ..model.state import State
from ..runtime.precision import precision

MATRICES_OF_A_PROOF = 7.5
"""How many n × n matrices of balls it takes to certify an eigenstate."""
CIRCLE = 25
"""A mean over a circle, in direct evaluations of the same formula."""

# These keep products of a few counts within the doubles.
_LARGEST_LOGARITHM = 200.0
_LARGEST_EXPONENT = 60
_MOST_ROOTS_OF_A_VECTOR = 200
_NARROWEST_STRIP = 1e-9


def seconds(operations: float) -> float:
    """The time of so many operations at the working precision."""
    return 0.6 * operations * multiplication_seconds(precision())


def bracket(model: Chain | None = None) -> float:
    """A sine and a series. At a high precision, the short series of a long or thin cell saves time."""
    aspect = 1.0 if model is None else model.regime.elongation()
    root_of_bits = sqrt(precision())
    at_a_high_precision = (0.3 + aspect**-0.5) * root_of_bits
    at_least = min(30.0, 1.3 * root_of_bits)
    return float(max(at_a_high_precision, at_least))


def binomial(n: int, k: int) -> float:
    """C(n, k) as a float, capped so that products of a few of them do not overflow."""
    if not 0 <= k <= n:
        return 0.0
    return exp(min(_LARGEST_LOGARITHM, lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1)))


def power(base: float, exponent: int) -> float:
    """base^exponent, with the exponent capped likewise."""
    return float(base ** min(exponent, _LARGEST_EXPONENT))


def _has_quick_tables(model: Chain) -> bool:
    is_modified = isinstance(model, Model) and model.periods.r2 != 0
    return not (model.regime.is_thin or is_modified)


def table(model: Chain, n: int) -> float:
    """n × n brackets. Large tables are a matrix product, unless Im τ is small."""
    one_by_one = n * n * bracket(model)
    is_large = n >= 14 + precision() // 128
    if is_large and _has_quick_tables(model):
        return 0.3 * one_by_one
    return one_by_one


def determinant(model: Chain, n: int, tables: int = 8) -> float:
    """One determinant of size n, whose entries take so many tables of brackets."""
    elimination = n**3 / 4
    factors_of_sites = 4 * bracket(model) * n * len(model.multiplicities)
    return elimination + (tables + 1) * table(model, n) + factors_of_sites + 100


def eigenvalues(size: float) -> float:
    """The QR iteration with its vectors, and the change of basis."""
    return 4 * size**3 + 100


def roots(model: Chain, n: int) -> float:
    """Narrowing the roots of an eigenstate, and the brackets' series at each precision on the way."""
    return 4 * table(model, n) + bracket(model) * (8 * n * len(model.multiplicities) + 20)


def _strip(model: Chain) -> float:
    """How near the kernel's poles are to the line of the roots."""
    eta = model.regime.rough_eta
    if 2 * eta > 1:
        return max(_NARROWEST_STRIP, float(1 / eta - 1))
    return 1.0


def real_roots(model: Chain, n: int) -> float:
    """Certifying real roots by fast sums: in steps of about 40 bits, or if they are few by Newton's."""
    boxes = min(n / 3, 50 / _strip(model))
    by_pairs = n * n * bracket() / 3
    by_boxes = n * 4 * bracket() + boxes * 25 * precision()
    by_modes = n * (2 * bracket() + modes_needed(line_of(model.regime)) / 4) + 3000
    steps = min(precision() / 60 + 1, 3 + n / 6)
    if _strip(model) < 1e-6:
        steps *= 3
    return steps * min(by_pairs, by_boxes, by_modes) + 40 * bracket()


def kernel_rank(model: Chain, n: int) -> float:
    """The rank of the kernel between n real roots with a ground state's density, 1/(2 cosh πy)."""
    line = line_of(model.regime)
    strip = max(_NARROWEST_STRIP, float(line.strip(1)))
    half_widths = (2.0**k for k in range(-8, 3))
    # The nodes of a panel, and the roots that it leaves out.
    by_panel = min(nodes_needed(h, strip) + 1.3 * n * exp(-pi * h) for h in half_widths)
    by_modes = 2 * modes_needed(line) + 1
    return min(n, by_modes, by_panel)


def low_rank_determinant(model: Chain, n: int) -> float:
    """Its small matrix, and the determinant of that."""
    rank = kernel_rank(model, n)
    return rank**3 / 8 + 20 * rank**2


def sums_over_real_roots(model: Chain, n: int) -> float:
    """The products and sums over all the roots of one state, at all those of one state."""
    by_modes = modes_needed(line_of(model.regime)) + 6 * bracket()
    by_boxes = 12 * precision() / _strip(model) ** 0.5
    return float(n * (min(by_modes, by_boxes) + 2 * precision()))


def stored_by_low_rank(model: Chain, n: int) -> float:
    """The balls that a determinant of low rank holds at once."""
    return 7 * kernel_rank(model, n) ** 2 + 40 * n


def stored_by_real_roots(model: Chain, n: int) -> float:
    """The balls that certifying real roots holds at once. A double is counted as a ball."""
    return n * (30 + min(n, grid_size(7, _strip(model))) / 5)


def residues(model: Chain, n: int, m: int, repeats: int) -> float:
    """For a window of m sites, in which so many ξ repeat an earlier one."""
    L = model.cycle()
    one_term = m**3 * L + 2 * L * L + L * bracket(model) + 8 * m * (m + L) * min(n, 2 * m)
    determinants = L * (2 * determinant(model, n, tables=0) + 4 * L * bracket(model))
    once = binomial(n + m, n) * one_term + determinants
    if not repeats:
        return once
    return float(once * (11 + 4 * repeats**1.5))


def proof_seconds(model: Chain, n: int) -> float:
    """Finding an eigenstate and certifying it, which the digits do not affect."""
    each = 1e-4 if model.regime.is_thin else 2e-5
    return each * n * (n + len(model.multiplicities)) + 2e-9 * n**3


def heights(model: Chain) -> float:
    """One sum over the heights."""
    return 2.5 * bracket(model) * model.cycle()


def vector(model: Chain, n: int) -> float:
    """One Bethe vector at one height. On a thin cell, cancellation takes more than the short series saves."""
    steps = min(n, _MOST_ROOTS_OF_A_VECTOR)
    per_site = 4 * _components(model.sites, steps) + 2 * bracket() * steps * (steps + 1)
    return model.sites * per_site + 200


@lru_cache(maxsize=16)
def _components(sites: int, n: int) -> float:
    """How many components the vectors with 1 to n down spins have together."""
    return sum(binomial(sites, k) for k in range(1, n + 1))


def pairing(bra: State, ket: State) -> float:
    """Both vectors at every height."""
    model = bra.model
    return model.cycle() * (vector(model, bra.n) + vector(model, ket.n))


def dimension(model: Chain, n: int) -> float:
    """How many states the sector of n down spins has."""
    return model.cycle() * binomial(model.sites, n)


def confluence(values: Sequence[Number]) -> float:
    """How much dearer a formula gets when parameters coincide: more nodes, at a higher precision."""
    repeats = len(values) - len(set(values))
    return CIRCLE + 0.05 * repeats**2.6 if repeats else 1


def master_integrand(state: State, m: int) -> float:
    """One node. It is evaluated at about three times the working precision."""
    n = state.n
    model = state.model
    brackets = 14 * n * n + 6 * n * len(model.multiplicities) + 4 * model.cycle() + 2 * n * m
    return 2 * bracket(model) * brackets + 2 * n**3 + 1000


def entry_bytes() -> float:
    """The memory of a ball in a Python list."""
    if precision() <= 128:  # FLINT keeps two limbs in the ball itself
        return 130.0
    return 170 + precision() / 4
