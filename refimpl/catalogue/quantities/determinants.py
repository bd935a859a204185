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
from ..declaration import Plan, Subject, method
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
    """the Bethe roots of an eigenstate

    The n roots keep the order and the representatives of your guess. The JSON answer also has the state's
    `certificate`.
    """

    subject = Subject.EIGENSTATES
    latex = (
        r"\prod_{l≠j} \frac{[v_l-v_j+1]}{[v_l-v_j]} = ε κ ω^{-2} d(v_j) \prod_{l≠j} "
        r"\frac{[v_j-v_l+1]}{[v_j-v_l]}",
        r"d(u) = \prod_{k=1}^N [u-ξ_k] / [u-ξ_k+1], \quad ε = (-1)^{rℵ}, \quad N = 2n + ℵL",
    )
    routes = (("krawczyk", "interval_newton"),)
    example = GROUND
    returns = "Row"
    has_no_determinant = True
    example_shows = "-0.5-0.2832336711j"

    def entries(self) -> float:
        return self.state.n

    def extras(self) -> dict[str, Any]:
        return {"certificate": self.state.certificate()} if self.state.is_exact else {}

    @method("Krawczyk's test on (6.3); for a long chain's ground state, a form of it with no matrix")
    def krawczyk(self) -> Plan:
        return Plan(self.state.balls)

    @method("an interval Newton step on (6.9)", for_checking=True)
    def interval_newton(self) -> Plan:
        return determinant_costs.of_interval_newton(partial(interval_newton, self.state), self.state)


class Eigenvalue(OfEigenstate, name="eigenvalue"):
    """the eigenvalue of the (twisted) transfer matrix at u, or a u-derivative of it

    The roots v, the function d and the sign ε are those of `bethe_roots`.
    """

    subject = Subject.EIGENSTATES
    latex = (
        r"Λ(u) = ω \prod_l \frac{[v_l-u+1]}{[v_l-u]} + ε κ ω^{-1} d(u) \prod_l \frac{[u-v_l+1]}{[u-v_l]}",
    )
    u = kinds.SPECTRAL
    derivative = replace(kinds.DERIVATIVE, added_later=True)
    routes = (("formula", "lattice"), ("formula", "interpolation"))
    example = GROUND | {"u": "-1/2"}
    has_no_determinant = True
    example_shows = "19.79945802"

    def check(self) -> None:
        self.model.require_regular_argument(self.u, "u")

    def apparent_poles(self) -> list[acb]:
        return apparent_poles.of_eigenvalue(self.state, self.u)

    @method("(2.17), (6.4)")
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
    """the pairing of a state with its own dual: bilinear, so complex in general

    The vectors are those of `bethe_vector`, and nothing is conjugated. On a long chain it can leave the range
    of doubles; `log_norm` does not.
    """

    subject = Subject.EIGENSTATES
    latex = (r"⟨v|v⟩ = \frac{1}{L} \sum_{h=0}^{L-1} ⟨v|(s_0+h) · |v⟩(s_0+h)",)
    state = kinds.state("the state")
    routes = (("gaudin", "lattice"), ("gaudin", "jacobian"))
    example = GROUND
    has_norms = True
    example_shows = "231.9004714"

    def scale(self) -> arb:
        return scales.of_norm(self.state)

    def of_norm(self, norm: acb) -> acb:
        """The value, given the norm."""
        return norm

    @method("(3.20); for a long chain's ground state, through the low rank of its kernel")
    def gaudin(self) -> Plan:
        state = kinds.on_shell(self.state, "state")
        return determinant_costs.of_gaudin(lambda: self.of_norm(norm.gaudin(state)), state)

    @method("(6.10)")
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
    """⟨bra|ket⟩: bilinear, with the factor 1/L

    The bra u and the ket v are the vectors of `bethe_vector`, and nothing is conjugated. It is one
    determinant if the bra is an eigenstate.
    """

    subject = Subject.MATRIX_ELEMENTS
    latex = (r"⟨u|v⟩ = \frac{1}{L} \sum_{h=0}^{L-1} ⟨u|(s_0+h) · |v⟩(s_0+h)",)
    routes = (("determinant", "lattice"),)
    example = GROUND_AND_FREE
    example_shows = "1.220099221+4.629263937j"

    def bits_to_zero(self) -> float:
        return guesses.bits_to_zero_of_scalar_product(self.bra, self.ket)

    @method("(3.18), (6.7); its limits in closed form, and its zeros by orthogonality")
    def determinant(self) -> Plan:
        compute = partial(scalar_product, self.eigenstate_bra(), self.ket, short_cuts=True)
        return determinant_costs.of_scalar_product(compute, self.bra, self.ket)

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        compute = partial(observables.scalar_product, self.bra, self.ket)
        return lattice_costs.of_pairing(compute, self.bra, self.ket)

    @method("(3.18) with no short cut: at its 0/0 points, a mean over a circle", for_checking=True)
    def circle(self) -> Plan:
        compute = partial(scalar_product, self.eigenstate_bra(), self.ket, short_cuts=False)
        return determinant_costs.of_scalar_product_by_circle(compute, self.bra, self.ket)


class FormFactor(AtSites, _OneDeterminant, name="form_factor"):
    """⟨bra|operator at site|ket⟩, not normalised

    The operator O acts at the site m, between the bra u and the ket v of `bethe_vector`. `E++` and `E--`
    project on an up and a down spin, and `sigma_z` is their difference. `expectation` and `transition_weight`
    do not depend on how the states are scaled.
    """

    subject = Subject.MATRIX_ELEMENTS
    latex = (r"⟨u|O_m|v⟩ = \frac{1}{L} \sum_{h=0}^{L-1} ⟨u|(s_0+h) · O_m |v⟩(s_0+h)",)
    routes = (("determinant", "lattice"), ("determinant", "rank_one"))
    example = TWO_GROUND_STATES | {"operator": "sigma_z", "site": 3}
    example_shows = "211.6492586+187.2367902j"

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

    @method("(5.8) reduced to a bordered Gaudin determinant, which has a low rank on a long chain")
    def determinant(self) -> Plan:
        return self.by_formula("bordered")

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        return lattice_costs.of_pairing(partial(self.at_sites, self.of_lattice), self.bra, self.ket)

    @method(
        "(5.6), (5.8), (5.9) as printed; not at their 0/0 points",
        for_checking=True,
        singular=PRINTED_POLE,
    )
    def rank_one(self) -> Plan:
        return self.by_formula("rank_one")

    @method("(5.5) with no short cut: at its 0/0 points, a mean over a circle", for_checking=True)
    def circle(self) -> Plan:
        return self.by_formula("circle")

    @method(BY_INTERPOLATION, for_checking=True)
    def interpolation(self) -> Plan:
        return self.by_formula("interpolated")
