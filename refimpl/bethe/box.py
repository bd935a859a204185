"""The proof that a box holds exactly one solution of the Bethe equations.

That solution is admissible, simple and off-diagonal. The comments name the steps of
docs/proofs/eigenstates.md. Nothing here proposes a box.
"""

from dataclasses import dataclass

from flint import acb

from ..balls import krawczyk
from ..balls.acceptance import acceptance_check
from ..balls.magnitude import Indeterminate, power_of_two
from ..elliptic.coincidences import coincidences
from ..elliptic.regimes import Regime
from .equations import Equations

# Tuning: cannot affect correctness.
_SPARE_BITS = 88  # a precision that creeps up, as around a circle, would narrow the roots at every step


@dataclass
class ProvedBox:
    """A box that passed, and the best enclosure of its solution so far."""

    equations: Equations
    isolation: krawczyk.Isolation
    enclosure: list[acb]
    bits_asked: int = 0
    """The most that `enclosure` was narrowed for. Inputs that are balls may have kept it wider."""

    def narrowed(self, bits: int) -> list[acb]:
        """The solution to 2^-bits, or as narrow as the inputs allow: part 3."""
        if self.bits_asked < bits:
            is_creeping_up = 0 < bits - _SPARE_BITS < self.bits_asked
            if is_creeping_up:
                bits += _SPARE_BITS
            self.enclosure = krawczyk.narrow(self.equations, self.isolation, self.enclosure, bits)
            self.bits_asked = bits
        return self.enclosure


def prove_box(equations: Equations, centre: list[acb], depth: int) -> ProvedBox | None:
    """For the box of half-width 2^-depth around an exact centre. None means only that the proof failed."""
    if not acceptance_check("box-has-n-roots", len(centre) == equations.omega.n):
        return None
    # Steps 2.1 to 2.3: every point is admissible, and exactly one is a solution, which is simple.
    isolation = krawczyk.isolate(equations, centre, power_of_two(-depth))
    if isolation is None:
        return None
    regime = equations.omega.chain.regime
    if not acceptance_check("box-is-off-diagonal", _is_off_diagonal(regime, isolation.enclosure)):
        return None
    return ProvedBox(equations, isolation, isolation.enclosure)


def _is_off_diagonal(regime: Regime, roots: list[acb]) -> bool:
    """Step 2.6: True only if no [v_j − v_k] with j ≠ k vanishes on these balls."""
    try:
        return all(j == k for j, k in coincidences(regime, roots, roots))
    except Indeterminate:
        return False
