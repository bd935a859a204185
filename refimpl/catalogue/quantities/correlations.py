"""The generating function, height probabilities and the two-point function."""

from abc import abstractmethod
from functools import partial

from flint import acb

from ...errors import InvalidInput
from ...formulas import contour_poles, contour_roots, derived, form_factor_sum, generating, residues
from ...formulas.generating import AtTwist, Window
from ...lattice import correlations
from .. import correlation_costs, kinds, lattice_costs
from ..declaration import Plan, Value, method
from ..families import BY_CONTRACTION, GROUND, PINCHED, Average

WINDOW = kinds.up_to_sites(0, "the sites are 1 … m")


class _Correlation(Average):
    routes = (("residues", "lattice"), ("form_factors", "lattice"), ("residues", "contour_poles"))
    cancels = True
    parallel = True

    @abstractmethod
    def window(self) -> Window:
        """The sites whose operators it holds."""

    @abstractmethod
    def on_the_lattice(self) -> Value: ...

    @abstractmethod
    def from_generating_function(self, at_twist: AtTwist) -> Value: ...

    @abstractmethod
    def by_residues(self) -> Value: ...

    def twists(self) -> int:
        """For the price: at how many κ the generating function is needed."""
        return correlation_costs.twists_for_coefficients(self.state, self.window())

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        return lattice_costs.of_pairing(self.on_the_lattice, self.state, self.state)

    @method("(sum-Q) over a twisted spectrum that is proved complete", singular=PINCHED)
    def form_factors(self) -> Plan:
        compute = partial(self.from_generating_function, form_factor_sum.generating_function)
        return correlation_costs.of_form_factor_sum(compute, self.state, self.twists())

    @method("(master-eq): quadrature around the twisted Bethe roots", singular=PINCHED)
    def contour_roots(self) -> Plan:
        compute = partial(self.from_generating_function, contour_roots.generating_function)
        return correlation_costs.of_contour_roots(compute, self.state, self.window(), self.twists())

    @method("the second master equation: quadrature around the ξ and the roots", singular=PINCHED)
    def contour_poles(self) -> Plan:
        self.require_transfer_matrices(self.window()[: correlation_costs.SITES_LOOKED_AT])
        compute = partial(self.from_generating_function, contour_poles.generating_function)
        return correlation_costs.of_contour_poles(compute, self.state, self.window(), self.twists())

    @method("transfer matrices acting on the state; polynomial in N")
    def residues(self) -> Plan:
        window = self.window()
        plan = correlation_costs.of_residues(self.by_residues, self.state, window)
        if not correlation_costs.is_hopeless(plan) and correlation_costs.pole_order(self.model, window) > 1:
            self.require_transfer_matrices(window)
        return plan


class _OfFirstSites(_Correlation):
    m = WINDOW

    def window(self) -> Window:
        return tuple(range(1, self.m + 1))


class GeneratingFunction(_OfFirstSites, name="generating_function"):
    """⟨Π_{j≤m} (E++ + κ E--)⟩ of (generating), normalised; any κ"""

    kappa = kinds.number("the argument κ of the generating function")
    example = GROUND | {"m": 2, "kappa": "0.5"}

    def twists(self) -> int:
        return correlation_costs.twists_for_value(self.state, self.window(), self.kappa)

    def on_the_lattice(self) -> acb:
        coefficients = correlations.height_probabilities(self.state, self.window())
        return generating.polynomial_value(coefficients, self.kappa)

    def from_generating_function(self, at_twist: AtTwist) -> acb:
        return generating.at_any_twist(at_twist, self.state, self.window(), self.kappa)

    def by_residues(self) -> acb:
        return residues.generating_function(self.state, self.window(), self.kappa)


class HeightProbabilities(_OfFirstSites, name="height_probabilities"):
    """the coefficients of κ^0 … κ^m: entry k is the weight of the height difference m − 2k"""

    example = GROUND | {"m": 1}
    returns = "Row"

    def on_the_lattice(self) -> list[acb]:
        return generating.checked_to_sum_to_one(correlations.height_probabilities(self.state, self.window()))

    def from_generating_function(self, at_twist: AtTwist) -> list[acb]:
        return derived.height_probabilities(at_twist, self.state, self.window())

    def by_residues(self) -> list[acb]:
        return residues.height_probabilities(self.state, self.window())


class TwoPoint(_Correlation, name="two_point"):
    """⟨σ^z_i σ^z_j⟩, normalised"""

    sites = kinds.site_list("the pair [i, j]")
    example = GROUND | {"sites": [1, 2]}

    def check(self) -> None:
        if len(self.sites) != 2:
            raise InvalidInput(f"`sites` must be a pair [i, j], got {len(self.sites)} entries")
        super().check()

    def window(self) -> Window:
        return generating.window_between(self.model.sites, *self.sites)

    def twists(self) -> int:
        return correlation_costs.twists_for_two_point(self.state, self.window())

    def on_the_lattice(self) -> acb:
        return correlations.two_point(self.state, *self.sites)

    def from_generating_function(self, at_twist: AtTwist) -> acb:
        return derived.two_point(at_twist, self.state, self.window())

    def by_residues(self) -> acb:
        return residues.two_point(self.state, self.window())
