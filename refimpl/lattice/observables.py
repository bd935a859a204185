"""Every quantity that the lattice defines, by contraction."""

from collections.abc import Sequence
from functools import cache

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
from .weights import add_to, configurations

DIAGONAL_OPERATORS = {"sigma_z": (1, -1), "E++": (1, 0), "E--": (0, 1)}
"""The eigenvalues on an up and on a down spin."""


def monodromy_matrix(model: Model, entry: str, u: Number, s: Number, n: int, act: EntryAction) -> Matrix:
    """The block of an entry whose columns have n down spins."""
    out_spin, in_spin = ENTRIES[entry]
    columns = [act(model, entry, u.ball(), s.ball(), {c: acb(1)}) for c in configurations(model.sites, n)]
    rows = configurations(model.sites, n + in_spin - out_spin)
    return [[column.get(row, acb(0)) for column in columns] for row in rows]


def transfer_matrix(model: Model, u: Number, kappa: Number, n: int, act: EntryAction = apply_entry) -> Matrix:
    """The sector of n down spins as a matrix, indexed by the height and then the configuration."""
    L, size = model.cycle(), len(configurations(model.sites, n))
    matrix = [[acb(0)] * (L * size) for _ in range(L * size)]
    for h in range(L):
        for entry, shift, factor in (("A", 1, acb(1)), ("D", -1, kappa.ball())):
            for i, row in enumerate(monodromy_matrix(model, entry, u, model.height(h), n, act)):
                for j, value in enumerate(row):
                    matrix[h * size + i][(h + shift) % L * size + j] += factor * value
    return matrix


def components(state: State, height: int, dual: bool, act: EntryAction = apply_entry) -> list[acb]:
    vector = (vectors.bra_at if dual else vectors.ket_at)(state, height, act)
    return [vector.get(key, acb(0)) for key in configurations(state.model.sites, state.n)]


def eigenvalue(state: State, kappa: Number, u: Number, derivative: int = 0) -> acb:
    """(t ψ)/ψ on the largest component, at the first height where ψ does not vanish."""
    model = state.model
    for h in range(min(model.periods.L or 2, 2 * state.n + 2)):
        here = vectors.ket_at(state, h)
        key = max(here, key=lambda configuration: here[configuration].abs_lower())
        if here[key].abs_lower() > 0:
            break
    else:
        raise Indeterminate
    neighbours = cache(lambda _bits: [vectors.ket_at(state, h + step) for step in (1, -1)])

    def image(bracket: Bracket, move: Move) -> acb:
        (x,), s, (above, below) = move([u.ball()]), model.height(h).ball(), neighbours(precision())
        from_a = apply_entry(model, "A", x, s, above, bracket=bracket)
        return add_to(from_a, apply_entry(model, "D", x, s, below, bracket=bracket), kappa.ball())[key]

    return analytic_value(model.periods, image, 1, derivative) / here[key]


def scalar_product(bra: State, ket: State) -> acb:
    return vectors.pairing(vectors.bra(bra), vectors.ket(ket))


def height_projections(bra: State, ket: State) -> list[acb]:
    """The terms of the scalar product, one for each height."""
    return [value / bra.model.cycle() for value in map(vectors.contract, vectors.bra(bra), vectors.ket(ket))]


def partial_scalar_product(bra: State, ket: State, height: int) -> acb:
    """(Sn)."""
    model, s = bra.model, bra.model.height(height).ball()
    return vectors.contract(
        vectors.c_product(model, bra.balls(), s), vectors.b_product(model, ket.balls(), s)
    )


def partition_function(model: Model, u: Sequence[Number], s: Number) -> acb:
    """(part-fct)."""
    row = vectors.c_product(model, [x.ball() for x in u], (s + model.sites).ball())
    return row[(1 << model.sites) - 1]


def apply_diagonal(wave: Wave, site: int, up: acb | int, down: acb | int) -> Wave:
    bit = 1 << (site - 1)
    return [{key: value * (down if key & bit else up) for key, value in vector.items()} for vector in wave]


def form_factors(bra: State, ket: State, operator: str, sites: Sequence[int]) -> list[acb]:
    row, column = vectors.bra(bra), vectors.ket(ket)
    return [
        vectors.pairing(row, apply_diagonal(column, site, *DIAGONAL_OPERATORS[operator])) for site in sites
    ]
