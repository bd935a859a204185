"""Local operators, directly and from the monodromy matrix: (inv-pb1), (inv-pb2) and their lemmas."""

from collections.abc import Sequence

from flint import acb

from ..model.model import Model
from .monodromy import ENTRIES, Wave, apply_monodromy, apply_operator, apply_transfer
from .weights import Vector

ELEMENTARY = {"E++": (0, 0), "E+-": (0, 1), "E-+": (1, 0), "E--": (1, 1)}
"""The spin that the operator gives and the spin that it takes; 1 is down."""

_ENTRY_NAMES = {spins: name for name, spins in ENTRIES.items()}


def apply_local(wave: Wave, operators: Sequence[str], site: int) -> Wave:
    """The product of these operators on the sites `site`, `site` + 1, …"""
    for j, operator in enumerate(operators, site - 1):
        gives, takes = ELEMENTARY[operator]
        flip = (gives ^ takes) << j
        wave = [
            {key ^ flip: value for key, value in vector.items() if key >> j & 1 == takes} for vector in wave
        ]
    return wave


def apply_reconstructed(model: Model, wave: Wave, operators: Sequence[str], site: int) -> Wave:
    """The right side of (inv-pb2), on a function with values in the zero-weight space.

    There the t(ξ_k) commute and their product over all k is 1, so the inverse of the first few is the
    product of the rest.
    """
    xi, L = [x.ball() for x in model.xi], len(wave)
    shift = sum(2 * (gives - takes) for gives, takes in map(ELEMENTARY.__getitem__, operators))
    wave = [wave[(h + shift) % L] for h in range(L)]
    for x in xi[site - 1 + len(operators) :]:
        wave = apply_transfer(model, x, wave)
    for j, operator in reversed(list(enumerate(operators, site - 1))):
        wave = apply_operator(model, _ENTRY_NAMES[ELEMENTARY[operator][::-1]], xi[j], wave)
    for x in reversed(xi[: site - 1]):
        wave = apply_transfer(model, x, wave)
    return wave


def monodromy_product(model: Model, vector: Vector, count: int, u: acb, s: acb, *, reordered: bool) -> Vector:
    """T_a1(ξ_1) … T_a(count−1)(ξ_(count−1)) T_a(count)(u), or the right side that the lemmas give for it.

    The auxiliary spaces follow the sites. count = 2 is (id-T), and u = ξ_count is (id-T2).
    """
    N, xi = model.sites, [x.ball() for x in model.xi]
    parameters = [*xi[: count - 1], u]
    if not reordered:
        for k in reversed(range(count)):
            vector = apply_monodromy(model, vector, N + k, parameters[k], s, ((1 << k) - 1) << N)
        return vector
    for k in range(count):
        chain = [(j, xi[j]) for j in range(k, N)] + [(N + j, xi[j]) for j in range(k)]
        later_auxiliaries = ((1 << count) - (2 << k)) << N
        shifted_by = (1 << k) - 1 | later_auxiliaries
        vector = apply_monodromy(model, vector, N + k, parameters[k], s, shifted_by, chain=chain)
    return vector
