"""Operators and vectors of the lattice, entry by entry."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from flint import arb

from .. import limits
from ..balls.magnitude import largest
from ..errors import InvalidInput, Pole
from ..lattice import faces, monodromy, observables
from ..lattice.vectors import EntryAction
from ..model.model import Model
from . import costs, losses
from . import field_kinds as fields
from .declaration import Field, Inputs, Method, Quantity

SMALL_CHAIN = {"eta": "1/3", "tau": "0.75j", "s0": "0.25+0.25j", "sites": 4}
Contraction = partial(Method, loss=losses.OF_CONTRACTION, stored=costs.vectors)


def _two_contractions(
    compute: Callable[[Inputs, EntryAction], Any],
    operations: Callable[[Inputs], float],
    down: Callable[[Inputs], int],
) -> dict[str, Method]:
    def by_faces(a: Inputs) -> float:
        return operations(a) * costs.binomial(a.model.sites, min(down(a) + 1, a.model.sites // 2)) / 4

    return {
        "lattice": Contraction(
            lambda a: compute(a, monodromy.apply_entry), "products of R-matrices", operations
        ),
        "faces": Contraction(
            lambda a: compute(a, faces.apply_entry),
            "sums over heights of face weights",
            by_faces,
            for_checking=True,
        ),
    }


def _matrix_operations(a: Inputs, heights: int) -> float:
    size = heights * costs.binomial(a.model.sites, a.n)
    limits.require_within("the size of the matrix", round(size), limits.MATRIX_SIZE)
    return (
        size * a.model.sites * (size / heights + 4 * costs.bracket() * min(a.n + 1, a.model.sites - a.n + 1))
    )


def _rows_down(a: Inputs) -> int:
    out_spin, in_spin = monodromy.ENTRIES[a.entry]
    return int(a.n + in_spin - out_spin)


def _check_monodromy(a: Inputs) -> None:
    if not 0 <= _rows_down(a) <= a.model.sites:
        raise InvalidInput(f"{a.entry} annihilates every vector with {a.n} down spins")
    a.model.require_regular_argument(a.u, "u")
    offsets = (h for h in range(-a.n - 1, a.model.sites - a.n + 1) if abs(h) < a.model.sites)
    a.model.periods.require_nonzero_heights(a.s, offsets, "s")


def _transfer_entries(a: Inputs) -> float:
    """Two blocks in each row are filled. An exact zero costs a tenth of another entry."""
    L = a.model.cycle()
    return costs.binomial(a.model.sites, a.n) ** 2 * L * (1 + L / 10)


def _check_transfer(a: Inputs) -> None:
    a.model.sector_sign(a.n)
    a.model.require_regular_cycle()
    a.model.require_regular_argument(a.u, "u")


def vector_heights(a: Inputs, n: int, h: int) -> None:
    """Building a vector of n roots at s0 + h visits these heights."""
    a.model.require_regular_heights(range(h - n, h + a.model.sites - max(n, 1) + 1))


def require_transfer_matrices(model: Model, sites: Iterable[int]) -> None:
    """For a method that uses t(ξ_i). The quantity itself has no pole where that has one."""
    for xi, site in {model.xi[site - 1]: site for site in sites}.items():
        try:
            model.require_regular_argument(xi, f"xi_{site}")
        except Pole:
            raise InvalidInput(
                f"this method does not apply, since [xi_{site} − xi_k + 1] = 0 for some k; use the default"
            ) from None


def _largest_component(a: Inputs) -> arb:
    return largest(observables.components(a.state, a.height, a.dual))


MONODROMY = Quantity(
    "monodromy",
    "the block of A, B, C or D at (u; s) whose columns have n down spins",
    (
        fields.CHAIN,
        fields.choice("entry", "the entry", monodromy.ENTRIES),
        fields.SPECTRAL,
        fields.number("s", "the height"),
        Field(
            "n", "integer", lambda v, a: fields.bounded(v, "n", 0, a.model.sites), "down spins of a column"
        ),
    ),
    _two_contractions(
        lambda a, act: observables.monodromy_matrix(a.model, a.entry, a.u, a.s, a.n, act),
        lambda a: _matrix_operations(a, 1),
        lambda a: a.n,
    ),
    routes=(("lattice", "faces"),),
    example={"model": SMALL_CHAIN, "entry": "B", "u": "0.25", "s": "0.5j", "n": 0},
    check=_check_monodromy,
    entries=lambda a: costs.binomial(a.model.sites, a.n) * costs.binomial(a.model.sites, _rows_down(a)) / 3,
)

TRANSFER_MATRIX = Quantity(
    "transfer_matrix",
    "the twisted transfer matrix on the sector of n down spins, indexed by height and then configuration",
    (fields.CHAIN, fields.SPECTRAL, fields.TWIST, fields.SECTOR),
    _two_contractions(
        lambda a, act: observables.transfer_matrix(a.model, a.u, a.kappa, a.n, act),
        lambda a: _matrix_operations(a, a.model.cycle()),
        lambda a: a.n,
    ),
    routes=(("lattice", "faces"),),
    example={"model": SMALL_CHAIN | {"sites": 2}, "u": "0.25"},
    check=_check_transfer,
    entries=_transfer_entries,
)

BETHE_VECTOR = Quantity(
    "bethe_vector",
    "the components of a state, or of its dual, at one height",
    (fields.CHAIN, fields.state("state", "any state"), fields.HEIGHT, fields.DUAL),
    _two_contractions(
        lambda a, act: observables.components(a.state, a.height, a.dual, act),
        lambda a: costs.vector(a.model, a.state.n),
        lambda a: a.state.n,
    ),
    routes=(("lattice", "faces"),),
    example={"model": SMALL_CHAIN, "state": {"ground": 0}, "height": 0},
    check=lambda a: vector_heights(a, a.state.n, a.height),
    scale=_largest_component,
    entries=lambda a: costs.binomial(a.model.sites, a.state.n),
)

QUANTITIES = (MONODROMY, TRANSFER_MATRIX, BETHE_VECTOR)
