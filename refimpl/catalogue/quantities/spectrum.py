"""The whole spectrum of a sector."""

from dataclasses import dataclass, replace
from typing import Any

from ...balls.result import Ball
from ...bethe.eigenstate import Eigenstate
from ...bethe.spectrum import Sector, find_states, search_seconds
from ...formulas.eigenvalue import eigenvalue
from ...lattice import observables
from .. import costs, kinds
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


class Eigenvalues(OfChain, name="spectrum"):
    """the eigenvalues at u of all Bethe states of a sector, with `states`, `complete` and `missing`"""

    u = kinds.SPECTRAL
    kappa = kinds.twist("the twist κ, not zero", 1)
    n = kinds.SECTOR
    routes = (("formula", "lattice"),)
    example = {"model": SMALL_CHAIN | {"sites": 2}, "u": "0.25", "kappa": "0.5"}
    returns, parallel = "Spectrum", True

    def _sector(self) -> Sector:
        return find_states(self.model, self.kappa, self.n)

    def check(self) -> None:
        self.model.cycle()
        self.model.sector_sign(self.n)
        self.model.require_regular_argument(self.u, "u")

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
        return Plan(
            lambda: [eigenvalue(state, self.u) for state in self._sector().states],
            costs.dimension(self.model, self.n) * costs.roots(self.model, self.n),
            fixed_seconds=search_seconds(self.model, self.n),
        )

    @method("the transfer matrix applied to each of those states", for_checking=True)
    def lattice(self) -> Plan:
        self.model.require_regular_cycle()
        plan = self.contraction(
            lambda: [observables.eigenvalue(state, self.kappa, self.u) for state in self._sector().states],
            4 * costs.dimension(self.model, self.n) * costs.vector(self.model, self.n),
        )
        return replace(plan, fixed_seconds=search_seconds(self.model, self.n))
