"""Many levels of a spin chain: the lowest ones, and their thermal means."""

from fractions import Fraction
from math import inf
from typing import cast

from flint import acb, arb

from ...balls.exact import Number, to_integer
from ...errors import ForOtherChains, InvalidInput, LimitExceeded
from ...lattice.spins import kronecker
from ...lattice.spins.levels import LowestEnergies
from ...lattice.spins.thermal import thermal as thermal_by_lattice
from ...model.ensemble import OBSERVABLES, Observable
from ...model.spin_chain import Level, SpinChain, Z, exact_real, read_sz
from ...spins.fermions.chain import XYChain
from ...spins.fermions.finite import Spectrum
from ...spins.fermions.infinite import InfiniteChain
from ...spins.fermions.thermal import thermal as thermal_by_fermions
from ...spins.frame import Frame
from ...spins.named_level import NamedLevel
from .. import costs, fermion_costs, kinds, spin_costs, spin_lattice, spin_lattice_costs
from ..declaration import Field, Plan, Subject, method
from ..spin_fields import (
    ANY_CHAIN,
    BY_FERMION_MATRIX,
    BY_FERMIONS,
    BY_KRONECKER,
    BY_LATTICE,
    BY_TRAPEZOID,
    INFINITE_XY,
    ISING_CHAIN,
    REACH_OF_FERMIONS,
    REACH_OF_LATTICE,
    XXZ_RING,
    OfChain,
)

_MOST_LEVELS = 2**20


def _read_count(value: object, name: str, _: SpinChain) -> int | None:
    if value is None or (isinstance(value, str) and value.strip().lower() == "all"):
        return None
    return kinds.bounded(value, name, 1, _MOST_LEVELS)


def _read_sz(value: object, _: str, chain: SpinChain) -> Fraction | None:
    return None if value is None else read_sz(chain, value)


def _read_momentum(value: object, name: str, chain: SpinChain) -> int | None:
    if value is None:
        return None
    if chain.is_open:
        raise InvalidInput("`momentum` needs a ring, and this chain is open")
    return to_integer(value, name) % chain.sites


def _read_beta(value: object, name: str, _: SpinChain) -> Number:
    beta = exact_real(value, name)
    if beta < 0:
        raise InvalidInput("`beta` is 1/T, and must not be negative")
    return Number(beta)


def _why_only_the_lowest(frame: Frame) -> str:
    """The refusal of several levels, or of a momentum, by the Bethe Ansatz."""
    if frame.is_axial:
        return "the Bethe Ansatz gives only the lowest level of each S^z here"
    if frame.spin_chain.is_open or frame.sites % 2:
        return "with three different couplings the Bethe Ansatz needs an even ring"
    return "the Bethe Ansatz gives only the lowest two levels here, through spin_energy"


