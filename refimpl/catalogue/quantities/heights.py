"""Quantities at a fixed height: the partition function and partial scalar products."""

from collections.abc import Sequence
from functools import partial as with_defaults
from itertools import combinations

from ..balls.exact import Number, to_list
from ..errors import InvalidInput
from ..formulas import partial_scalar_product as partial
from ..formulas.partition_function import partition_function
from ..lattice import f_basis, observables
from . import costs, losses
from . import field_kinds as fields
from .declaration import Field, Inputs, Method, Quantity
from .determinants import BY_CONTRACTION, determinant_operations, matrix_element_scale, stored_by_determinant
from .operators import SMALL_CHAIN, Contraction, vector_heights

INHOMOGENEOUS = {
    "eta": "2/5",
    "tau": "0.75j",
    "s0": "0.25+0.25j",
    "xi": ["0.25", "-0.125j", "-0.25", "0.375j"],
}


HeightSum = with_defaults(Method, loss=losses.OF_HEIGHT_SUMS, stored=stored_by_determinant)
_AtOneHeight = with_defaults(HeightSum, loss=losses.OF_ONE_HEIGHT)
_Partition = with_defaults(
    Method,
    loss=losses.OF_HEIGHT_SUMS,
    stored=lambda a: 12 * a.model.sites**2,
    lost_bits=lambda a: 6 * a.model.sites,
)


def _confluence(*lists: Sequence[Number]) -> float:
    """How much dearer a formula gets when parameters coincide: more nodes, at a higher precision."""
    repeats = sum(len(values) - len(set(values)) for values in lists)
    return costs.CIRCLE + 0.05 * repeats**2.6 if repeats else 1


def _check_partition(a: Inputs) -> None:
    if len(a.u) != a.model.sites:
        raise InvalidInput(f"`u` needs one parameter for each of the {a.model.sites} sites, got {len(a.u)}")
    for j, u in enumerate(a.u, 1):
        a.model.require_regular_argument(u, f"u_{j}")
    a.model.periods.require_nonzero_heights(a.s, range(a.model.sites), "s")


def _partition_operations(a: Inputs, determinants: int) -> float:
    N = a.model.sites
    return (
        determinants * (N**3 / 3 + 8 * N * N + 4 * costs.bracket()) + 5 * costs.table(a.model, N)
    ) * _confluence(a.u, a.model.xi)


