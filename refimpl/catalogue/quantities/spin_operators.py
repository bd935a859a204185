"""Correlations, magnetisations and form factors of a spin chain."""

from contextlib import suppress

from flint import acb, arb

from ...errors import ForOtherChains, InvalidInput, LimitExceeded
from ...formulas.form_factor import Form
from ...lattice.spins import kronecker
from ...lattice.spins.observables import Spin
from ...spins import form_factor, infinite_bonds
from ...spins.energy_density import has_closed_form, infinite_frame
from ...spins.fermions.chain import XYChain
from ...spins.fermions.finite import FermionLevel
from ...spins.fermions.infinite import InfiniteChain
from ...spins.named_level import NamedLevel
from ...spins.open_levels import ONLY_ENERGIES, OnlyAnEnergy
from ...spins.solutions import AT_A_CROSSING, DEGENERATE, OF_ONE_MOMENTUM, BetheLevel, Ising
from .. import fermion_costs, kinds, spin_costs, spin_fields, spin_lattice, spin_lattice_costs
from ..declaration import Plan, Subject, method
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
    OfLevel,
)
from ..spin_lattice import LatticeLevel

_AXES = ("x", "y", "z")
_COMPONENTS = ("xx", "yy", "zz")
_PASSES_OF_A_DIFFERENCE = 40  # tuning: three energies, at twice the precision


class _OfOperator(OfLevel):
    spin_chain = ANY_CHAIN
    cancels = True

    def _require_sites(self, method: str) -> None:
        if not self.spin_chain.sites:
            raise ForOtherChains(f"the method `{method}` needs a finite chain")

    def _fermion_level(self, *, by_matrix: bool) -> FermionLevel:
        level = FermionLevel.of(self.spin_chain, self.state, by_matrix=by_matrix)
        level.require_states()
        return level

    def _by_kronecker(self, *spins: Spin) -> Plan:
        if self.state.rank:
            raise LimitExceeded("the method `kronecker` has the spins of only a lowest level")
        chain = self.spin_chain.in_spins()
        down = self.state.down(chain.sites)

        def compute() -> acb:
            return self.of_spins(kronecker.expectation(chain, down, spins), len(spins))

        return spin_lattice_costs.of_kronecker(compute, chain, self.state, passes=_PASSES_OF_A_DIFFERENCE / 4)

    def _infinite_fermions(self, *, by_trapezoid: bool) -> InfiniteChain:
        infinite = InfiniteChain(XYChain.of(self.spin_chain), by_trapezoid)
        if self.spin_chain.sites or infinite.chain.is_classical:
            raise ForOtherChains("these integrals need an infinite XY chain that is not classical")
        if by_trapezoid:
            infinite.require_a_gap()
        return infinite


