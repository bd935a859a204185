"""A level of a spin chain: its energy, its roots and its momentum."""

from flint import acb, arb, fmpq

from ...bethe.interval_newton import interval_newton
from ...errors import ForOtherChains, InvalidInput
from ...lattice.spins import kronecker
from ...spins.fermions import determinant
from ...spins.fermions.chain import XYChain
from ...spins.fermions.finite import FermionLevel
from ...spins.form_factor import with_roots
from ...spins.open_levels import OpenLevel
from ...spins.solutions import DEGENERATE
from .. import fermion_costs, spin_costs, spin_lattice_costs
from ..declaration import Plan, Subject, method
from ..spin_fields import (
    BY_BETHE,
    BY_FERMION_MATRIX,
    BY_FERMIONS,
    BY_KRONECKER,
    BY_LATTICE,
    ISING_CHAIN,
    REACH_OF_FERMIONS,
    REACH_OF_LATTICE,
    XXZ_RING,
    OfLevel,
)
from ..spin_lattice import LatticeLevel

REACH_OF_BETHE = (
    "XYZ rings with no field, and XXZ and XXX chains, open or periodic, with a field along their axis"
)


class SpinEnergy(OfLevel, name="spin_energy"):
    """the total energy of a level

    The first sum is over the bonds, and h = (hx, hy, hz) is the field. S is σ/2, or σ if the chain has
    `pauli`.
    """

    subject = Subject.SPIN_CHAINS
    latex = (
        r"H = \sum_{⟨ik⟩} (j_x S^x_i S^x_k + j_y S^y_i S^y_k + j_z S^z_i S^z_k) + \sum_i h · S_i",
        r"H |ψ⟩ = E |ψ⟩",
    )
    routes = (
        ("bethe", "lattice"),
        ("bethe", "dense"),
        ("fermions", "lattice"),
        ("fermions", "fermion_determinant"),
        ("fermions", "fermion_matrix"),
        ("lattice", "kronecker"),
    )
    example = {"spin_chain": {"jx": "1", "jy": "0.75", "jz": "0.25", "sites": 8}}
    more_examples = ({"spin_chain": ISING_CHAIN | {"sites": 5}},)
    reach = f"{REACH_OF_BETHE}; {REACH_OF_FERMIONS}; {REACH_OF_LATTICE}"
    example_shows = "-2.539608677"

    def scale(self) -> arb:
        return arb(self.spin_chain.energy_scale * self.spin_chain.sites)

    @method(
        f"{BY_BETHE}. In a field, the lowest over the sectors, whose energies are taken to be convex in S^z"
    )
    def bethe(self) -> Plan:
        return spin_costs.of_level(lambda: acb(self.by_bethe.energy()), self.by_bethe)

    @method(BY_FERMIONS)
    def fermions(self) -> Plan:
        level = FermionLevel.of(self.spin_chain, self.state)
        return fermion_costs.of_modes(lambda: acb(level.energy()), level.chain)

    @method("the lowest level of those with open ends, as an integral of a determinant")
    def fermion_determinant(self) -> Plan:
        chain = XYChain.of(self.spin_chain)
        if not (chain.is_open and self.state.ground == 0):
            raise ForOtherChains("the fermions' determinant gives only the lowest level of an open chain")
        return fermion_costs.of_determinant(lambda: acb(determinant.lowest_energy(chain)), chain)

    @method(BY_LATTICE)
    def lattice(self) -> Plan:
        level = LatticeLevel(self.spin_chain, self.state)
        return spin_lattice_costs.of_level(lambda: acb(level.level().energy), level)

    @method("the same roots by Krawczyk's test on the equations in product form", for_checking=True)
    def dense(self) -> Plan:
        level = self.by_krawczyk
        if not isinstance(level.typical, OpenLevel):
            with_roots(level.typical)
        return spin_costs.of_level(lambda: acb(level.energy()), level)

    @method(BY_FERMION_MATRIX, for_checking=True)
    def fermion_matrix(self) -> Plan:
        level = FermionLevel.of(self.spin_chain, self.state, by_matrix=True)
        return fermion_costs.of_modes(lambda: acb(level.energy()), level.chain, by_matrix=True)

    @method(BY_KRONECKER, for_checking=True)
    def kronecker(self) -> Plan:
        chain = self.spin_chain.in_spins()
        down = self.state.down(chain.sites)
        return spin_lattice_costs.of_kronecker(
            lambda: acb(kronecker.energies(chain, down)[self.state.rank]), chain, self.state
        )


