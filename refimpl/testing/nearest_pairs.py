"""A heuristic pairing of two lists, in doubles. It only proposes: equivalence.py decides in balls."""

from collections.abc import Sequence

import numpy as np

from ..elliptic.floating import Array
from ..elliptic.periods import Periods
from ..runtime.precision import ROUGH_BITS, working_precision
from .entries import Entry


def nearest_partners(entries: Sequence[Entry], periods: Periods | None) -> list[int]:
    """For each certified entry, the index of an actual one. No index comes twice.

    The certified entries choose in turn, those with the closest neighbours first. Each takes the nearest
    actual entry that is left, modulo the periods if there are any.
    """
    with working_precision(ROUGH_BITS):
        actual = np.array([complex(entry.actual_ball()) for entry in entries])
        certified = np.array([complex(entry.certified.acb()) for entry in entries])
        if periods is not None:
            eta = complex(periods.eta)
            tau = complex(periods.tau)

    def distances_from(i: int) -> Array:
        gaps = actual - certified[i]
        if periods is not None:
            gaps = _modulo_one_and_tau(gaps * eta, tau)
        # Every distance is made finite, so that an entry that is taken counts as farther than any other.
        return np.array(np.nan_to_num(np.abs(gaps), nan=np.finfo(float).max))

    partners = [0] * len(entries)
    is_taken = np.zeros(len(entries), bool)
    with np.errstate(all="ignore"):
        for i in sorted(range(len(entries)), key=lambda i: distances_from(i).min()):
            nearest = int(np.where(is_taken, np.inf, distances_from(i)).argmin())
            partners[i] = nearest
            is_taken[nearest] = True
    return partners


def _modulo_one_and_tau(points: Array, tau: complex) -> Array:
    points -= np.round(points.imag / tau.imag) * tau
    points -= np.round(points.real)
    return points