class SpinCorrelation(_OfOperator, name="spin_correlation"):
    """the correlation of two spins in a level

    Here aa is the `component`, i the `site` and d the `distance`. The state is normalised, and nothing is
    subtracted. S is σ/2, or σ if the chain has `pauli`. In a degenerate level it is refused if it depends on
    the state, unless the answer names the state that is meant.
    """

    subject = Subject.SPIN_CHAINS
    latex = (r"⟨ψ| S^a_i S^a_{i+d} |ψ⟩",)
    component = kinds.choice("the component", _COMPONENTS)
    distance = spin_fields.up_to_the_length(0, "how many sites apart")
    site = spin_fields.up_to_the_length(1, "the first site; it matters only with open ends", added_later=True)
    routes = (
        ("derivative", "lattice"),
        ("residues", "lattice"),
        ("derivative", "residues"),
        ("derivative", "dense"),
        ("fermions", "lattice"),
        ("fermions", "fermion_matrix"),
        ("fermions", "trapezoid"),
        ("derivative", "modes"),
        ("lattice", "kronecker"),
    )
    example = {"spin_chain": XXZ_RING, "component": "zz", "distance": 1}
    more_examples = (
        {"spin_chain": ISING_CHAIN | {"sites": 5}, "component": "zz", "distance": 3, "site": 2},
        {"spin_chain": INFINITE_XY, "component": "xx"},
    )
    reach = (
        "nearest neighbours on XYZ rings and infinite chains with no field, and on XXZ rings with a field "
        f"along their axis; further ones along that axis; {REACH_OF_FERMIONS}; {REACH_OF_LATTICE}"
    )
    example_shows = "-0.1298906554"

    def check(self) -> None:
        self.require_a_bulk()
        if self.spin_chain.is_open and self.site + self.distance > self.spin_chain.sites:
            raise InvalidInput(
                f"`site` + `distance` is past the end of this open chain of {self.spin_chain.sites} sites"
            )

    def scale(self) -> arb:
        return arb(self.spin_chain.spin_factor**2)

    @property
    def _axis(self) -> int:
        return _COMPONENTS.index(self.component)

    @property
    def _apart(self) -> int:
        """On a ring, the shorter way round."""
        chain = self.spin_chain
        return (
            self.distance
            if chain.is_open or not chain.sites
            else min(self.distance, chain.sites - self.distance)
        )

    def _value(self, value: arb, state_meant: str | None = None) -> acb:
        self.state_meant = state_meant
        return self.of_spins(value, 2)

    def _on_one_site(self) -> Plan:
        return Plan(lambda: self._value(arb(0.25)))

    def _of_roots(self, level: NamedLevel, *, by_residues: bool = False) -> acb:
        value = level.member().solution.correlation(self._axis, self._apart, by_residues=by_residues)
        return self._value(value, level.choice())

    def _by_derivative(self, level: NamedLevel) -> Plan:
        solution = level.typical
        if not self._apart:
            return self._on_one_site()
        if isinstance(solution, OnlyAnEnergy):
            raise LimitExceeded(ONLY_ENERGIES)
        if isinstance(solution, Ising) and level.is_typical:
            solution.correlation(self._axis, self._apart)  # it raises if that needs a choice of state
        if self._apart > 1 and isinstance(solution, BetheLevel):
            solution.require_residues(self._axis)
            raise InvalidInput("the method `derivative` reaches only nearest neighbours; use `residues`")
        return spin_costs.of_derivative(lambda: self._of_roots(level), solution)

    def _by_differences(self, *, by_modes: bool) -> Plan:
        frame = infinite_frame(self.spin_chain)
        if not self._apart:
            return self._on_one_site()
        if self._apart > 1 and not has_closed_form(frame):
            raise LimitExceeded("on the infinite chain the Bethe Ansatz gives only nearest neighbours here")

        def compute() -> acb:
            value = infinite_bonds.correlation(frame, self._axis, self._apart, by_modes=by_modes)
            return self._value(value, infinite_bonds.choice(frame))

        if by_modes:
            return spin_costs.of_modes(compute, frame, _PASSES_OF_A_DIFFERENCE)
        return spin_costs.of_rapidities(compute, _PASSES_OF_A_DIFFERENCE)

    def _by_modes_of_fermions(self, *, by_matrix: bool) -> Plan:
        level = self._fermion_level(by_matrix=by_matrix)

        def compute() -> acb:
            value = level.correlation(self._axis, self.site, self._apart)
            return self._value(value, OF_ONE_MOMENTUM if level.has_several_momenta else None)

        plan = fermion_costs.of_modes(
            compute, level.chain, by_matrix=by_matrix, window=self._window(level.chain)
        )
        return plan if self._apart else self._on_one_site()

    def _by_integrals(self, *, by_trapezoid: bool) -> Plan:
        infinite = self._infinite_fermions(by_trapezoid=by_trapezoid)
        plan = fermion_costs.of_integrals(
            lambda: self._value(infinite.correlation(self._axis, self._apart)), self._window(infinite.chain)
        )
        return plan if self._apart else self._on_one_site()

    def _window(self, chain: XYChain) -> int:
        """The size of the determinant."""
        return 2 if list(chain.orientation.shares(self._axis)) == [_AXES.index("z")] else self._apart + 1

    @method(
        "nearest neighbours: ∂E/∂j from the Bethe Ansatz; on the edges, a closed form", singular=AT_A_CROSSING
    )
    def derivative(self) -> Plan:
        return (
            self._by_derivative(self.by_bethe)
            if self.spin_chain.sites
            else self._by_differences(by_modes=False)
        )

    @method("along the axis of an XXZ ring: transfer matrices acting on the state")
    def residues(self) -> Plan:
        self._require_sites("residues")
        solution = form_factor.with_roots(self.by_bethe.typical)
        solution.require_residues(self._axis)
        if not self._apart:
            return self._on_one_site()
        return spin_costs.of_residues(
            lambda: self._of_roots(self.by_bethe, by_residues=True), solution, self._apart
        )

    @method(BY_FERMIONS, singular=AT_A_CROSSING)
    def fermions(self) -> Plan:
        if self.spin_chain.sites:
            return self._by_modes_of_fermions(by_matrix=False)
        return self._by_integrals(by_trapezoid=False)

    @method(BY_LATTICE, singular=DEGENERATE)
    def lattice(self) -> Plan:
        self._require_sites("lattice")
        level = LatticeLevel(self.spin_chain, self.state)
        plan = spin_lattice_costs.of_level(
            lambda: self._value(level.correlation(self._axis, self.site, self._apart), level.state_meant),
            level,
        )
        return plan if self._apart else self._on_one_site()

    @method("`derivative` with a matrix of balls, on roots from Krawczyk's test", for_checking=True)
    def dense(self) -> Plan:
        self._require_sites("dense")
        form_factor.with_roots(self.by_krawczyk.typical)
        return self._by_derivative(self.by_krawczyk)

    @method("`derivative` on the infinite chain, with the energy from its Fourier series", for_checking=True)
    def modes(self) -> Plan:
        if self.spin_chain.sites:
            raise LimitExceeded("the method `modes` needs the infinite chain")
        return self._by_differences(by_modes=True)

    @method(BY_FERMION_MATRIX, for_checking=True, singular=DEGENERATE)
    def fermion_matrix(self) -> Plan:
        self._require_sites("fermion_matrix")
        return self._by_modes_of_fermions(by_matrix=True)

    @method(BY_TRAPEZOID, for_checking=True)
    def trapezoid(self) -> Plan:
        return self._by_integrals(by_trapezoid=True)

    @method(BY_KRONECKER, for_checking=True, singular=DEGENERATE)
    def kronecker(self) -> Plan:
        return self._by_kronecker(Spin(self._axis, self.site), Spin(self._axis, self.site + self.distance))


