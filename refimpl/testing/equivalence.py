"""Lists whose order is a convention, and roots, whose representatives are one too."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..elliptic.periods import Periods
from ..runtime.precision import working_precision
from .entries import Entry

UNORDERED = ("bethe_roots", "spin_roots", "spectrum")
_MAX_ENTRIES = 4_096


def rearranged(entries: Sequence[Entry], periods: Periods | None) -> list[Entry]:
    """Each certified entry with the nearest actual one, moved by whole `periods` towards it.

    Doubles only choose the pairing. It is one-to-one and the moves are exact, so a pass is still proved.
    """
    if not 0 < len(entries) <= _MAX_ENTRIES:
        return list(entries)
    with working_precision(64), np.errstate(all="ignore"):
        actual = np.array([complex(entry.actual) for entry in entries])
        gaps = actual - np.array([complex(entry.certified.acb()) for entry in entries])[:, None]
        real_steps = tau_steps = np.zeros(gaps.shape)
        if periods:
            gaps, tau = gaps * complex(periods.eta), complex(periods.tau)
            tau_steps = np.round(gaps.imag / tau.imag)
            real_steps = np.round((gaps - tau_steps * tau).real)
            gaps = gaps - tau_steps * tau - real_steps
        distances = np.abs(gaps)
        if not np.isfinite(distances).all():
            return list(entries)
        paired = list(entries)
        for i in np.argsort(distances.min(axis=1)):
            j = int(distances[i].argmin())
            distances[:, j], value = np.inf, entries[j].actual
            if periods:
                value -= (
                    periods.tau * int(tau_steps[i, j]) + int(real_steps[i, j])
                ) * periods.eta.reciprocal()
            paired[i] = replace(entries[j], actual=value, certified=entries[i].certified)
    return paired
