"""The paper's identities. Each side is a method, so a golden case is a checked instance."""

from collections.abc import Callable
from itertools import product

from flint import acb

from .. import limits
from ..balls.exact import to_list
from ..balls.loop import ZERO_DEPTH
from ..elliptic.bracket import Bracket, bracket_for
from ..errors import InvalidInput, quoted
from ..formulas import identities
from ..lattice import inverse_problem, vectors
from ..lattice.weights import configurations
from . import costs, losses
from . import field_kinds as fields
from .declaration import Field, Inputs, Method, Quantity
from .determinants import PRINTED_POLE, check_pairing, lattice_operations, matrix_element_scale
from .elliptic import SMALL_MODEL
from .heights import INHOMOGENEOUS
from .operators import SMALL_CHAIN, Contraction, require_transfer_matrices
from .state_forms import twist_of


def _of_numbers(side: Callable[..., acb], *names: str) -> Callable[[Inputs], acb]:
    def compute(a: Inputs) -> acb:
        bracket: Bracket = bracket_for(a.model.periods)
        values = (getattr(a, name) for name in names)
        return side(bracket, *([x.ball() for x in v] if isinstance(v, tuple) else v.ball() for v in values))

    return compute


ADDITION_FORMULA = Quantity(
    "addition_formula",
    "[x+y][x−y][u+v][u−v], both sides of (id1)",
    (fields.MODEL, *(fields.number(name, "an argument") for name in "xyuv")),
    {
        "product": Method(_of_numbers(identities.addition_product, *"xyuv"), "the right side"),
        "difference": Method(
            _of_numbers(identities.addition_difference, *"xyuv"), "the left side", for_checking=True
        ),
    },
    routes=(("product", "difference"),),
    example={"model": SMALL_MODEL, "x": "0.5", "y": "0.25j", "u": "0.75", "v": "0.125"},
)


