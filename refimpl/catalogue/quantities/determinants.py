"""Bethe roots, and the quantities that are one determinant."""

from collections.abc import Callable, Sequence
from typing import Any

from flint import acb, arb

from ...balls.linear import total
from ...bethe.eigenstate import Eigenstate
from ...bethe.interval_newton import interval_newton
from ...elliptic.bracket import bracket_for
from ...errors import InvalidInput
from ...formulas import eigenvalue, norm
from ...formulas.form_factor import form_factors
from ...formulas.scalar_product import scalar_product
from ...lattice import observables
from ...lattice.observables import DIAGONAL_OPERATORS
from .. import costs, kinds, losses
from ..declaration import Plan, method
from ..families import (
    BY_CONTRACTION,
    GROUND,
    GROUND_AND_FREE,
    PRINTED_POLE,
    TWO_GROUND_STATES,
    MatrixElement,
    OfChain,
    OfEigenstate,
)
from ..state_forms import twist_of


class BetheRoots(OfEigenstate, name="bethe_roots"):
    """the roots of an eigenstate; the JSON answer also has its `certificate`"""

    routes = (("krawczyk", "interval_newton"),)
    example = GROUND
    returns = "Row"

    def entries(self) -> float:
        return self.state.n

    def extras(self) -> dict[str, Any]:
        return {"certificate": self.state.certificate()} if self.state.is_exact else {}

    @method("Krawczyk's test on (Bethe-twist)")
    def krawczyk(self) -> Plan:
        return Plan(self.state.balls)

    @method("an interval Newton step on (Y-kappa)", for_checking=True)
    def interval_newton(self) -> Plan:
        n = self.state.n
        return Plan(lambda: interval_newton(self.state), 2 * costs.determinant(self.model, n), 14 * n * n)


class Eigenvalue(OfEigenstate, name="eigenvalue"):
    """the eigenvalue of the (twisted) transfer matrix at u"""

    u = kinds.SPECTRAL
    routes = (("formula", "lattice"), ("formula", "interpolation"))
    example = GROUND | {"u": "-1/2"}

    def check(self) -> None:
        self.model.require_regular_argument(self.u, "u")

    def apparent_poles(self) -> list[acb]:
        bracket = bracket_for(self.model.periods)
        return [bracket(root - self.u.ball()) / bracket.slope for root in self.state.balls()]

    @method("(tau), (tau-kappa)")
    def formula(self) -> Plan:
        return Plan(lambda: eigenvalue.eigenvalue(self.state, self.u))

    @method("the transfer matrix applied to the Bethe vector", for_checking=True)
    def lattice(self) -> Plan:
        state = self.state
        for h in (-1, 1):
            self.require_heights_of_vector(state.n, h)
        return self.contraction(
            lambda: observables.eigenvalue(state, state.kappa, self.u), 4 * costs.vector(self.model, state.n)
        )

    @method("elliptic interpolation from N other points, which holds only on shell", for_checking=True)
    def interpolation(self) -> Plan:
        if not self.model.periods.L:
            raise InvalidInput("the method `interpolation` needs a cyclic model")
        size, loss = self.model.sites**2, losses.Loss(per_thinness=1)
        return Plan(
            lambda: eigenvalue.by_interpolation(self.state, self.u), 3 * costs.bracket() * size, size, loss
        )


class Norm(OfChain, name="norm"):
    """the pairing of a state with its own dual: bilinear, so complex in general"""

    state = kinds.state("the state")
    routes = (("gaudin", "lattice"), ("gaudin", "jacobian"))
    example = GROUND

    def scale(self) -> arb:
        return abs(norm.gaudin(self.state)) if isinstance(self.state, Eigenstate) else arb(1)

    @method("(gaudin)")
    def gaudin(self) -> Plan:
        state = kinds.on_shell(self.state, "state")
        return Plan(lambda: norm.gaudin(state), costs.determinant(self.model, state.n, 3))

    @method("(norm-kappa)")
    def jacobian(self) -> Plan:
        state = kinds.on_shell(self.state, "state")
        return Plan(lambda: norm.jacobian(state), costs.determinant(self.model, state.n, 6), 10 * state.n**2)

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        state = self.state
        state.require_cyclic()
        operations = costs.pairing(state, state)
        return self.contraction(
            lambda: observables.scalar_product(state, state), operations, self.model.cycle()
        )


class _OneDeterminant(MatrixElement):
    def apparent_poles(self) -> list[acb]:
        bracket, u, v = bracket_for(self.model.periods), self.bra.balls(), self.ket.balls()
        rows = [*bracket.table(u, v), [bracket(total(v) - total(u))]]
        return [entry / bracket.slope for row in rows for entry in row]


class ScalarProduct(_OneDeterminant, name="scalar_product"):
    """⟨bra|ket⟩: bilinear, with the factor 1/L"""

    routes = (("determinant", "lattice"),)
    example = GROUND_AND_FREE

    def bits_to_zero(self) -> float:
        return losses.are_orthogonal(self.bra, self.ket) * losses.bits_to_zero(self.bra, self.ket)

    @method("(scal-prod), (sc-kappa)")
    def determinant(self) -> Plan:
        return self.by_determinants(lambda bra: scalar_product(bra, self.ket), costs.heights(self.model))

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        return self.by_contraction(lambda: observables.scalar_product(self.bra, self.ket))


class FormFactor(_OneDeterminant, name="form_factor"):
    """⟨bra|operator at site|ket⟩, not normalised"""

    operator = kinds.choice("the local operator", DIAGONAL_OPERATORS)
    site = kinds.SITES
    routes = (("determinant", "lattice"), ("determinant", "rank_one"))
    example = TWO_GROUND_STATES | {"operator": "sigma_z", "site": 3}

    def bits_to_zero(self) -> float:
        bra, ket = self.bra, self.ket
        traceless = self.operator == "sigma_z" and self.model.sites == 2 * bra.n
        vanishes = losses.share_momentum(bra, ket) and (traceless or not losses.are_the_same(bra, ket))
        return vanishes * losses.bits_to_zero(bra, ket)

    def entries(self) -> int:
        return len(self.site) if isinstance(self.site, tuple) else 1

    def _at_sites(self, compute: Callable[[Sequence[int]], list[acb]]) -> acb | list[acb]:
        return compute(self.site) if isinstance(self.site, tuple) else compute([self.site])[0]

    def _by_formula(self, rank_one: bool) -> Plan:
        if twist_of(self.bra) is None or twist_of(self.bra) != twist_of(self.ket):
            raise InvalidInput(
                "this method needs two eigenstates with the same kappa; otherwise use `lattice`"
            )
        model, ket, operator = self.model, kinds.on_shell(self.ket, "ket"), DIAGONAL_OPERATORS[self.operator]
        count = (1 + rank_one) * min(self.entries(), len(model.multiplicities))
        return self.by_determinants(
            lambda bra: self._at_sites(lambda at: form_factors(bra, ket, operator, at, rank_one=rank_one)),
            count * costs.heights(model) + (count - 1) * costs.determinant(model, ket.n),
        )

    @method("(ff4) as one determinant")
    def determinant(self) -> Plan:
        return self._by_formula(rank_one=False)

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        return self.by_contraction(
            lambda: self._at_sites(lambda at: observables.form_factors(self.bra, self.ket, self.operator, at))
        )

    @method(
        "(ff5), (ff6), (ff-sigmaz) as printed; not at their 0/0 points",
        for_checking=True,
        singular=PRINTED_POLE,
    )
    def rank_one(self) -> Plan:
        return self._by_formula(rank_one=True)