class SpinRoots(OfLevel, name="spin_roots"):
    """the Bethe roots v of a level of a ring

    A real rapidity y is v = −1/2 + iy. These are the equations for jx = jy. With Δ = jz/abs(jx), the bracket
    [u] is sin πηu for Δ = cos πη, u for Δ = 1, and sinh(πu/P) for Δ = cosh(π/P). Where Δ ≤ −1 the roots are
    those of −H. The twist κ is (−1)^N if jx is negative in H, or in that −H, and otherwise 1. An XYZ ring has
    the roots of the height model's ground states.
    """

    subject = Subject.SPIN_CHAINS
    latex = (r"([v_j+1] / [v_j])^N = κ \prod_{l≠j} [v_j-v_l+1] / [v_j-v_l-1]",)
    routes = (("bethe", "interval_newton"),)
    example = {"spin_chain": XXZ_RING, "state": {"sz": "1"}}
    returns = "Row"
    example_shows = "-0.5-0.2726836046j"

    def check(self) -> None:
        self.require_a_ring()

    def entries(self) -> float:
        return self.spin_chain.sites / 2

    def _roots(self) -> list[acb]:
        solution = self.by_bethe.member().solution
        self.state_meant = self.by_bethe.choice() if solution.down else None
        return with_roots(solution).state.balls() if solution.down else []

    @method("the certified solution", singular=DEGENERATE)
    def bethe(self) -> Plan:
        if self.by_bethe.typical.down:
            with_roots(self.by_bethe.typical)
        return spin_costs.of_level(self._roots, self.by_bethe)

    @method("an interval Newton step on (6.9)", for_checking=True, singular=DEGENERATE)
    def interval_newton(self) -> Plan:
        level = self.by_bethe
        return spin_costs.of_interval_newton(
            lambda: interval_newton(with_roots(level.member().solution).state), with_roots(level.typical)
        )


class SpinMomentum(OfLevel, name="spin_momentum"):
    """the momentum of a level of a ring, from 0 to below 2π

    The k are the momenta of the magnons exp(ikx), and P is a multiple of 2π/N. Of two mirror images in one
    level, it is the momentum below π.
    """

    subject = Subject.SPIN_CHAINS
    latex = (r"P = \sum_j k_j \bmod 2π",)
    routes = (("bethe", "lattice"),)
    example = {"spin_chain": XXZ_RING, "state": {"quantum_numbers": [-1, 0, 2]}}
    reach = f"rings with jx = jy and hx = hy = 0; {REACH_OF_LATTICE}"
    example_shows = "3.926990817"

    def check(self) -> None:
        self.require_a_ring()

    def _angle(self, index: int, state_meant: str | None) -> acb:
        self.state_meant = state_meant
        return acb.pi() * fmpq(2 * index, self.spin_chain.sites)

    @method(BY_BETHE, singular=DEGENERATE)
    def bethe(self) -> Plan:
        if not self.spin_chain.conserves_sz:
            raise InvalidInput("by the Bethe Ansatz, spin_momentum needs jx = jy and hx = hy = 0")
        level = self.by_bethe
        return spin_costs.of_level(
            lambda: self._angle(level.member().solution.momentum(), level.choice()), level
        )

    @method("the block of H that has the level", singular=DEGENERATE)
    def lattice(self) -> Plan:
        level = LatticeLevel(self.spin_chain, self.state)
        return spin_lattice_costs.of_level(lambda: self._angle(level.momentum(), level.state_meant), level)
