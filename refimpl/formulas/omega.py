"""The matrices (3.19), (3.14) and (6.8), and the factors around their determinants.

With z = u_i − v_j, the twist t = κ/ω_u², and

    A_j = ε·Π_l [u_l − v_j + 1],     D_j = d(v_j)·Π_l [u_l − v_j − 1],

the three are one matrix, whose terms we collect by their power of x:

    [γ]·Ω_ij = (A_j + t·D_j)·[z + γ]/[z] − x·A_j·[z + 1 + γ]/[z + 1] − (t/x)·D_j·[z − 1 + γ]/[z − 1].

x is ω_v/ω_u in a scalar product, and q^-ℓ in (3.14). The denominators [z ± 1] are factors of A_j and
D_j, so they are left out of those products, and may vanish.

Every table here is indexed [j][i], and holds brackets of v_j − u_i − c. Each is minus the one of z + c.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from flint import acb

from ..balls.linear import Matrix, product, products_omitting_one, transposed
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..model.chain import Chain
from ..model.state import Omega
from .height_factors import height_factors

Points: TypeAlias = Sequence[Argument]


class Numerators(NamedTuple):
    """All that depends on γ. An entry of a table, times `over_gamma`, is −[z + c + γ]/[γ]."""

    over_gamma: acb
    plain: Matrix
    """For c = 0."""
    raised: Matrix
    """For c = 1."""
    lowered: Matrix
    """For c = −1."""


def printed_numerators(bracket: Bracket, u: Points, v: Points, gamma: Argument) -> Numerators:
    def table(c: int) -> Matrix:
        return bracket.table(v, u, -gamma - c)

    return Numerators(over_gamma=bracket.inverse(gamma), plain=table(0), raised=table(1), lowered=table(-1))


class _Shifted:
    """weight_j·Π_l factor_jl, and for each i the same with factor i replaced by its numerator."""

    def __init__(self, weights: Sequence[acb], factors: Matrix, numerators: Matrix) -> None:
        self.products = [weight * product(row) for weight, row in zip(weights, factors)]
        self.entries = [
            [weight * others * numerator for others, numerator in zip(products_omitting_one(row), replacing)]
            for weight, row, replacing in zip(weights, factors, numerators)
        ]


class Columns:
    """Ω as a function of x and t, so that one set of brackets serves all their values."""

    def __init__(
        self,
        bracket: Bracket,
        chain: Chain,
        u: Points,
        v: Points,
        numerators: Numerators,
        quotients: Matrix,
        *,
        at_inhomogeneity: bool = False,
    ) -> None:
        """`quotients` are the plain numerators over [v_j − u_i].

        With `at_inhomogeneity` each v_j is one of the ξ, so that d(v_j) is exactly zero.
        """
        n = len(u)
        self._quotients = quotients
        common = (-1) ** n * numerators.over_gamma  # each of the n brackets of a product has the other sign
        signs = [common * chain.sector_sign(n)] * len(v)
        self._raised = _Shifted(signs, bracket.table(v, u, -1), numerators.raised)
        """Its products are A_j/[γ]."""
        vacuum = [acb(0) if at_inhomogeneity else common * chain.d(bracket, point) for point in v]
        self._lowered = _Shifted(vacuum, bracket.table(v, u, 1), numerators.lowered)
        """Its products are D_j/[γ]."""

    def columns(self, x: acb, twist: acb) -> Matrix:
        twist_over_x = twist / x
        columns = []
        for j, quotients in enumerate(self._quotients):
            both = self._raised.products[j] + twist * self._lowered.products[j]
            parts = zip(quotients, self._raised.entries[j], self._lowered.entries[j])
            columns.append(
                [quotient * both - x * raised - twist_over_x * lowered for quotient, raised, lowered in parts]
            )
        return columns

    def matrix(self, x: acb, twist: acb) -> Matrix:
        return transposed(self.columns(x, twist))


class OmegaColumns(Columns):
    """Ω_γ(u; v) as printed. The zeros of [γ] and [u_i − v_j] are taken to be only apparent poles."""

    def __init__(
        self,
        bracket: Bracket,
        chain: Chain,
        u: Points,
        v: Points,
        gamma: Argument,
        *,
        at_inhomogeneity: bool = False,
    ) -> None:
        numerators = printed_numerators(bracket, u, v, gamma)
        quotients = [
            [numerator * inverse for numerator, inverse in zip(row, inverses)]
            for row, inverses in zip(numerators.plain, bracket.inverse_table(v, u))
        ]
        super().__init__(bracket, chain, u, v, numerators, quotients, at_inhomogeneity=at_inhomogeneity)


def gamma_between(chain: Chain, u: Sequence[acb], v: Points) -> Argument:
    """γ = Σv − Σu. For a chain with no heights, where Ω does not depend on γ, it is a fixed number."""
    return height_factors(chain).gamma(u, v)


def height_mean(bracket: Bracket, bra: Omega, ket: Omega, gamma: Argument) -> acb:
    """(1/L) Σ_s (ω_v^s/ω_u^s)·[γ + s]/[s]"""
    return height_factors(bra.chain).mean(bracket, bra, ket, gamma)


def prefactor(bracket: Bracket, chain: Chain, u: Sequence[acb], v: Points) -> acb:
    """Π_j d(u_j) / Π_{j<k} [u_j − u_k][v_k − v_j]."""
    vacuum = product(chain.d(bracket, root) for root in u)
    return vacuum / bracket.vandermonde(u) * bracket.inverse_vandermonde(v[::-1])


def printed_columns(bra: Eigenstate, ket: Eigenstate) -> Matrix:
    """The columns of Ω between two eigenstates, for the methods that do not go through its 0/0 points."""
    chain = bra.chain
    u = bra.balls()
    v = ket.balls()
    x = ket.exact_omega.ball() / bra.exact_omega.ball()
    omega = OmegaColumns(bracket_for(chain.regime), chain, u, v, gamma_between(chain, u, v))
    return omega.columns(x, bra.equations.twist())
