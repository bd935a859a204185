"""Bethe roots, and the quantities that are one determinant."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from flint import acb, arb

from ...bethe.eigenstate import Eigenstate
from ...bethe.interval_newton import interval_newton
from ...errors import InvalidInput
from ...formulas import apparent_poles, eigenvalue, norm
from ...formulas.form_factor import Form, form_factors
from ...formulas.scalar_product import scalar_product
from ...lattice import observables
from ...lattice.observables import DIAGONAL_OPERATORS
from .. import determinant_costs, eigenvalue_costs, guesses, kinds, lattice_costs, scales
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


class BetheRoots(OfEigenstate, name="bethe_roots"):
    """the roots of an eigenstate; the JSON answer also has its `certificate`"""

    routes = (("krawczyk", "interval_newton"),)
    example = GROUND
    returns = "Row"
    has_no_determinant = True

    def entries(self) -> float:
        return self.state.n

    def extras(self) -> dict[str, Any]:
        return {"certificate": self.state.certificate()} if self.state.is_exact else {}

    @method("Krawczyk's test on (Bethe-twist); for a long chain's ground state, a form of it with no matrix")
    def krawczyk(self) -> Plan:
        return Plan(self.state.balls)

    @method("an interval Newton step on (Y-kappa)", for_checking=True)
    def interval_newton(self) -> Plan:
        return determinant_costs.of_interval_newton(partial(interval_newton, self.state), self.state)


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
        return apparent_poles.of_eigenvalue(self.state, self.u)

    @method("(tau), (tau-kappa)")
    def formula(self) -> Plan:
        compute = partial(eigenvalue.eigenvalue, self.state, self.u, self.derivative)
        return eigenvalue_costs.of_formula(compute, self.state, self.derivative)

    @method("the transfer matrix applied to the Bethe vector", for_checking=True)
    def lattice(self) -> Plan:
        state = self.state
        for h in (-1, 1):
            self.require_heights_of_vector(state.n, h)
        compute = partial(observables.eigenvalue, state, state.kappa, self.u, self.derivative)
        return eigenvalue_costs.of_lattice(compute, state, self.derivative)

    @method("elliptic interpolation from N other points, which holds only on shell", for_checking=True)
    def interpolation(self) -> Plan:
        if not self.model.periods.L:
            raise InvalidInput("the method `interpolation` needs a cyclic model")
        compute = partial(eigenvalue.by_interpolation, self.state, self.u, self.derivative)
        return eigenvalue_costs.of_interpolation(compute, self.model, self.derivative)


class Norm(OfChain, name="norm"):
    """the pairing of a state with its own dual: bilinear, so complex in general"""

    state = kinds.state("the state")
    routes = (("gaudin", "lattice"), ("gaudin", "jacobian"))
    example = GROUND

    def scale(self) -> arb:
        return scales.of_norm(self.state)

    def of_norm(self, norm: acb) -> acb:
        """The value, given the norm."""
        return norm

    @method("(gaudin); for a long chain's ground state, through the low rank of its kernel")
    def gaudin(self) -> Plan:
        state = kinds.on_shell(self.state, "state")
        return determinant_costs.of_gaudin(lambda: self.of_norm(norm.gaudin(state)), state)

    @method("(norm-kappa)")
    def jacobian(self) -> Plan:
        state = kinds.on_shell(self.state, "state")
        return determinant_costs.of_jacobian(lambda: self.of_norm(norm.jacobian(state)), state)

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        state = self.state
        state.require_cyclic()
        return lattice_costs.of_pairing(
            lambda: self.of_norm(observables.scalar_product(state, state)), state, state
        )


class _OneDeterminant(MatrixElement):
    def apparent_poles(self) -> list[acb]:
        return apparent_poles.of_determinant(self.bra, self.ket)


class ScalarProduct(_OneDeterminant, name="scalar_product"):
    """⟨bra|ket⟩: bilinear, with the factor 1/L"""

    routes = (("determinant", "lattice"),)
    example = GROUND_AND_FREE

    def bits_to_zero(self) -> float:
        return guesses.bits_to_zero_of_scalar_product(self.bra, self.ket)

    @method("(scal-prod), (sc-kappa); its limits in closed form, and its zeros by orthogonality")
    def determinant(self) -> Plan:
        compute = partial(scalar_product, self.eigenstate_bra(), self.ket, short_cuts=True)
        return determinant_costs.of_scalar_product(compute, self.bra, self.ket)

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        compute = partial(observables.scalar_product, self.bra, self.ket)
        return lattice_costs.of_pairing(compute, self.bra, self.ket)

    @method("(scal-prod) with no short cut: at its 0/0 points, a mean over a circle", for_checking=True)
    def circle(self) -> Plan:
        compute = partial(scalar_product, self.eigenstate_bra(), self.ket, short_cuts=False)
        return determinant_costs.of_scalar_product_by_circle(compute, self.bra, self.ket)


class FormFactor(AtSites, _OneDeterminant, name="form_factor"):
    """⟨bra|operator at site|ket⟩, not normalised"""

    routes = (("determinant", "lattice"), ("determinant", "rank_one"))
    example = TWO_GROUND_STATES | {"operator": "sigma_z", "site": 3}

    def bits_to_zero(self) -> float:
        return guesses.bits_to_zero_of_form_factor(self.bra, self.ket, self.operator)

    def of_formula(self, bra: Eigenstate, ket: Eigenstate, sites: Sequence[int], form: Form) -> list[acb]:
        return form_factors(bra, ket, DIAGONAL_OPERATORS[self.operator], sites, form)

    def of_lattice(self, sites: Sequence[int]) -> list[acb]:
        return observables.form_factors(self.bra, self.ket, self.operator, sites)

    def by_formula(self, form: Form) -> Plan:
        bra, ket = self.eigenstates()
        compute = partial(self.at_sites, lambda sites: self.of_formula(bra, ket, sites, form))
        return determinant_costs.of_form_factors(
            compute, bra, ket, form, sites=self.entries(), bits_to_zero=self.bits_to_zero()
        )

    @method("(ff6) reduced to a bordered Gaudin determinant, which has a low rank on a long chain")
    def determinant(self) -> Plan:
        return self.by_formula("bordered")

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        return lattice_costs.of_pairing(partial(self.at_sites, self.of_lattice), self.bra, self.ket)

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