PARTITION_FUNCTION = Quantity(
    "partition_function",
    "Z_N with domain wall boundary conditions; the model needs no `s0`",
    (fields.CHAIN, fields.numbers("u", "N spectral parameters"), fields.number("s", "the height")),
    {
        "shift_u": _Partition(
            lambda a: partition_function(a.model, a.u, a.s, "shift_u"),
            "(Z-1), in N + 1 determinants",
            lambda a: _partition_operations(a, a.model.sites + 1),
        ),
        "shift_xi": _Partition(
            lambda a: partition_function(a.model, a.u, a.s, "shift_xi"),
            "(Z-2), in N + 1 determinants",
            lambda a: _partition_operations(a, a.model.sites + 1),
        ),
        "cyclic": _Partition(
            lambda a: partition_function(a.model, a.u, a.s, "cyclic"),
            "L determinants, by (sum-L)",
            lambda a: _partition_operations(a, a.model.cycle() + 1),
        ),
        "lattice": Contraction(
            lambda a: observables.partition_function(a.model, a.u, a.s),
            BY_CONTRACTION,
            lambda a: costs.vector(a.model, a.model.sites),
            stored=lambda a: 8 * costs.binomial(a.model.sites, a.model.sites // 2),
        ),
    },
    routes=(("shift_u", "lattice"), ("shift_u", "cyclic")),
    example={"model": SMALL_CHAIN | {"sites": 2}, "u": ["-0.5", "0.25j"], "s": "0.5j"},
    check=_check_partition,
)


def _partial_operations(a: Inputs, determinants: int) -> float:
    each = (a.bra.n**3 / 4 + 20 * a.bra.n**2 + 4 * costs.bracket()) / costs.determinant(a.model, a.bra.n)
    return (
        determinant_operations(a) * (1 + determinants * each) * _confluence(getattr(a.ket, "parameters", ()))
    )


def _contraction_operations(a: Inputs) -> float:
    vector_heights(a, max(a.bra.n, a.ket.n), a.height)
    return (
        costs.vector(a.model, a.bra.n) + costs.vector(a.model, a.ket.n) + costs.determinant(a.model, a.bra.n)
    )


def _f_basis_operations(a: Inputs) -> float:
    a.model.require_regular_heights(range(a.height - a.bra.n, a.height + a.bra.n + 1))
    return 2 * a.model.sites * costs.vector(a.model, a.bra.n)


PARTIAL_SCALAR_PRODUCT = Quantity(
    "partial_scalar_product",
    "S_n of (Sn) at s = s0 + height: no factor φ and no 1/L, so the ket's ω does not matter",
    (fields.CHAIN, fields.BRA, fields.KET, fields.HEIGHT),
    {
        "subsets": _AtOneHeight(
            lambda a: partial.partial_scalar_products(a.bra, a.ket, [a.height], cyclic=False)[0],
            "(result-sp), in 2n + 1 determinants; any η",
            lambda a: _partial_operations(a, 2 * a.bra.n + 1),
        ),
        "cyclic": _AtOneHeight(
            lambda a: partial.partial_scalar_products(a.bra, a.ket, [a.height], cyclic=True)[0],
            "(result-spL), in L determinants",
            lambda a: _partial_operations(a, a.model.cycle()),
        ),
        "f_basis": Contraction(
            lambda a: f_basis.partial_scalar_product(a.bra, a.ket, a.height),
            "(Sntilde), by the operators (Btilde) and (Ctilde)",
            lambda a: _f_basis_operations(a) * _confluence(a.model.xi),
            for_checking=True,
        ),
        "lattice": Contraction(
            lambda a: observables.partial_scalar_product(a.bra, a.ket, a.height),
            BY_CONTRACTION,
            _contraction_operations,
        ),
    },
    routes=(("subsets", "lattice"), ("cyclic", "subsets")),
    example={
        "model": SMALL_CHAIN,
        "bra": {"ground": 0},
        "ket": {"parameters": ["0.25", "0.5j"], "omega": 0},
        "height": 1,
    },
    check=lambda a: a.model.require_regular_heights(range(a.height, a.height + a.bra.n + 1)),
    scale=matrix_element_scale,
    cancels=True,
)


def _check_intermediate(a: Inputs) -> None:
    model = a.model
    if len(a.v) + len(a.down) != a.bra.n or len(set(a.down)) != len(a.down):
        raise InvalidInput(f"`v` and `down` need n = {a.bra.n} entries together, with no site twice")
    for j, v in enumerate(a.v, 1):
        model.require_regular_argument(v, f"v_{j}")
    for i, j in combinations(range(1, model.sites + 1), 2):
        model.periods.require_nonzero(model.xi[i - 1] - model.xi[j - 1], f"[xi_{i} − xi_{j}] of the F-basis")
    model.require_regular_heights(range(a.height - a.bra.n, a.height + a.bra.n + 1))


def _read_down(value: object, a: Inputs) -> tuple[int, ...]:
    return tuple(fields.read_site(site, a, "down") for site in to_list(value, "down"))


G_FUNCTION = Quantity(
    "g_function",
    "G^(k) of (Gfunction), the k-th step from the partition function to S_n; it needs distinct ξ",
    (
        fields.CHAIN,
        fields.eigenstate("bra"),
        fields.numbers("v", "k parameters"),
        Field("down", "integers", _read_down, "the n − k sites with a down spin"),
        fields.HEIGHT,
    ),
    {
        "subsets": HeightSum(
            lambda a: partial.intermediate(a.bra, a.v, a.down, a.height),
            "(rec-Gk)",
            lambda a: (a.bra.n + 1) * costs.determinant(a.model, a.bra.n),
            stored=lambda a: costs.matrices(a, 16),
        ),
        "f_basis": Contraction(
            lambda a: f_basis.intermediate(a.bra, a.v, a.down, a.height),
            "its definition",
            _f_basis_operations,
        ),
    },
    routes=(("subsets", "f_basis"),),
    example={
        "model": INHOMOGENEOUS,
        "bra": {"roots": ["-0.5-0.113j", "-0.5+0.49j"], "omega": 0},
        "v": ["0.5"],
        "down": [2],
        "height": 0,
    },
    check=_check_intermediate,
)

QUANTITIES = (PARTITION_FUNCTION, PARTIAL_SCALAR_PRODUCT, G_FUNCTION)
