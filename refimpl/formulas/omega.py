"""The matrices (def-Omega), (def-OmegaL) and (Om-kappa), and the factors around their determinants."""

from collections.abc import Sequence
from typing import TypeAlias

from flint import acb

from ..balls.linear import Matrix, product, products_omitting_one, transposed
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..model.chain import Chain
from ..model.state import Omega
from .height_factors import height_factors

Points: TypeAlias = Sequence[Argument]


class OmegaColumns:
    """Column j of Ω_γ(u; v) is  diagonal_j − x·raised_j − (twist/x)·lowered_j,  with the twist κ/ω_u².

    x is ω_v/ω_u in a scalar product and q^-ℓ in (def-OmegaL), so one set of brackets serves all of them.
    The factors [u_i − v_j ± 1] in the printed denominators are left out of the products instead.
    """

    def __init__(
        self,
        bracket: Bracket,
        chain: Chain,
        u: Sequence[Argument],
        v: Sequence[Argument],
        gamma: Argument,
        *,
        at_inhomogeneity: bool = False,
    ) -> None:
        """With `at_inhomogeneity` each v_j is one of the ξ, so that d(v_j) is exactly zero."""
        sign, over_gamma = chain.sector_sign(len(u)), self._over_gamma(bracket, gamma)
        # Tables are indexed [j][i] and hold [v_j − u_i − c] = −[u_i − v_j + c].
        numerators = {shift: self._numerators(bracket, u, v, gamma, shift) for shift in (0, 1, -1)}
        self._kernel = self._quotients(bracket, u, v, numerators[0])
        parity = (-1) ** len(u) * over_gamma
        self._raised = _Shifted(bracket.table(v, u, -1), numerators[1], [parity * sign] * len(v))
        vacuum = [acb(0) if at_inhomogeneity else parity * chain.d(bracket, x) for x in v]
        self._lowered = _Shifted(bracket.table(v, u, 1), numerators[-1], vacuum)

    def _over_gamma(self, bracket: Bracket, gamma: Argument) -> acb:
        return bracket.inverse(gamma)

    def _numerators(self, bracket: Bracket, u: Points, v: Points, gamma: Argument, shift: int) -> Matrix:
        return bracket.table(v, u, -gamma - shift)

    def _quotients(self, bracket: Bracket, u: Points, v: Points, numerators: Matrix) -> Matrix:
        return [[a * b for a, b in zip(*rows)] for rows in zip(numerators, bracket.inverse_table(v, u))]

    def columns(self, x: acb, twist: acb) -> Matrix:
        y = twist / x
        columns = []
        for j, kernel in enumerate(self._kernel):
            both = self._raised.products[j] + twist * self._lowered.products[j]
            parts = zip(kernel, self._raised.entries[j], self._lowered.entries[j])
            columns.append([k * both - x * raised - y * lowered for k, raised, lowered in parts])
        return columns

    def matrix(self, x: acb, twist: acb) -> Matrix:
        return transposed(self.columns(x, twist))


class _Shifted:
    """weight_j·Π_t [v_j − u_t − shift], and the same with factor i replaced by [v_j − u_i − shift − γ]."""

    def __init__(self, factors: Matrix, replacements: Matrix, weights: Sequence[acb]) -> None:
        self.products = [weight * product(row) for weight, row in zip(weights, factors)]
        self.entries = [
            [weight * other * replacement for other, replacement in zip(products_omitting_one(row), new)]
            for weight, row, new in zip(weights, factors, replacements)
        ]


def excess(chain: Chain, u: Sequence[acb], v: Sequence[Argument]) -> Argument:
    """γ"""
    return height_factors(chain).gamma(u, v)


def height_mean(bracket: Bracket, bra: Omega, ket: Omega, gamma: Argument) -> acb:
    """(1/L) Σ_s (ω_v^s/ω_u^s)·[γ + s]/[s]"""
    return height_factors(bra.chain).mean(bracket, bra, ket, gamma)


def prefactor(bracket: Bracket, chain: Chain, u: Sequence[acb], v: Sequence[Argument]) -> acb:
    """Π d(u_t) / Π_{j<k} [u_j − u_k][v_k − v_j]."""
    vacuum = product(chain.d(bracket, root) for root in u)
    return vacuum / bracket.vandermonde(u) * bracket.inverse_vandermonde(v[::-1])


def printed_columns(bra: Eigenstate, ket: Eigenstate) -> Matrix:
    """The columns of Ω between two eigenstates, for the methods that do not go through its 0/0 points."""
    bracket, u, v = bracket_for(bra.chain.regime), bra.balls(), ket.balls()
    omega = OmegaColumns(bracket, bra.chain, u, v, excess(bra.chain, u, v))
    return omega.columns(ket.omega.ball() / bra.omega.ball(), bra.equations.twist())
