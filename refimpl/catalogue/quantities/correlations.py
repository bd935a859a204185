"""The generating function, height probabilities and the two-point function."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from flint import acb

from ..balls.exact import Number, to_list
from ..bethe.eigenstate import Eigenstate
from ..bethe.spectrum import search_seconds
from ..errors import InvalidInput
from ..formulas import contour_poles, contour_roots, form_factor_sum, generating, residues
from ..formulas.generating import AtTwist, Window
from ..lattice import correlations
from . import costs, losses
from . import field_kinds as fields
from .declaration import Field, Inputs, Method, Quantity
from .determinants import BY_CONTRACTION, GROUND
from .operators import Contraction, require_transfer_matrices
from .spectrum import dimension

WINDOW = Field("m", "integer", lambda v, a: fields.bounded(v, "m", 0, a.model.sites), "the sites are 1 … m")
PINCHED = "a contour is pinched, or z is at a pole of the integrand; change kappa, z or the method"
GENERATING_TWIST = fields.number("kappa", "the argument κ of the generating function")


def first_sites(a: Inputs) -> Window:
    return tuple(range(1, a.m + 1))


def integrand_operations(a: Inputs, m: int) -> float:
    """One node. It is evaluated at about three times the working precision."""
    n, model = a.state.n, a.model
    brackets = 14 * n * n + 6 * n * len(model.multiplicities) + 4 * model.cycle() + 2 * n * m
    return 2 * costs.bracket() * brackets + 2 * n**3 + 1000


def _pole_order(a: Inputs, window: Window) -> int:
    """How many ξ of the window coincide. The first 64 tell enough: longer windows are out of reach."""
    return max((len(contour_poles.same_pole(a.model, site, window)) for site in window[:64]), default=1)


def _pole_operations(a: Inputs, window: Window) -> float:
    n, m = a.state.n, len(window)
    order = _pole_order(a, window)
    require_transfer_matrices(a.model, window[:64])
    tori = [costs.binomial(n, k) * (1 if order == m else costs.binomial(m, k)) for k in range(min(m, n) + 1)]
    nodes = sum(
        count * (costs.power(2, n - k) * costs.power(order + 1, k) + 4) for k, count in enumerate(tori)
    )
    return a.model.cycle() * nodes * integrand_operations(a, m) * (1 + order) / 2


def _root_operations(a: Inputs, window: Window) -> float:
    nodes = costs.power(contour_roots.NODES, a.state.n) + 6
    return dimension(a.model, a.state.n) * nodes * integrand_operations(a, len(window))


@dataclass(frozen=True)
class _Route:
    """A way to the generating function at one generic κ."""

    at_twist: AtTwist
    summary: str
    operations: Callable[[Inputs, Window], float]
    needs_spectrum: bool
    loss: losses.Loss = losses.OF_HEIGHT_SUMS

    def method(
        self,
        compute: Callable[[Inputs], object],
        twists: Callable[[Inputs], int],
        window: Callable[[Inputs], Window],
    ) -> Method:
        return Method(
            compute,
            self.summary,
            lambda a: twists(a) * self.operations(a, window(a)),
            fixed_seconds=lambda a: twists(a) * search_seconds(a.model, a.state.n) * self.needs_spectrum,
            singular=PINCHED,
            loss=self.loss,
        )

    def coefficients(self, state: Eigenstate, window: Window) -> list[acb]:
        return generating.checked_to_sum_to_one(generating.by_interpolation(self.at_twist, state, window))


_ROUTES = {
    "form_factors": _Route(
        form_factor_sum.generating_function,
        "(sum-Q) over a twisted spectrum that is proved complete",
        lambda a, _: (
            4
            * dimension(a.model, a.state.n)
            * (costs.determinant(a.model, a.state.n) + costs.heights(a.model))
        ),
        needs_spectrum=True,
        loss=losses.OF_DETERMINANTS,
    ),
    "contour_roots": _Route(
        contour_roots.generating_function,
        "(master-eq): quadrature around the twisted Bethe roots",
        _root_operations,
        needs_spectrum=True,
    ),
    "contour_poles": _Route(
        contour_poles.generating_function,
        "the second master equation: quadrature around the ξ and the roots",
        _pole_operations,
        needs_spectrum=False,
    ),
}


def _methods(
    compute: Callable[[_Route, Inputs], object],
    twists: Callable[[Inputs], int],
    window: Callable[[Inputs], Window],
) -> dict[str, Method]:
    return {name: route.method(partial(compute, route), twists, window) for name, route in _ROUTES.items()}


def _by_lattice(compute: Callable[[Inputs], object]) -> Method:
    return Contraction(compute, BY_CONTRACTION, lambda a: costs.pairing(a.state, a.state))


def _by_residues(compute: Callable[[Inputs], object], window: Callable[[Inputs], Window]) -> Method:
    def operations(a: Inputs) -> float:
        model, n, sites, L = a.model, a.state.n, window(a), a.model.cycle()
        m, points = len(sites), [a.model.xi[site - 1] for site in sites]
        terms = costs.binomial(n + m, m)
        once = terms * (m**3 * L + 2 * L * L + L * costs.bracket() + 8 * m * (m + L) * min(n, 2 * m))
        once += L * (2 * costs.determinant(model, n, 0) + 4 * L * costs.bracket())
        if once < 1e10 and _pole_order(a, sites) > 1:  # past that cost the request is refused anyway
            require_transfer_matrices(model, sites)
        return once * (1 + 4 * (m - len(set(points))) ** 1.5 + 10 * (len(set(points)) < m))

    def stored(a: Inputs) -> float:
        L, m = a.model.cycle(), len(window(a))
        return costs.matrices(a, 12 + 5 * L) + 2 * L * (L + m * costs.binomial(a.state.n + m, m))

    summary = "transfer matrices acting on the state; polynomial in N"
    return Method(compute, summary, operations, loss=losses.OF_HEIGHT_SUMS, stored=stored)


def _unknowns(a: Inputs, m: int) -> int:
    return len(generating.down_counts(a.model.sites, a.state.n, m))


def _twists_for_one_value(a: Inputs) -> int:
    kappa: Number = a.kappa
    return _unknowns(a, a.m) if kappa.is_zero or kappa.real**2 + kappa.imag**2 == 1 else 1


def check_cyclic(a: Inputs) -> None:
    a.state.require_cyclic()


_PAIRS = (("residues", "lattice"), ("form_factors", "lattice"), ("residues", "contour_poles"))

GENERATING_FUNCTION = Quantity(
    "generating_function",
    "⟨Π_{j≤m} (E++ + κ E--)⟩ of (generating), normalised; any κ",
    (fields.CHAIN, fields.eigenstate(), WINDOW, GENERATING_TWIST),
    {
        "lattice": _by_lattice(
            lambda a: generating.polynomial_value(
                correlations.height_probabilities(a.state, first_sites(a)), a.kappa
            )
        ),
        **_methods(
            lambda route, a: generating.at_any_twist(route.at_twist, a.state, first_sites(a), a.kappa),
            _twists_for_one_value,
            first_sites,
        ),
        "residues": _by_residues(
            lambda a: residues.generating_function(a.state, first_sites(a), a.kappa), first_sites
        ),
    },
    routes=_PAIRS,
    example=GROUND | {"m": 2, "kappa": "0.5"},
    check=check_cyclic,
    cancels=True,
)

HEIGHT_PROBABILITIES = Quantity(
    "height_probabilities",
    "the coefficients of κ^0 … κ^m: entry k is the weight of the height difference m − 2k",
    (fields.CHAIN, fields.eigenstate(), WINDOW),
    {
        "lattice": _by_lattice(
            lambda a: generating.checked_to_sum_to_one(
                correlations.height_probabilities(a.state, first_sites(a))
            )
        ),
        **_methods(
            lambda route, a: route.coefficients(a.state, first_sites(a)),
            lambda a: _unknowns(a, a.m),
            first_sites,
        ),
        "residues": _by_residues(
            lambda a: residues.height_probabilities(a.state, first_sites(a)), first_sites
        ),
    },
    routes=_PAIRS,
    example=GROUND | {"m": 1},
    check=check_cyclic,
    cancels=True,
)


def _read_pair(value: object, a: Inputs) -> tuple[int, ...]:
    sites = tuple(fields.read_site(site, a, "sites") for site in to_list(value, "sites"))
    if len(sites) != 2:
        raise InvalidInput(f"`sites` must be a pair [i, j], got {len(sites)} entries")
    return sites


def _between(a: Inputs) -> Window:
    return generating.window_between(a.model.sites, *a.sites)


TWO_POINT = Quantity(
    "two_point",
    "⟨σ^z_i σ^z_j⟩, normalised",
    (fields.CHAIN, fields.eigenstate(), Field("sites", "integers", _read_pair, "the pair [i, j]")),
    {
        "lattice": _by_lattice(lambda a: correlations.two_point(a.state, *a.sites)),
        **_methods(
            lambda route, a: generating.two_point(route.coefficients, a.state, _between(a)),
            lambda a: _unknowns(a, len(_between(a))) * min(3, len(_between(a)) - 1),
            _between,
        ),
        "residues": _by_residues(lambda a: residues.two_point(a.state, _between(a)), _between),
    },
    routes=_PAIRS,
    example=GROUND | {"sites": [1, 2]},
    check=check_cyclic,
    cancels=True,
)

QUANTITIES = (GENERATING_FUNCTION, HEIGHT_PROBABILITIES, TWO_POINT)
