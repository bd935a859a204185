"""The twisted Bethe equations (Bethe-twist), on balls, in two forms."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb

from ..balls.exact import Number
from ..balls.linear import Matrix, product, products_omitting_one, solve, total
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..elliptic.convolutions import gaudin_kernel
from ..model.state import Omega


def gaudin_matrix(omega: Omega, v: Sequence[acb], shifted: Matrix) -> Matrix:
    """Φ of (gaudin), given the table `shifted` of [v_j − v_l + 1]."""
    chain = omega.chain
    bracket = bracket_for(chain.regime)
    matrix = gaudin_kernel(bracket, v, shifted)
    for j, row in enumerate(matrix):
        row[j] = -chain.log_d_derivative(bracket, v[j]) - total(row[:j] + row[j + 1 :])
    return matrix


def solve_gaudin(omega: Omega, v: Sequence[acb], right_side: Sequence[acb]) -> list[acb]:
    """Φ^-1·right_side"""
    shifted = bracket_for(omega.chain.regime).table(v, v, 1)
    solution = solve(gaudin_matrix(omega, v, shifted), [[entry] for entry in right_side])
    return [entry for (entry,) in solution]


@dataclass(frozen=True)
class Equations:
    """The system ρ_j(v) = 1, where ρ_j is the right side of equation j over its left side."""

    omega: Omega
    kappa: Number

    def twist(self) -> acb:
        """κ·ω^-2."""
        return self.kappa.ball() / self.omega.ball() ** 2

    def _ratios(self, v: Sequence[acb], shifted: Matrix) -> list[acb]:
        chain, n = self.omega.chain, self.omega.n
        bracket = bracket_for(chain.regime)
        factor = self.twist() * chain.sector_sign(n) * (-1) ** (n + 1)
        return [
            factor * chain.d(bracket, root) * product(row) / product(column)
            for root, row, column in zip(v, shifted, zip(*shifted))
        ]

    def _shifted(self, v: Sequence[acb]) -> Matrix:
        return bracket_for(self.omega.chain.regime).table(v, v, 1)

    def residual(self, point: Sequence[acb]) -> list[acb]:
        return [ratio - 1 for ratio in self._ratios(point, self._shifted(point))]

    def jacobian(self, point: Sequence[acb]) -> Matrix:
        """−ρ_j Φ_jk. It divides by every [v_j − ξ], [v_j − ξ + 1] and [v_j − v_l + 1], so a box on which
        it is finite is free of poles and holds only admissible points."""
        shifted = self._shifted(point)
        factors = [-ratio for ratio in self._ratios(point, shifted)]
        rows = gaudin_matrix(self.omega, point, shifted)
        return [[factor * entry for entry in row] for factor, row in zip(factors, rows)]

    def y(self, bracket: Bracket, v: Sequence[Argument]) -> list[acb]:
        """(Y-kappa) at each v_j, with (−1)^(rℵ) on the first term as in (def-Omega)."""
        chain = self.omega.chain
        sign, twist = chain.sector_sign(self.omega.n) * (-1) ** len(v), self.twist()
        below, above = bracket.table(v, v, -1), bracket.table(v, v, 1)
        return [
            sign * product(first) + twist * (-1) ** len(v) * chain.d(bracket, root) * product(second)
            for root, first, second in zip(v, below, above)
        ]

    def y_jacobian(self, v: Sequence[acb]) -> Matrix:
        """∂Y(v_j; {v})/∂v_k by the product rule, on shell or not."""
        chain = self.omega.chain
        bracket, sign, twist = bracket_for(chain.regime), chain.sector_sign(self.omega.n), self.twist()
        tables = [(bracket.table(v, v, shift), bracket.derivative_table(v, v, shift)) for shift in (1, -1)]
        rows = []
        for j, root in enumerate(v):
            weights = acb(sign), twist * chain.d(bracket, root)
            row = [acb(0)] * len(v)
            for weight, (values, slopes) in zip(weights, tables):
                others = products_omitting_one([line[j] for line in values])
                row = [entry + weight * other * line[j] for entry, other, line in zip(row, others, slopes)]
            second_term = weights[1] * product(line[j] for line in tables[1][0])
            row[j] = second_term * chain.log_d_derivative(bracket, root) - total(row[:j] + row[j + 1 :])
            rows.append(row)
        return rows
