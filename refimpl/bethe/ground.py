"""Ground states of the homogeneous chain, as docs/reference/conventions.md defines them."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq

from ..balls.acceptance import acceptance_check
from ..balls.exact import ONE
from ..errors import InvalidInput, LimitExceeded, NotCertified, quoted
from ..model.model import Model
from ..model.state import Omega
from .counting import Counting, consecutive
from .eigenstate import Eigenstate
from .equations import Equations
from .real_states import by_contraction, by_krawczyk

# Tuning.
_RANGE_OF_DOUBLES = 10**100  # they propose the roots
_LONG_WITH_FEW_MODES = 32  # sites
_LONG = 256


class GroundLabels(NamedTuple):
    J: Fraction
    omega: int
    """The label k of ω."""


def require_ground_states(model: Model) -> None:
    model.require_chain()
    periods = model.periods
    # The hypotheses of docs/proofs/real_roots.md
    if not (
        acceptance_check("ground-eta-is-real", not periods.r2)
        and acceptance_check("ground-eta-is-in-range", 0 < periods.r < periods.L)
        and acceptance_check("ground-periods-are-exact", periods.is_exact)
        and acceptance_check("ground-tau-is-imaginary", not periods.tau.real)
        and acceptance_check("ground-chain-is-homogeneous", model.is_homogeneous)
        and acceptance_check("ground-length-is-even", model.sites % 2 == 0)
    ):
        raise InvalidInput(
            "`ground` needs 0 < eta = r/L < 1, an exact imaginary tau and a homogeneous chain of even N; "
            "elsewhere give `roots`, or list the states with `spectrum`"
        )
    is_a_float = periods.L.bit_count() == 1
    if is_a_float and (meant := periods.fraction_meant()):
        raise LimitExceeded(
            f"eta is a float, whose ground states are not those of {meant}: pass the string '{meant}'"
        )


def quantum_numbers(model: Model, index: int) -> GroundLabels:
    """Of ground state `index`, in the order of |J|, then J, then k.

    With J = m/L, they are the solutions of 2k ≡ −(rn + m) mod L with −(L − r) < m ≤ L − r and 0 ≤ k < L.
    """
    require_ground_states(model)
    L = model.periods.L
    r = model.periods.r
    n = model.sites // 2
    count = 2 * (L - r)
    if not 0 <= index < count:
        raise InvalidInput(f"`ground` is {quoted(index)}, but the ground states are 0 to {quoted(count - 1)}")
    if L % 2:
        # Every m has one k.
        which_k = 0
        m = _by_modulus(index)
    else:
        # An m with the parity of rn has two k, and the others have none.
        place, which_k = divmod(index, 2)
        m = _odd_by_modulus(place) if r * n % 2 else 2 * _by_modulus(place)
    if m == -(L - r):  # that end of the range is left out, and the other comes next
        m = L - r
    residue = -(r * n + m) % L
    labels = [twice // 2 for twice in (residue, residue + L) if twice % 2 == 0]
    return GroundLabels(Fraction(m, L), labels[which_k])


def _by_modulus(place: int) -> int:
    """0, −1, 1, −2, 2, …"""
    return -((place + 1) // 2) if place % 2 else place // 2


def _odd_by_modulus(place: int) -> int:
    """−1, 1, −3, 3, …"""
    return place if place % 2 else -(place + 1)


def plain_counting(model: Model, J: Fraction) -> Counting:
    return Counting(model.periods, model.sites, consecutive(model.sites // 2, J))


def counting_of(model: Model, J: Fraction) -> Counting:
    """At J = 1 − η the last root is at half the period, by symmetry."""
    eta = Fraction(model.periods.r, model.periods.L)
    if 1 - eta == J:
        return Counting(model.periods, model.sites, consecutive(model.sites // 2 - 1), pinned=True)
    return plain_counting(model, J)


def is_long(model: Model) -> bool:
    """Tuning: whether its ground states are quicker to prove without a matrix."""
    eta = model.periods.eta.real
    has_few_modes = model.periods.tau.imag < 8 * min(eta, 1 - eta)
    return model.sites >= (_LONG_WITH_FEW_MODES if has_few_modes else _LONG)


def _fits_doubles(model: Model) -> bool:
    imaginary_tau = model.periods.tau.imag
    smallest = min(imaginary_tau, model.periods.eta.real)
    return bool(fmpq(1, _RANGE_OF_DOUBLES) < smallest and imaginary_tau < _RANGE_OF_DOUBLES)


@lru_cache(maxsize=8)
def ground_state(model: Model, index: int) -> Eigenstate:
    labels = quantum_numbers(model, index)
    state: Eigenstate | None = None
    if _fits_doubles(model):
        equations = Equations(Omega.labelled(model, model.sites // 2, labels.omega), ONE)
        if is_long(model):
            state = by_contraction(equations, plain_counting(model, labels.J))
        if state is None:
            state = by_krawczyk(equations, counting_of(model, labels.J))
    if state is None:
        raise NotCertified(f"ground state {index} was not certified here; give approximate `roots` instead")
    return state
