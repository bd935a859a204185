"""Local operators, directly and from the monodromy matrix: (4.8), (4.9) and their lemmas."""

from collections.abc import Sequence

from flint import acb

from ..model.model import Model
from .monodromy import ENTRIES, Wave, apply_monodromy, apply_operator, apply_transfer
from .weights import DOWN, UP, Spins, Vector, first_spaces

ELEMENTARY = {"E++": Spins(UP, UP), "E+-": Spins(UP, DOWN), "E-+": Spins(DOWN, UP), "E--": Spins(DOWN, DOWN)}
"""The spin that each operator gives, and the spin that it takes."""

_ENTRY_NAMES = {spins: name for name, spins in ENTRIES.items()}


def apply_local(wave: Wave, operators: Sequence[str], site: int) -> Wave:
    """The wave after these operators have acted on the sites `site`, `site` + 1, …"""
    for space, operator in enumerate(operators, site - 1):
        spins = ELEMENTARY[operator]
        flip = 0 if spins.outgoing == spins.incoming else 1 << space
        wave = [
            {key ^ flip: value for key, value in vector.items() if (key >> space) & 1 == spins.incoming}
            for vector in wave
        ]
    return wave


def apply_reconstructed(model: Model, wave: Wave, operators: Sequence[str], site: int) -> Wave:
    """The right side of (4.9), on a function with values in the zero-weight space.

    There the transfer matrices at the ξ_k commute and their product over all k is 1, so the inverse of the
    first few is the product of the rest.
    """
    xi = [value.ball() for value in model.xi]
    L = len(wave)
    elementary = [ELEMENTARY[operator] for operator in operators]
    first = site - 1
    end = first + len(operators)

    # The factors act from the right. First the height is shifted, by 2 for each down spin that is added.
    shift = 2 * sum(spins.outgoing - spins.incoming for spins in elementary)
    wave = [wave[(h + shift) % L] for h in range(L)]
    for space in range(end, len(xi)):
        wave = apply_transfer(model, xi[space], wave)
    for space in reversed(range(first, end)):
        spins = elementary[space - first]
        transposed = Spins(outgoing=spins.incoming, incoming=spins.outgoing)
        wave = apply_operator(model, _ENTRY_NAMES[transposed], xi[space], wave)
    for space in reversed(range(first)):
        wave = apply_transfer(model, xi[space], wave)
    return wave


def monodromy_product(model: Model, vector: Vector, count: int, u: acb, s: acb, *, reordered: bool) -> Vector:
    """T_a1(ξ_1) … T_a(count−1)(ξ_(count−1)) T_a(count)(u), or the right side that the lemmas give for it.

    The auxiliary spaces follow the sites. count = 2 is (4.3), and u = ξ_count is (4.7).
    """
    N = model.sites
    xi = [value.ball() for value in model.xi]
    parameters = [*xi[: count - 1], u]
    if not reordered:
        for k in reversed(range(count)):
            earlier_auxiliaries = first_spaces(k) << N
            vector = apply_monodromy(model, vector, N + k, parameters[k], s, earlier_auxiliaries)
        return vector
    for k in range(count):
        # The first k sites leave the chain, and the first k auxiliary spaces join its end with their ξ.
        chain = [(j, xi[j]) for j in range(k, N)] + [(N + j, xi[j]) for j in range(k)]
        later_auxiliaries = sum(1 << (N + j) for j in range(k + 1, count))
        shifted_by = first_spaces(k) | later_auxiliaries
        vector = apply_monodromy(model, vector, N + k, parameters[k], s, shifted_by, chain=chain)
    return vector
