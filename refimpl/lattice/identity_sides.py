"""The sides of the lattice's identities as numbers: matrix elements, and components in a fixed order."""

from collections.abc import Sequence

from flint import acb

from ..balls.exact import Number
from ..balls.linear import Matrix
from ..elliptic.bracket import bracket_for
from ..elliptic.periods import Periods
from ..model.model import Model
from ..model.state import State
from . import inverse_problem, vectors, weights


def r_matrix_by_series(periods: Periods, u: Number, s: Number) -> Matrix:
    """R(u; s) from the very weights that a contraction uses."""
    bracket = bracket_for(periods)
    return weights.as_matrix(weights.weights(bracket, bracket.one, u.ball(), s.ball()))


def local_operators(bra: State, ket: State, operators: Sequence[str], site: int) -> acb:
    """The left side of (4.9) between two states. The first operator acts at `site`."""
    image = inverse_problem.apply_local(vectors.ket(ket), operators, site)
    return vectors.pairing(vectors.bra(bra), image)


def reconstructed_operators(bra: State, ket: State, operators: Sequence[str], site: int) -> acb:
    """The right side of (4.9) between two states."""
    image = inverse_problem.apply_reconstructed(ket.model, vectors.ket(ket), operators, site)
    return vectors.pairing(vectors.bra(bra), image)


def monodromy_product(
    model: Model, spins: str, count: int, u: Number, s: Number, *, reordered: bool
) -> list[acb]:
    """The components of one side of (4.3) or (4.7), applied to the basis vector with these + and -."""
    down = [place for place, spin in enumerate(spins) if spin == "-"]
    configuration = sum(1 << place for place in down)
    image = inverse_problem.monodromy_product(
        model, {configuration: acb(1)}, count, u.ball(), s.ball(), reordered=reordered
    )
    return [image.get(key, acb(0)) for key in weights.configurations(len(spins), len(down))]
