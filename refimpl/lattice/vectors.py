"""Bethe vectors (2.13) and their duals (2.19), component by component."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Protocol

from flint import acb

from ..balls.linear import product, total
from ..elliptic.bracket import bracket_for
from ..model.model import Model
from ..model.state import State
from ..runtime.precision import precision
from .monodromy import Wave, apply_entry
from .weights import Vector


class EntryAction(Protocol):
    """A way to apply A, B, C or D: `monodromy.apply_entry` or `faces.apply_entry`."""

    def __call__(
        self, model: Model, entry: str, u: acb, s: acb, vector: Vector, *, dual: bool = False
    ) -> Vector: ...


def b_product(model: Model, v: Sequence[acb], s: acb, act: EntryAction = apply_entry) -> Vector:
    """B(v_1; s) B(v_2; s − 1) … B(v_n; s − n + 1)|0⟩."""
    vector = {0: acb(1)}
    for j in reversed(range(len(v))):
        vector = act(model, "B", v[j], s - j, vector)
    return vector


def c_product(model: Model, u: Sequence[acb], s: acb, act: EntryAction = apply_entry) -> Vector:
    """⟨0|C(u_n; s − n) … C(u_1; s − 1)."""
    vector = {0: acb(1)}
    for j in reversed(range(len(u))):
        vector = act(model, "C", u[j], s - j - 1, vector, dual=True)
    return vector


def ket_at(state: State, h: int, act: EntryAction = apply_entry) -> Vector:
    """The Bethe vector (2.13) at the height s0 + h."""
    bracket = bracket_for(state.model.periods)
    s = state.model.height(h).ball()
    factor = state.exact_omega.power(s) * product(bracket.one / bracket(s - j) for j in range(1, state.n + 1))
    return {key: factor * value for key, value in b_product(state.model, state.balls(), s, act).items()}


def bra_at(state: State, h: int, act: EntryAction = apply_entry) -> Vector:
    """The dual vector (2.19) at the height s0 + h."""
    bracket = bracket_for(state.model.periods)
    s = state.model.height(h).ball()
    factor = state.exact_omega.power(-s) * product(bracket(s + j) / bracket.one for j in range(state.n))
    return {key: factor * value for key, value in c_product(state.model, state.balls(), s, act).items()}


def ket(state: State) -> Wave:
    """The Bethe vector at all L heights. It is shared between callers: do not change it."""
    return _wave(ket_at, state, precision())


def bra(state: State) -> Wave:
    """The dual vector at all L heights. It is shared between callers: do not change it."""
    return _wave(bra_at, state, precision())


@lru_cache(maxsize=8)
def _wave(at_height: Callable[[State, int], Vector], state: State, _bits: int) -> Wave:
    return [at_height(state, h) for h in range(state.model.cycle())]


def contract(row: Vector, column: Vector) -> acb:
    """The sum of the products of their components, with no conjugation."""
    return total(value * column[key] for key, value in row.items() if key in column)


def pairing(row: Wave, column: Wave) -> acb:
    """⟨row|column⟩: the mean of `contract` over the L heights."""
    return total(map(contract, row, column)) / len(row)
