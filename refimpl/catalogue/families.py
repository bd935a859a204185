"""What the quantities of a chain, of one eigenstate, and of a pair of states have in common."""

from collections.abc import Callable, Iterable, Sequence

from flint import acb, arb

from ..bethe.eigenstate import Eigenstate
from ..errors import InvalidInput, Pole, quoted
from ..lattice.observables import DIAGONAL_OPERATORS
from . import kinds, scales
from .declaration import Quantity
from .state_forms import share_a_twist, twist_of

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

    def require_heights_of_vector(self, n: int, h: int) -> None:
        """Building a vector of n roots at s0 + h visits these heights."""
        lowest = h - n
        highest = h + self.model.sites - max(n, 1)
        self.model.require_regular_heights(range(lowest, highest + 1))

    def require_transfer_matrices(self, sites: Iterable[int]) -> None:
        """For a method that uses t(ξ_i). The quantity itself has no pole where that has one."""
        last_site_of = {self.model.xi[site - 1]: site for site in sites}
        for xi, site in last_site_of.items():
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

    has_norms = True

    def check(self) -> None:
        self.state.require_cyclic()


class MatrixElement(OfChain):
    bra = kinds.state("the dual state")
    ket = kinds.state("the state")
    cancels = True

    def check(self) -> None:
        self.bra.require_cyclic()
        self.ket.require_cyclic()

    def eigenstate_bra(self) -> Eigenstate:
        """The bra, for a method that needs it to be on shell."""
        if twist_of(self.bra) is None:
            raise InvalidInput("this method needs an eigenstate as `bra`; for free parameters use `lattice`")
        return kinds.on_shell(self.bra, "bra")

    def eigenstates(self) -> tuple[Eigenstate, Eigenstate]:
        """The bra and the ket, for a method that needs them to share a twist."""
        of_bra, of_ket = twist_of(self.bra), twist_of(self.ket)
        if not share_a_twist(self.bra, self.ket):
            cause = f"the twists differ: `kappa` is {quoted(of_bra)} in `bra` and {quoted(of_ket)} in `ket`"
            if of_bra is None or of_ket is None:
                cause = f"`{'bra' if of_bra is None else 'ket'}` has free parameters"
            raise InvalidInput(
                f"{cause}, and only the method `lattice` does without two eigenstates of the same kappa"
            )
        return kinds.on_shell(self.bra, "bra"), kinds.on_shell(self.ket, "ket")

    def scale(self) -> arb:
        return scales.of_matrix_element(self.bra, self.ket)


class AtSites(OfChain):
    """A diagonal operator, at one site or at several."""

    operator = kinds.choice("the local operator", DIAGONAL_OPERATORS)
    site = kinds.SITES

    def entries(self) -> int:
        return len(self.site) if isinstance(self.site, tuple) else 1

    def at_sites(self, compute: Callable[[Sequence[int]], list[acb]]) -> acb | list[acb]:
        """A list for a list of sites, and a ball for a single site."""
        if isinstance(self.site, tuple):
            return compute(self.site)
        (value,) = compute([self.site])
        return value