class SpinLevels(OfChain, name="spin_levels"):
    """the lowest energies, increasing, each as often as it occurs

    H is that of `spin_energy`, and the energies are totals.
    """

    subject = Subject.SPIN_CHAINS
    latex = (r"H |ψ_k⟩ = E_k |ψ_k⟩, \quad E_0 ≤ E_1 ≤ …",)
    count = Field("integer", _read_count, "how many, at most; by default all", None, added_later=True)
    sz = Field("half_integer", _read_sz, "only those of this total S^z", None, added_later=True)
    momentum = Field(
        "integer", _read_momentum, "only those of the momentum 2πk/N, for this k", None, added_later=True
    )
    routes = (
        ("fermions", "lattice"),
        ("bethe", "lattice"),
        ("fermions", "fermion_matrix"),
        ("lattice", "kronecker"),
    )
    example = {"spin_chain": ISING_CHAIN, "count": 3}
    more_examples = ({"spin_chain": XXZ_RING | {"sites": 4}, "count": 1, "sz": "1"},)
    returns = "Row"
    reach = f"{REACH_OF_LATTICE}; the lowest level of each S^z on long XXZ chains; {REACH_OF_FERMIONS}"
    example_shows = "-12.38149"

    def scale(self) -> arb:
        return arb(self.spin_chain.energy_scale * self.spin_chain.sites)

    @property
    def _name(self) -> Level:
        """Of the lowest."""
        return Level(ground=0) if self.sz is None else Level(sz=self.sz)

    def entries(self) -> float:
        N = self.spin_chain.sites
        down = self._name.down(N)
        states = costs.power(2, N) if down is None else costs.binomial(N, down)
        return min(self.count or inf, states if self.momentum is None else states / N + 1)

    @property
    def _count(self) -> int:
        if self.count is None and self.entries() > _MOST_LEVELS:
            raise LimitExceeded(f"this chain has more than {_MOST_LEVELS:,} such levels; give a `count`")
        return self.count or 2 * _MOST_LEVELS

    def _by_fermions(self, *, by_matrix: bool) -> Plan:
        count = self._count
        spectrum = Spectrum.of(self.spin_chain, self.sz, self.momentum, by_matrix=by_matrix)

        def compute() -> list[acb]:
            return list(map(acb, spectrum.ladder().energies(count)))

        if self.momentum is not None:
            return fermion_costs.of_one_momentum(compute, spectrum, levels=self.entries())
        return fermion_costs.of_modes(compute, spectrum.chain, by_matrix=by_matrix, states=2 * self.entries())

    @method(BY_FERMIONS)
    def fermions(self) -> Plan:
        return self._by_fermions(by_matrix=False)

    @method("a `count` of 1, as spin_energy gives it")
    def bethe(self) -> Plan:
        level = NamedLevel(self.spin_chain, self._name)
        if self.count != 1 or self.momentum is not None:
            raise LimitExceeded(_why_only_the_lowest(level.frame))
        return spin_costs.of_level(lambda: [acb(level.energy())], level)

    @method(BY_LATTICE)
    def lattice(self) -> Plan:
        H = spin_lattice.hamiltonian(self.spin_chain)
        sectors = H.sectors(self._name.down(self.spin_chain.sites), self.momentum)
        energies = LowestEnergies(H, sectors, self._count)
        return spin_lattice_costs.of_levels(lambda: list(map(acb, energies())), H, sectors, self._count)

    @method(BY_FERMION_MATRIX, for_checking=True)
    def fermion_matrix(self) -> Plan:
        return self._by_fermions(by_matrix=True)

    @method(f"{BY_KRONECKER}; not by `momentum`", for_checking=True)
    def kronecker(self) -> Plan:
        if self.momentum is not None:
            raise LimitExceeded("the method `kronecker` does not show the momentum")
        chain = self.spin_chain.in_spins()
        down = self._name.down(chain.sites)
        return spin_lattice_costs.of_kronecker(
            lambda: list(map(acb, kronecker.energies(chain, down)[: self.count])), chain, self._name
        )


