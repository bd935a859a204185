"""The fields and the base classes that the quantities of spin chains share."""

from typing import Any

from ..errors import InvalidInput
from ..model.spin_chain import Level, SpinChain, read_level, read_spin_chain
from ..spins.frame import Frame
from ..spins.levels import solution_of
from ..spins.solutions import BetheLevel, Solution
from .declaration import Field, Quantity

BY_BETHE = "the Bethe Ansatz, or a closed form on the Ising and ferromagnetic edges"
BY_LATTICE = "H itself, in blocks of one momentum"
DEGENERATE = (
    "this level is degenerate within its symmetry sector or with another sector, or too nearly so for these "
    "`digits`, so H alone does not fix the state; name it by `sz` or `quantum_numbers`, or use another method"
)
XXZ_RING = {"jx": "1", "jy": "1", "jz": "0.5", "sites": 8}


def level(summary: str) -> Field[Level]:
    return Field("level", lambda value, name, chain: read_level(chain, value, name), summary, None)


def _read_ring(value: object, *_: object) -> SpinChain:
    chain = read_spin_chain(value)
    if not chain.sites:
        raise InvalidInput(
            "`spin_chain` needs the field 'sites'; for the infinite chain use spin_energy_density"
        )
    return chain


class OfRing(Quantity):
    spin_chain = Field("spin_chain", _read_ring, "the couplings `jx`, `jy`, `jz`, and `sites`")

    def own_condition(self) -> float:
        return 4 * self.spin_chain.sites

    def solution(self, level: Level) -> Solution:
        return solution_of(self.spin_chain, level)

    def bethe_level(self, level: Level) -> BetheLevel:
        solution = self.solution(level)
        if not isinstance(solution, BetheLevel):
            raise InvalidInput("this method needs finite Bethe roots, which this level does not have")
        return solution

    def require_sz(self) -> None:
        if not self.spin_chain.conserves_sz:
            raise InvalidInput(f"{self.name} needs jx = jy")


class OfLevel(OfRing):
    state = level("`ground`, `sz`, `quantum_numbers` or `roots`; by default the lowest level")

    def note_on_choice(self) -> dict[str, Any]:
        """Which state of a degenerate level the value belongs to."""
        frame = Frame.of(self.spin_chain)
        is_on_an_edge = frame.is_ising or (frame.is_ferromagnet and self.state.ground == 0)
        choice = self.solution(self.state).choice() if is_on_an_edge else None
        return {"state": choice} if choice else {}
