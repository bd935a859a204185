"""The sectors that may hold the lowest level in a field along the axis: docs/proofs/spin_chains.md, part 5.

With n spins against the majority, the lowest energy is E_n − |h|·(N/2 − n). That E_n is convex in n is
assumed.
"""

from contextlib import suppress
from functools import cache, lru_cache

from flint import arb

from ..balls.acceptance import acceptance_check
from ..balls.magnitude import Indeterminate
from ..errors import NotCertified
from ..runtime.precision import AMPLE_BITS, working_precision
from .frame import Frame
from .levels import lowest_of_a_sector

_SECANT_STEPS = 8  # tuning: after so many, the search halves its range


@lru_cache(maxsize=16)
def lowest_sectors(frame: Frame) -> range:
    """Their n. Balls show that a sector next to this range is higher than one inside it."""
    if frame.is_saturated:
        return range(1)
    energies = _Energies(frame)
    first = last = _propose(energies, frame.sites // 2)
    lowest = energies.at(first)
    while first > 0 and not acceptance_check("sector-before-is-higher", energies.at(first - 1) > lowest):
        first -= 1
        lowest = lowest.min(energies.at(first))
    most = frame.sites // 2
    while last < most and not acceptance_check("sector-after-is-higher", energies.at(last + 1) > lowest):
        last += 1
        lowest = lowest.min(energies.at(last))
    return range(first, last + 1)


class _Energies:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self.at = cache(self._at)

    def _at(self, n: int) -> arb:
        """Less a constant. A wide ball only makes the range longer."""
        frame = self._frame
        bits = AMPLE_BITS if frame.is_ising else AMPLE_BITS + 2 * frame.regime.lost_bits()
        with working_precision(bits):
            try:
                return lowest_of_a_sector(frame, n).energy() + n * abs(frame.orientation.field())
            except Indeterminate:
                return arb(0, arb.pos_inf())

    def rise(self, n: int) -> arb:
        """About the step from sector n to the next. It is infinite where the next is not in reach."""
        with suppress(NotCertified):
            return (self.at(n + 1) - self.at(n)).mid()
        return arb.pos_inf()


def _propose(energies: _Energies, most: int) -> int:
    """About the first n from which the energy rises."""
    low, high = 0, most
    probes: list[int] = []
    while low < high:
        n = (low + high) // 2
        if len(probes) == 1:
            n = probes[0] + 1
        elif 1 < len(probes) < _SECANT_STEPS:
            before, last = probes[-2:]
            crossing = last - energies.rise(last) * (last - before) / (
                energies.rise(last) - energies.rise(before)
            )
            if abs(crossing) < 2 * most:
                n = round(float(crossing))
        n = min(max(n, low), high - 1)
        probes.append(n)
        if energies.rise(n) < 0:
            low = n + 1
        else:
            high = n
    return low
