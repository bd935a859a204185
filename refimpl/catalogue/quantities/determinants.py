"""Bethe roots, and the quantities that are one determinant."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flint import acb, arb

from ...balls.linear import total
from ...bethe.eigenstate import Eigenstate
from ...bethe.interval_newton import interval_newton
from ...elliptic.bracket import bracket_for
from ...elliptic.coincidences import near_coincidences
from ...errors import InvalidInput
from ...formulas import eigenvalue, norm
from ...formulas.form_factor import Form, form_factors
from ...formulas.scalar_product import scalar_product
from ...lattice import observables
from ...lattice.observables import DIAGONAL_OPERATORS
from .. import costs, kinds, losses
from ..declaration import Plan, method
from ..families import (
    BY_CONTRACTION,
    BY_INTERPOLATION,
    GROUND,
    GROUND_AND_FREE,
    PRINTED_POLE,
    TWO_GROUND_STATES,
    AtSites,
    MatrixElement,
    OfChain,
    OfEigenstate,
)
from ..state_forms import have_low_rank


class BetheRoots(OfEigenstate, name="bethe_roots"):
    """the roots of an eigenstate; the JSON answer also has its `certificate`"""

    routes = (("krawczyk", "interval_newton"),)
    example = GROUND
    returns, has_no_determinant = "Row", True

    def entries(self) -> float:
        return self.state.n

    def extras(self) -> dict[str, Any]:
        return {"certificate": self.state.certificate()} if self.state.is_exact else {}

    @method("Krawczyk's test on (Bethe-twist); for a long chain's ground state, a form of it with no matrix")
    def krawczyk(self) -> Plan:
        return Plan(self.state.balls)

    @method("an interval Newton step on (Y-kappa)", for_checking=True)
    def interval_newton(self) -> Plan:
        n = self.state.n
        return Plan(lambda: interval_newton(self.state), 2 * costs.determinant(self.model, n), 14 * n * n)


class Eigenvalue(OfEigenstate, name="eigenvalue"):
    """the eigenvalue of the (twisted) transfer matrix at u, or a u-derivative of it"""

    u = kinds.SPECTRAL
    derivative = replace(kinds.DERIVATIVE, added_later=True)
    routes = (("formula", "lattice"), ("formula", "interpolation"))
    example = GROUND | {"u": "-1/2"}
    has_no_determinant = True

    def check(self) -> None:
        self.model.require_regular_argument(self.u, "u")

    def apparent_poles(self) -> list[acb]:
        bracket = bracket_for(self.model.periods)
        return [bracket(root - self.u.ball()) / bracket.slope for root in self.state.balls()]

    def _with_circle(self, plan: Plan, each: float) -> Plan:
        """A derivative is a mean over a circle, at a higher precision."""
        order = self.derivative
        nodes = 3 * costs.CIRCLE + order if order else 1
        return replace(plan, operations=plan.operations + nodes * each, lost_bits=30 * order)

    @method("(tau), (tau-kappa)")
    def formula(self) -> Plan:
        plan = Plan(lambda: eigenvalue.eigenvalue(self.state, self.u, self.derivative))
        return self._with_circle(
            plan, costs.bracket() * (3 * self.state.n + 2 * len(self.model.multiplicities))
        )

    @method("the transfer matrix applied to the Bethe vector", for_checking=True)
    def lattice(self) -> Plan:
        state = self.state
        for h in (-1, 1):
            self.require_heights_of_vector(state.n, h)
        arguments, vector = (state, state.kappa, self.u, self.derivative), costs.vector(self.model, state.n)
        plan = self.contraction(lambda: observables.eigenvalue(*arguments), 3 * vector)
        return self._with_circle(plan, vector / max(1, state.n))

    @method("elliptic interpolation from N other points, which holds only on shell", for_checking=True)
    def interpolation(self) -> Plan:
        if not self.model.periods.L:
            raise InvalidInput("the method `interpolation` needs a cyclic model")
        size, loss = self.model.sites**2, losses.Loss(per_thinness=1)
        arguments = self.state, self.u, self.derivative
        plan = Plan(lambda: eigenvalue.by_interpolation(*arguments), 3 * costs.bracket() * size, size, loss)
        return self._with_circle(plan, 2 * costs.bracket() * self.model.sites)


class Norm(OfChain, name="norm"):
    """the pairing of a state with its own dual: bilinear, so complex in general"""

    state = kinds.state("the state")
    routes = (("gaudin", "lattice"), ("gaudin", "jacobian"))
    example = GROUND

    def scale(self) -> arb:
        return abs(norm.gaudin(self.state)) if isinstance(self.state, Eigenstate) else arb(1)

    def of_norm(self, norm: acb) -> acb:
        return norm

    @method("(gaudin); for a long chain's ground state, through the low rank of its kernel")
    def gaudin(self) -> Plan:
        state = kinds.on_shell(self.state, "state")

        def compute() -> acb:
            return self.of_norm(norm.gaudin(state))

        if have_low_rank(state):
            return self.by_low_rank(compute, state.n, sums=1, determinants=1)
        return Plan(compute, costs.determinant(self.model, state.n, 3))

    @method("(norm-kappa)")
    def jacobian(self) -> Plan:
        state = kinds.on_shell(self.state, "state")
        return Plan(
            lambda: self.of_norm(norm.jacobian(state)),
            costs.determinant(self.model, state.n, 18),
            10 * state.n**2,
        )

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        state = self.state
        state.require_cyclic()
        operations = costs.pairing(state, state)
        return self.contraction(
            lambda: self.of_norm(observables.scalar_product(state, state)), operations, self.model.cycle()
        )


class _OneDeterminant(MatrixElement):
    def apparent_poles(self) -> list[acb]:
        periods, u, v = self.model.periods, self.bra.balls(), self.ket.balls()
        bracket = bracket_for(periods)
        differences = [u[i] - v[j] for i, j in near_coincidences(periods, u, v)]
        return [bracket(x) / bracket.slope for x in (*differences, total(v) - total(u))]


class ScalarProduct(_OneDeterminant, name="scalar_product"):
    """⟨bra|ket⟩: bilinear, with the factor 1/L"""

    routes = (("determinant", "lattice"),)
    example = GROUND_AND_FREE

    def bits_to_zero(self) -> float:
        return losses.are_orthogonal(self.bra, self.ket) * losses.bits_to_zero(self.bra, self.ket)

    def _by_formula(self, short_cuts: bool) -> Plan:
        return self.by_determinants(
            lambda bra: scalar_product(bra, self.ket, short_cuts=short_cuts),
            costs.heights(self.model),
            short_cuts=short_cuts,
        )

    @method("(scal-prod), (sc-kappa); its limits in closed form, and its zeros by orthogonality")
    def determinant(self) -> Plan:
        return self._by_formula(True)

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        return self.by_contraction(lambda: observables.scalar_product(self.bra, self.ket))

    @method("(scal-prod) with no short cut: at its 0/0 points, a mean over a circle", for_checking=True)
    def circle(self) -> Plan:
        return self._by_formula(False)


class FormFactor(AtSites, _OneDeterminant, name="form_factor"):
    """⟨bra|operator at site|ket⟩, not normalised"""

    routes = (("determinant", "lattice"), ("determinant", "rank_one"))
    example = TWO_GROUND_STATES | {"operator": "sigma_z", "site": 3}

    def bits_to_zero(self) -> float:
        bra, ket = self.bra, self.ket
        traceless = self.operator == "sigma_z" and self.model.sites == 2 * bra.n
        vanishes = losses.share_momentum(bra, ket) and (traceless or not losses.are_the_same(bra, ket))
        return vanishes * losses.bits_to_zero(bra, ket)

    def of_formula(self, bra: Eigenstate, ket: Eigenstate, sites: Sequence[int], form: Form) -> list[acb]:
        return form_factors(bra, ket, DIAGONAL_OPERATORS[self.operator], sites, form)

    def of_lattice(self, sites: Sequence[int]) -> list[acb]:
        return observables.form_factors(self.bra, self.ket, self.operator, sites)

    def by_formula(self, form: Form) -> Plan:
        bra, ket = self.eigenstates()
        model, n = self.model, ket.n

        def compute() -> acb | list[acb]:
            return self.at_sites(lambda sites: self.of_formula(bra, ket, sites, form))

        distinct_sites = min(self.entries(), len(model.multiplicities))
        if form in ("circle", "rank_one"):
            count = distinct_sites * (2 if form == "rank_one" else 1)
            operations = count * costs.heights(model) + (count - 1) * costs.determinant(model, n)
            return self.by_determinants(lambda _: compute(), operations)
        if have_low_rank(bra, ket):
            plan = self.by_low_rank(compute, n, sums=2, determinants=1)
        else:
            plan = Plan(compute, costs.determinant(model, n, 6), 10 * n * n)
        spared = -self.bits_to_zero()  # the foreseen zeros are proved
        if losses.are_the_same(bra, ket):
            return replace(plan, lost_bits=spared)
        scalar_factors = costs.heights(model) + 4 * costs.bracket(model) * n * distinct_sites
        return replace(
            plan, operations=plan.operations + scalar_factors, loss=losses.OF_DETERMINANTS, lost_bits=spared
        )

    @method("(ff6) reduced to a bordered Gaudin determinant, which has a low rank on a long chain")
    def determinant(self) -> Plan:
        return self.by_formula("bordered")

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        return self.by_contraction(lambda: self.at_sites(self.of_lattice))

    @method(
        "(ff5), (ff6), (ff-sigmaz) as printed; not at their 0/0 points",
        for_checking=True,
        singular=PRINTED_POLE,
    )
    def rank_one(self) -> Plan:
        return self.by_formula("rank_one")

    @method("(ff4) with no short cut: at its 0/0 points, a mean over a circle", for_checking=True)
    def circle(self) -> Plan:
        return self.by_formula("circle")

    @method(BY_INTERPOLATION, for_checking=True)
    def interpolation(self) -> Plan:
        return self.by_formula("interpolated")
