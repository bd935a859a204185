"""Operators and vectors of the lattice, entry by entry."""

from abc import abstractmethod
from functools import partial

from flint import arb

from ...errors import InvalidInput
from ...lattice import faces, monodromy, observables
from ...lattice.vectors import EntryAction
from .. import costs, kinds, lattice_costs, scales
from ..declaration import Compute, Plan, Subject, Value, method
from ..families import GROUND, SMALL_CHAIN, OfChain


class _Entries(OfChain):
    routes = (("lattice", "faces"),)
    returns = "Table"

    @abstractmethod
    def value(self, act: EntryAction) -> Value:
        """The entries, where `act` applies A, B, C or D to a vector."""

    @abstractmethod
    def cost(self, compute: Compute) -> Plan:
        """The plan with the price of the method `lattice`."""

    @abstractmethod
    def down_spins(self) -> int: ...

    @method("products of R-matrices")
    def lattice(self) -> Plan:
        return self.cost(partial(self.value, monodromy.apply_entry))

    @method("sums over heights of face weights", for_checking=True)
    def faces(self) -> Plan:
        compute = partial(self.value, faces.apply_entry)
        return lattice_costs.by_faces(self.cost(compute), self.model, self.down_spins())


class Monodromy(_Entries, name="monodromy"):
    """the block of A, B, C or D at (u; s) whose columns have n down spins

    Each h is the spin after its site was acted on. Rows and columns list the configurations by their down
    sites: (1,2), (1,3), …, (2,3), and so on.
    """

    subject = Subject.OPERATORS
    latex = (
        r"T(u; s) = R_{aN}(u - ξ_N; s + h_1 + … + h_{N-1}) ⋯ R_{a1}(u - ξ_1; s)",
        r"T = \begin{pmatrix} A & B \\ C & D \end{pmatrix}",
    )
    entry = kinds.choice("the entry", monodromy.ENTRIES)
    u = kinds.SPECTRAL
    s = kinds.number("the height")
    n = kinds.up_to_sites(0, "down spins of a column")
    example = {"model": SMALL_CHAIN, "entry": "B", "u": "0.25", "s": "0.5j", "n": 0}
    example_shows = "0.8694010075-0.4716972122j"

    def _down_in_a_row(self) -> int:
        auxiliary = monodromy.ENTRIES[self.entry]
        return self.n + auxiliary.incoming - auxiliary.outgoing

    def check(self) -> None:
        N = self.model.sites
        if not 0 <= self._down_in_a_row() <= N:
            raise InvalidInput(f"{self.entry} annihilates every vector with {self.n} down spins")
        self.model.require_regular_argument(self.u, "u")
        offsets = (h for h in range(-self.n - 1, N - self.n + 1) if abs(h) < N)
        self.model.periods.require_nonzero_heights(self.s, offsets, "s")

    def entries(self) -> float:
        return lattice_costs.entries_of_block(self.model, self.n, self._down_in_a_row())

    def value(self, act: EntryAction) -> Value:
        return observables.monodromy_matrix(self.model, self.entry, self.u, self.s, self.n, act)

    def cost(self, compute: Compute) -> Plan:
        return lattice_costs.of_matrix(compute, self.model, self.n, heights=1)

    def down_spins(self) -> int:
        return self.n


class TransferMatrix(_Entries, name="transfer_matrix"):
    """the twisted transfer matrix on the sector of n down spins

    The index runs over the heights s0 + h, h = 0 … L − 1, and within each over the configurations, in the
    order of `monodromy`.
    """

    subject = Subject.OPERATORS
    latex = (r"(t f)(s) = A(u; s) f(s+1) + κ D(u; s) f(s-1)",)
    u = kinds.SPECTRAL
    kappa = kinds.number("the twist κ", default=1)
    n = kinds.SECTOR
    example = {"model": SMALL_CHAIN | {"sites": 2}, "u": "0.25"}
    example_part = "[0][2]"
    example_shows = "0.5594734953-0.4657610932j"

    def check(self) -> None:
        self.model.sector_sign(self.n)
        self.model.require_regular_cycle()
        self.model.require_regular_argument(self.u, "u")

    def entries(self) -> float:
        return lattice_costs.entries_of_transfer_matrix(self.model, self.n)

    def value(self, act: EntryAction) -> Value:
        return observables.transfer_matrix(self.model, self.u, self.kappa, self.n, act)

    def cost(self, compute: Compute) -> Plan:
        return lattice_costs.of_matrix(compute, self.model, self.n, heights=self.model.cycle())

    def down_spins(self) -> int:
        return self.n


class BetheVector(_Entries, name="bethe_vector"):
    """the components of a state, or of its dual, at one height

    The components list the configurations by their down sites: (1,2), (1,3), …, (2,3), and so on.
    """

    subject = Subject.OPERATORS
    latex = (
        r"|v⟩(s) = ω^s \prod_{j=1}^n \frac{[1]}{[s-j]} B(v_1; s) ⋯ B(v_n; s-n+1) |0⟩",
        r"⟨v|(s) = ω^{-s} \prod_{j=0}^{n-1} \frac{[s+j]}{[1]} ⟨0| C(v_n; s-n) ⋯ C(v_1; s-1)",
    )
    state = kinds.state("any state")
    height = kinds.HEIGHT
    dual = kinds.DUAL
    example = GROUND | {"height": 0}
    returns = "Row"
    has_no_determinant = True
    example_shows = "2.781623628+3.919918026j"

    def check(self) -> None:
        self.require_heights_of_vector(self.state.n, self.height)

    def scale(self) -> arb:
        return scales.of_entries(self.value(monodromy.apply_entry))

    def entries(self) -> float:
        return costs.binomial(self.model.sites, self.state.n)

    def value(self, act: EntryAction) -> Value:
        return observables.components(self.state, self.height, self.dual, act)

    def cost(self, compute: Compute) -> Plan:
        return lattice_costs.of_vector(compute, self.state)

    def down_spins(self) -> int:
        return self.state.n
