"""The fields and the base classes that the quantities of spin chains share."""

from flint import acb, arb

from .. import limits
from ..errors import InvalidInput
from ..model.spin_chain import Level, SpinChain, read_level, read_spin_chain
from ..spins.named_level import NamedLevel
from .declaration import Field, Quantity
from .kinds import bounded

BY_BETHE = "the Bethe Ansatz, or a closed form on the Ising and ferromagnetic edges"
BY_FERMIONS = "free fermions, for the XY and Ising chains in a transverse field"
BY_FERMION_MATRIX = "a ring's fermions by diagonalising their matrix"
BY_TRAPEZOID = "the infinite chain's fermions by the trapezoid rule"
BY_LATTICE = "H itself, in blocks of one symmetry"
BY_KRONECKER = "H from Kronecker products, as a dense matrix"

REACH_OF_LATTICE = "any chain of up to 12 sites, and the lowest levels to 16 sites where S^z is conserved"
REACH_OF_FERMIONS = (
    "XY and Ising chains in a transverse field (with open ends to a few thousand sites, "
    "but the lowest energy at any length)"
)
XXZ_RING = {"jx": "1", "jy": "1", "jz": "0.5", "sites": 8}
INFINITE_XY = {"jx": "1", "jy": "0.5", "jz": "0"}
ISING_CHAIN = {"jx": "0", "jy": "0", "jz": "-1", "sites": 10, "boundary": "open", "hx": "-1", "pauli": True}

_CONDITION_PER_SITE = 4  # tuning, which golden files store
_CONDITION_OF_AN_INTEGRAL = 64


def level(summary: str) -> Field[Level]:
    return Field("level", lambda value, name, chain: read_level(chain, value, name), summary, None)


def _read_finite(value: object, *_: object) -> SpinChain:
    chain = read_spin_chain(value)
    if not chain.sites:
        raise InvalidInput(
            "`spin_chain` needs the field 'sites'; for the infinite chain use spin_energy_density"
        )
    return chain


def up_to_the_length(least: int, summary: str, *, added_later: bool = False) -> Field[int]:
    """A site or a distance, which is 1 by default."""

    def read(value: object, name: str, chain: SpinChain) -> int:
        return bounded(value, name, least, chain.sites or limits.SITES)

    return Field("integer", read, summary, default=1, added_later=added_later)


FINITE_CHAIN = Field(
    "spin_chain", _read_finite, "the chain: its couplings, `sites`, and any ends, field or Pauli units"
)
ANY_CHAIN = Field(
    "spin_chain",
    lambda value, *_: read_spin_chain(value),
    "the chain; with no `sites` it is the infinite one",
)
STATE = level("the level; by default the lowest")


class OfChain(Quantity):
    spin_chain = FINITE_CHAIN

    def own_condition(self) -> float:
        return _CONDITION_PER_SITE * self.spin_chain.sites or _CONDITION_OF_AN_INTEGRAL

    def of_spins(self, value: arb, count: int) -> acb:
        """A product of so many spins, in the user's units."""
        return acb(value * self.spin_chain.spin_factor**count)

    def require_a_ring(self) -> None:
        if self.spin_chain.is_open:
            raise InvalidInput(f"{self.name} needs a ring, and this chain is open")

    def require_a_bulk(self) -> None:
        if self.spin_chain.is_open and not self.spin_chain.sites:
            raise InvalidInput(
                "an open chain needs `sites`; for the bulk of the infinite one leave out `boundary`"
            )


class OfLevel(OfChain):
    state = STATE

    @property
    def by_bethe(self) -> NamedLevel:
        return NamedLevel(self.spin_chain, self.state)

    @property
    def by_krawczyk(self) -> NamedLevel:
        return NamedLevel(self.spin_chain, self.state, by_krawczyk=True)