def _check_frobenius(a: Inputs) -> None:
    if not 0 < len(a.x) == len(a.y):
        raise InvalidInput("`x` and `y` must be lists of one length, and not empty")
    limits.require_within("the length of `x`", len(a.x), limits.MATRIX_SIZE // 4)
    for (i, x), (j, y) in product(enumerate(a.x, 1), enumerate(a.y, 1)):
        a.model.periods.require_nonzero(x - y, f"[x_{i} − y_{j}]")


FROBENIUS = Quantity(
    "frobenius_determinant",
    "det [x_i − y_j + t]/[x_i − y_j], both sides of (Frob-det)",
    (
        fields.MODEL,
        fields.numbers("x", "n numbers"),
        fields.numbers("y", "n numbers"),
        fields.number("t", "t"),
    ),
    {
        "product": Method(
            _of_numbers(identities.frobenius_product, *"xyt"),
            "the right side",
            lambda a: 2 * costs.table(a.model, len(a.x)),
            fixed_seconds=lambda a: 2e-5 * len(a.x) ** 2,
        ),
        "determinant": Method(
            _of_numbers(identities.frobenius_determinant, *"xyt"),
            "the left side",
            lambda a: 3 * costs.determinant(a.model, len(a.x), 2),
            lost_bits=lambda a: 6 * len(a.x),
            for_checking=True,
        ),
    },
    routes=(("product", "determinant"),),
    example={"model": SMALL_MODEL, "x": ["0.5", "0.25j"], "y": ["0.75", "0.125"], "t": "0.375"},
    check=_check_frobenius,
)


def _check_kronecker(a: Inputs) -> None:
    a.model.periods.require_nonzero(a.u, "[u]")
    a.model.periods.require_nonzero(a.gamma, "[gamma]")


KRONECKER = Quantity(
    "kronecker_function",
    "[u+γ][0]'/([u][γ]), both sides of (sum-L)",
    (
        fields.MODEL,
        fields.number("u", "an argument"),
        fields.number("gamma", "γ"),
        Field(
            "terms",
            "integer",
            lambda v, _: fields.bounded(v, "terms", 1, limits.HEIGHTS),
            "the L of the sum",
            2,
        ),
    ),
    {
        "ratio": Method(_of_numbers(identities.kronecker_ratio, "u", "gamma"), "the left side"),
        "sum": Method(
            lambda a: identities.kronecker_sum(a.model.periods, a.u, a.gamma, a.terms),
            "the right side",
            lambda a: 4 * costs.bracket() * a.terms,
            for_checking=True,
        ),
    },
    routes=(("ratio", "sum"),),
    example={"model": SMALL_MODEL, "u": "0.5+0.25j", "gamma": "0.375", "terms": 5},
    check=_check_kronecker,
)


def _check_null_vector(a: Inputs) -> None:
    if not 0 < a.bra.n == a.ket.n or twist_of(a.bra) != twist_of(a.ket):
        raise InvalidInput("`bra` and `ket` need the same kappa and the same number of roots, at least one")


NULL_VECTOR = Quantity(
    "null_vector",
    "w_i = Π_l [u_i − v_l] / Π_{l≠i} [u_i − u_l], which makes two different eigenstates orthogonal",
    (
        fields.CHAIN,
        fields.eigenstate("bra", "the eigenstate u"),
        fields.eigenstate("ket", "the eigenstate v"),
    ),
    {
        "product": Method(
            lambda a: identities.null_vector(a.bra, a.ket),
            "the product",
            lambda a: 2 * costs.bracket() * a.bra.n**2,
            loss=losses.Loss(0, 3, follows_zeros=True),
        ),
        "elimination": Method(
            lambda a: identities.null_vector_by_elimination(a.bra, a.ket),
            "the kernel of the transpose of Ω; not at its 0/0 points",
            lambda a: 2 * costs.determinant(a.model, a.bra.n),
            stored=lambda a: costs.matrices(a, 16),
            singular=PRINTED_POLE,
            loss=losses.Loss(0, 1.5, follows_zeros=True),
            for_checking=True,
        ),
    },
    routes=(("product", "elimination"),),
    example={"model": SMALL_CHAIN, "bra": {"ground": 0}, "ket": {"ground": 1}},
    check=_check_null_vector,
    bits_to_zero=lambda a: losses.share_roots(a.bra, a.ket) * ZERO_DEPTH,
    entries=lambda a: a.bra.n,
)


def _read_operators(value: object, a: Inputs) -> tuple[str, ...]:
    names = tuple(
        fields.pick(name, "operator", inverse_problem.ELEMENTARY) for name in to_list(value, "operators")
    )
    if not 0 < len(names) <= a.model.sites - a.site + 1:
        raise InvalidInput(f"`operators` needs 1 to {a.model.sites - a.site + 1} entries from site {a.site}")
    return names


def _reconstruction_operations(a: Inputs) -> float:
    operations = a.model.sites * lattice_operations(a)
    if operations < 1e10:  # past that the request is refused anyway
        require_transfer_matrices(a.model, range(1, a.model.sites + 1))
    return operations


LOCAL_OPERATORS = Quantity(
    "local_operators",
    "⟨bra|a product of elementary matrices on adjacent sites|ket⟩, both sides of (inv-pb1) and (inv-pb2)",
    (
        fields.CHAIN,
        fields.BRA,
        fields.KET,
        Field("site", "integer", fields.read_site, "the first site"),
        Field("operators", "texts", _read_operators, "a list of `E++`, `E+-`, `E-+`, `E--`"),
    ),
    {
        "lattice": Contraction(
            lambda a: vectors.pairing(
                vectors.bra(a.bra), inverse_problem.apply_local(vectors.ket(a.ket), a.operators, a.site)
            ),
            "the operators themselves",
            lattice_operations,
        ),
        "inverse_problem": Contraction(
            lambda a: vectors.pairing(
                vectors.bra(a.bra),
                inverse_problem.apply_reconstructed(a.model, vectors.ket(a.ket), a.operators, a.site),
            ),
            "their reconstruction from the monodromy matrix",
            _reconstruction_operations,
            for_checking=True,
        ),
    },
    routes=(("lattice", "inverse_problem"),),
    example={
        "model": SMALL_CHAIN,
        "bra": {"ground": 0},
        "ket": {"ground": 1},
        "site": 2,
        "operators": ["E+-", "E-+"],
    },
    check=check_pairing,
    scale=matrix_element_scale,
    cancels=True,
)


def _read_spins(value: object, a: Inputs) -> str:
    length = a.model.sites + a.count
    if not isinstance(value, str) or len(value) != length or set(value) - set("+-"):
        raise InvalidInput(f"`spins` must be {length} signs, + or -; got {quoted(value)}")
    return value


def _check_monodromy_product(a: Inputs) -> None:
    for j, xi in enumerate(a.model.xi[: a.count - 1], 1):
        a.model.require_regular_argument(xi, f"xi_{j}")
    a.model.require_regular_argument(a.u, "u")
    a.model.periods.require_nonzero_heights(a.s, range(1 - len(a.spins), len(a.spins)), "s")


def _monodromy_product(a: Inputs, reordered: bool) -> list[acb]:
    start = {sum(1 << j for j, spin in enumerate(a.spins) if spin == "-"): acb(1)}
    image = inverse_problem.monodromy_product(
        a.model, start, a.count, a.u.ball(), a.s.ball(), reordered=reordered
    )
    return [image.get(key, acb(0)) for key in configurations(len(a.spins), a.spins.count("-"))]


def _reached(a: Inputs) -> float:
    return costs.binomial(len(a.spins), a.spins.count("-"))


def _monodromy_product_operations(a: Inputs) -> float:
    reached = _reached(a)
    return 4 * reached + a.count * a.model.sites * (reached / 2 + 4 * costs.bracket() * a.model.sites)


MONODROMY_PRODUCT = Quantity(
    "monodromy_product",
    "T(ξ_1) … T(ξ_{count−1}) T(u) on a basis vector, both sides of (id-T) and (id-T2)",
    (
        fields.CHAIN,
        Field(
            "count", "integer", lambda v, a: fields.bounded(v, "count", 1, a.model.sites), "how many matrices"
        ),
        fields.SPECTRAL,
        fields.number("s", "the height"),
        Field(
            "spins", "text", _read_spins, "the vector, as + and - for the sites and then the auxiliary spaces"
        ),
    ),
    {
        "lattice": Method(
            lambda a: _monodromy_product(a, False),
            "the left side",
            _monodromy_product_operations,
            stored=_reached,
        ),
        "reordered": Method(
            lambda a: _monodromy_product(a, True),
            "the right side",
            _monodromy_product_operations,
            stored=_reached,
            for_checking=True,
        ),
    },
    routes=(("lattice", "reordered"),),
    example={"model": INHOMOGENEOUS, "count": 2, "u": "0.5", "s": "0.5j", "spins": "+-++++"},
    check=_check_monodromy_product,
    entries=lambda a: _reached(a) / 10,
)

QUANTITIES = (ADDITION_FORMULA, FROBENIUS, KRONECKER, NULL_VECTOR, LOCAL_OPERATORS, MONODROMY_PRODUCT)
