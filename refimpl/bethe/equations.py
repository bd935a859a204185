"""The twisted Bethe equations (6.3), on balls, in two forms: W_j = 1, and Y_j = 0.

Part 1 of docs/proofs/eigenstates.md derives the formulas here, and its steps are named in the comments.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb

from ..balls.exact import Number
from ..balls.linear import Matrix, product, products_omitting_one, solve, total, transposed
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..elliptic.convolutions import gaudin_kernel
from ..model.state import Omega


def gaudin_matrix(omega: Omega, v: Sequence[acb], shifted: Matrix) -> Matrix:
    """Φ of (3.20), given the table `shifted` of [v_j − v_l + 1]."""
    chain = omega.chain
    bracket = bracket_for(chain.regime)
    # Step 1.2: Φ_jk = −K(v_j − v_k) for k ≠ j, and Φ_jj = −(log d)'(v_j) − Σ_{k≠j} Φ_jk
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
    """Those of one chain, ω and κ. As a system for Krawczyk's test they are W_j − 1 = 0."""

    omega: Omega
    kappa: Number

    def twist(self) -> acb:
        """t = κ/ω²"""
        return self.kappa.ball() / self.omega.ball() ** 2

    def constant_factor(self) -> acb:
        """(−1)^(n+1)·ε·t, the part of every W_j that does not depend on the roots."""
        n = self.omega.n
        factor: acb = self.twist() * self.omega.chain.sector_sign(n) * (-1) ** (n + 1)
        return factor

    def _shifted(self, v: Sequence[acb]) -> Matrix:
        """[v_j − v_l + 1]"""
        return bracket_for(self.omega.chain.regime).table(v, v, 1)

    def _ratios(self, v: Sequence[acb], shifted: Matrix) -> list[acb]:
        """Each W_j, the right side of equation j over its left side."""
        chain = self.omega.chain
        bracket = bracket_for(chain.regime)
        factor = self.constant_factor()
        # Step 1.1: W_j = (−1)^(n+1)·ε·t·d(v_j)·Π_l [v_j − v_l + 1]/[v_l − v_j + 1]
        return [
            factor * chain.d(bracket, root) * product(row) / product(column)
            for root, row, column in zip(v, shifted, zip(*shifted))
        ]

    def residual(self, point: Sequence[acb]) -> list[acb]:
        """Each W_j − 1."""
        return [ratio - 1 for ratio in self._ratios(point, self._shifted(point))]

    def jacobian(self, point: Sequence[acb]) -> Matrix:
        """∂W_j/∂v_k. It is finite only if every point of these balls is admissible.

        Step 2.1 rests on that: it must divide by every [v_j − ξ], [v_j − ξ + 1] and [v_j − v_l + 1].
        """
        shifted = self._shifted(point)
        # Step 1.2: ∂W_j/∂v_k = −W_j·Φ_jk
        factors = [-ratio for ratio in self._ratios(point, shifted)]
        rows = gaudin_matrix(self.omega, point, shifted)
        return [[factor * entry for entry in row] for factor, row in zip(factors, rows)]

    def y(self, bracket: Bracket, v: Sequence[Argument]) -> list[acb]:
        """Each Y_j: (6.9) at v_j, with ε on the first term as in (3.19)."""
        chain = self.omega.chain
        epsilon = chain.sector_sign(self.omega.n)
        twist = self.twist()
        parity = (-1) ** len(v)
        below = bracket.table(v, v, -1)
        above = bracket.table(v, v, 1)
        # Step 1.3: Y_j = (−1)^n·(ε·Π_l [v_j − v_l − 1] + t·d(v_j)·Π_l [v_j − v_l + 1])
        return [
            epsilon * parity * product(first) + twist * parity * chain.d(bracket, root) * product(second)
            for root, first, second in zip(v, below, above)
        ]

    def y_jacobian(self, v: Sequence[acb]) -> Matrix:
        """∂Y_j/∂v_k, on shell or not."""
        chain = self.omega.chain
        bracket = bracket_for(chain.regime)
        epsilon = acb(chain.sector_sign(self.omega.n))
        twist = self.twist()
        first = _Products(bracket, v, shift=1)
        second = _Products(bracket, v, shift=-1)
        rows = []
        for j, root in enumerate(v):
            # Step 1.3: Y_j = ε·Π_l [v_l − v_j + 1] + t·d(v_j)·Π_l [v_l − v_j − 1]
            weight = twist * chain.d(bracket, root)
            second_term = weight * second.value(j)
            # Step 1.4: the product rule for k ≠ j, and Σ_k ∂Y_j/∂v_k = (the second term)·(log d)'(v_j)
            row = [a + b for a, b in zip(first.gradient(j, epsilon), second.gradient(j, weight))]
            row[j] = second_term * chain.log_d_derivative(bracket, root) - total(row[:j] + row[j + 1 :])
            rows.append(row)
        return rows


class _Products:
    """Π_l [v_l − v_j + shift], for each j."""

    def __init__(self, bracket: Bracket, v: Sequence[acb], shift: int) -> None:
        self._factors = transposed(bracket.table(v, v, shift))
        self._slopes = transposed(bracket.derivative_table(v, v, shift))

    def value(self, j: int) -> acb:
        return product(self._factors[j])

    def gradient(self, j: int, weight: acb) -> list[acb]:
        """Entry k ≠ j is `weight` times the derivative in v_k. Nothing is divided, so a factor may vanish."""
        others = products_omitting_one(self._factors[j])
        return [weight * other * slope for other, slope in zip(others, self._slopes[j])]
