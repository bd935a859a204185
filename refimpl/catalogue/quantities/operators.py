"""Operators and vectors of the lattice, entry by entry."""

from abc import abstractmethod
from typing import Any

from flint import arb

from ... import limits
from ...balls.magnitude import largest
from ...errors import InvalidInput
from ...lattice import faces, monodromy, observables
from ...lattice.vectors import EntryAction
from .. import costs, kinds
from ..declaration import Plan, method
from ..families import GROUND, SMALL_CHAIN, OfChain


class _Entries(OfChain):
    routes = (("lattice", "faces"),)
    returns = "Table"

    @abstractmethod
    def value(self, act: EntryAction) -> Any: ...

    @abstractmethod
    def work(self) -> tuple[float, int]:
        """The operations by R-matrices, and the number of down spins."""

    def matrix_work(self, n: int, heights: int) -> tuple[float, int]:
        N, size = self.model.sites, costs.binomial(self.model.sites, n)
        limits.require_within("the size of the matrix", round(heights * size), limits.MATRIX_SIZE)
        return heights * size * N * (size + 4 * costs.bracket() * (1 + min(n, N - n))), n

    @method("products of R-matrices")
    def lattice(self) -> Plan:
        return self.contraction(lambda: self.value(monodromy.apply_entry), self.work()[0])

    @method("sums over heights of face weights", for_checking=True)
    def faces(self) -> Plan:
        (operations, down), N = self.work(), self.model.sites
        operations *= costs.binomial(N, min(down + 1, N // 2)) / 4
        return self.contraction(lambda: self.value(faces.apply_entry), operations)


class Monodromy(_Entries, name="monodromy"):
    """the block of A, B, C or D at (u; s) whose columns have n down spins"""

    entry = kinds.choice("the entry", monodromy.ENTRIES)
    u = kinds.SPECTRAL
    s = kinds.number("the height")
    n = kinds.up_to_sites(0, "down spins of a column")
    example = {"model": SMALL_CHAIN, "entry": "B", "u": "0.25", "s": "0.5j", "n": 0}

    def _down_in_a_row(self) -> int:
        out_spin, in_spin = monodromy.ENTRIES[self.entry]
        return self.n + in_spin - out_spin

    def check(self) -> None:
        N = self.model.sites
        if not 0 <= self._down_in_a_row() <= N:
            raise InvalidInput(f"{self.entry} annihilates every vector with {self.n} down spins")
        self.model.require_regular_argument(self.u, "u")
        offsets = (h for h in range(-self.n - 1, N - self.n + 1) if abs(h) < N)
        self.model.periods.require_nonzero_heights(self.s, offsets, "s")

    def entries(self) -> float:
        N = self.model.sites
        return costs.binomial(N, self.n) * costs.binomial(N, self._down_in_a_row()) / 3

    def value(self, act: EntryAction) -> Any:
        return observables.monodromy_matrix(self.model, self.entry, self.u, self.s, self.n, act)

    def work(self) -> tuple[float, int]:
        return self.matrix_work(self.n, 1)


class TransferMatrix(_Entries, name="transfer_matrix"):
    """the twisted transfer matrix on the sector of n down spins, indexed by height and then configuration"""

    u = kinds.SPECTRAL
    kappa = kinds.number("the twist κ", 1)
    n = kinds.SECTOR
    example = {"model": SMALL_CHAIN | {"sites": 2}, "u": "0.25"}

    def check(self) -> None:
        self.model.sector_sign(self.n)
        self.model.require_regular_cycle()
        self.model.require_regular_argument(self.u, "u")

    def entries(self) -> float:
        """Two blocks in each row are filled. An exact zero costs a tenth of another entry."""
        L = self.model.cycle()
        return costs.binomial(self.model.sites, self.n) ** 2 * L * (1 + L / 10)

    def value(self, act: EntryAction) -> Any:
        return observables.transfer_matrix(self.model, self.u, self.kappa, self.n, act)

    def work(self) -> tuple[float, int]:
        return self.matrix_work(self.n, self.model.cycle())


class BetheVector(_Entries, name="bethe_vector"):
    """the components of a state, or of its dual, at one height"""

    state = kinds.state("any state")
    height = kinds.HEIGHT
    dual = kinds.DUAL
    example = GROUND | {"height": 0}
    returns, has_no_determinant = "Row", True

    def check(self) -> None:
        self.require_heights_of_vector(self.state.n, self.height)

    def scale(self) -> arb:
        return largest(self.value(monodromy.apply_entry))

    def entries(self) -> float:
        return costs.binomial(self.model.sites, self.state.n)

    def value(self, act: EntryAction) -> Any:
        return observables.components(self.state, self.height, self.dual, act)

    def work(self) -> tuple[float, int]:
        return costs.vector(self.model, self.state.n), self.state.n
