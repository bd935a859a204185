"""The pieces of the master equation, for those who test a quadrature of their own."""

import re
from functools import partial
from string import digits

from flint import acb

from ..balls.exact import to_list
from ..balls.linear import product
from ..bethe.eigenstate import read_twist
from ..bethe.equations import Equations
from ..errors import InvalidInput, quoted
from ..formulas import contour_roots, form_factor_sum
from ..formulas.contour_poles import Centre, PoleTorus
from ..formulas.master_integrand import Integrand
from ..lattice import observables
from ..model.state import Omega
from . import costs, losses
from . import field_kinds as fields
from .correlations import PINCHED, WINDOW, check_cyclic, first_sites, integrand_operations
from .declaration import Field, Inputs, Method, Quantity
from .determinants import GROUND
from .operators import Contraction, require_transfer_matrices

_Piece = partial(Method, singular=PINCHED, loss=losses.Loss(1, 0.3), stored=lambda a: costs.matrices(a, 24))

_COMMON = (
    fields.CHAIN,
    fields.eigenstate(),
    WINDOW,
    Field("kappa", "number", lambda value, _: read_twist(value), "κ, not zero"),
    fields.integer("omega", "the label of the ω that the master equation sums over"),
)
_EXAMPLE = GROUND | {"m": 2, "kappa": "0.5", "omega": 1}


def _integrand(a: Inputs, by_frobenius: bool) -> Integrand:
    twisted = Equations(Omega.labelled(a.model, a.state.n, a.omega), a.state.kappa * a.kappa)
    return Integrand(a.state, first_sites(a), twisted, by_frobenius)


def _require_one_for_each_root(a: Inputs, name: str, count: int) -> None:
    check_cyclic(a)
    if not 0 < count == a.state.n:
        raise InvalidInput(f"`{name}` needs one entry for each of the {a.state.n} roots, and at least one")


def _check_points(a: Inputs) -> None:
    _require_one_for_each_root(a, "z", len(a.z))
    for j, z in enumerate(a.z, 1):
        a.model.require_regular_argument(z, f"z_{j}")
        for site in first_sites(a):
            a.model.periods.require_nonzero(z - a.model.xi[site - 1], f"[z_{j} − xi_{site}]")


def _expanded(a: Inputs) -> float:
    return integrand_operations(a, a.m) + 4 * costs.power(3, a.state.n) * a.state.n**2 * costs.bracket()


MASTER_INTEGRAND = Quantity(
    "master_integrand",
    "the corrected integrand F(z) of (master-eq) for one ω, with every constant but 1/n! and (2πi)^-n",
    (*_COMMON, fields.numbers("z", "the n variables")),
    {
        "determinant": _Piece(
            lambda a: _integrand(a, False).at(a.z), "as printed", lambda a: integrand_operations(a, a.m)
        ),
        "frobenius": _Piece(
            lambda a: _integrand(a, True).at(a.z),
            "each determinant as a sum of 3^n products, by (Frob-det)",
            _expanded,
            for_checking=True,
        ),
    },
    routes=(("determinant", "frobenius"),),
    example=_EXAMPLE | {"z": ["0.25", "0.5j"]},
    check=_check_points,
)


def _read_centres(value: object, a: Inputs) -> tuple[str, ...]:
    centres = []
    for name in to_list(value, "poles"):
        match = re.fullmatch(r"(u|xi)_?([0-9]{1,5})", name.strip().lower()) if isinstance(name, str) else None
        if not match or not 1 <= int(match[2]) <= (a.m if match[1] == "xi" else a.state.n):
            raise InvalidInput(f"a pole is one of xi1 … xi{a.m} and u1 … u{a.state.n}, got {quoted(name)}")
        centres.append(f"{match[1]}{int(match[2])}")
    return tuple(centres)


def _pole_torus(a: Inputs, by_frobenius: bool) -> acb:
    centres: list[Centre] = [(name.rstrip(digits), int(name.lstrip("uxi"))) for name in a.poles]
    torus = PoleTorus(_integrand(a, by_frobenius), centres)
    return torus.integral(torus.rule(spare_nodes=1 + by_frobenius))


POLE_TORUS = Quantity(
    "pole_torus",
    "(2πi)^-n ∮ F over small counterclockwise circles around the given poles",
    (*_COMMON, Field("poles", "texts", _read_centres, "for each variable its pole: `xi1` … or `u1` …")),
    {
        "quadrature": _Piece(
            lambda a: _pole_torus(a, False),
            "the rule of `contour_poles`",
            lambda a: costs.power(a.m + 2, a.state.n) * integrand_operations(a, a.m),
        ),
        "frobenius": _Piece(
            lambda a: _pole_torus(a, True),
            "other nodes and radii, on the expanded integrand",
            lambda a: costs.power(a.m + 3, a.state.n) * _expanded(a),
            for_checking=True,
        ),
    },
    routes=(("quadrature", "frobenius"),),
    example=_EXAMPLE | {"poles": ["xi1", "u2"]},
    check=lambda a: _require_one_for_each_root(a, "poles", len(a.poles)),
)


def _check_twisted(a: Inputs) -> None:
    a.twisted.require_cyclic()
    _require_one_for_each_root(a, "twisted", a.twisted.n)


def _term_on_the_lattice(a: Inputs) -> acb:
    u, v, pairing = a.state, a.twisted, observables.scalar_product
    at_sites = (a.model.xi[site - 1] for site in first_sites(a))
    growth = product(
        observables.eigenvalue(v, v.kappa, x) / observables.eigenvalue(u, u.kappa, x) for x in at_sites
    )
    return growth * pairing(u, v) * pairing(v, u) / (pairing(u, u) * pairing(v, v))


def _lattice_term_operations(a: Inputs) -> float:
    require_transfer_matrices(a.model, first_sites(a))
    return (2 + a.m) * costs.pairing(a.state, a.twisted)


ROOT_TORUS = Quantity(
    "root_torus",
    "(2πi)^-n ∮ F around one twisted solution, which is its term of (sum-Q)",
    (*_COMMON[:3], fields.eigenstate("twisted", "the twisted eigenstate; it gives κ and ω")),
    {
        "quadrature": _Piece(
            lambda a: contour_roots.torus_integral(a.state, first_sites(a), a.twisted),
            "the rule of `contour_roots`",
            lambda a: costs.power(contour_roots.NODES, a.state.n) * integrand_operations(a, a.m),
        ),
        "form_factors": Method(
            lambda a: form_factor_sum.term(a.state, first_sites(a), a.twisted),
            "the term of (sum-Q)",
            lambda a: 4 * (costs.determinant(a.model, a.state.n) + costs.heights(a.model)),
            stored=lambda a: costs.matrices(a, 16),
        ),
        "lattice": Contraction(
            _term_on_the_lattice, "the term of (average) by contraction", _lattice_term_operations
        ),
    },
    routes=(("quadrature", "lattice"), ("quadrature", "form_factors")),
    example=GROUND
    | {"m": 2, "twisted": {"roots": ["-1.465-0.23j", "-0.375-0.267j"], "omega": 0, "kappa": "0.5"}},
    check=_check_twisted,
)

QUANTITIES = (MASTER_INTEGRAND, POLE_TORUS, ROOT_TORUS)
