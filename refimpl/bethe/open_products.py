"""The open XXZ chain's Bethe equations as products in z_j = exp(ik_j), to check the counting equations.

They are those of Alcaraz, Barber, Batchelor, Baxter and Quispel. With s(z, w) = (1 + zw + 2Δz)/(1 + zw +
2Δw),

    (1 + Δz_j)² = z_j^(2N)·(z_j + Δ)²/Π_j,     Π_j = Π_{l≠j} s(z_j, z_l)·s(z_j, 1/z_l).

A bound root is next to a double zero of the left side, so each equation is taken with the square root of both
sides. docs/proofs/open_chains.md, part 4, shows that the solution which is enclosed is the given one.
"""

from collections.abc import Sequence

from flint import acb, arb, fmpq

from ..balls.acceptance import acceptance_check
from ..balls.krawczyk import isolate
from ..balls.linear import Matrix, product, total
from ..balls.magnitude import Indeterminate, is_nonzero, largest, power_of_two
from ..runtime.precision import precision
from .open_chain import OpenRoots


def _sign_between(left: acb, right: acb) -> arb:
    """Step 4.2: a ball that holds an ε = ±1 with left = ε·right, for two numbers with equal squares."""
    for sign in (1, -1):
        if acceptance_check("open-products-other-sign-is-excluded", is_nonzero(left + sign * right)):
            return arb(sign)
    return arb(0, 1)  # both sides of a tightly bound root's equation are below the radius of its ball


class _OpenEquations:
    """f_j = 1 + Δz_j − ε_j·R_j, with R_j = z_j^N·(z_j + Δ)·Π_j^(−1/2) and the signs ε_j of one solution."""

    def __init__(self, anisotropy: fmpq, sites: int, solution: Sequence[acb]) -> None:
        """`solution` encloses a solution of the squared equations."""
        self._anisotropy = anisotropy
        self._sites = sites
        self._roots_near = []
        """Exact numbers near the Π_j^(−1/2), which name their branches."""
        self._signs = []
        for j, z in enumerate(solution):
            product_j = self._product(solution, j)
            self._roots_near.append((1 / product_j.mid()).mid().sqrt().mid())
            self._signs.append(_sign_between(1 + anisotropy * z, self._unsigned(z, j, product_j)))

    def _factors(self, z: acb, w: acb) -> tuple[tuple[acb, acb], tuple[acb, acb]]:
        """The numerators and the denominators of s(z, w) and s(z, 1/w)."""
        twice = 2 * self._anisotropy
        return (1 + z * w + twice * z, w + z + twice * z * w), (1 + z * w + twice * w, w + z + twice)

    def _product(self, point: Sequence[acb], j: int) -> acb:
        pairs = (self._factors(point[j], w) for other, w in enumerate(point) if other != j)
        return product(a * b / (c * d) for (a, b), (c, d) in pairs)

    def _unsigned(self, z: acb, j: int, product_j: acb) -> acb:
        """R_j, from z_j and Π_j."""
        root = self._roots_near[j]
        near_one = product_j * root * root
        return z**self._sites * (z + self._anisotropy) * root / near_one.sqrt(analytic=True)

    def _right_side(self, point: Sequence[acb], j: int) -> acb:
        """ε_j·R_j"""
        return self._signs[j] * self._unsigned(point[j], j, self._product(point, j))

    def residual(self, point: Sequence[acb]) -> list[acb]:
        return [1 + self._anisotropy * z - self._right_side(point, j) for j, z in enumerate(point)]

    def jacobian(self, point: Sequence[acb]) -> Matrix:
        twice = 2 * self._anisotropy
        rows = []
        for j, z in enumerate(point):
            right_side = self._right_side(point, j)
            row = [acb(0)] * len(point)
            by_own_root = []
            for other, w in enumerate(point):
                if other != j:
                    (a, b), (c, d) = self._factors(z, w)
                    row[other] = right_side * (z / a + (1 + twice * z) / b - (z + twice) / c - 1 / d) / 2
                    by_own_root.append((w + twice) / a + (1 + twice * w) / b - w / c - 1 / d)
            log_slope = self._sites / z + 1 / (z + self._anisotropy) - total(by_own_root) / 2
            row[j] = self._anisotropy - right_side * log_slope
            rows.append(row)
        return rows


def magnon_energies_by_krawczyk(anisotropy: fmpq, sites: int, roots: OpenRoots) -> list[arb]:
    """Δ + cos k_j for these certified roots, enclosed again from the equations as products."""
    waves = roots.waves()
    centre = [z.mid() for z in waves]
    # Step 4.3: the box holds the balls of the roots. Any further width is tuning.
    radius = max(4 * largest(z.rad() for z in waves), power_of_two(-precision() // 2))
    isolation = isolate(_OpenEquations(anisotropy, sites, waves), centre, radius)
    if isolation is None:
        raise Indeterminate
    return [anisotropy + (z + 1 / z).real / 2 for z in isolation.enclosure]
