"""The kernels k(v_j − v_l) that stand beside a diagonal in the determinants between eigenstates.

On the line of real roots, v_j − v_l = iy, each is a Fourier series

    k(iy) = Σ_m c_m·exp(i·k_m·y),     k_m = 2π(m − b)/P,     |c_m| ≤ α·(2π/P)·exp(−|k_m|·σ_1),

over all integers m, with 0 ≤ b ≤ 1/2. Where there is no period P, the sum is an integral. Part 1 of
docs/proofs/low_rank.md derives the coefficients.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from operator import truediv

from flint import acb, arb

from ..balls.acceptance import acceptance_check
from ..balls.linear import Matrix
from ..balls.magnitude import Indeterminate
from .bracket import Bracket
from .line import Line


def _spacing(line: Line) -> arb:
    """2π/P, from one k_m to the next."""
    return 2 * line.unit


class Convolution(ABC):
    @abstractmethod
    def table(self, bracket: Bracket, v: Sequence[acb]) -> Matrix:
        """k(v_j − v_l), for any complex points."""

    @abstractmethod
    def mode(self, line: Line, m: int) -> arb:
        """c_m"""

    @abstractmethod
    def amplitude(self, line: Line) -> arb:
        """α"""

    def bound(self, line: Line, clearance: arb) -> arb:
        """A bound for Σ_m |c_m·exp(i·k_m·y)|, and so for |k(iy)|, where |Im y| ≤ σ_1 − clearance."""
        # B = 2α·(2π/P + 1/clearance)
        return 2 * self.amplitude(line) * (_spacing(line) + 1 / clearance)

    def tail(self, line: Line, count: int) -> arb:
        """A bound for the sum of |c_m| over |m| > count."""
        # tail ≤ 2α·(2π/P)·ratio^(count + 1 − b)/(1 − ratio), with ratio = exp(−2πσ_1/P)
        ratio = (-_spacing(line) * line.strip(1)).exp()
        first_power = ratio ** (count + 1 - self.offset(line))
        return 2 * self.amplitude(line) * _spacing(line) * first_power / (1 - ratio)

    def offset(self, line: Line) -> arb:
        """b"""
        return arb(0)


def gaudin_kernel(bracket: Bracket, v: Sequence[acb], shifted: Matrix) -> Matrix:
    """−K(v_j − v_l) = ζ(v_j − v_l + 1) + ζ(v_l − v_j + 1), given the table `shifted` of [v_j − v_l + 1]."""
    zeta = [list(map(truediv, *rows)) for rows in zip(bracket.derivative_table(v, v, 1), shifted)]
    return [[a + b for a, b in zip(row, column)] for row, column in zip(zeta, zip(*zeta))]


@dataclass(frozen=True)
class Gaudin(Convolution):
    """k(z) = ζ(z + 1) − ζ(z − 1), which is −K(z) of (3.20). On the line it is twice φ_1'."""

    def table(self, bracket: Bracket, v: Sequence[acb]) -> Matrix:
        return gaudin_kernel(bracket, v, bracket.table(v, v, 1))

    def mode(self, line: Line, m: int) -> arb:
        # Step 1.4: c_0 = (2π/P)·(1 − 2η), and otherwise c_m = (2π/P)·(p − p')/(1 − p·p').
        spacing = _spacing(line)
        if m == 0:
            return spacing * (1 - 2 * line.eta)
        k = spacing * abs(m)
        p = (-k).exp()
        if line.eta.is_zero():  # then p' = 0
            return spacing * p
        p_prime = (k - k / line.eta).exp()
        return spacing * (p - p_prime) / -(-k / line.eta).expm1()

    def amplitude(self, line: Line) -> arb:
        return arb(1)


GAUDIN = Gaudin()


@dataclass(frozen=True, eq=False)
class Kronecker(Convolution):
    """k(z) = [0]'·[z + shift + β]/([z + shift]·[β]), for a shift of ±1.

    Its modes need an elliptic bracket, and a real β with 0 < ηβ ≤ 1/2.
    """

    beta: acb
    shift: int

    def table(self, bracket: Bracket, v: Sequence[acb]) -> Matrix:
        factor = bracket.slope / bracket(self.beta)
        numerators = bracket.table(v, v, self.beta + self.shift)
        denominators = bracket.table(v, v, self.shift)
        return [[factor * a / b for a, b in zip(*rows)] for rows in zip(numerators, denominators)]

    def offset(self, line: Line) -> arb:
        b = line.eta * self.beta.real
        if not acceptance_check("kronecker-shift-is-real", self.beta.imag.is_zero()):
            raise Indeterminate
        if not acceptance_check("kronecker-offset-is-positive", b > 0):
            raise Indeterminate
        if not acceptance_check("kronecker-offset-is-at-most-a-half", b <= 0.5):
            raise Indeterminate
        return b

    def mode(self, line: Line, m: int) -> arb:
        # Step 1.3: c_m = (2π/P)·exp(k_m·a)/(1 − exp(k_m/η)), where a is the shift, brought between 0 and 1/η.
        spacing = _spacing(line)
        k = spacing * (m - self.offset(line))
        a = arb(1) if self.shift > 0 else 1 / line.eta - 1
        return -spacing * (k * a).exp() / (k / line.eta).expm1()

    def amplitude(self, line: Line) -> arb:
        # Step 1.3: α = 1/(1 − exp(−|k_0|/η))
        lowest = _spacing(line) * self.offset(line)
        return -1 / (-lowest / line.eta).expm1()