def _states_meant(of_bra: str | None, of_ket: str | None) -> str | None:
    """One note for the states that were chosen in two levels."""
    if of_bra == of_ket:
        return of_bra
    notes = {"bra": of_bra, "ket": of_ket}
    return "; ".join(f"for the {side}, {note}" for side, note in notes.items() if note)


class SpinFormFactor(OfChain, name="spin_form_factor"):
    """the squared matrix element of S^z at a site between two levels

    The bra φ and the ket ψ are normalised, and i is the `site`. S is σ/2, or σ if the chain has `pauli`.
    """

    subject = Subject.SPIN_CHAINS
    latex = (r"|⟨φ| S^z_i |ψ⟩|^2",)
    bra = spin_fields.level("a level; by default the lowest")
    ket = spin_fields.level("another level, or the same; by default the lowest")
    site = spin_fields.up_to_the_length(1, "the site; it matters only with open ends", added_later=True)
    routes = (("determinant", "lattice"), ("determinant", "rank_one"))
    example = {"spin_chain": XXZ_RING, "bra": {"sz": "1"}, "ket": {"quantum_numbers": [-1, 0, 2]}}
    cancels = True
    reach = f"rings with jx = jy and hx = hy = 0; {REACH_OF_LATTICE}"
    example_shows = "0.01257800364"

    def scale(self) -> arb:
        return arb(self.spin_chain.spin_factor**2)

    def _in_the_form(self, form: Form) -> Plan:
        if self.spin_chain.is_open or not self.spin_chain.conserves_sz:
            raise InvalidInput(
                "by the Bethe Ansatz, spin_form_factor needs a ring with jx = jy and hx = hy = 0"
            )
        bra = NamedLevel(self.spin_chain, self.bra)
        ket = NamedLevel(self.spin_chain, self.ket)

        def compute() -> acb:
            self.state_meant = _states_meant(bra.choice_with_its_spin(), ket.choice_with_its_spin())
            return self.of_spins(form_factor.weight(bra.member(), ket.member(), form), 2)

        if (
            not (bra.is_searched or ket.is_searched)
            and form_factor.closed_form(bra.member(), ket.member()) is not None
        ):
            return Plan(compute)
        return spin_costs.of_form_factor(compute, bra.typical, ket.typical, form)

    @method(
        "(5.8) in the six-vertex limit, reduced to a bordered Gaudin determinant of low rank",
        singular=DEGENERATE,
    )
    def determinant(self) -> Plan:
        return self._in_the_form("bordered")

    @method(BY_LATTICE, singular=DEGENERATE)
    def lattice(self) -> Plan:
        bra = LatticeLevel(self.spin_chain, self.bra)
        ket = LatticeLevel(self.spin_chain, self.ket)

        def compute() -> acb:
            value = spin_lattice.sz_weight(bra, ket, self.site)
            self.state_meant = _states_meant(bra.state_meant, ket.state_meant)
            return self.of_spins(value, 2)

        return spin_lattice_costs.of_level(compute, bra, ket)

    @method(
        "(5.9) in that limit; not where the states share a root",
        for_checking=True,
        singular="the states share a root; use the default method",
    )
    def rank_one(self) -> Plan:
        return self._in_the_form("rank_one")


