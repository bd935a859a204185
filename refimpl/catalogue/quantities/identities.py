"""The paper's identities. Each side is a method, so a golden case is a checked instance."""

from collections.abc import Callable
from functools import partial
from itertools import product

from flint import acb

from ... import limits
from ...balls.containers import to_list
from ...balls.exact import Number
from ...balls.result import map_leaves
from ...elliptic.bracket import bracket_for
from ...errors import InvalidInput, quoted
from ...formulas import identities
from ...lattice import identity_sides, inverse_problem
from ...text.named_fields import pick
from ...text.numbers import with_plain_minus
from .. import guesses, identity_costs, kinds, lattice_costs
from ..declaration import Compute, Field, Plan, Quantity, Subject, method
from ..families import INHOMOGENEOUS, PRINTED_POLE, SMALL_MODEL, TWO_GROUND_STATES, MatrixElement, OfChain
from ..state_forms import twist_of


class _OfBrackets(Quantity):
    model = kinds.MODEL
    returns = None

    def side(self, formula: Callable[..., acb], *arguments: Number | tuple[Number, ...]) -> Compute:
        """The formula, on the model's bracket and the balls of the arguments."""
        return lambda: formula(bracket_for(self.model.periods), *map_leaves(Number.ball, arguments))


class AdditionFormula(_OfBrackets, name="addition_formula"):
    """[x+y][x−y][u+v][u−v], both sides of (A.4)"""

    subject = Subject.IDENTITIES
    latex = (r"[x+y] [x-y] [u+v] [u-v]",)
    x = y = u = v = kinds.number("an argument")
    routes = (("product", "difference"),)
    example = {"model": SMALL_MODEL, "x": "0.5", "y": "0.25j", "u": "0.75", "v": "0.125"}

    @method("the right side")
    def product(self) -> Plan:
        return Plan(self.side(identities.addition_product, self.x, self.y, self.u, self.v))

    @method("the left side", for_checking=True)
    def difference(self) -> Plan:
        return Plan(self.side(identities.addition_difference, self.x, self.y, self.u, self.v))


