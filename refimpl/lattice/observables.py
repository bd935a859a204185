"""Every quantity that the lattice defines, by contraction."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from flint import acb

from ..balls.exact import Number
from ..balls.linear import Matrix
from ..balls.magnitude import Indeterminate
from ..elliptic.bracket import Bracket
from ..elliptic.removable import Move, analytic_value
from ..model.model import Model
from ..model.state import State
from ..runtime.precision import precision
from . import vectors
from .monodromy import ENTRIES, Wave, apply_entry
from .vectors import EntryAction
from .weights import Vector, add_to, configurations, first_spaces

DIAGONAL_OPERATORS = {"sigma_z": (1, -1), "E++": (1, 0), "E--": (0, 1)}
"""The eigenvalues on an up and on a down spin."""


def monodromy_matrix(model: Model, entry: str, u: Number, s: Number, n: int, act: EntryAction) -> Matrix:
    """The block of an entry whose columns have n down spins."""
    auxiliary = ENTRIES[entry]
    columns = [act(model, entry, u.ball(), s.ball(), {c: acb(1)}) for c in configurations(model.sites, n)]
    rows = configurations(model.sites, n + auxiliary.incoming - auxiliary.outgoing)
    return [[column.get(row, acb(0)) for column in columns] for row in rows]


def transfer_matrix(model: Model, u: Number, kappa: Number, n: int, act: EntryAction = apply_entry) -> Matrix:
    """The sector of n down spins as a matrix, indexed by the height and then the configuration."""
    L = model.cycle()
    size = len(configurations(model.sites, n))
    matrix = [[acb(0)] * (L * size) for _ in range(L * size)]
    for h in range(L):
        for entry, shift, factor in (("A", 1, acb(1)), ("D", -1, kappa.ball())):
            first_row = h * size
            first_column = ((h + shift) % L) * size
            for i, row in enumerate(monodromy_matrix(model, entry, u, model.height(h), n, act)):
                for j, value in enumerate(row):
                    matrix[first_row + i][first_column + j] += factor * value
    return matrix


def components(state: State, height: int, dual: bool, act: EntryAction = apply_entry) -> list[acb]:
    """The Bethe vector or its dual at s0 + height, in the order of `configurations`."""
    at_height = vectors.bra_at if dual else vectors.ket_at
    vector = at_height(state, height, act)
    return [vector.get(key, acb(0)) for key in configurations(state.model.sites, state.n)]


class _Component(NamedTuple):
    h: int
    configuration: int
    value: acb


def _nonzero_component(state: State) -> _Component:
    """The largest component of the Bethe vector, at the first height where one is proved not to vanish."""
    # Tuning: how many heights are tried. Any component that is not zero gives the same eigenvalue.
    L = state.model.periods.L
    heights = min(L, 2 * state.n + 2) if L else 2
    for h in range(heights):
        vector = vectors.ket_at(state, h)
        key = max(vector, key=lambda configuration: vector[configuration].abs_lower())
        if vector[key].abs_lower() > 0:
            return _Component(h, key, vector[key])
    raise Indeterminate


def eigenvalue(state: State, kappa: Number, u: Number, derivative: int = 0) -> acb:
    """Λ(u) or a derivative in u: the factor by which the transfer matrix multiplies one component."""
    model = state.model
    component = _nonzero_component(state)

    @cache
    def neighbour(step: int, _bits: int) -> Vector:
        return vectors.ket_at(state, component.h + step)

    def image(bracket: Bracket, move: Move) -> acb:
        (point,) = move([u.ball()])
        s = model.height(component.h).ball()
        from_a = apply_entry(model, "A", point, s, neighbour(1, precision()), bracket=bracket)
        from_d = apply_entry(model, "D", point, s, neighbour(-1, precision()), bracket=bracket)
        return add_to(from_a, from_d, kappa.ball())[component.configuration]

    return analytic_value(model.periods, image, 1, derivative) / component.value


def scalar_product(bra: State, ket: State) -> acb:
    """(3.1): ⟨bra|ket⟩."""
    return vectors.pairing(vectors.bra(bra), vectors.ket(ket))


def height_projections(bra: State, ket: State) -> list[acb]:
    """The terms of the scalar product, one for each height."""
    return [value / bra.model.cycle() for value in map(vectors.contract, vectors.bra(bra), vectors.ket(ket))]


def partial_scalar_product(bra: State, ket: State, height: int) -> acb:
    """(3.2): the product of the C and the B at s0 + height, without the states' factors in the height."""
    model = bra.model
    s = model.height(height).ball()
    row = vectors.c_product(model, bra.balls(), s)
    column = vectors.b_product(model, ket.balls(), s)
    return vectors.contract(row, column)


def partition_function(model: Model, u: Sequence[Number], s: Number) -> acb:
    """(B.1): the product of N operators C, between all spins up and all spins down."""
    row = vectors.c_product(model, [parameter.ball() for parameter in u], (s + model.sites).ball())
    all_down = first_spaces(model.sites)
    return row[all_down]


def apply_diagonal(wave: Wave, site: int, up: acb | int, down: acb | int) -> Wave:
    """The wave after the operator with these two eigenvalues has acted on the site."""
    bit = 1 << (site - 1)
    return [{key: value * (down if key & bit else up) for key, value in vector.items()} for vector in wave]


def form_factors(bra: State, ket: State, operator: str, sites: Sequence[int]) -> list[acb]:
    """⟨bra|operator|ket⟩ at each of the sites, not normalised."""
    row = vectors.bra(bra)
    column = vectors.ket(ket)
    up, down = DIAGONAL_OPERATORS[operator]
    return [vectors.pairing(row, apply_diagonal(column, site, up, down)) for site in sites]