class SpinMagnetisation(_OfOperator, name="spin_magnetisation"):
    """the mean of one spin in a level

    Here a is the `axis` and i the `site`, and the state is normalised. S is σ/2, or σ if the chain has
    `pauli`. In a degenerate level it is refused if it depends on the state, unless the answer names the state
    that is meant.
    """

    subject = Subject.SPIN_CHAINS
    latex = (r"⟨ψ| S^a_i |ψ⟩",)
    axis = kinds.choice("the axis", _AXES)
    site = spin_fields.up_to_the_length(1, "the site; it matters only with open ends")
    routes = (
        ("bethe", "lattice"),
        ("fermions", "lattice"),
        ("fermions", "fermion_matrix"),
        ("fermions", "trapezoid"),
        ("lattice", "kronecker"),
    )
    example = {"spin_chain": ISING_CHAIN, "axis": "x", "site": 5}
    more_examples = (
        {"spin_chain": XXZ_RING | {"sites": 4, "hz": "-1"}, "axis": "z"},
        {"spin_chain": INFINITE_XY | {"hz": "1"}, "axis": "z"},
    )
    reach = (
        f"XYZ rings with no field, and XXZ rings with a field along their axis; {REACH_OF_FERMIONS}; "
        f"{REACH_OF_LATTICE}"
    )
    example_shows = "0.6853707301"

    def check(self) -> None:
        self.require_a_bulk()
        if not self.spin_chain.sites:
            with suppress(LimitExceeded):  # then no method applies
                InfiniteChain(XYChain.of(self.spin_chain)).require_a_magnetisation(self._axis)

    def scale(self) -> arb:
        return arb(self.spin_chain.spin_factor)

    @property
    def _axis(self) -> int:
        return _AXES.index(self.axis)

    def _value(self, value: arb, state_meant: str | None = None) -> acb:
        self.state_meant = state_meant
        return self.of_spins(value, 1)

    def _by_sector(self, level: NamedLevel) -> Plan:
        if not self.spin_chain.sites:
            raise ForOtherChains("on the infinite chain only free fermions give a magnetisation here")
        level.require_a_magnetisation()

        def compute() -> acb:
            return self._value(level.magnetisation(self._axis), level.choice())

        return spin_costs.of_level(compute, level) if level.is_searched else Plan(compute)

    def _by_modes_of_fermions(self, *, by_matrix: bool) -> Plan:
        level = self._fermion_level(by_matrix=by_matrix)

        def compute() -> acb:
            value = level.magnetisation(self._axis, self.site)
            return self._value(value, OF_ONE_MOMENTUM if level.has_several_momenta else None)

        return fermion_costs.of_modes(compute, level.chain, by_matrix=by_matrix, window=1)

    def _by_integrals(self, *, by_trapezoid: bool) -> Plan:
        infinite = self._infinite_fermions(by_trapezoid=by_trapezoid)
        return fermion_costs.of_integrals(lambda: self._value(infinite.magnetisation(self._axis)))

    @method("S^z/N of the level's sector, which the Bethe Ansatz finds in a field", singular=AT_A_CROSSING)
    def bethe(self) -> Plan:
        return self._by_sector(self.by_bethe)

    @method(BY_FERMIONS, singular=AT_A_CROSSING)
    def fermions(self) -> Plan:
        if self.spin_chain.sites:
            return self._by_modes_of_fermions(by_matrix=False)
        return self._by_integrals(by_trapezoid=False)

    @method(BY_LATTICE, singular=DEGENERATE)
    def lattice(self) -> Plan:
        self._require_sites("lattice")
        level = LatticeLevel(self.spin_chain, self.state)
        return spin_lattice_costs.of_level(
            lambda: self._value(level.magnetisation(self._axis, self.site), level.state_meant), level
        )

    @method(BY_FERMION_MATRIX, for_checking=True, singular=DEGENERATE)
    def fermion_matrix(self) -> Plan:
        self._require_sites("fermion_matrix")
        return self._by_modes_of_fermions(by_matrix=True)

    @method(BY_TRAPEZOID, for_checking=True)
    def trapezoid(self) -> Plan:
        return self._by_integrals(by_trapezoid=True)

    @method(BY_KRONECKER, for_checking=True, singular=DEGENERATE)
    def kronecker(self) -> Plan:
        return self._by_kronecker(Spin(self._axis, self.site))
