"""The generating function, height probabilities and the two-point function."""

from abc import abstractmethod
from typing import Any

from flint import acb

from ...bethe.eigenstate import Eigenstate
from ...bethe.spectrum import search_seconds
from ...errors import InvalidInput
from ...formulas import contour_poles, contour_roots, form_factor_sum, generating, residues
from ...formulas.generating import AtTwist, Window
from ...lattice import correlations
from .. import costs, kinds, losses
from ..declaration import Plan, method
from ..families import BY_CONTRACTION, GROUND, PINCHED, Average

WINDOW = kinds.up_to_sites(0, "the sites are 1 … m")


def _coefficients(at_twist: AtTwist, state: Eigenstate, window: Window) -> list[acb]:
    return generating.checked_to_sum_to_one(generating.by_interpolation(at_twist, state, window))


class _Correlation(Average):
    routes = (("residues", "lattice"), ("form_factors", "lattice"), ("residues", "contour_poles"))
    cancels = parallel = True

    @abstractmethod
    def window(self) -> Window: ...

    @abstractmethod
    def on_the_lattice(self) -> Any: ...

    @abstractmethod
    def from_generating_function(self, at_twist: AtTwist) -> Any: ...

    @abstractmethod
    def by_residues(self) -> Any: ...

    def twists(self) -> int:
        """At how many κ the generating function is needed."""
        return len(generating.down_counts(self.model.sites, self.state.n, len(self.window())))

    def _pole_order(self) -> int:
        """How many ξ of the window coincide. The first 64 tell enough: longer windows are out of reach."""
        window = self.window()
        return max(
            (len(contour_poles.same_pole(self.model, site, window)) for site in window[:64]), default=1
        )

    def _over_a_spectrum(self, at_twist: AtTwist, each: float, loss: losses.Loss) -> Plan:
        model, n, twists = self.model, self.state.n, self.twists()
        operations, search = twists * costs.dimension(model, n) * each, twists * search_seconds(model, n)
        return Plan(
            lambda: self.from_generating_function(at_twist), operations, loss=loss, fixed_seconds=search
        )

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        return self.by_contraction(self.on_the_lattice)

    @method("(sum-Q) over a twisted spectrum that is proved complete", singular=PINCHED)
    def form_factors(self) -> Plan:
        each = 4 * (costs.determinant(self.model, self.state.n) + costs.heights(self.model))
        return self._over_a_spectrum(form_factor_sum.generating_function, each, losses.OF_DETERMINANTS)

    @method("(master-eq): quadrature around the twisted Bethe roots", singular=PINCHED)
    def contour_roots(self) -> Plan:
        nodes = costs.power(contour_roots.NODES, self.state.n) + 6
        each = nodes * costs.master_integrand(self.state, len(self.window()))
        return self._over_a_spectrum(contour_roots.generating_function, each, losses.OF_LARGE_TERMS)

    @method("the second master equation: quadrature around the ξ and the roots", singular=PINCHED)
    def contour_poles(self) -> Plan:
        n, m, order = self.state.n, len(self.window()), self._pole_order()
        self.require_transfer_matrices(self.window()[:64])
        tori = (
            costs.binomial(n, k) * (1 if order == m else costs.binomial(m, k)) for k in range(min(m, n) + 1)
        )
        nodes = sum(
            size * (costs.power(2, n - k) * costs.power(order + 1, k) + 4) for k, size in enumerate(tori)
        )
        return Plan(
            lambda: self.from_generating_function(contour_poles.generating_function),
            self.twists()
            * self.model.cycle()
            * nodes
            * costs.master_integrand(self.state, m)
            * (1 + order)
            / 2,
            loss=losses.OF_LARGE_TERMS,
        )

    @method("transfer matrices acting on the state; polynomial in N")
    def residues(self) -> Plan:
        model, n, window, L = self.model, self.state.n, self.window(), self.model.cycle()
        m, terms = len(window), costs.binomial(n + len(window), n)
        operations = costs.residues(model, n, m, m - len({model.xi[site - 1] for site in window}))
        if operations < 1e11 and self._pole_order() > 1:  # past that cost the request is refused anyway
            self.require_transfer_matrices(window)
        stored = (12 + 5 * L) * n * n + 2 * L * (L + m * terms)
        return Plan(self.by_residues, operations, stored, losses.OF_LARGE_TERMS)


class _OfFirstSites(_Correlation):
    m = WINDOW

    def window(self) -> Window:
        return tuple(range(1, self.m + 1))


class GeneratingFunction(_OfFirstSites, name="generating_function"):
    """⟨Π_{j≤m} (E++ + κ E--)⟩ of (generating), normalised; any κ"""

    kappa = kinds.number("the argument κ of the generating function")
    example = GROUND | {"m": 2, "kappa": "0.5"}

    def twists(self) -> int:
        return super().twists() if self.kappa.is_zero or self.kappa.real**2 + self.kappa.imag**2 == 1 else 1

    def on_the_lattice(self) -> acb:
        return generating.polynomial_value(
            correlations.height_probabilities(self.state, self.window()), self.kappa
        )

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
        return _coefficients(at_twist, self.state, self.window())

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
        return super().twists() * min(3, len(self.window()) - 1)

    def on_the_lattice(self) -> acb:
        return correlations.two_point(self.state, *self.sites)

    def from_generating_function(self, at_twist: AtTwist) -> acb:
        return generating.two_point(lambda *part: _coefficients(at_twist, *part), self.state, self.window())

    def by_residues(self) -> acb:
        return residues.two_point(self.state, self.window())
