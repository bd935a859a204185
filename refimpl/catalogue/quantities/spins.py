"""XYZ, XXZ and XXX rings."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from flint import acb, arb, fmpq

from ... import limits
from ...bethe.interval_newton import interval_newton
from ...elliptic.line import Line
from ...elliptic.root_density import nodes_for
from ...errors import InvalidInput, LimitExceeded
from ...formulas.form_factor import Form, transition_weights
from ...formulas.root_products import MANY_ROOTS
from ...lattice import spin_ring
from ...model.spin_chain import Level, SpinChain, read_level, read_spin_chain
from ...runtime.precision import precision
from ...spins.energy_density import energy_density
from ...spins.frame import Frame
from ...spins.levels import BetheLevel, Multiplet, Solution, sector, solution_of
from .. import costs, kinds
from ..declaration import Field, Plan, Quantity, method

_COMPONENTS = ("xx", "yy", "zz")
_BY_BETHE = "the Bethe Ansatz, or a closed form on the Ising and ferromagnetic edges"
_BY_LATTICE = "H itself, in blocks of one momentum"
_DEGENERATE = (
    "this level is degenerate within its symmetry sector or with another sector, or too nearly so for these "
    "`digits`, so H alone does not fix the state; name it by `sz` or `quantum_numbers`, or use another method"
)
_XXZ = {"jx": "1", "jy": "1", "jz": "0.5", "sites": 8}


def _level(summary: str) -> Field[Level]:
    return Field("level", lambda value, name, chain: read_level(chain, value, name), summary, None)


def _read_ring(value: object, *_: object) -> SpinChain:
    if not (chain := read_spin_chain(value)).sites:
        raise InvalidInput(
            "`spin_chain` needs the field 'sites'; for the infinite chain use spin_energy_density"
        )
    return chain


class _OfRing(Quantity):
    spin_chain = Field("spin_chain", _read_ring, "the couplings `jx`, `jy`, `jz`, and `sites`")

    def own_condition(self) -> float:
        return 4 * self.spin_chain.sites

    def solution(self, level: Level) -> Solution:
        return solution_of(self.spin_chain, level)

    def bethe_level(self, level: Level) -> BetheLevel:
        if not isinstance(solution := self.solution(level), BetheLevel):
            raise InvalidInput("this method needs finite Bethe roots, which this level does not have")
        return solution

    def require_sz(self) -> None:
        if not self.spin_chain.conserves_sz:
            raise InvalidInput(f"{self.name} needs jx = jy")

    def from_roots(
        self, compute: Callable[[], Any], *solutions: Solution, passes: float = 1, more: float = 0
    ) -> Plan:
        """`passes` counts the work in certifications of the roots, and `more` is what is left."""
        levels = [solution for solution in solutions if isinstance(solution, BetheLevel)]
        if not levels:
            return Plan(compute)
        model, n = levels[0].frame.model, max(level.down for level in levels)
        dense = any(level.dense or level.counting is None for level in levels)
        operations = costs.roots(model, n) if dense else costs.real_roots(model, n)
        return Plan(
            compute,
            len(levels) * passes * operations + more,
            costs.MATRICES_OF_A_PROOF * n * n if dense else costs.stored_by_real_roots(model, n),
            lost_bits=2 * model.periods.lost_bits(),
            fixed_seconds=dense * len(levels) * costs.proof_seconds(model, n),
        )

    def from_hamiltonian(self, compute: Callable[[], Any], *levels: Level) -> Plan:
        chain, N = self.spin_chain, self.spin_chain.sites
        limits.require_within("the ring's length, for the method `lattice`,", N, limits.LATTICE_SPINS)
        down = sector(chain, levels[0])
        for level in levels:
            if level.is_named_by_roots:
                self.solution(level)
        size = (
            costs.binomial(N, N // 2 if down is None else down) if chain.conserves_sz else 2 ** (N - 1)
        ) / N + 1
        count = len(levels) * (N / 2 + 1) * (2 if down is None else 1)
        search = 2e-6 * 2**N + count * (1e-7 * size**3 + 2e-5 * size**2 + 1e-3)
        return Plan(compute, precision() * size**2 / 4 + 2000, 8 * size**2 + 2**N, fixed_seconds=search)

    def place_in_spectrum(self, level: Level) -> tuple[spin_ring.Block, arb]:
        """Of a level named by its roots. The Bethe Ansatz only says which level of H is meant."""
        solution = self.solution(level)
        return spin_ring.Block(self.spin_chain, solution.down, solution.momentum()), solution.energy()

    def eigenpair(self, level: Level) -> spin_ring.Eigenpair:
        if level.is_named_by_roots:
            return spin_ring.level_within(*self.place_in_spectrum(level))
        blocks = spin_ring.blocks(self.spin_chain, sector(self.spin_chain, level))
        return spin_ring.level(blocks, level.ground or 0)

    def chosen_pair(self, level: Level) -> tuple[spin_ring.Eigenpair, Frame | None]:
        """Of a degenerate edge, the state that the closed form describes, and the frame that it is in."""
        frame, is_lowest = Frame.of(self.spin_chain), level.ground is not None
        if frame.is_axial and ((is_lowest and frame.is_ferromagnet) or not frame.couplings[0]):
            solution = self.solution(level)
            chain = SpinChain(*frame.couplings, sites=self.spin_chain.sites)  # type: ignore[misc]
            return spin_ring.Eigenpair(spin_ring.Block(chain, solution.down, solution.momentum()), 0), frame
        return self.eigenpair(level), None


class _OfLevel(_OfRing):
    state = _level("`ground`, `sz`, `quantum_numbers` or `roots`; by default the lowest level")

    def note_on_choice(self) -> dict[str, Any]:
        frame = Frame.of(self.spin_chain)
        is_edge = frame.is_axial and (
            not frame.couplings[0] or (frame.is_ferromagnet and self.state.ground == 0)
        )
        choice = self.solution(self.state).choice() if is_edge else None
        return {"state": choice} if choice else {}


class SpinEnergy(_OfLevel, name="spin_energy"):
    """the total energy of a level of the ring H = Σ (jx S^x S^x + jy S^y S^y + jz S^z S^z)"""

    routes = (("bethe", "lattice"), ("bethe", "dense"))
    example = {"spin_chain": {"jx": "1", "jy": "0.75", "jz": "0.25", "sites": 8}}

    def scale(self) -> arb:
        return arb(self.spin_chain.largest_coupling * self.spin_chain.sites / 4)

    @method(_BY_BETHE)
    def bethe(self) -> Plan:
        solution = self.solution(self.state)
        return self.from_roots(lambda: acb(solution.energy()), solution)

    @method(_BY_LATTICE)
    def lattice(self) -> Plan:
        chain, level = self.spin_chain, self.state
        if level.is_named_by_roots:
            return self.from_hamiltonian(
                lambda: acb(spin_ring.energy_within(*self.place_in_spectrum(level))), level
            )
        down, rank = sector(chain, level), level.ground or 0
        return self.from_hamiltonian(
            lambda: acb(spin_ring.energy(spin_ring.blocks(chain, down), rank)), level
        )

    @method("the same roots by Krawczyk's test on the equations in product form", for_checking=True)
    def dense(self) -> Plan:
        solution = replace(self.bethe_level(self.state), dense=True)
        return self.from_roots(lambda: acb(solution.energy()), solution)


class SpinRoots(_OfLevel, name="spin_roots"):
    """the Bethe roots v of a level; a real rapidity λ is v = −1/2 + iλ"""

    routes = (("bethe", "interval_newton"),)
    example = {"spin_chain": _XXZ, "state": {"sz": "1"}}
    returns = "Row"

    def entries(self) -> float:
        return self.spin_chain.sites / 2

    @method("the certified solution")
    def bethe(self) -> Plan:
        solution = self.solution(self.state)
        if not solution.down:
            return Plan(list)
        level = self.bethe_level(self.state)
        return self.from_roots(lambda: level.state.balls(), level)

    @method("an interval Newton step on (Y-kappa)", for_checking=True)
    def interval_newton(self) -> Plan:
        level = self.bethe_level(self.state)
        more = 2 * costs.determinant(level.frame.model, level.down)
        return replace(
            self.from_roots(lambda: interval_newton(level.state), level, more=more), stored=14 * level.down**2
        )


class SpinMomentum(_OfLevel, name="spin_momentum"):
    """the momentum of a level, from 0 to below 2π; it needs jx = jy"""

    routes = (("bethe", "lattice"),)
    example = {"spin_chain": _XXZ, "state": {"quantum_numbers": [-1, 0, 2]}}

    def check(self) -> None:
        self.require_sz()

    def extras(self) -> dict[str, Any]:
        return self.note_on_choice()

    def _angle(self, index: int) -> acb:
        return acb.pi() * fmpq(2 * index, self.spin_chain.sites)

    @method(_BY_BETHE)
    def bethe(self) -> Plan:
        solution = self.solution(self.state)
        return self.from_roots(lambda: self._angle(solution.momentum()), solution)

    @method("the block of H that has the level", singular=_DEGENERATE)
    def lattice(self) -> Plan:
        def compute() -> acb:
            if self.state.is_named_by_roots:
                pair = spin_ring.levels_within(*self.place_in_spectrum(self.state))[0]  # all of one block
            else:
                pair, _ = self.chosen_pair(self.state)
            return self._angle(pair.block.momentum)

        return self.from_hamiltonian(compute, self.state)


class SpinCorrelation(_OfLevel, name="spin_correlation"):
    """⟨S^a_i S^a_(i+distance)⟩ in a level"""

    component = kinds.choice("the component", _COMPONENTS)
    distance = replace(kinds.up_to_sites(0, "how many sites apart"), default=1)
    routes = (
        ("derivative", "lattice"),
        ("residues", "lattice"),
        ("derivative", "residues"),
        ("derivative", "dense"),
    )
    example = {"spin_chain": _XXZ, "component": "zz", "distance": 1}
    cancels = True

    def extras(self) -> dict[str, Any]:
        return self.note_on_choice()

    def _place(self) -> tuple[int, int]:
        """The axis, and the shorter way round."""
        return _COMPONENTS.index(self.component), min(self.distance, self.spin_chain.sites - self.distance)

    def _by_derivative(self, solution: Solution) -> Plan:
        axis, distance = self._place()
        if not distance:
            return Plan(lambda: acb(0.25))
        if distance > 1 and isinstance(solution, BetheLevel):
            solution.require_residues(solution.frame.axes.index(axis))
            raise InvalidInput("the method `derivative` reaches only nearest neighbours; use `residues`")
        is_dense = isinstance(solution, BetheLevel) and (solution.dense or solution.counting is None)
        more = is_dense * 12 * costs.bracket() * solution.down**2 + 40 * costs.bracket() * solution.down
        return self.from_roots(
            lambda: acb(solution.correlation(axis, distance)), solution, passes=4, more=more
        )

    @method("nearest neighbours: ∂E/∂j by implicit differentiation; on the edges, a closed form")
    def derivative(self) -> Plan:
        return self._by_derivative(self.solution(self.state))

    @method("along the axis of an XXZ ring: transfer matrices acting on the state")
    def residues(self) -> Plan:
        level, (axis, distance) = self.bethe_level(self.state), self._place()
        level.require_residues(own := level.frame.axes.index(axis))
        sign, terms = (
            level.frame.signs[own] ** distance,
            costs.binomial(level.down + distance + 1, level.down),
        )
        more = costs.residues(level.frame.model, level.down, distance + 1, distance)
        plan = self.from_roots(
            lambda: acb(sign * level.by_residues(own, distance)), level, passes=4, more=more
        )
        return replace(plan, stored=20 * level.down**2 + 4 * distance * terms)

    @method(_BY_LATTICE, singular=_DEGENERATE)
    def lattice(self) -> Plan:
        def compute() -> acb:
            (axis, distance), (pair, frame) = self._place(), self.chosen_pair(self.state)
            own = frame.axes.index(axis) if frame else axis
            return pair.correlation(own, distance) * (frame.signs[own] ** distance if frame else 1)

        return self.from_hamiltonian(compute if self._place()[1] else lambda: acb(0.25), self.state)

    @method("`derivative` with a matrix of balls, on roots from Krawczyk's test", for_checking=True)
    def dense(self) -> Plan:
        return self._by_derivative(replace(self.bethe_level(self.state), dense=True))


class SpinFormFactor(_OfRing, name="spin_form_factor"):
    """|⟨bra|S^z_i|ket⟩|² between normalised levels; it needs jx = jy"""

    bra = _level("a level; by default the lowest")
    ket = _level("another, or the same")
    routes = (("determinant", "lattice"), ("determinant", "rank_one"))
    example = {"spin_chain": _XXZ, "bra": {"sz": "1"}, "ket": {"quantum_numbers": [-1, 0, 2]}}
    cancels = True

    def check(self) -> None:
        self.require_sz()

    def _are_opposite(self) -> bool:
        """Whether their S^z differ in sign."""
        return ((self.bra.sz or 0) < 0) != ((self.ket.sz or 0) < 0)

    def _by_formula(self, form: Form) -> Plan:
        first, second, N = self.solution(self.bra), self.solution(self.ket), self.spin_chain.sites
        if first.down != second.down or self._are_opposite():
            return Plan(lambda: acb(0))
        if isinstance(first, Multiplet) and first == second:
            return Plan(lambda: acb(fmpq(N - 2 * first.down, 2 * N) ** 2))
        bra, ket = self.bethe_level(self.bra), self.bethe_level(self.ket)

        def compute() -> acb:
            (weight,) = transition_weights(bra.state, ket.state, (1, -1), [1], form)
            return acb(weight.real / 4)

        model, n = bra.frame.model, bra.down
        if form == "bordered" and bra.counting and ket.counting and n >= MANY_ROOTS:
            more = 4 * (costs.sums_over_real_roots(model, n) + costs.low_rank_determinant(model, n))
            plan = self.from_roots(compute, bra, ket, more=more)
            return replace(plan, stored=plan.stored + costs.stored_by_low_rank(model, n))
        plan = self.from_roots(compute, bra, ket, more=3 * costs.determinant(model, n))
        return replace(plan, stored=20 * n * n)

    @method("(ff6) in the six-vertex limit, reduced to a bordered Gaudin determinant of low rank")
    def determinant(self) -> Plan:
        return self._by_formula("bordered")

    @method(_BY_LATTICE, singular=_DEGENERATE)
    def lattice(self) -> Plan:
        def compute() -> acb:
            pairs = (self.chosen_pair(level)[0] for level in (self.bra, self.ket))
            return acb(0) if self._are_opposite() else spin_ring.sz_weight(*pairs)

        return self.from_hamiltonian(compute, self.bra, self.ket)

    @method(
        "(ff-sigmaz) in that limit; not where the states share a root",
        for_checking=True,
        singular="the states share a root; use the default method",
    )
    def rank_one(self) -> Plan:
        return self._by_formula("rank_one")


class SpinEnergyDensity(Quantity, name="spin_energy_density"):
    """the lowest energy per site of the infinite chain"""

    spin_chain = Field(
        "spin_chain", lambda value, *_: read_spin_chain(value), "the couplings `jx`, `jy`, `jz`"
    )
    routes = (("rapidities", "modes"),)
    example = {"spin_chain": {"jx": "1", "jy": "0.75", "jz": "0.25"}}

    def check(self) -> None:
        if self.spin_chain.sites:
            raise InvalidInput("this is the infinite chain: leave out `sites`, or divide spin_energy by it")

    @method("an integral over the density of roots, by the trapezoid rule")
    def rapidities(self) -> Plan:
        frame = Frame.of(self.spin_chain)
        return Plan(
            lambda: acb(energy_density(frame, by_modes=False)), 2 * costs.bracket() * nodes_for(0.4)[1]
        )

    @method("its Fourier series, or on the critical line its Fourier integral")
    def modes(self) -> Plan:
        frame = Frame.of(self.spin_chain)
        period = None if frame.is_ferromagnet or not frame.couplings[0] else Line(frame.periods).period
        if period is not None and not period < 10**9:
            raise LimitExceeded(
                "the series needs too many terms this near the critical line; use `rapidities`"
            )
        terms = precision() ** 2 / 2 if period is None else precision() * float(period) / 9
        return Plan(lambda: acb(energy_density(frame, by_modes=True)), 2 * costs.bracket() * terms)
