"""Ground states of the homogeneous chain: defined in docs/conventions.md, proved in docs/certified.md."""

from fractions import Fraction
from functools import lru_cache
from itertools import count, islice

from flint import fmpq

from ..balls.exact import ONE
from ..errors import InvalidInput, LimitExceeded, NotCertified, quoted
from ..model.model import Model
from ..model.state import Omega
from .counting import Counting, consecutive
from .eigenstate import Eigenstate
from .equations import Equations
from .real_states import real_state


def _halves(residue: int, L: int) -> list[int]:
    """The k with 2k ≡ residue mod L, in order."""
    return [twice // 2 for twice in (residue, residue + L) if twice % 2 == 0]


def quantum_numbers(model: Model, index: int) -> tuple[Fraction, int]:
    """(J, k) of ground state `index`."""
    model.require_chain()
    p = model.periods
    if (
        p.r2
        or not 0 < p.r < p.L
        or p.tau.real
        or not p.is_exact
        or not model.is_homogeneous
        or model.sites % 2
    ):
        raise InvalidInput(
            "`ground` needs 0 < eta = r/L < 1, an exact imaginary tau and a homogeneous chain of even N; "
            "elsewhere give `roots`, or list the states with `spectrum`"
        )
    L, r, n = p.L, p.r, model.sites // 2
    if L.bit_count() == 1 and (meant := p.fraction_meant()):
        raise LimitExceeded(
            f"eta is a float, whose ground states are not those of {meant}: pass the string '{meant}'"
        )
    if not 0 <= index < 2 * (L - r):
        raise InvalidInput(
            f"`ground` is {quoted(index)}, but the ground states are 0 to {quoted(2 * (L - r) - 1)}"
        )
    # 2k ≡ −(rn + LJ) mod L has one solution at odd L. At even L it has two for every other numerator LJ.
    # Four states further on, |LJ| has grown by 2, so all but the last few can be skipped.
    first, skipped = (0, 0) if index < 8 else (2 * (index // 4 - 1) + 1, 4 * (index // 4 - 1))
    skipped += len(_halves(-r * n % L, L)) * (first > 0)
    numerators = (x for size in count(first) for x in sorted({-size, size}) if x > r - L)
    pairs = ((x, k) for x in numerators for k in _halves(-(r * n + x) % L, L))
    numerator, k = next(islice(pairs, index - skipped, None))
    return Fraction(numerator, L), k


def counting_of(model: Model, J: Fraction) -> Counting:
    """At J = 1 − η the last root is at half the period, by symmetry."""
    n, pinned = model.sites // 2, 1 - Fraction(model.periods.r, model.periods.L) == J
    return Counting(model.periods, model.sites, consecutive(n - 1) if pinned else consecutive(n, J), pinned)


def is_long(model: Model) -> bool:
    """Whether its ground states are quicker to prove without a matrix."""
    p = model.periods
    has_few_modes = p.tau.imag < 8 * min(p.eta.real, 1 - p.eta.real)
    return model.sites >= (32 if has_few_modes else 256)


@lru_cache(maxsize=8)
def ground_state(model: Model, index: int) -> Eigenstate:
    (J, label), p, state = quantum_numbers(model, index), model.periods, None
    # Doubles propose the roots.
    if fmpq(1, 10**100) < min(p.tau.imag, p.eta.real) and p.tau.imag < 10**100:
        equations = Equations(Omega.labelled(model, model.sites // 2, label), ONE)
        if is_long(model):
            state = real_state(
                equations, Counting(p, model.sites, consecutive(model.sites // 2, J)), once=True
            )
        state = state or real_state(equations, counting_of(model, J), dense=True)
    if state is None:
        raise NotCertified(f"ground state {index} was not certified here; give approximate `roots` instead")
    return state
