"""Thermal values of a finite XY chain: part 5 of the proof."""

from typing import NamedTuple

from flint import arb, fmpq

from ...model.ensemble import Observable, Sums
from .chain import XYChain
from .modes import Diagonalised, Modes, Waves, sectors_of


def thermal(chain: XYChain, beta: fmpq, observable: Observable, *, by_matrix: bool = False) -> arb:
    """Per site. The magnetisation is along our z."""
    sectors = sectors_of(chain, by_matrix=by_matrix)
    if observable == "magnetisation" and chain.is_open:
        (modes,) = sectors
        assert isinstance(modes, Diagonalised)
        return modes.spin([-(energy * beta / 2).tanh() / 2 for energy in modes.energies]) / chain.sites
    # Any origin will do. With the heaviest state at exactly zero, the variance does not cancel.
    references = list(map(_lowest_state, sectors))
    heaviest = min(references, key=lambda state: state.energy.mid())
    sums = Sums.of_nothing()
    for modes, state in zip(sectors, references):
        excess = arb(0) if state is heaviest else state.energy - heaviest.energy
        sums += _of_changes(modes, state, arb(beta)) * Sums.of_state(arb(beta), excess, state.spin)
    return sums.value(observable, arb(beta), heaviest.energy) / chain.sites


class _Change(NamedTuple):
    """What changing the occupation of one mode adds."""

    energy: arb
    spin: arb


class _Reference(NamedTuple):
    """An occupation that the sector allows, with the change of each of its modes."""

    energy: arb
    spin: arb
    changes: list[_Change]


def _lowest_state(modes: Modes) -> _Reference:
    """Midpoints choose it, since any occupation of the right parity will do."""
    energies = modes.energies
    occupied = {mode for mode, energy in enumerate(energies) if energy.mid() < 0}
    if modes.parity not in (None, len(occupied) % 2):
        occupied ^= {min(range(len(energies)), key=lambda mode: abs(energies[mode].mid()))}
    # The spin of a mode is ∂ε/∂h. Only waves have it.
    spins = [phase.real for phase in modes.phases] if isinstance(modes, Waves) else [arb(0)] * len(energies)
    changes = [
        _Change(-energy, -spin) if mode in occupied else _Change(energy, spin)
        for mode, (energy, spin) in enumerate(zip(energies, spins))
    ]
    # E = Σ (n − 1/2)·ε, and likewise the spin.
    energy = -sum((change.energy for change in changes), arb(0)) / 2
    spin = -sum((change.spin for change in changes), arb(0)) / 2
    return _Reference(energy, spin, changes)


def _of_changes(modes: Modes, reference: _Reference, beta: arb) -> Sums:
    """Mode by mode, over the even and the odd sets of changes. A sector with a parity takes the even ones."""
    even = Sums.of_state(beta, arb(0), arb(0))
    odd = Sums.of_nothing()
    for energy, spin in reference.changes:
        change = Sums.of_state(beta, energy, spin)
        even, odd = even + odd * change, odd + even * change
    return even + odd if modes.parity is None else even
