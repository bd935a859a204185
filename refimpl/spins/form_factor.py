"""|⟨bra|S^z_i|ket⟩|² between normalised levels of a ring that conserves S^z."""

from flint import arb, fmpq

from ..errors import InvalidInput
from ..formulas.form_factor import Form, transition_weights
from .named_level import Member
from .solutions import BetheLevel, Multiplet, Solution

_SIGMA_Z = (1, -1)


def with_roots(solution: Solution) -> BetheLevel:
    if not isinstance(solution, BetheLevel):
        raise InvalidInput(
            "this method needs the finite Bethe roots of a ring, which this level does not have"
        )
    return solution


def closed_form(bra: Member, ket: Member) -> fmpq | None:
    """None where the Bethe roots are needed."""
    if bra.spin != ket.spin:
        return fmpq(0)
    if isinstance(bra.solution, Multiplet) and bra.solution == ket.solution:
        return (bra.spin / bra.solution.sites) ** 2
    return None


def weight(bra: Member, ket: Member, form: Form) -> arb:
    """The bilinear weight of σ^z is a squared modulus here, and the same at every site."""
    known = closed_form(bra, ket)
    if known is not None:
        return arb(known)
    first = with_roots(bra.solution).state
    second = with_roots(ket.solution).state
    (of_sigma_z,) = transition_weights(first, second, _SIGMA_Z, [1], form)
    return of_sigma_z.real / 4