class SpinThermal(OfChain, name="spin_thermal"):
    """a thermal mean per site, in the canonical ensemble

    These are the `free_energy` f, the `energy` e, the `specific_heat` c and the `magnetisation` m. H is that
    of `spin_energy`, and Boltzmann's constant is 1.
    """

    subject = Subject.SPIN_CHAINS
    latex = (
        r"Z = \mathrm{tr}\, e^{-βH}, \quad ⟨O⟩ = \mathrm{tr}(O e^{-βH}) / Z",
        r"f = -\ln Z / (βN), \quad e = ⟨H⟩ / N, \quad c = β^2 (⟨H^2⟩ - ⟨H⟩^2) / N, \quad m = \sum_i "
        r"⟨S^z_i⟩ / N",
    )
    spin_chain = ANY_CHAIN
    beta = Field("number", _read_beta, "the inverse temperature")
    observable = kinds.choice("the observable, where the magnetisation is along z", OBSERVABLES)
    routes = (
        ("fermions", "lattice"),
        ("fermions", "trapezoid"),
        ("fermions", "fermion_matrix"),
        ("lattice", "kronecker"),
    )
    example = {
        "spin_chain": {"jx": "1", "jy": "1", "jz": "1", "sites": 8},
        "beta": "3",
        "observable": "specific_heat",
    }
    more_examples = (
        {"spin_chain": INFINITE_XY | {"sites": 4}, "beta": "2", "observable": "energy"},
        {"spin_chain": INFINITE_XY, "beta": "2", "observable": "free_energy"},
    )
    cancels = True
    reach = f"any chain of up to 12 sites, and rings to 16 if a total spin is conserved; {REACH_OF_FERMIONS}"
    example_shows = "0.3397793685"

    def check(self) -> None:
        if self.beta.is_zero and self.observable == "free_energy":
            raise InvalidInput("at `beta` = 0 the free energy is infinite")

    def scale(self) -> arb:
        energy = self.spin_chain.energy_scale
        if self.observable == "specific_heat":
            return arb((self.beta.real * energy) ** 2)
        return arb(self.spin_chain.spin_factor if self.observable == "magnetisation" else energy)

    @property
    def _observable(self) -> Observable:
        return cast(Observable, self.observable)

    @property
    def _is_zero(self) -> bool:
        """By symmetry, or since H and S^z have no trace."""
        return self.beta.is_zero or (self.observable == "magnetisation" and not self.spin_chain.field[Z])

    def _value(self, value: arb, cosine: arb) -> acb:
        """`cosine` is that between z and the axis along which the solver takes the magnetisation."""
        return self.of_spins(value * cosine, 1) if self.observable == "magnetisation" else acb(value)

    def _by_modes(self, *, by_matrix: bool) -> Plan:
        chain = XYChain.of(self.spin_chain)

        def compute() -> acb:
            value = thermal_by_fermions(chain, self.beta.real, self._observable, by_matrix=by_matrix)
            return self._value(value, chain.orientation.cosine(Z))

        window = 1 if self.observable == "magnetisation" else 0
        return self._unless_zero(fermion_costs.of_modes(compute, chain, by_matrix=by_matrix, window=window))

    def _by_integral(self, *, by_trapezoid: bool) -> Plan:
        chain = XYChain.of(self.spin_chain)

        def compute() -> acb:
            value = InfiniteChain(chain, by_trapezoid).thermal(self.beta.real, self._observable)
            return self._value(value, chain.orientation.cosine(Z))

        return self._unless_zero(fermion_costs.of_integrals(compute))

    def _unless_zero(self, plan: Plan) -> Plan:
        return Plan(lambda: acb(0)) if self._is_zero else plan

    @method(BY_FERMIONS)
    def fermions(self) -> Plan:
        return (
            self._by_modes(by_matrix=False)
            if self.spin_chain.sites
            else self._by_integral(by_trapezoid=False)
        )

    @method(BY_LATTICE)
    def lattice(self) -> Plan:
        if not self.spin_chain.sites:
            raise ForOtherChains("the method `lattice` needs a finite chain")
        H = spin_lattice.hamiltonian(self.spin_chain)

        def compute() -> acb:
            return self._value(thermal_by_lattice(H, self.beta.real, self._observable), arb(1))

        needs_vectors = self.observable == "magnetisation" and not H.is_conserving
        return self._unless_zero(
            spin_lattice_costs.of_levels(compute, H, H.sectors(), inf, vectors=needs_vectors)
        )

    @method(f"{BY_FERMION_MATRIX}; not the magnetisation", for_checking=True)
    def fermion_matrix(self) -> Plan:
        if self.observable == "magnetisation" or not self.spin_chain.sites:
            raise LimitExceeded(
                "the method `fermion_matrix` needs a finite chain, and has no thermal magnetisation"
            )
        return self._by_modes(by_matrix=True)

    @method(BY_TRAPEZOID, for_checking=True)
    def trapezoid(self) -> Plan:
        if self.spin_chain.sites:
            raise LimitExceeded("the method `trapezoid` needs the infinite chain")
        return self._by_integral(by_trapezoid=True)

    @method(f"{BY_KRONECKER}; the magnetisation only if S^z is conserved", for_checking=True)
    def kronecker(self) -> Plan:
        chain = self.spin_chain.in_spins()
        if self.observable == "magnetisation" and not chain.conserves_sz:
            raise LimitExceeded("the method `kronecker` has a thermal magnetisation only if S^z is conserved")

        def compute() -> acb:
            return self._value(kronecker.thermal(chain, self.beta.real, self._observable), arb(1))

        return self._unless_zero(spin_lattice_costs.of_kronecker(compute, chain))
