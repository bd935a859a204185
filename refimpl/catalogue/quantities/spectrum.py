"""The whole spectrum of a sector."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from flint import acb, arb

from ... import limits
from ...balls.eigenvalues import by_decreasing_modulus, eigenvalues
from ...balls.linear import Matrix
from ...balls.magnitude import largest
from ...balls.result import Ball
from ...bethe.eigenstate import Eigenstate
from ...bethe.spectrum import Sector, find_states, search_seconds
from ...errors import NotCertified
from ...formulas.eigenvalue import eigenvalue
from ...lattice import faces, monodromy, observables
from ...lattice.vectors import EntryAction
from .. import costs, kinds, losses
from ..declaration import Plan, method
from ..families import SMALL_CHAIN, OfChain


@dataclass(frozen=True)
class Spectrum:
    """`value[i]` is the eigenvalue of `states[i]`. The states are proved to be distinct."""

    value: tuple[Ball, ...]
    states: tuple[Eigenstate, ...]
    missing: int
    """How many of the L·C(N, n) states were not certified."""

    @property
    def complete(self) -> bool:
        return not self.missing


class _OfSector(OfChain):
    u = kinds.SPECTRAL
    kappa = kinds.twist("the twist κ, not zero", 1)
    n = kinds.SECTOR
    example = {"model": SMALL_CHAIN | {"sites": 2}, "u": "0.25", "kappa": "0.5"}

    def check(self) -> None:
        self.model.cycle()
        self.model.sector_sign(self.n)
        self.model.require_regular_argument(self.u, "u")

    def _sector(self) -> Sector:
        return find_states(self.model, self.kappa, self.n)

    def _of_bethe_states(self) -> list[acb]:
        return [eigenvalue(state, self.u) for state in self._sector().states]

    def _by_bethe_states(self, compute: Callable[[], list[acb]]) -> Plan:
        operations = costs.dimension(self.model, self.n) * costs.roots(self.model, self.n)
        return Plan(compute, operations, fixed_seconds=search_seconds(self.model, self.n))


class Eigenvalues(_OfSector, name="spectrum"):
    """the eigenvalues at u of all Bethe states of a sector, with `states`, `complete` and `missing`"""

    routes = (("formula", "lattice"),)
    returns, parallel = "Spectrum", True

    def entries(self) -> float:
        return costs.dimension(self.model, self.n) * (1 + self.n)

    def extras(self) -> dict[str, Any]:
        sector = self._sector()
        states = [state.to_json(self.digits) for state in sector.states]
        return {"states": states, "complete": not sector.missing, "missing": sector.missing}

    def result(self, value: Any) -> Spectrum:
        return Spectrum(value, self._sector().states, self._sector().missing)

    @method("continuation from (sol-0), then (tau-kappa)")
    def formula(self) -> Plan:
        return self._by_bethe_states(self._of_bethe_states)

    @method("the transfer matrix applied to each of those states", for_checking=True)
    def lattice(self) -> Plan:
        self.model.require_regular_cycle()
        plan = self.contraction(
            lambda: [observables.eigenvalue(state, self.kappa, self.u) for state in self._sector().states],
            4 * costs.dimension(self.model, self.n) * costs.vector(self.model, self.n),
        )
        return replace(plan, fixed_seconds=search_seconds(self.model, self.n))


class TransferEigenvalues(_OfSector, name="transfer_eigenvalues"):
    """all eigenvalues of the transfer matrix in a sector, each as often as it occurs, by decreasing
    modulus"""

    routes = (("lattice", "faces"),)
    returns = "Row"

    def check(self) -> None:
        super().check()
        self.model.require_regular_cycle()

    def entries(self) -> float:
        return costs.dimension(self.model, self.n)

    def own_condition(self) -> float:
        return round(self.entries())

    def scale(self) -> arb:
        return largest(entry for row in self._matrix(monodromy.apply_entry) for entry in row)

    def _matrix(self, act: EntryAction) -> Matrix:
        return observables.transfer_matrix(self.model, self.u, self.kappa, self.n, act)

    def _by_diagonalisation(self, act: EntryAction, for_each_entry: float) -> Plan:
        size = self.entries()
        limits.require_within("the size of the matrix", round(size), limits.MATRIX_SIZE)
        operations = costs.eigenvalues(size) + size * size * for_each_entry / self.model.cycle()
        return Plan(
            lambda: eigenvalues(self._matrix(act)), operations, 12 * size * size, losses.OF_LARGE_TERMS
        )

    @method("the matrix from products of R-matrices, then Gershgorin's discs in a basis of near eigenvectors")
    def lattice(self) -> Plan:
        return self._by_diagonalisation(monodromy.apply_entry, self.model.sites * costs.bracket())

    @method("the same, with the matrix from face weights", for_checking=True)
    def faces(self) -> Plan:
        return self._by_diagonalisation(faces.apply_entry, 4 * self.model.sites * costs.bracket())

    @method("those of `spectrum`, where it is complete", for_checking=True)
    def bethe(self) -> Plan:
        def compute() -> list[acb]:
            if missing := self._sector().missing:
                raise NotCertified(
                    f"{missing} states of this sector were not certified; use the default method"
                )
            return by_decreasing_modulus(self._of_bethe_states())

        return self._by_bethe_states(compute)
