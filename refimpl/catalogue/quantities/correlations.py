"""The generating function, height probabilities and the two-point function."""

from abc import abstractmethod
from functools import partial

from flint import acb

from ...errors import InvalidInput
from ...formulas import contour_poles, contour_roots, derived, form_factor_sum, generating, residues
from ...formulas.generating import AtTwist, Window
from ...lattice import correlations
from .. import correlation_costs, kinds, lattice_costs
from ..declaration import Plan, Subject, Value, method
from ..families import BY_CONTRACTION, GROUND, PINCHED, Average

WINDOW = kinds.up_to_sites(0, "how many sites the operator covers, from site 1 on")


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

    @method("(6.11) over a twisted spectrum that is proved complete", singular=PINCHED)
    def form_factors(self) -> Plan:
        compute = partial(self.from_generating_function, form_factor_sum.generating_function)
        return correlation_costs.of_form_factor_sum(compute, self.state, self.twists())

    @method("(6.12): quadrature around the twisted Bethe roots", singular=PINCHED)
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
    """the generating function of the height difference across the first m sites

    This is (6.2), in the eigenstate u. It is a polynomial in κ, and any κ is allowed.
    """

    subject = Subject.CORRELATIONS
    latex = (r"⟨Q^κ⟩ = ⟨u| \prod_{j=1}^m (E^{++}_j + κ E^{--}_j) |u⟩ / ⟨u|u⟩",)
    kappa = kinds.number("the argument κ of the generating function")
    example = GROUND | {"m": 2, "kappa": "0.5"}
    example_shows = "0.5134382521+0.02396044658j"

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
    """the weights p_0 … p_m of the height differences across the first m sites

    They are the coefficients of `generating_function`. Entry k is the weight of k down spins, that is of the
    height difference m − 2k, not reduced mod L. They sum to 1, and are complex in general.
    """

    subject = Subject.CORRELATIONS
    latex = (r"⟨Q^κ⟩ = \sum_{k=0}^m p_k κ^k",)
    example = GROUND | {"m": 1}
    returns = "Row"
    example_shows = "0.5"

    def on_the_lattice(self) -> list[acb]:
        return generating.checked_to_sum_to_one(correlations.height_probabilities(self.state, self.window()))

    def from_generating_function(self, at_twist: AtTwist) -> list[acb]:
        return derived.height_probabilities(at_twist, self.state, self.window())

    def by_residues(self) -> list[acb]:
        return residues.height_probabilities(self.state, self.window())


class TwoPoint(_Correlation, name="two_point"):
    """⟨σ^z_i σ^z_j⟩, normalised

    The pairing of the eigenstate u with its dual is bilinear, so the value is complex in general.
    """

    subject = Subject.CORRELATIONS
    latex = (r"⟨u| σ^z_i σ^z_j |u⟩ / ⟨u|u⟩",)
    sites = kinds.site_list("the pair of sites [i, j], counted from 1")
    example = GROUND | {"sites": [1, 2]}
    example_shows = "-0.7849879657+0.3833671452j"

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
