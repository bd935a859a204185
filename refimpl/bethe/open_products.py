"""The open XXZ chain's Bethe equations as products in z_j = exp(ik_j), to check the counting equations.

They are those of Alcaraz, Barber, Batchelor, Baxter and Quispel. With s(z, w) = (1 + zw + 2Δz)/(1 + zw +
2Δw),

    (1 + Δz_j)² = z_j^(2N)·(z_j + Δ)²/Π_j,     Π_j = Π_{l≠j} s(z_j, z_l)·s(z_j, 1/z_l).

A bound root is next to a double zero of the left side, so each equation is taken with the square root of both
sides.
"""

from collections.abc import Sequence

from flint import acb, arb, fmpq

from ..balls.krawczyk import isolate
from ..balls.linear import Matrix, product, total
from ..balls.magnitude import Indeterminate, power_of_two
from ..runtime.precision import precision
from .open_chain import OpenRoots


class _OpenEquations:
    """f_j = 1 + Δz_j − z_j^N·(z_j + Δ)·Π_j^(−1/2), with the roots that fit a given point."""

    def __init__(self, anisotropy: fmpq, sites: int, near: Sequence[acb]) -> None:
        self._anisotropy = anisotropy
        self._sites = sites
        self._roots_near = []
        for j, z in enumerate(near):
            root = (1 / self._product(near, j)).mid().sqrt().mid()
            ratio = (1 + anisotropy * z) / (z**sites * (z + anisotropy) * root)
            self._roots_near.append(-root if ratio.real.mid() < 0 else root)

    def _factors(self, z: acb, w: acb) -> tuple[tuple[acb, acb], tuple[acb, acb]]:
        """The numerators and the denominators of s(z, w) and s(z, 1/w)."""
        twice = 2 * self._anisotropy
        return (1 + z * w + twice * z, w + z + twice * z * w), (1 + z * w + twice * w, w + z + twice)

    def _product(self, point: Sequence[acb], j: int) -> acb:
        pairs = (self._factors(point[j], w) for other, w in enumerate(point) if other != j)
        return product(a * b / (c * d) for (a, b), (c, d) in pairs)

    def _right_side(self, point: Sequence[acb], j: int) -> acb:
        root = self._roots_near[j]
        near_one = self._product(point, j) * root * root
        return point[j] ** self._sites * (point[j] + self._anisotropy) * root / near_one.sqrt(analytic=True)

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


def magnon_energies_by_krawczyk(anisotropy: fmpq, sites: int, proposal: OpenRoots) -> list[arb]:
    """Δ + cos k_j, for the one solution next to the proposed roots."""
    centre = [z.mid() for z in proposal.waves()]
    radius = power_of_two(-precision() // 2)  # tuning
    isolation = isolate(_OpenEquations(anisotropy, sites, centre), centre, radius)
    if isolation is None:
        raise Indeterminate
    return [anisotropy + (z + 1 / z).real / 2 for z in isolation.enclosure]