class FrobeniusDeterminant(_OfBrackets, name="frobenius_determinant"):
    """det [x_i − y_j + t]/[x_i − y_j], both sides of (A.8)"""

    subject = Subject.IDENTITIES
    latex = (r"\det_{i,j} \frac{[x_i - y_j + t]}{[x_i - y_j]}",)
    x = y = kinds.numbers("n numbers")
    t = kinds.number("t")
    routes = (("product", "determinant"),)
    example = {"model": SMALL_MODEL, "x": ["0.5", "0.25j"], "y": ["0.75", "0.125"], "t": "0.375"}

    def check(self) -> None:
        if not 0 < len(self.x) == len(self.y):
            raise InvalidInput("`x` and `y` must be lists of one length, and not empty")
        limits.require_within("the length of `x`", len(self.x), limits.MATRIX_SIZE // 4)
        for (i, x), (j, y) in product(enumerate(self.x, 1), enumerate(self.y, 1)):
            self.model.periods.require_nonzero(x - y, f"[x_{i} − y_{j}]")

    @method("the right side")
    def product(self) -> Plan:
        compute = self.side(identities.frobenius_product, self.x, self.y, self.t)
        return identity_costs.of_frobenius_product(compute, self.model, len(self.x))

    @method("the left side", for_checking=True)
    def determinant(self) -> Plan:
        compute = self.side(identities.frobenius_determinant, self.x, self.y, self.t)
        return identity_costs.of_frobenius_determinant(compute, self.model, self.x)


def _read_terms(value: object, name: str, _: object) -> int:
    return kinds.bounded(value, name, 1, limits.HEIGHTS)


class KroneckerFunction(_OfBrackets, name="kronecker_function"):
    """[u+γ][0]'/([u][γ]), both sides of (A.9)"""

    subject = Subject.IDENTITIES
    latex = (r"\frac{[u+γ] [0]'}{[u] [γ]}",)
    u = kinds.number("an argument")
    gamma = kinds.number("γ")
    terms = Field("integer", _read_terms, "the L of the sum", default=2)
    routes = (("ratio", "sum"),)
    example = {"model": SMALL_MODEL, "u": "0.5+0.25j", "gamma": "0.375", "terms": 5}

    def check(self) -> None:
        self.model.periods.require_nonzero(self.u, "[u]")
        self.model.periods.require_nonzero(self.gamma, "[gamma]")

    @method("the left side")
    def ratio(self) -> Plan:
        return Plan(self.side(identities.kronecker_ratio, self.u, self.gamma))

    @method("the right side", for_checking=True)
    def sum(self) -> Plan:
        compute = partial(identities.kronecker_sum, self.model.periods, self.u, self.gamma, self.terms)
        return identity_costs.of_kronecker_sum(compute, self.terms)


class NullVector(OfChain, name="null_vector"):
    """the vector w that makes two different eigenstates orthogonal"""

    subject = Subject.IDENTITIES
    latex = (r"w_i = \prod_l [u_i - v_l] / \prod_{l≠i} [u_i - u_l]",)
    bra = kinds.eigenstate("the eigenstate u")
    ket = kinds.eigenstate("the eigenstate v")
    routes = (("product", "elimination"),)
    example = TWO_GROUND_STATES
    returns = None

    def check(self) -> None:
        if not 0 < self.bra.n == self.ket.n or twist_of(self.bra) != twist_of(self.ket):
            raise InvalidInput(
                "`bra` and `ket` need the same kappa and the same number of roots, at least one"
            )

    def bits_to_zero(self) -> float:
        return guesses.bits_to_zero_of_null_vector(self.bra, self.ket)

    @method("the product")
    def product(self) -> Plan:
        return identity_costs.of_null_vector(partial(identities.null_vector, self.bra, self.ket), self.bra)

    @method(
        "the kernel of the transpose of Ω; not at its 0/0 points", for_checking=True, singular=PRINTED_POLE
    )
    def elimination(self) -> Plan:
        compute = partial(identities.null_vector_by_elimination, self.bra, self.ket)
        return identity_costs.of_elimination(compute, self.bra)


def _read_operators(value: object, name: str, _: object) -> tuple[str, ...]:
    return tuple(pick(item, "operator", inverse_problem.ELEMENTARY) for item in to_list(value, name))


class LocalOperators(MatrixElement, name="local_operators"):
    """⟨bra|a product of elementary matrices on adjacent sites|ket⟩, both sides of (4.8) and (4.9)

    The first site is m.
    """

    subject = Subject.IDENTITIES
    latex = (r"⟨u| E^{α_1 β_1}_m E^{α_2 β_2}_{m+1} ⋯ E^{α_k β_k}_{m+k-1} |v⟩",)
    site = kinds.up_to_sites(1, "the first site")
    operators = Field("texts", _read_operators, "a list of `E++`, `E+-`, `E-+`, `E--`")
    routes = (("lattice", "inverse_problem"),)
    example = TWO_GROUND_STATES | {"site": 2, "operators": ["E+-", "E-+"]}
    returns = None

    def check(self) -> None:
        room = self.model.sites - self.site + 1
        if not 0 < len(self.operators) <= room:
            raise InvalidInput(f"`operators` needs 1 to {room} entries from site {self.site}")
        super().check()

    @method("the operators themselves")
    def lattice(self) -> Plan:
        compute = partial(identity_sides.local_operators, self.bra, self.ket, self.operators, self.site)
        return lattice_costs.of_pairing(compute, self.bra, self.ket)

    @method("their reconstruction from the monodromy matrix", for_checking=True)
    def inverse_problem(self) -> Plan:
        compute = partial(
            identity_sides.reconstructed_operators, self.bra, self.ket, self.operators, self.site
        )
        plan = lattice_costs.of_pairing(compute, self.bra, self.ket, times=self.model.sites)
        if not lattice_costs.is_hopeless(plan):
            self.require_transfer_matrices(range(1, self.model.sites + 1))
        return plan


def _read_spins(value: object, *_: object) -> str:
    if not isinstance(value, str) or set(with_plain_minus(value)) - set("+-"):
        raise InvalidInput(f"`spins` must be signs, + or -; got {quoted(value)}")
    return with_plain_minus(value)


class MonodromyProduct(OfChain, name="monodromy_product"):
    """T(ξ_1) … T(ξ_{count−1}) T(u) on a basis vector, both sides of (4.3) and (4.7)

    Here k is `count`. Each matrix has an auxiliary space of its own, and its height is shifted as in those
    equations.
    """

    subject = Subject.IDENTITIES
    latex = (r"T_{a_1}(ξ_1) ⋯ T_{a_{k-1}}(ξ_{k-1}) T_{a_k}(u)",)
    count = kinds.up_to_sites(1, "how many matrices")
    u = kinds.SPECTRAL
    s = kinds.number("the height")
    spins = Field("text", _read_spins, "the vector, as + and - for the sites and then the auxiliary spaces")
    routes = (("lattice", "reordered"),)
    example = {"model": INHOMOGENEOUS, "count": 2, "u": "0.5", "s": "0.5j", "spins": "+-++++"}
    returns = None

    def check(self) -> None:
        model = self.model
        length = model.sites + self.count
        if len(self.spins) != length:
            raise InvalidInput(f"`spins` must be {length} signs, + or -; got {quoted(self.spins)}")
        for j, xi in enumerate(model.xi[: self.count - 1], 1):
            model.require_regular_argument(xi, f"xi_{j}")
        model.require_regular_argument(self.u, "u")
        model.periods.require_nonzero_heights(self.s, range(1 - length, length), "s")

    def entries(self) -> float:
        return lattice_costs.entries_of_monodromy_product(self.spins)

    def _side(self, *, reordered: bool) -> Plan:
        def compute() -> list[acb]:
            return identity_sides.monodromy_product(
                self.model, self.spins, self.count, self.u, self.s, reordered=reordered
            )

        return lattice_costs.of_monodromy_product(compute, self.model, self.spins, self.count)

    @method("the left side")
    def lattice(self) -> Plan:
        return self._side(reordered=False)

    @method("the right side", for_checking=True)
    def reordered(self) -> Plan:
        return self._side(reordered=True)
