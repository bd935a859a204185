"""(3.18) in closed form at its 0/0 points: where γ, or some v_j − u_i, is a ball around a period.

The symbols are those of omega.py and on_a_period.py. Parts 3 and 4 of docs/proofs/scalar_products.md have
the proofs.
"""

from collections.abc import Sequence

from flint import acb

from ..balls.acceptance import acceptance_check
from ..balls.linear import Matrix, det, transposed
from ..balls.magnitude import Indeterminate, is_nonzero
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Bracket, bracket_for
from ..model.chain import Chain
from ..model.state import State
from .omega import Columns, Numerators, gamma_between, height_mean, prefactor, printed_numerators
from .on_a_period import Period, segment_to_period
from .root_products import sums_of_zeta


def scalar_product_by_limits(bra: Eigenstate, ket: State) -> acb:
    """⟨bra|ket⟩ for states with periodic heights.

    At a 0/0 point of another kind, it raises Indeterminate or is not finite.
    """
    chain = bra.chain
    bracket = bracket_for(chain.regime)
    u = bra.balls()
    v = ket.balls()
    gamma = gamma_between(chain, u, v)
    x = ket.exact_omega.ball() / bra.exact_omega.ball()
    twist = bra.equations.twist()
    period = Period.at(bracket, gamma)
    if period is None:
        mean = height_mean(bracket, bra.exact_omega, ket.exact_omega, gamma)
        matrix = OnShellColumns(bracket, chain, u, v, gamma).matrix(x, twist)
        return mean * prefactor(bracket, chain, u, v) * det(matrix)

    # Step 4.1: Ω_ij = R_ij + e(u_i)·b_j/[ν]
    regular = OnShellColumns(bracket, chain, u, v, period)
    columns = regular.columns(x, twist)
    chi = period.chi(bra, ket)
    # Step 4.2: an L-th root of unity other than 1 has |χ − 1| ≥ 4/L.
    if acceptance_check("limit-has-chi-one", chain.cycle() * abs(chi - 1) < 1):
        # χ = 1, so b = 0 and Ω = R.
        mean = height_mean(bracket, bra.exact_omega, ket.exact_omega, gamma)
    elif acceptance_check("limit-has-another-chi", is_nonzero(chi - 1)):
        # Step 4.3: [ν]·det Ω is the determinant of R with the row −b, the column e(u) and the corner [ν].
        b = regular.singular_row(period, chi, twist)
        columns = [[*column, -b_j] for column, b_j in zip(columns, b)]
        columns.append([*map(period.e, u), bracket(period.offset)])
        mean = period.height_mean_over_offset(bra.exact_omega, ket.exact_omega)
    else:
        raise Indeterminate
    return mean * prefactor(bracket, chain, u, v) * det(transposed(columns))


def _regular_numerators(period: Period, u: Sequence[acb], v: Sequence[acb]) -> Numerators:
    """Those of R: each [z + c + γ]/[γ] less its singular part e(z + c)·[z + c]/[ν]."""

    def table(c: int) -> Matrix:
        # Step 1.3: what is left lies in e(z + c)·[z + c + E]'/[E]'. The derivative is even.
        of_v = [period.e(c - point) for point in v]
        of_u = [period.e(root) for root in u]
        slopes = period.bracket.derivative_table(v, u, -period.offset - c)
        return [[e_v * e_u * slope for e_u, slope in zip(of_u, row)] for e_v, row in zip(of_v, slopes)]

    return Numerators(over_gamma=-1 / period.slope(), plain=table(0), raised=table(1), lowered=table(-1))


class OnShellColumns(Columns):
    """Ω for u on shell, also where some v_j is some u_i. Given a `Period` for γ, it is the regular part R."""

    def __init__(
        self, bracket: Bracket, chain: Chain, u: Sequence[acb], v: Sequence[acb], gamma: acb | Period
    ) -> None:
        self._bracket = bracket
        self._chain = chain
        self._u = u
        denominators = bracket.table(v, u)
        self._shared = {
            j: i for j, row in enumerate(denominators) for i, value in enumerate(row) if value.contains(0)
        }
        """For each v_j that may be some u_i up to a period, that i."""
        self._v = list(v)
        """A shared v_j is widened to the ball Z of part 3, which holds the segment from u_i + p to v_j."""
        for j, i in self._shared.items():
            self._v[j] = segment_to_period(bracket, v[j], u[i]).points

        if isinstance(gamma, Period):
            numerators = _regular_numerators(gamma, u, self._v)
        else:
            numerators = printed_numerators(bracket, u, self._v, gamma)
        quotients = [
            [numerator / denominator for numerator, denominator in zip(*rows)]
            for rows in zip(numerators.plain, denominators)
        ]
        self._over_slopes: dict[int, acb] = {}
        """For a shared v_j, its plain numerator over [Z − u_i]'."""
        for j, i in self._shared.items():
            quotients[j][i] = acb(0)  # `columns` adds the limit of this term
            self._over_slopes[j] = numerators.plain[j][i] / bracket.derivative(self._v[j] - u[i])
        super().__init__(bracket, chain, u, self._v, numerators, quotients)

    def columns(self, x: acb, twist: acb) -> Matrix:
        columns = super().columns(x, twist)
        segments = [self._v[j] for j in self._shared]
        log_slopes_of_a = sums_of_zeta(self._bracket, segments, self._u, shift=-1)
        zetas_of_d = sums_of_zeta(self._bracket, segments, self._u, shift=1)
        for (j, i), log_slope_of_a, zetas in zip(self._shared.items(), log_slopes_of_a, zetas_of_d):
            # Part 3: (A + t·D)(v_j)/[v_j − u_i] ∈ (A·(log A)' + t·D·(log D)')(Z)/[Z − u_i]'
            log_slope_of_d = zetas + self._chain.log_d_derivative(self._bracket, self._v[j])
            from_a = self._raised.products[j] * log_slope_of_a
            from_d = twist * self._lowered.products[j] * log_slope_of_d
            columns[j][i] += self._over_slopes[j] * (from_a + from_d)
        return columns

    def singular_row(self, period: Period, chi: acb, twist: acb) -> list[acb]:
        """The b_j = (1 − χ)·e(−v_j)·(A_j − t·D_j/χ) of step 4.1, for columns that were given this period."""
        factor = (chi - 1) * period.slope()  # the products hold A_j and D_j over −[E]'
        parts = zip(self._v, self._raised.products, self._lowered.products)
        return [factor * period.e(-point) * (A - twist * D / chi) for point, A, D in parts]
