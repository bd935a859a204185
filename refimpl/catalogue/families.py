"""What the quantities of a chain, of one eigenstate, and of a pair of states have in common."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from flint import acb, arb

from ..bethe.eigenstate import Eigenstate
from ..errors import InvalidInput, Pole
from ..formulas.norm import gaudin
from ..lattice.observables import DIAGONAL_OPERATORS
from . import costs, kinds, losses
from .declaration import Plan, Quantity
from .state_forms import twist_of

SMALL_MODEL = {"eta": "2/5", "tau": "0.5j"}
SMALL_CHAIN = {"eta": "1/3", "tau": "0.75j", "s0": "0.25+0.25j", "sites": 4}
INHOMOGENEOUS = {
    "eta": "2/5",
    "tau": "0.75j",
    "s0": "0.25+0.25j",
    "xi": ["0.25", "-0.125j", "-0.25", "0.375j"],
}
GROUND = {"model": SMALL_CHAIN, "state": {"ground": 0}}
TWO_GROUND_STATES = {"model": SMALL_CHAIN, "bra": {"ground": 0}, "ket": {"ground": 1}}
GROUND_AND_FREE = TWO_GROUND_STATES | {"ket": {"parameters": ["0.25", "0.5j"], "omega": 1}}

BY_CONTRACTION = "contraction of the lattice"
PINCHED = "a contour is pinched, or z is at a pole of the integrand; change kappa, z or the method"
BY_INTERPOLATION = "the default, but on a long chain the kernel is interpolated, never expanded in modes"
PRINTED_POLE = (
    "this method is 0/0 here, since γ or some u_i − v_j seems to be a period; use the default method"
)


class OfChain(Quantity):
    model = kinds.CHAIN

    def contraction(self, compute: Callable[[], Any], operations: float, heights: int = 1) -> Plan:
        """It holds the states' vectors at so many heights, and the steps between."""
        N = self.model.sites
        size = max((costs.binomial(N, min(state.n, N // 2)) for state in self.states.values()), default=0)
        return Plan(compute, operations, 1.3 * size * (2 * heights + 6), losses.OF_CONTRACTION)

    def by_low_rank(self, compute: Callable[[], Any], n: int, *, sums: float, determinants: float) -> Plan:
        """For states of many real roots: so many sums over them, and so many small determinants."""
        operations = sums * costs.sums_over_real_roots(self.model, n)
        operations += determinants * costs.low_rank_determinant(self.model, n)
        return Plan(compute, operations, costs.stored_by_low_rank(self.model, n))

    def require_heights_of_vector(self, n: int, h: int) -> None:
        """Building a vector of n roots at s0 + h visits these heights."""
        self.model.require_regular_heights(range(h - n, h + self.model.sites - max(n, 1) + 1))

    def require_transfer_matrices(self, sites: Iterable[int]) -> None:
        """For a method that uses t(ξ_i). The quantity itself has no pole where that has one."""
        for xi, site in {self.model.xi[site - 1]: site for site in sites}.items():
            try:
                self.model.require_regular_argument(xi, f"xi_{site}")
            except Pole:
                raise InvalidInput(
                    f"this method does not apply, since [xi_{site} − xi_k + 1] = 0 for a k; use the default"
                ) from None


class OfEigenstate(OfChain):
    state = kinds.eigenstate()


class Average(OfEigenstate):
    """Over all heights, in one eigenstate."""

    def check(self) -> None:
        self.state.require_cyclic()

    def by_contraction(self, compute: Callable[[], Any]) -> Plan:
        return self.contraction(compute, costs.pairing(self.state, self.state), self.model.cycle())


class MatrixElement(OfChain):
    bra = kinds.state("the dual state")
    ket = kinds.state("the state")
    cancels = True

    def check(self) -> None:
        self.bra.require_cyclic()
        self.ket.require_cyclic()

    def share_a_twist(self) -> bool:
        """Whether both are eigenstates, of one transfer matrix."""
        return twist_of(self.bra) is not None and twist_of(self.bra) == twist_of(self.ket)

    def eigenstates(self) -> tuple[Eigenstate, Eigenstate]:
        """The bra and the ket, for a method that needs them to share a twist."""
        if not self.share_a_twist():
            raise InvalidInput(
                "this method needs two eigenstates with the same kappa; otherwise use `lattice`"
            )
        return kinds.on_shell(self.bra, "bra"), kinds.on_shell(self.ket, "ket")

    def scale(self) -> arb:
        """The geometric mean of the norms of the eigenstates among bra and ket."""
        sizes = [abs(gaudin(state)) for state in (self.bra, self.ket) if isinstance(state, Eigenstate)]
        return (sizes[0] * sizes[-1]).sqrt() if sizes else arb(1)

    def by_contraction(self, compute: Callable[[], Any], times: int = 1) -> Plan:
        return self.contraction(compute, times * costs.pairing(self.bra, self.ket), self.model.cycle())

    def by_determinants(
        self,
        compute: Callable[[Eigenstate], Any],
        operations: float,
        loss: losses.Loss = losses.OF_DETERMINANTS,
        *,
        short_cuts: bool = False,
    ) -> Plan:
        """`compute` is given the bra. `operations` are those beyond one determinant, away from 0/0 points."""
        if twist_of(self.bra) is None:
            raise InvalidInput("this method needs an eigenstate as `bra`; for free parameters use `lattice`")
        bra, singular = kinds.on_shell(self.bra, "bra"), losses.share_roots(self.bra, self.ket)
        singular &= not short_cuts
        operations = (operations + costs.determinant(self.model, bra.n)) * (costs.CIRCLE if singular else 1)
        spared = -self.bits_to_zero() * short_cuts  # they prove the foreseen zeros
        return Plan(lambda: compute(bra), operations, (40 if singular else 16) * bra.n**2, loss, spared)


class AtSites(OfChain):
    """A diagonal operator, at one site or at several."""

    operator = kinds.choice("the local operator", DIAGONAL_OPERATORS)
    site = kinds.SITES

    def entries(self) -> int:
        return len(self.site) if isinstance(self.site, tuple) else 1

    def at_sites(self, compute: Callable[[Sequence[int]], list[acb]]) -> acb | list[acb]:
        return compute(self.site) if isinstance(self.site, tuple) else compute([self.site])[0]
