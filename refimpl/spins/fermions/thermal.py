"""Thermal values of a finite XY chain: part 5 of the proof."""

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
    # Any origin will do. Counting from the lowest energy keeps the variance from cancelling.
    origin = min(-sum(map(abs, modes.energies), arb(0)).mid() / 2 for modes in sectors)
    sums = Sums.of_nothing()
    for modes in sectors:
        sums += _of_sector(modes, arb(beta), origin)
    return sums.value(observable, arb(beta), origin) / chain.sites


def _of_sector(modes: Modes, beta: arb, origin: arb) -> Sums:
    """Mode by mode, over the even and the odd sets of changes to the lowest occupation."""
    # The spin of a mode is ∂ε/∂h. Only waves have it.
    spins = (
        [phase.real for phase in modes.phases] if isinstance(modes, Waves) else [arb(0)] * len(modes.energies)
    )
    even = Sums.of_state(beta, arb(0), arb(0))
    odd = Sums.of_nothing()
    lowest_energy = lowest_spin = arb(0)
    occupied = 0
    for energy, spin in zip(modes.energies, spins):
        if energy.mid() < 0:
            occupied += 1
            energy, spin = -energy, -spin
        lowest_energy -= energy / 2
        lowest_spin -= spin / 2
        change = Sums.of_state(beta, energy, spin)
        even, odd = even + odd * change, odd + even * change
    if modes.parity is None:
        allowed = even + odd
    elif occupied % 2 == modes.parity:
        allowed = even
    else:
        allowed = odd
    return allowed * Sums.of_state(beta, lowest_energy - origin, lowest_spin)
