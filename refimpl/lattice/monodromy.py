"""The monodromy matrix (monodromy) and the transfer matrix, applied to vectors."""

from collections.abc import Sequence
from typing import TypeAlias

from flint import acb

from ..elliptic.bracket import Bracket, bracket_for
from ..model.model import Model
from .weights import Vector, add_to, apply_r

ENTRIES = {"A": (0, 0), "B": (0, 1), "C": (1, 0), "D": (1, 1)}
"""The auxiliary spin going out and coming in; 1 is down."""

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
    """T_auxiliary(u; s + h of `shifted_by`), on the model's sites or on a `chain` of (space, ξ)."""
    bracket = bracket or bracket_for(model.periods)
    steps = []
    for space, xi in chain or [(j, xi.ball()) for j, xi in enumerate(model.xi)]:
        steps.append((space, xi, shifted_by))
        shifted_by |= 1 << space
    for space, xi, earlier in reversed(steps) if dual else steps:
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
    """A, B, C or D at (u; s)."""
    N = model.sites
    last, first = ENTRIES[entry][::-1] if dual else ENTRIES[entry]
    lifted = {configuration | first << N: value for configuration, value in vector.items()}
    result = apply_monodromy(model, lifted, N, u, s, dual=dual, bracket=bracket)
    return {key & ~(1 << N): value for key, value in result.items() if key >> N == last}


def apply_operator(model: Model, entry: str, u: acb, wave: Wave) -> Wave:
    """(mon-op): the entry with its shift of the height."""
    shift = -1 if ENTRIES[entry][1] else 1
    L = len(wave)
    return [apply_entry(model, entry, u, model.height(h).ball(), wave[(h + shift) % L]) for h in range(L)]


def apply_transfer(model: Model, u: acb, wave: Wave, kappa: acb | int = 1) -> Wave:
    """(t f)(s) = A(u; s) f(s + 1) + κ D(u; s) f(s − 1)."""
    parts = zip(apply_operator(model, "A", u, wave), apply_operator(model, "D", u, wave))
    return [add_to(from_a, from_d, kappa) for from_a, from_d in parts]
