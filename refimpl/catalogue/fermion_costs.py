"""What free fermions cost. Every constant is tuning."""

from dataclasses import replace

from flint import arb

from ..balls.hermitian_proposals import CLUSTER_GAP
from ..runtime.precision import precision
from ..spins.fermions import determinant
from ..spins.fermions.chain import XYChain
from ..spins.fermions.finite import Spectrum
from ..spins.fermions.momenta import MOST_ENTRIES
from ..spins.fermions.states import PASSED_OVER_PER_SITE
from . import costs
from .declaration import Compute, Plan

_BITS_PER_STEP = 36


def _has_a_narrow_band(chain: XYChain) -> bool:
    """Whether its modes differ, but by too little for doubles. They are then refined together, in balls."""
    terms = [abs(chain.orientation.field()), arb(abs(chain.a) / 2), arb(abs(chain.b) / 2)]
    _, second, first = sorted(term.mid() for term in terms)
    return bool(0 < second < first * chain.sites * CLUSTER_GAP)


def of_modes(
    compute: Compute, chain: XYChain, *, by_matrix: bool = False, states: float = 1, window: int = 0
) -> Plan:
    """With so many states listed, and a determinant over a window of so many sites."""
    N = chain.sites
    of_window = window**3 / 8 + 30 * window**2
    seconds = 2e-5 * states
    if not (chain.is_open or by_matrix):
        return Plan(
            compute,
            N * (4 * costs.bracket() + 20 * window + 100) + of_window,
            12 * N + 4 * window**2,
            fixed_seconds=seconds,
        )
    steps = precision() / _BITS_PER_STEP
    matrices = 1 if chain.is_open else 2
    seconds += 0.3 + matrices * (N**3 * 1e-10 * steps + N**2 * steps * (5e-8 + 4e-9 * steps**2))
    of_vectors = N * N * (30 + window / 4) if window else 0
    stored = N * N * (3 if window else steps / 12) + 4 * window**2
    if _has_a_narrow_band(chain):
        of_vectors += steps * N * N * (60 + N / 5)
        stored += 20 * N * N
    return Plan(compute, matrices * of_vectors + of_window, stored, fixed_seconds=seconds)


def of_one_momentum(compute: Compute, spectrum: Spectrum, levels: float) -> Plan:
    """So many levels of a ring: by listing all its states for a while, and then by tables of bounds."""
    N = spectrum.chain.sites
    listing = of_modes(compute, spectrum.chain, states=PASSED_OVER_PER_SITE * N)
    rows = 2 * N if spectrum.wanted.number is None else 6 * N
    of_one_table = 1e-5 * rows + 2e-9 * min(rows * N, MOST_ENTRIES)
    return replace(listing, fixed_seconds=listing.fixed_seconds + 4 * of_one_table + 4e-4 * levels)


def of_determinant(compute: Compute, chain: XYChain) -> Plan:
    _, nodes = determinant.rule()
    return Plan(compute, 2 * nodes * (15 * chain.sites.bit_length() + 4 * costs.bracket()))


def of_integrals(compute: Compute, window: int = 0) -> Plan:
    """One for each offset within the window."""
    nodes = 6 * precision() + 4 * window
    integrals = 2 * window + 1
    return Plan(compute, integrals * nodes * costs.bracket() + window**3 / 8, 4 * window**2)
