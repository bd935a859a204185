"""The monodromy matrix (2.7) and the transfer matrix, applied to vectors."""

from collections.abc import Sequence
from typing import TypeAlias

from flint import acb

from ..elliptic.bracket import Bracket, bracket_for
from ..model.model import Model
from .weights import DOWN, UP, Spins, Vector, add_to, apply_r, first_spaces, height_step

ENTRIES = {"A": Spins(UP, UP), "B": Spins(UP, DOWN), "C": Spins(DOWN, UP), "D": Spins(DOWN, DOWN)}
"""The auxiliary spins of each entry."""

Wave: TypeAlias = list[Vector]
"""An L-periodic function of the height: entry h is its value at s0 + h."""


def apply_monodromy(
    model: Model,
    vector: Vector,
    auxiliary: int,
    u: acb,
    s: acb,
    shifted_by: int = 0,
    *,
    chain: Sequence[tuple[int, acb]] | None = None,
    dual: bool = False,
    bracket: Bracket | None = None,
) -> Vector:
    """T_auxiliary(u; s + h of `shifted_by`) times the vector, or with `dual` a row vector times T.

    T runs over the model's sites, or over a `chain` of (space, ξ).
    """
    if bracket is None:
        bracket = bracket_for(model.periods)
    if not chain:
        chain = [(space, xi.ball()) for space, xi in enumerate(model.xi)]
    # The height of each R is also shifted by the spins of the spaces before its own.
    factors = []
    for space, xi in chain:
        factors.append((space, xi, shifted_by))
        shifted_by |= 1 << space
    if dual:  # a row vector meets the factors from the other end
        factors.reverse()
    for space, xi, earlier in factors:
        vector = apply_r(bracket, vector, (auxiliary, space), u - xi, s, earlier, dual=dual)
    return vector


def apply_entry(
    model: Model,
    entry: str,
    u: acb,
    s: acb,
    vector: Vector,
    *,
    dual: bool = False,
    bracket: Bracket | None = None,
) -> Vector:
    """A, B, C or D at (u; s) times the vector, or with `dual` a row vector times that entry."""
    auxiliary = model.sites  # the space after the last site
    spins = ENTRIES[entry]
    if dual:
        start, end = spins.outgoing, spins.incoming
    else:
        start, end = spins.incoming, spins.outgoing
    lifted = {configuration | (start << auxiliary): value for configuration, value in vector.items()}
    image = apply_monodromy(model, lifted, auxiliary, u, s, dual=dual, bracket=bracket)
    sites = first_spaces(model.sites)
    return {key & sites: value for key, value in image.items() if key >> auxiliary == end}


def apply_operator(model: Model, entry: str, u: acb, wave: Wave) -> Wave:
    """(2.9): the entry with its shift of the height. A and C read the wave at s + 1, B and D at s − 1."""
    shift = height_step(ENTRIES[entry].incoming)
    L = len(wave)
    return [apply_entry(model, entry, u, model.height(h).ball(), wave[(h + shift) % L]) for h in range(L)]


def apply_transfer(model: Model, u: acb, wave: Wave, kappa: acb | int = 1) -> Wave:
    """The transfer matrix on a wave f: at the height s it gives A(u; s) f(s + 1) + κ D(u; s) f(s − 1)."""
    parts = zip(apply_operator(model, "A", u, wave), apply_operator(model, "D", u, wave))
    return [add_to(from_a, from_d, kappa) for from_a, from_d in parts]
