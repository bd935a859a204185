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
from ..declaration import Plan, method
from ..families import BY_CONTRACTION, GROUND_AND_FREE, INHOMOGENEOUS, SMALL_CHAIN, MatrixElement, OfChain


class PartitionFunction(OfChain, name="partition_function"):
    """Z_N with domain wall boundary conditions; the model needs no `s0`"""

    u = kinds.numbers("N spectral parameters")
    s = kinds.number("the height")
    routes = (("shift_u", "lattice"), ("shift_u", "cyclic"))
    example = {"model": SMALL_CHAIN | {"sites": 2}, "u": ["-0.5", "0.25j"], "s": "0.5j"}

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

    @method("(Z-1), in N + 1 determinants")
    def shift_u(self) -> Plan:
        return self._by_formula("shift_u", terms=self.model.sites)

    @method("(Z-2), in N + 1 determinants")
    def shift_xi(self) -> Plan:
        return self._by_formula("shift_xi", terms=self.model.sites)

    @method("L determinants, by (sum-L)")
    def cyclic(self) -> Plan:
        return self._by_formula("cyclic", terms=self.model.cycle())

    @method(BY_CONTRACTION)
    def lattice(self) -> Plan:
        compute = partial(observables.partition_function, self.model, self.u, self.s)
        return lattice_costs.of_partition_function(compute, self.model)


class PartialScalarProduct(MatrixElement, name="partial_scalar_product"):
    """S_n of (Sn) at s = s0 + height: no factor φ and no 1/L, so the ket's ω does not matter"""

    height = kinds.HEIGHT
    routes = (("subsets", "lattice"), ("cyclic", "subsets"))
    example = GROUND_AND_FREE | {"ket": {"parameters": ["0.25", "0.5j"], "omega": 0}, "height": 1}

    def check(self) -> None:
        self.model.require_regular_heights(range(self.height, self.height + self.bra.n + 1))

    def _by_formula(self, *, cyclic: bool, terms: int) -> Plan:
        bra = self.eigenstate_bra()

        def compute() -> acb:
            (value,) = partial_scalar_products(bra, self.ket, [self.height], cyclic=cyclic)
            return value

        return height_costs.of_partial_scalar_product(compute, bra, self.ket, terms=terms)

    @method("(result-sp), in 2n + 1 determinants; any η")
    def subsets(self) -> Plan:
        return self._by_formula(cyclic=False, terms=2 * self.bra.n + 1)

    @method("(result-spL), in L determinants")
    def cyclic(self) -> Plan:
        return self._by_formula(cyclic=True, terms=self.model.cycle())

    @method("(Sntilde), by the operators (Btilde) and (Ctilde)", for_checking=True)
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
    """G^(k) of (Gfunction), the k-th step from the partition function to S_n; it needs distinct ξ"""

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

    @method("(rec-Gk)")
    def subsets(self) -> Plan:
        compute = partial(intermediate, self.bra, self.v, self.down, self.height)
        return height_costs.of_g_function(compute, self.bra)

    @method("its definition")
    def f_basis(self) -> Plan:
        compute = partial(f_basis.intermediate, self.bra, self.v, self.down, self.height)
        return lattice_costs.of_g_function(compute, self.bra)
