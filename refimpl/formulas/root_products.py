"""Products and sums of brackets over all the roots of a state.

For a few roots, or complex ones, they come from tables. Many real roots, −1/2 + iy, have fast sums:
see part 4 of docs/proofs/line_products.md.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeGuard

from flint import acb, arb

from ..balls.linear import product, total, transposed
from ..bethe.eigenstate import Eigenstate
from ..bethe.real_states import RealState
from ..elliptic.bracket import Bracket, bracket_for
from ..elliptic.coincidences import coincidences
from ..elliptic.line import MODULUS, PHASE, SLOPE, line_of
from ..elliptic.line_products import line_products, product_over_pairs
from ..elliptic.pair_sums import pair_sums, unordered_pair_sums
from ..runtime.precision import precision

MANY_ROOTS = 40  # tuning, which cannot affect correctness: from here on the fast sums beat tables


def has_many_real_roots(state: Eigenstate) -> TypeGuard[RealState]:
    """Whether every root is −1/2 + iy for a real y, and there are enough of them for the fast sums."""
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


def sign_of_pairs(n: int) -> int:
    """Π_{j≠k} [v_j − v_k] over the square of Π_{j<k} [v_j − v_k]: one −1 for each pair."""
    pairs = n * (n - 1) // 2
    return 1 if pairs % 2 == 0 else -1


def over_own_pairs(state: Eigenstate) -> acb:
    """Π_{j,k} [v_j − v_k + 1] / Π_{j≠k} [v_j − v_k]."""
    bracket = bracket_for(state.chain.regime)
    v = state.balls()
    n = state.n
    if not has_many_real_roots(state):
        of_shifted = product(map(product, bracket.table(v, v, 1)))
        return sign_of_pairs(n) * of_shifted / bracket.vandermonde(v) ** 2
    # Step 4.1: on the line, the factors of (j, k) and (k, j) are conjugates, so only their moduli count.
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
    if not (has_many_real_roots(bra) and has_many_real_roots(ket)):
        return _ratios_from_tables(bra, ket)
    # One pass serves both orders of the two states, so they enter the cache in a fixed order.
    first, second = sorted((bra, ket), key=lambda state: state.counting.numbers)
    both = _ratios_on_the_line(first, second, precision())
    return both.as_given if second is ket else both.exchanged


def _ratios_from_tables(bra: Eigenstate, ket: Eigenstate) -> Ratios:
    bracket = bracket_for(bra.chain.regime)
    u = bra.balls()
    v = ket.balls()
    shared = shared_roots(bra, ket)

    def products(roots: Sequence[acb], shift: int, omitted: Mapping[int, int]) -> list[acb]:
        """For each j, the product of [root_l − v_j + shift] over all l but omitted[j]."""
        return [
            product(factor for i, factor in enumerate(column) if i != omitted.get(j))
            for j, column in enumerate(transposed(bracket.table(roots, v, shift)))
        ]

    def quotients(shift: int, omitted_u: Mapping[int, int], omitted_v: Mapping[int, int]) -> list[acb]:
        return [a / b for a, b in zip(products(u, shift, omitted_u), products(v, shift, omitted_v))]

    return Ratios(
        raised=quotients(1, omitted_u={}, omitted_v={}),
        lowered=quotients(-1, omitted_u={}, omitted_v={}),
        plain=quotients(0, omitted_u=shared, omitted_v={j: j for j in range(ket.n)}),
        shared=shared,
    )


class _BothOrders(NamedTuple):
    as_given: Ratios
    exchanged: Ratios
    """With the ket as the bra."""


@lru_cache(maxsize=2)
def _ratios_on_the_line(bra: RealState, ket: RealState, _bits: int) -> _BothOrders:
    """From products over all 2n roots: the bra's with the exponent 1, and then the ket's with −1."""
    line = line_of(bra.chain.regime)
    n = bra.n
    y = imaginary_parts([*bra.balls(), *ket.balls()])
    exponents = [1] * n + [-1] * n
    shared = shared_roots(bra, ket)
    partners = {n + j: i for j, i in shared.items()} | {i: n + j for j, i in shared.items()}
    # Step 4.2: [v_l − v_j + 1] = [1 + i(y_l − y_j)], and the same with −1 is minus its conjugate.
    log_moduli, phases = unordered_pair_sums(line, (MODULUS, PHASE), y, exponents)
    raised = [acb(log_modulus, -phase).exp() for log_modulus, phase in zip(log_moduli, phases)]
    # Step 4.3: [v_l − v_j] is −i[0]' times a factor of `line_products`, and the exponents add up to 0.
    unit = -1j * line.bracket.slope
    plain = []
    for j, value in enumerate(line_products(line, y, exponents, partners)):
        if j in partners:  # the two omitted factors have opposite exponents
            plain.append(acb(value))
        else:
            plain.append(value * unit ** -exponents[j])

    def with_lowered(raised: list[acb], plain: list[acb], shared: dict[int, int]) -> Ratios:
        return Ratios(raised, [value.conjugate() for value in raised], plain, shared)

    return _BothOrders(
        as_given=with_lowered(raised[n:], plain[n:], shared),
        exchanged=with_lowered(
            raised=[1 / value for value in raised[:n]],
            plain=[1 / value for value in plain[:n]],
            shared={i: j for j, i in shared.items()},
        ),
    )


def sums_of_zeta(bracket: Bracket, points: Sequence[acb], roots: Sequence[acb], shift: int) -> list[acb]:
    """Σ_l ζ(z − root_l + shift) at each of the points z."""
    slopes = bracket.derivative_table(points, roots, shift)
    values = bracket.table(points, roots, shift)
    return [total(slope / value for slope, value in zip(*rows)) for rows in zip(slopes, values)]


def kernel_sums(state: Eigenstate, points: Sequence[acb], *, on_the_line: bool) -> list[acb]:
    """Σ_l ζ(z − u_l + 1) − ζ(z − u_l − 1) at each point z. `on_the_line` promises real parts of −1/2."""
    roots = state.balls()
    if on_the_line:
        # Step 4.4: each term is 2φ_1' of a difference of rapidities. The points have the weight 0.
        y = imaginary_parts([*points, *roots])
        weights = [0] * len(points) + [1] * len(roots)
        (sums,) = unordered_pair_sums(line_of(state.chain.regime), [SLOPE], y, weights)
        return [acb(2 * value) for value in sums[: len(points)]]
    bracket = bracket_for(state.chain.regime)
    raised = sums_of_zeta(bracket, points, roots, shift=1)
    lowered = sums_of_zeta(bracket, points, roots, shift=-1)
    return [above - below for above, below in zip(raised, lowered)]
