"""A level of a spin chain: its energy, its roots and its momentum."""

from typing import Any

from flint import acb, arb, fmpq

from ...bethe.interval_newton import interval_newton
from .. import spin_costs, spin_lattice
from ..declaration import Plan, method
from ..spin_fields import BY_BETHE, BY_LATTICE, DEGENERATE, XXZ_RING, OfLevel


class SpinEnergy(OfLevel, name="spin_energy"):
    """the total energy of a level of the ring H = Σ (jx S^x S^x + jy S^y S^y + jz S^z S^z)"""

    routes = (("bethe", "lattice"), ("bethe", "dense"))
    example = {"spin_chain": {"jx": "1", "jy": "0.75", "jz": "0.25", "sites": 8}}

    def scale(self) -> arb:
        return arb(self.spin_chain.largest_coupling * self.spin_chain.sites / 4)

    @method(BY_BETHE)
    def bethe(self) -> Plan:
        solution = self.solution(self.state)
        return spin_costs.of_roots(lambda: acb(solution.energy()), solution)

    @method(BY_LATTICE)
    def lattice(self) -> Plan:
        chain = self.spin_chain
        return spin_costs.of_hamiltonian(
            lambda: acb(spin_lattice.energy(chain, self.state)), chain, self.state
        )

    @method("the same roots by Krawczyk's test on the equations in product form", for_checking=True)
    def dense(self) -> Plan:
        level = self.bethe_level(self.state).with_a_matrix()
        return spin_costs.of_roots(lambda: acb(level.energy()), level)


class SpinRoots(OfLevel, name="spin_roots"):
    """the Bethe roots v of a level; a real rapidity y is v = −1/2 + iy"""

    routes = (("bethe", "interval_newton"),)
    example = {"spin_chain": XXZ_RING, "state": {"sz": "1"}}
    returns = "Row"

    def entries(self) -> float:
        return self.spin_chain.sites / 2

    @method("the certified solution")
    def bethe(self) -> Plan:
        if not self.solution(self.state).down:
            return Plan(list)
        level = self.bethe_level(self.state)
        return spin_costs.of_roots(lambda: level.state.balls(), level)

    @method("an interval Newton step on (Y-kappa)", for_checking=True)
    def interval_newton(self) -> Plan:
        level = self.bethe_level(self.state)
        return spin_costs.of_interval_newton(lambda: interval_newton(level.state), level)


class SpinMomentum(OfLevel, name="spin_momentum"):
    """the momentum of a level, from 0 to below 2π; it needs jx = jy"""

    routes = (("bethe", "lattice"),)
    example = {"spin_chain": XXZ_RING, "state": {"quantum_numbers": [-1, 0, 2]}}

    def check(self) -> None:
        self.require_sz()

    def extras(self) -> dict[str, Any]:
        return self.note_on_choice()

    def _angle(self, index: int) -> acb:
        return acb.pi() * fmpq(2 * index, self.spin_chain.sites)

    @method(BY_BETHE)
    def bethe(self) -> Plan:
        solution = self.solution(self.state)
        return spin_costs.of_roots(lambda: self._angle(solution.momentum()), solution)

    @method("the block of H that has the level", singular=DEGENERATE)
    def lattice(self) -> Plan:
        chain = self.spin_chain
        return spin_costs.of_hamiltonian(
            lambda: self._angle(spin_lattice.momentum(chain, self.state)), chain, self.state
        )
