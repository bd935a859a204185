"""The paper's identities. Each side is a method, so a golden case is a checked instance."""

from collections.abc import Callable
from itertools import product

from flint import acb

from ... import limits
from ...balls.containers import to_list
from ...balls.exact import Number
from ...balls.loop import ZERO_DEPTH
from ...balls.result import map_leaves
from ...elliptic.bracket import bracket_for
from ...errors import InvalidInput, quoted
from ...formulas import identities
from ...lattice import inverse_problem, vectors
from ...lattice.weights import configurations
from ...text.named_fields import pick
from ...text.numbers import with_plain_minus
from .. import costs, kinds, losses
from ..declaration import Field, Plan, Quantity, method
from ..families import INHOMOGENEOUS, PRINTED_POLE, SMALL_MODEL, TWO_GROUND_STATES, MatrixElement, OfChain
from ..state_forms import twist_of


class _OfBrackets(Quantity):
    model = kinds.MODEL
    returns = None

    def side(self, formula: Callable[..., acb], *arguments: Number | tuple[Number, ...]) -> Callable[[], acb]:
        return lambda: formula(bracket_for(self.model.periods), *map_leaves(Number.ball, arguments))


class AdditionFormula(_OfBrackets, name="addition_formula"):
    """[x+y][x−y][u+v][u−v], both sides of (id1)"""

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
    """det [x_i − y_j + t]/[x_i − y_j], both sides of (Frob-det)"""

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
        n, side = len(self.x), self.side(identities.frobenius_product, self.x, self.y, self.t)
        return Plan(side, 2 * costs.table(self.model, n), fixed_seconds=2e-5 * n * n)

    @method("the left side", for_checking=True)
    def determinant(self) -> Plan:
        n, side = len(self.x), self.side(identities.frobenius_determinant, self.x, self.y, self.t)
        lost = 6 * n + losses.of_cauchy_matrix(self.model.periods, self.x) / 4
        return Plan(side, 3 * costs.determinant(self.model, n, 2), 6 * n * n, lost_bits=lost)


class KroneckerFunction(_OfBrackets, name="kronecker_function"):
    """[u+γ][0]'/([u][γ]), both sides of (sum-L)"""

    u = kinds.number("an argument")
    gamma = kinds.number("γ")
    terms = Field(
        "integer", lambda v, name, _: kinds.bounded(v, name, 1, limits.HEIGHTS), "the L of the sum", 2
    )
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
        arguments = self.model.periods, self.u, self.gamma, self.terms
        return Plan(lambda: identities.kronecker_sum(*arguments), 4 * costs.bracket() * self.terms)


class NullVector(OfChain, name="null_vector"):
    """w_i = Π_l [u_i − v_l] / Π_{l≠i} [u_i − u_l], which makes two different eigenstates orthogonal"""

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
        return losses.share_roots(self.bra, self.ket) * ZERO_DEPTH

    @method("the product")
    def product(self) -> Plan:
        operations, loss = 2 * costs.bracket() * self.bra.n**2, losses.Loss(0, 3, follows_zeros=True)
        return Plan(lambda: identities.null_vector(self.bra, self.ket), operations, loss=loss)

    @method(
        "the kernel of the transpose of Ω; not at its 0/0 points", for_checking=True, singular=PRINTED_POLE
    )
    def elimination(self) -> Plan:
        return Plan(
            lambda: identities.null_vector_by_elimination(self.bra, self.ket),
            2 * costs.determinant(self.model, self.bra.n),
            16 * self.bra.n**2,
            losses.Loss(0, 1.5, follows_zeros=True),
        )


def _read_operators(value: object, name: str, _: object) -> tuple[str, ...]:
    return tuple(pick(item, "operator", inverse_problem.ELEMENTARY) for item in to_list(value, name))


class LocalOperators(MatrixElement, name="local_operators"):
    """⟨bra|a product of elementary matrices on adjacent sites|ket⟩, both sides of (inv-pb1) and (inv-pb2)"""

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
        def compute() -> acb:
            image = inverse_problem.apply_local(vectors.ket(self.ket), self.operators, self.site)
            return vectors.pairing(vectors.bra(self.bra), image)

        return self.by_contraction(compute)

    @method("their reconstruction from the monodromy matrix", for_checking=True)
    def inverse_problem(self) -> Plan:
        def compute() -> acb:
            image = inverse_problem.apply_reconstructed(
                self.model, vectors.ket(self.ket), self.operators, self.site
            )
            return vectors.pairing(vectors.bra(self.bra), image)

        plan = self.by_contraction(compute, self.model.sites)
        if plan.operations < 1e10:  # past that the request is refused anyway
            self.require_transfer_matrices(range(1, self.model.sites + 1))
        return plan


def _read_spins(value: object, *_: object) -> str:
    if not isinstance(value, str) or set(with_plain_minus(value)) - set("+-"):
        raise InvalidInput(f"`spins` must be signs, + or -; got {quoted(value)}")
    return with_plain_minus(value)


class MonodromyProduct(OfChain, name="monodromy_product"):
    """T(ξ_1) … T(ξ_{count−1}) T(u) on a basis vector, both sides of (id-T) and (id-T2)"""

    count = kinds.up_to_sites(1, "how many matrices")
    u = kinds.SPECTRAL
    s = kinds.number("the height")
    spins = Field("text", _read_spins, "the vector, as + and - for the sites and then the auxiliary spaces")
    routes = (("lattice", "reordered"),)
    example = {"model": INHOMOGENEOUS, "count": 2, "u": "0.5", "s": "0.5j", "spins": "+-++++"}
    returns = None

    def check(self) -> None:
        model, length = self.model, self.model.sites + self.count
        if len(self.spins) != length:
            raise InvalidInput(f"`spins` must be {length} signs, + or -; got {quoted(self.spins)}")
        for j, xi in enumerate(model.xi[: self.count - 1], 1):
            model.require_regular_argument(xi, f"xi_{j}")
        model.require_regular_argument(self.u, "u")
        model.periods.require_nonzero_heights(self.s, range(1 - length, length), "s")

    def entries(self) -> float:
        return costs.binomial(len(self.spins), self.spins.count("-")) / 10  # most are exact zeros

    def _side(self, reordered: bool) -> Plan:
        model, spins, size = self.model, self.spins, 10 * self.entries()

        def compute() -> list[acb]:
            start = {sum(1 << j for j, spin in enumerate(spins) if spin == "-"): acb(1)}
            u, s = self.u.ball(), self.s.ball()
            image = inverse_problem.monodromy_product(model, start, self.count, u, s, reordered=reordered)
            return [image.get(key, acb(0)) for key in configurations(len(spins), spins.count("-"))]

        each = size / 2 + 4 * costs.bracket() * model.sites
        return Plan(compute, 4 * size + self.count * model.sites * each, size)

    @method("the left side")
    def lattice(self) -> Plan:
        return self._side(reordered=False)

    @method("the right side", for_checking=True)
    def reordered(self) -> Plan:
        return self._side(reordered=True)
