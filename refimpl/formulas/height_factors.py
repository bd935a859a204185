"""What the heights add to the determinant formulas. A spin chain has none, and the same formulas serve it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from operator import mul
from typing import TypeAlias

from flint import acb

from ..balls.linear import Matrix, det, total
from ..elliptic.bracket import Argument, Bracket, bracket_for
from ..model.chain import Chain
from ..model.model import Model
from ..model.state import Omega
from .height_sums import FREE_POINT, cyclic_markers, cyclic_weights, free_gamma

Pairing: TypeAlias = Callable[[Bracket, Sequence[acb], Argument], list[acb]]
"""For each height, φ̃·φ·S_n/L over the norm, for a ket that differs from the bra in some roots.

It is given the ratios of step 5.3 in docs/proofs/scalar_products.md, one for each marker, and Σu − Σv.
"""


class HeightFactors(ABC):
    @abstractmethod
    def gamma(self, u: Sequence[acb], v: Sequence[Argument]) -> Argument:
        """The γ of (3.19)."""

    @abstractmethod
    def free_gamma(self) -> acb:
        """One that is no period, for a formula that does not depend on it."""

    @abstractmethod
    def mean(self, bracket: Bracket, bra: Omega, ket: Omega, gamma: Argument) -> acb:
        """(1/L) Σ_s (ω_v^s/ω_u^s)·[γ + s]/[s]"""

    @abstractmethod
    def shifts(self, bracket: Bracket) -> Callable[[Argument], list[acb]]:
        """The function that gives [s + z]/[s] at each height s."""

    @abstractmethod
    def markers(self) -> list[acb]:
        """The q^-ℓ of (3.14)."""

    @abstractmethod
    def pairing(self, matrices: Sequence[Matrix]) -> Pairing:
        """From the matrices G_ℓ of (3.13) at v = u and the `free_gamma`, one for each marker."""


def height_factors(chain: Chain) -> HeightFactors:
    return _Cyclic(chain) if isinstance(chain, Model) else _NoHeights()


class _Cyclic(HeightFactors):
    def __init__(self, model: Model) -> None:
        self._model = model

    def _heights(self) -> list[acb]:
        return [self._model.height(h).ball() for h in range(self._model.cycle())]

    def gamma(self, u: Sequence[acb], v: Sequence[Argument]) -> Argument:
        return sum(v) - total(u)

    def free_gamma(self) -> acb:
        return free_gamma(self._model.periods)

    def mean(self, bracket: Bracket, bra: Omega, ket: Omega, gamma: Argument) -> acb:
        heights = self._heights()
        log_x = ket.logarithm() - bra.logarithm()  # over iπ
        terms = ((log_x * s).exp_pi_i() * bracket(gamma + s) / bracket(s) for s in heights)
        return total(terms) / len(heights)

    def shifts(self, bracket: Bracket) -> Callable[[Argument], list[acb]]:
        reciprocals = [(s, 1 / bracket(s)) for s in self._heights()]
        return lambda z: [bracket(s + z) * reciprocal for s, reciprocal in reciprocals]

    def markers(self) -> list[acb]:
        return cyclic_markers(self._model.periods.r, self._model.cycle())

    def pairing(self, matrices: Sequence[Matrix]) -> Pairing:
        bracket = bracket_for(self._model.periods)
        heights = self._heights()
        gamma = self.free_gamma()
        determinants = list(map(det, matrices))
        # Step 5.4: with c_ℓ(s) = [s]·w_ℓ(s)·det G_ℓ, the value at the height s is
        #     (Σ_ℓ c_ℓ(s)·ratio_ℓ/[Σu − Σv + γ + s]) / (Σ_s Σ_ℓ c_ℓ(s)/[γ + s]).
        terms = []
        for s in heights:
            weights = cyclic_weights(bracket, s, gamma, len(heights))
            terms.append([bracket(s) * weight * value for weight, value in zip(weights, determinants)])
        norm = total(total(row) / bracket(gamma + s) for row, s in zip(terms, heights))
        normalised = [[term / norm for term in row] for row in terms]

        def paired(moving_bracket: Bracket, ratios: Sequence[acb], difference: Argument) -> list[acb]:
            return [
                total(map(mul, row, ratios)) * moving_bracket.inverse(difference + gamma + s)
                for row, s in zip(normalised, heights)
            ]

        return paired


class _NoHeights(HeightFactors):
    """The six-vertex model. There γ drops out of Ω, and every factor of the heights is 1.

    See step 8 of docs/proofs/form_factors.md.
    """

    def gamma(self, u: Sequence[acb], v: Sequence[Argument]) -> Argument:
        return self.free_gamma()

    def free_gamma(self) -> acb:
        return acb(FREE_POINT)  # it is on neither axis, where all the periods of a sine are

    def mean(self, bracket: Bracket, bra: Omega, ket: Omega, gamma: Argument) -> acb:
        return acb(1)

    def shifts(self, bracket: Bracket) -> Callable[[Argument], list[acb]]:
        return lambda _: [acb(1)]

    def markers(self) -> list[acb]:
        return [acb(1)]

    def pairing(self, matrices: Sequence[Matrix]) -> Pairing:
        return lambda _bracket, ratios, _difference: list(ratios)
