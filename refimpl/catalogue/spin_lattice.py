"""The method `lattice` for a ring: which eigenpair of H the name of a level means.

The Bethe Ansatz and the brute force do not import each other, so they meet here. The first only says which
level is meant, and every number comes from H.
"""

from typing import NamedTuple

from flint import acb, arb

from ..lattice import spin_ring
from ..lattice.spin_ring import Block, Eigenpair
from ..model.spin_chain import Level, SpinChain
from ..spins.form_factor import have_opposite_sz
from ..spins.frame import Frame
from ..spins.levels import sector, solution_of


class _Place(NamedTuple):
    block: Block
    energy: arb


def _place_of(chain: SpinChain, level: Level) -> _Place:
    """Of a level that is named by its roots."""
    solution = solution_of(chain, level)
    return _Place(Block(chain, solution.down, solution.momentum()), solution.energy())


def _blocks(chain: SpinChain, level: Level) -> list[Block]:
    return spin_ring.blocks(chain, sector(chain, level))


def _is_chosen_by_a_closed_form(frame: Frame, level: Level) -> bool:
    """On these edges the level is degenerate, and the closed form describes one of its states."""
    return frame.is_ising or (frame.is_ferromagnet and level.ground is not None)


def _eigenpair(chain: SpinChain, level: Level) -> Eigenpair:
    """A state that a closed form chooses is one of the frame's chain."""
    frame = Frame.of(chain)
    if _is_chosen_by_a_closed_form(frame, level):
        solution = solution_of(chain, level)
        in_the_frame = SpinChain(*frame.couplings, sites=chain.sites)
        return Eigenpair(Block(in_the_frame, solution.down, solution.momentum()), 0)
    if level.is_named_by_roots:
        return spin_ring.level_within(*_place_of(chain, level))
    return spin_ring.level(_blocks(chain, level), level.rank)


def energy(chain: SpinChain, level: Level) -> arb:
    if level.is_named_by_roots:
        return spin_ring.energy_within(*_place_of(chain, level))
    return spin_ring.energy(_blocks(chain, level), level.rank)


def momentum(chain: SpinChain, level: Level) -> int:
    """In units of 2π/N."""
    if level.is_named_by_roots:
        in_one_block = spin_ring.levels_within(*_place_of(chain, level))
        return in_one_block[0].block.momentum
    return _eigenpair(chain, level).block.momentum


def correlation(chain: SpinChain, level: Level, axis: int, distance: int) -> acb:
    if not distance:
        return acb(0.25)
    pair = _eigenpair(chain, level)
    frame = Frame.of(chain)
    if not _is_chosen_by_a_closed_form(frame, level):
        return pair.correlation(axis, distance)
    own_axis = frame.own_axis(axis)
    return pair.correlation(own_axis, distance) * frame.sign_at(own_axis, distance)


def sz_weight(chain: SpinChain, bra: Level, ket: Level) -> acb:
    if have_opposite_sz(bra, ket):
        return acb(0)
    return spin_ring.sz_weight(_eigenpair(chain, bra), _eigenpair(chain, ket))
