"""|⟨bra|S^z_i|ket⟩|² between normalised levels of a ring with jx = jy."""

from flint import arb, fmpq

from ..formulas.form_factor import Form, transition_weights
from ..model.spin_chain import Level, SpinChain
from .levels import solution_of
from .solutions import BetheLevel, Multiplet

_SIGMA_Z = (1, -1)


def have_opposite_sz(bra: Level, ket: Level) -> bool:
    """A level of negative S^z is solved as its mirror image, so its solution does not show the sign."""
    return _is_negative(bra) != _is_negative(ket)


def _is_negative(level: Level) -> bool:
    return level.sz is not None and level.sz < 0


def closed_form(spin_chain: SpinChain, bra: Level, ket: Level) -> fmpq | None:
    """None where the Bethe roots are needed."""
    first = solution_of(spin_chain, bra)
    second = solution_of(spin_chain, ket)
    if first.down != second.down or have_opposite_sz(bra, ket):
        return fmpq(0)
    if isinstance(first, Multiplet) and first == second:
        sz_per_site = fmpq(first.sites - 2 * first.down, 2 * first.sites)
        return sz_per_site**2
    return None


def weight(bra: BetheLevel, ket: BetheLevel, form: Form) -> arb:
    """The bilinear weight of σ^z is a squared modulus here, and the same at every site."""
    (of_sigma_z,) = transition_weights(bra.state, ket.state, _SIGMA_Z, [1], form)
    return of_sigma_z.real / 4
