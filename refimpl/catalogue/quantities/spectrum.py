"""The whole spectrum of a sector."""

from dataclasses import dataclass
from typing import Any

from flint import acb, arb

from ...balls.eigenvalues import eigenvalues
from ...balls.linear import Matrix
from ...balls.result import Ball
from ...bethe.eigenstate import Eigenstate
from ...bethe.spectrum import Sector, find_states
from ...formulas import sector_eigenvalues
from ...lattice import faces, monodromy, observables
from ...lattice.vectors import EntryAction
from .. import costs, eigenvalue_costs, kinds, scales
from ..declaration import Plan, Subject, method
from ..families import SMALL_CHAIN, OfChain


@dataclass(frozen=True)
class Spectrum:
    """What `spectrum` gives: the Bethe states of a sector, with their eigenvalues."""

    value: tuple[Ball, ...]
    """`value[i]` is the eigenvalue of `states[i]`."""
    states: tuple[Eigenstate, ...]
    """They are proved to be distinct."""
    missing: int
    """How many of the L·C(N, n) states were not certified."""

    @property
    def complete(self) -> bool:
        """Whether no state is missing."""
        return not self.missing


class _OfSector(OfChain):
    u = kinds.SPECTRAL
    kappa = kinds.twist("the twist κ, not zero", default=1)
    n = kinds.SECTOR
    example = {"model": SMALL_CHAIN | {"sites": 2}, "u": "0.25", "kappa": "0.5"}

    def check(self) -> None:
        self.model.cycle()  # raises unless the model is cyclic
        self.model.sector_sign(self.n)  # raises unless N = 2n + ℵL
        self.model.require_regular_argument(self.u, "u")

    def _sector(self) -> Sector:
        return find_states(self.model, self.kappa, self.n)


class Eigenvalues(_OfSector, name="spectrum"):
    """the eigenvalues at u of all Bethe states of a sector

    A sector has L·C(N, n) states. The answer also has the `states` that were certified, whether they are
    `complete`, and how many are `missing`.
    """

    subject = Subject.EIGENSTATES
    latex = (r"t(u) |v⟩ = Λ(u) |v⟩",)
    routes = (("formula", "lattice"),)
    returns = "Spectrum"
    parallel = True
    example_shows = "0.7659100145+0.03211763328j"

    def entries(self) -> float:
        return eigenvalue_costs.entries_of_spectrum(self.model, self.n)

    def extras(self) -> dict[str, Any]:
        sector = self._sector()
        states = [state.to_json(self.digits) for state in sector.states]
        return {"states": states, "complete": not sector.missing, "missing": sector.missing}

    def result(self, value: Any) -> Spectrum:
        sector = self._sector()
        return Spectrum(value, sector.states, sector.missing)

    @method("continuation from (E.5), then (6.4)")
    def formula(self) -> Plan:
        return eigenvalue_costs.of_bethe_states(
            lambda: sector_eigenvalues.of_states(self._sector(), self.u), self.model, self.kappa, self.n
        )

    @method("the transfer matrix applied to each of those states", for_checking=True)
    def lattice(self) -> Plan:
        self.model.require_regular_cycle()

        def compute() -> list[acb]:
            return [observables.eigenvalue(state, self.kappa, self.u) for state in self._sector().states]

        return eigenvalue_costs.of_bethe_vectors(compute, self.model, self.kappa, self.n)


class TransferEigenvalues(_OfSector, name="transfer_eigenvalues"):
    """all eigenvalues of the transfer matrix in a sector, each as often as it occurs, by decreasing modulus

    The matrix t is that of `transfer_matrix`. Unlike `spectrum`, this does not need every eigenvector to be a
    Bethe state.
    """

    subject = Subject.EIGENSTATES
    latex = (r"\det(t(u) - Λ) = 0",)
    routes = (("lattice", "faces"),)
    returns = "Row"
    example_shows = "-0.9832036626"

    def check(self) -> None:
        super().check()
        self.model.require_regular_cycle()

    def entries(self) -> float:
        return costs.dimension(self.model, self.n)

    def own_condition(self) -> float:
        return round(self.entries())

    def scale(self) -> arb:
        return scales.of_entries(self._matrix(monodromy.apply_entry))

    def _matrix(self, act: EntryAction) -> Matrix:
        return observables.transfer_matrix(self.model, self.u, self.kappa, self.n, act)

    def _by_diagonalisation(self, act: EntryAction, *, brackets_per_site: int) -> Plan:
        return eigenvalue_costs.of_diagonalisation(
            lambda: eigenvalues(self._matrix(act)),
            self.model,
            self.kappa,
            self.n,
            brackets_per_site=brackets_per_site,
        )

    @method("the matrix from products of R-matrices, then Gershgorin's discs in a basis of near eigenvectors")
    def lattice(self) -> Plan:
        return self._by_diagonalisation(monodromy.apply_entry, brackets_per_site=1)

    @method("the same, with the matrix from face weights", for_checking=True)
    def faces(self) -> Plan:
        return self._by_diagonalisation(faces.apply_entry, brackets_per_site=4)

    @method("those of `spectrum`, where it is complete", for_checking=True)
    def bethe(self) -> Plan:
        return eigenvalue_costs.of_bethe_states(
            lambda: sector_eigenvalues.of_transfer_matrix(self._sector(), self.u),
            self.model,
            self.kappa,
            self.n,
        )
