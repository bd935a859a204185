"""What Krawczyk's test and Newton's method ask of a system of equations."""

from collections.abc import Sequence
from typing import Protocol

from flint import acb

from .linear import Matrix


class System(Protocol):
    """n equations f = 0 in n complex unknowns."""

    def residual(self, point: Sequence[acb]) -> list[acb]:
        """An enclosure of f over the balls."""

    def jacobian(self, point: Sequence[acb]) -> Matrix:
        """An enclosure of f' over the balls. It may be finite only if f is holomorphic there."""
