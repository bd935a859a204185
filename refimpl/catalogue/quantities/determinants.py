"""Bethe roots, and the quantities that are one determinant."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from flint import acb, arb

from ..bethe.eigenstate import Eigenstate
from ..bethe.interval_newton import interval_newton
from ..errors import InvalidInput
from ..formulas import eigenvalue, form_factor, norm, scalar_product
from ..lattice import observables
from ..lattice.observables import DIAGONAL_OPERATORS
from . import costs, losses
from . import field_kinds as fields
from .declaration import Inputs, Method, Quantity
from .operators import SMALL_CHAIN, Contraction, vector_heights
from .state_forms import twist_of

GROUND = {"model": SMALL_CHAIN, "state": {"ground": 0}}
PRINTED_POLE = (
    "this method is 0/0 here, since γ or some u_i − v_j seems to be a period; use the default method"
)
BY_CONTRACTION = "contraction of the lattice"

BETHE_ROOTS = Quantity(
    "bethe_roots",
    "the roots of an eigenstate; the JSON answer also has its `certificate`",
    (fields.CHAIN, fields.eigenstate()),
    {
        "krawczyk": Method(
            lambda a: a.state.balls(),
            "Krawczyk's test on (Bethe-twist)",
        ),
        "interval_newton": Method(
            lambda a: interval_newton(a.state),
            "an interval Newton step on (Y-kappa)",
            lambda a: 2 * costs.determinant(a.model, a.state.n),
            stored=lambda a: costs.matrices(a, 14),
            for_checking=True,
        ),
    },
    routes=(("krawczyk", "interval_newton"),),
    example=GROUND,
    entries=lambda a: a.state.n,
    extras=lambda a: {"certificate": a.state.certificate()} if a.state.is_exact else {},
)


def _lattice_eigenvalue_operations(a: Inputs) -> float:
    for h in (-1, 1):
        vector_heights(a, a.state.n, h)
    return 4 * costs.vector(a.model, a.state.n)


def _interpolation_operations(a: Inputs) -> float:
    if not a.model.periods.L:
        raise InvalidInput("the method `interpolation` needs a cyclic model")
    return 3 * costs.bracket() * a.model.sites**2


EIGENVALUE = Quantity(
    "eigenvalue",
    "the eigenvalue of the (twisted) transfer matrix at u",
    (fields.CHAIN, fields.eigenstate(), fields.SPECTRAL),
    {
        "formula": Method(
            lambda a: eigenvalue.eigenvalue(a.state, a.u),
            "(tau), (tau-kappa)",
        ),
        "lattice": Contraction(
            lambda a: observables.eigenvalue(a.state, a.state.kappa, a.u),
            "the transfer matrix applied to the Bethe vector",
            _lattice_eigenvalue_operations,
            for_checking=True,
        ),
        "interpolation": Method(
            lambda a: eigenvalue.by_interpolation(a.state, a.u),
            "elliptic interpolation from N other points, which holds only on shell",
            _interpolation_operations,
            loss=losses.Loss(0, 1),
            stored=lambda a: 2 * a.model.sites**2,
            for_checking=True,
        ),
    },
    routes=(("formula", "lattice"), ("formula", "interpolation")),
    example=GROUND | {"u": "-1/2"},
    check=lambda a: a.model.require_regular_argument(a.u, "u"),
)


def _norm_operations(a: Inputs, tables: int) -> float:
    fields.require_on_shell(a.state, "state")
    return costs.determinant(a.model, a.state.n, tables)


def _lattice_norm_operations(a: Inputs) -> float:
    a.state.require_cyclic()
    return costs.pairing(a.state, a.state) + costs.determinant(a.model, a.state.n)


NORM = Quantity(
    "norm",
    "the pairing of a state with its own dual: bilinear, so complex in general",
    (fields.CHAIN, fields.state("state", "the state")),
    {
        "gaudin": Method(lambda a: norm.gaudin(a.state), "(gaudin)", lambda a: _norm_operations(a, 3)),
        "jacobian": Method(
            lambda a: norm.jacobian(a.state),
            "(norm-kappa)",
            lambda a: _norm_operations(a, 6),
            stored=lambda a: costs.matrices(a, 10),
        ),
        "lattice": Contraction(
            lambda a: observables.scalar_product(a.state, a.state), BY_CONTRACTION, _lattice_norm_operations
        ),
    },
    routes=(("gaudin", "lattice"), ("gaudin", "jacobian")),
    example=GROUND,
    scale=lambda a: abs(norm.gaudin(a.state)) if isinstance(a.state, Eigenstate) else arb(1),
)


def check_pairing(a: Inputs) -> None:
    a.bra.require_cyclic()
    a.ket.require_cyclic()


def matrix_element_scale(a: Inputs) -> arb:
    """The geometric mean of the norms of the eigenstates among bra and ket."""
    sizes = [abs(norm.gaudin(state)) for state in (a.bra, a.ket) if isinstance(state, Eigenstate)]
    return (sizes[0] * sizes[-1]).sqrt() if sizes else arb(1)


def lattice_operations(a: Inputs) -> float:
    return costs.pairing(a.bra, a.ket) + costs.determinant(a.model, a.bra.n)


def determinant_operations(a: Inputs) -> float:
    if twist_of(a.bra) is None:
        raise InvalidInput("this method needs an eigenstate as `bra`; for free parameters use `lattice`")
    return costs.determinant(a.model, a.bra.n) * (costs.CIRCLE if losses.share_roots(a.bra, a.ket) else 1)


def _pairing_operations(a: Inputs) -> float:
    return determinant_operations(a) * (1 + costs.heights(a.model) / costs.determinant(a.model, a.bra.n))


def stored_by_determinant(a: Inputs) -> float:
    return costs.matrices(a, 40 if losses.share_roots(a.bra, a.ket) else 16)


Determinant = partial(Method, loss=losses.OF_DETERMINANTS, stored=stored_by_determinant)


SCALAR_PRODUCT = Quantity(
    "scalar_product",
    "⟨bra|ket⟩: bilinear, with the factor 1/L",
    (fields.CHAIN, fields.BRA, fields.KET),
    {
        "determinant": Determinant(
            lambda a: scalar_product.scalar_product(a.bra, a.ket),
            "(scal-prod), (sc-kappa)",
            _pairing_operations,
        ),
        "lattice": Contraction(
            lambda a: observables.scalar_product(a.bra, a.ket), BY_CONTRACTION, lattice_operations
        ),
    },
    routes=(("determinant", "lattice"),),
    example={"model": SMALL_CHAIN, "bra": {"ground": 0}, "ket": {"parameters": ["0.25", "0.5j"], "omega": 1}},
    check=check_pairing,
    bits_to_zero=lambda a: losses.are_orthogonal(a.bra, a.ket) * losses.bits_to_zero(a.bra, a.ket),
    scale=matrix_element_scale,
    cancels=True,
)


def _site_list(a: Inputs) -> Sequence[int]:
    return a.site if isinstance(a.site, tuple) else [a.site]


def _at_sites(compute: Callable[[Inputs, Sequence[int]], list[acb]]) -> Callable[[Inputs], Any]:
    return lambda a: compute(a, a.site) if isinstance(a.site, tuple) else compute(a, [a.site])[0]


def _form_factor_operations(a: Inputs) -> float:
    if twist_of(a.bra) is None or twist_of(a.bra) != twist_of(a.ket):
        raise InvalidInput("this method needs two eigenstates with the same kappa; otherwise use `lattice`")
    return _pairing_operations(a) * min(len(_site_list(a)), len(a.model.multiplicities))


def _vanishes_by_translation(a: Inputs) -> bool:
    if not losses.share_momentum(a.bra, a.ket):
        return False
    return not losses.are_the_same(a.bra, a.ket) or (a.operator == "sigma_z" and a.model.sites == 2 * a.bra.n)


def _by_determinant(rank_one: bool) -> Callable[[Inputs], Any]:
    return _at_sites(
        lambda a, sites: form_factor.form_factors(
            a.bra, a.ket, DIAGONAL_OPERATORS[a.operator], sites, rank_one=rank_one
        )
    )


FORM_FACTOR = Quantity(
    "form_factor",
    "⟨bra|operator at site|ket⟩, not normalised",
    (
        fields.CHAIN,
        fields.BRA,
        fields.KET,
        fields.choice("operator", "the local operator", DIAGONAL_OPERATORS),
        fields.SITES,
    ),
    {
        "determinant": Determinant(
            _by_determinant(False), "(ff4) as one determinant", _form_factor_operations
        ),
        "lattice": Contraction(
            _at_sites(lambda a, sites: observables.form_factors(a.bra, a.ket, a.operator, sites)),
            BY_CONTRACTION,
            lattice_operations,
        ),
        "rank_one": Determinant(
            _by_determinant(True),
            "(ff5), (ff6), (ff-sigmaz) as printed; not at their 0/0 points",
            lambda a: 2 * _form_factor_operations(a),
            singular=PRINTED_POLE,
            for_checking=True,
        ),
    },
    routes=(("determinant", "lattice"), ("determinant", "rank_one")),
    example={
        "model": SMALL_CHAIN,
        "bra": {"ground": 0},
        "ket": {"ground": 1},
        "operator": "sigma_z",
        "site": 3,
    },
    bits_to_zero=lambda a: _vanishes_by_translation(a) * losses.bits_to_zero(a.bra, a.ket),
    entries=lambda a: len(_site_list(a)),
    check=check_pairing,
    scale=matrix_element_scale,
    cancels=True,
)

QUANTITIES = (BETHE_ROOTS, EIGENVALUE, NORM, SCALAR_PRODUCT, FORM_FACTOR)
