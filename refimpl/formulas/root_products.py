"""Products and sums of brackets over all the roots of a state.

For a few roots, or complex ones, they come from tables. Many real roots, −1/2 + iy, have fast sums.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, TypeGuard

from flint import acb, arb

from ..balls.linear import product, total
from ..bethe.eigenstate import Eigenstate
from ..bethe.real_states import RealState
from ..elliptic.bracket import bracket_for
from ..elliptic.coincidences import coincidences
from ..elliptic.line import MODULUS, PHASE, SLOPE, line_of
from ..elliptic.line_products import line_products, product_over_pairs
from ..elliptic.pair_sums import pair_sums, unordered_pair_sums
from ..runtime.precision import precision

MANY_ROOTS = 40  # tuning: from here on the fast sums are quicker than tables


def has_many_real_roots(state: Eigenstate) -> TypeGuard[RealState]:
    return isinstance(state, RealState) and not state.counting.pinned and state.n >= MANY_ROOTS


def imaginary_parts(points: Sequence[acb]) -> list[arb]:
    return [point.imag for point in points]


def shared_roots(bra: Eigenstate, ket: Eigenstate) -> dict[int, int]:
    """For each v_j that may be some u_i up to a period, that i.

    The ket's other roots are proved to be new.
    """
    return _shared_roots(bra, ket, precision())


@lru_cache(maxsize=2)
def _shared_roots(bra: Eigenstate, ket: Eigenstate, _bits: int) -> dict[int, int]:
    return dict(coincidences(bra.chain.regime, ket.balls(), bra.balls()))


def over_own_pairs(state: Eigenstate) -> acb:
    """Π_{j,k} [v_j − v_k + 1] / Π_{j≠k} [v_j − v_k]."""
    bracket, v, n = bracket_for(state.chain.regime), state.balls(), state.n
    if not has_many_real_roots(state):
        sign: int = (-1) ** (n * (n - 1) // 2)
        return sign * product(map(product, bracket.table(v, v, 1))) / bracket.vandermonde(v) ** 2
    # On the line, the factors of (j, k) and (k, j) are conjugates, so only their moduli count.
    line = line_of(state.chain.regime)
    y = imaginary_parts(v)
    layout = state.counting.layout
    numerator = sum(pair_sums(line, MODULUS, y, layout=layout), arb(0)).exp()
    return numerator / (bracket.slope ** (n * n - n) * product_over_pairs(line, y, layout))


class Ratios(NamedTuple):
    """Of a product over the bra's roots u to the same over the ket's roots v, at each v_j."""

    raised: list[acb]
    """S_j(1) = Π_l [u_l − v_j + 1]/[v_l − v_j + 1]"""
    lowered: list[acb]
    """S_j(−1)"""
    plain: list[acb]
    """S_j(0), without the factor [v_j − v_j], and without [u_i − v_j] if that root is shared."""
    shared: dict[int, int]
    """The `shared_roots`."""


def ratios(bra: Eigenstate, ket: Eigenstate) -> Ratios:
    if has_many_real_roots(bra) and has_many_real_roots(ket):
        # One pass serves both orders of the two states.
        first, second = sorted((bra, ket), key=lambda state: state.counting.numbers)
        at_second, at_first = _ratios_on_the_line(first, second, precision())
        return at_second if second is ket else at_first
    bracket, u, v = bracket_for(bra.chain.regime), bra.balls(), ket.balls()
    shared = shared_roots(bra, ket)

    def products(roots: list[acb], shift: int, omitted: dict[int, int]) -> list[acb]:
        columns = enumerate(zip(*bracket.table(roots, v, shift)))
        return [product(x for i, x in enumerate(column) if i != omitted.get(j)) for j, column in columns]

    def quotients(shift: int, omitted_u: dict[int, int], omitted_v: dict[int, int]) -> list[acb]:
        return [a / b for a, b in zip(products(u, shift, omitted_u), products(v, shift, omitted_v))]

    own = {j: j for j in range(ket.n)}
    return Ratios(quotients(1, {}, {}), quotients(-1, {}, {}), quotients(0, shared, own), shared)


@lru_cache(maxsize=2)
def _ratios_on_the_line(bra: RealState, ket: RealState, _bits: int) -> tuple[Ratios, Ratios]:
    """For these states, and for the two exchanged. The bra's roots have the exponent 1, and the ket's −1."""
    line = line_of(bra.chain.regime)
    n = bra.n
    y = imaginary_parts([*bra.balls(), *ket.balls()])
    exponents = [1] * n + [-1] * n
    shared = shared_roots(bra, ket)
    partners = {n + j: i for j, i in shared.items()} | {i: n + j for j, i in shared.items()}
    # [v_l − v_j + 1] = [1 + i(y_l − y_j)], and the same with −1 is minus its conjugate.
    log_moduli, phases = unordered_pair_sums(line, (MODULUS, PHASE), y, exponents)
    raised = [acb(log_modulus, -phase).exp() for log_modulus, phase in zip(log_moduli, phases)]
    # [v_l − v_j] is −i[0]' times a factor of `line_products`. Each omitted factor takes one of those away.
    unit = -1j * line.bracket.slope
    plain = [
        acb(value) if j in partners else value * unit ** -exponents[j]
        for j, value in enumerate(line_products(line, y, exponents, partners))
    ]

    def with_lowered(raised: list[acb], plain: list[acb], shared: dict[int, int]) -> Ratios:
        return Ratios(raised, [value.conjugate() for value in raised], plain, shared)

    exchanged = {i: j for j, i in shared.items()}
    return (
        with_lowered(raised[n:], plain[n:], shared),
        with_lowered([1 / value for value in raised[:n]], [1 / value for value in plain[:n]], exchanged),
    )


def kernel_sums(state: Eigenstate, points: Sequence[acb], *, on_the_line: bool) -> list[acb]:
    """Σ_l ζ(z − u_l + 1) − ζ(z − u_l − 1) at each point z. `on_the_line` promises real parts of −1/2."""
    roots = state.balls()
    if on_the_line:
        y = imaginary_parts([*points, *roots])
        weights = [0] * len(points) + [1] * len(roots)
        (sums,) = unordered_pair_sums(line_of(state.chain.regime), [SLOPE], y, weights)
        return [acb(2 * value) for value in sums[: len(points)]]
    bracket = bracket_for(state.chain.regime)

    def sums_of_zeta(shift: int) -> list[acb]:
        slopes = bracket.derivative_table(points, roots, shift)
        values = bracket.table(points, roots, shift)
        return [total(a / b for a, b in zip(*rows)) for rows in zip(slopes, values)]

    return [above - below for above, below in zip(sums_of_zeta(1), sums_of_zeta(-1))]
