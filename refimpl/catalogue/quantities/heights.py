"""Quantities at a fixed height: the partition function and partial scalar products."""

from functools import partial
from itertools import combinations
from typing import Literal

from flint import acb

from ...errors import InvalidInput
from ...formulas.partial_scalar_product import intermediate, partial_scalar_products
from ...formulas.partition_function import partition_function
from ...lattice import f_basis, observables
from .. import height_costs, kinds, lattice_costs
from ..declaration import Plan, Subject, method
from ..families import BY_CONTRACTION, GROUND_AND_FREE, INHOMOGENEOUS, SMALL_CHAIN, MatrixElement, OfChain


class PartitionFunction(OfChain, name="partition_function"):
    """the partition function Z_N with domain wall boundary conditions

    The vector on the left has all spins up, and that on the right all spins down. The model needs no `s0`.
    """

    subject = Subject.WEIGHTS
    latex = (r"Z_N = ⟨0| C(u_N; s) C(u_{N-1}; s+1) ⋯ C(u_1; s+N-1) |\bar 0⟩",)
    u = kinds.numbers("N spectral parameters")
    s = kinds.number("the height")
    routes = (("shift_u", "lattice"), ("shift_u", "cyclic"))
    example = {"model": SMALL_CHAIN | {"sites": 2}, "u": ["-0.5", "0.25j"], "s": "0.5j"}
    example_shows = "1.325591929-1.062585343j"

    def check(self) -> None:
        N = self.model.sites
        if len(self.u) != N:
            raise InvalidInput(f"`u` needs one parameter for each of the {N} sites, got {len(self.u)}")
        for j, u in enumerate(self.u, 1):
            self.model.require_regular_argument(u, f"u_{j}")
        self.model.periods.require_nonzero_heights(self.s, range(N), "s")

    def _by_formula(self, form: Literal["shift_u", "shift_xi", "cyclic"], *, terms: int) -> Plan:
        compute = partial(partition_function, self.model, self.u, self.s, form)
        return height_costs.of_partition_function(compute, self.model, self.u, terms=terms)

    @method("(B.5), in N + 1 determinants")
    def shift_u(self) -> Plan:
        return self._by_formula("shift_u", terms=self.model.sites)

    @method("(B.7), in N + 1 determinants")
    def shift_xi(self) -> Plan:
        return self._by_formula("shift_xi", terms=self.model.sites)

    @method("L determinants, by (A.9)")
    def cyclic(self) -> Plan:
        return self._by_formula("cyclic", terms=self.model.cycle())

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        compute = partial(observables.partition_function, self.model, self.u, self.s)
        return lattice_costs.of_partition_function(compute, self.model)


class PartialScalarProduct(MatrixElement, name="partial_scalar_product"):
    """the partial scalar product S_n at the height s = s0 + height

    This is (3.2), for the parameters u of the bra and v of the ket. It has no factor φ and no 1/L, so the
    ket's ω does not matter.
    """

    subject = Subject.MATRIX_ELEMENTS
    latex = (r"S_n = ⟨0| C(u_n; s-n) ⋯ C(u_1; s-1) B(v_1; s) ⋯ B(v_n; s-n+1) |0⟩",)
    height = kinds.HEIGHT
    routes = (("subsets", "lattice"), ("cyclic", "subsets"))
    example = GROUND_AND_FREE | {"ket": {"parameters": ["0.25", "0.5j"], "omega": 0}, "height": 1}
    example_shows = "-0.2995305201+2.442726157j"

    def check(self) -> None:
        self.model.require_regular_heights(range(self.height, self.height + self.bra.n + 1))

    def _by_formula(self, *, cyclic: bool, terms: int) -> Plan:
        bra = self.eigenstate_bra()

        def compute() -> acb:
            (value,) = partial_scalar_products(bra, self.ket, [self.height], cyclic=cyclic)
            return value

        return height_costs.of_partial_scalar_product(compute, bra, self.ket, terms=terms)

    @method("(3.10), in 2n + 1 determinants; any η")
    def subsets(self) -> Plan:
        return self._by_formula(cyclic=False, terms=2 * self.bra.n + 1)

    @method("(3.13), in L determinants")
    def cyclic(self) -> Plan:
        return self._by_formula(cyclic=True, terms=self.model.cycle())

    @method("(3.3), by the operators (3.4) and (3.5)", for_checking=True)
    def f_basis(self) -> Plan:
        n = self.bra.n
        self.model.require_regular_heights(range(self.height - n, self.height + n + 1))
        compute = partial(f_basis.partial_scalar_product, self.bra, self.ket, self.height)
        return lattice_costs.of_f_basis(compute, self.bra, self.ket)

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        self.require_heights_of_vector(max(self.bra.n, self.ket.n), self.height)
        compute = partial(observables.partial_scalar_product, self.bra, self.ket, self.height)
        return lattice_costs.of_partial_scalar_product(compute, self.bra, self.ket)


class GFunction(OfChain, name="g_function"):
    """G^(k) of (3.6), the k-th step from the partition function to S_n; it needs distinct ξ

    The operators are those of the F-basis, and the basis vector ℓ has its down spins at the sites `down`.
    """

    subject = Subject.IDENTITIES
    latex = (
        r"G^{(k)} = ⟨0| \tilde C(u_n; s-n) ⋯ \tilde C(u_1; s-1) \tilde B(v_1; s) ⋯ \tilde B(v_k; s-k+1) "
        r"|ℓ⟩",
    )
    bra = kinds.eigenstate()
    v = kinds.numbers("k parameters")
    down = kinds.site_list("the n − k sites with a down spin")
    height = kinds.HEIGHT
    routes = (("subsets", "f_basis"),)
    example = {
        "model": INHOMOGENEOUS,
        "bra": {"roots": ["-0.5-0.113j", "-0.5+0.49j"], "omega": 0},
        "v": ["0.5"],
        "down": [2],
        "height": 0,
    }
    returns = None

    def check(self) -> None:
        model = self.model
        n = self.bra.n
        if len(self.v) + len(self.down) != n or len(set(self.down)) != len(self.down):
            raise InvalidInput(f"`v` and `down` need n = {n} entries together, with no site twice")
        for j, v in enumerate(self.v, 1):
            model.require_regular_argument(v, f"v_{j}")
        for (i, a), (j, b) in combinations(enumerate(model.xi, 1), 2):
            model.periods.require_nonzero(a - b, f"[xi_{i} − xi_{j}] of the F-basis")
        model.require_regular_heights(range(self.height - n, self.height + n + 1))

    @method("(C.1)")
    def subsets(self) -> Plan:
        compute = partial(intermediate, self.bra, self.v, self.down, self.height)
        return height_costs.of_g_function(compute, self.bra)

    @method("its definition")
    def f_basis(self) -> Plan:
        compute = partial(f_basis.intermediate, self.bra, self.v, self.down, self.height)
        return lattice_costs.of_g_function(compute, self.bra)
