"""Lists whose order is a convention, and roots, whose representatives are one too.

Such a list passes if some one-to-one pairing with the certified entries passes, and fails if every pairing
has an entry that fails. Doubles propose a pairing. Balls accept it, mend it, or prove that none will do.
"""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from ..balls.exact import Number, to_number
from ..elliptic.floating import Array
from ..elliptic.modular import split_periods
from ..elliptic.periods import Periods
from ..runtime.precision import working_precision
from .entries import Entry
from .verdicts import Verdict

UNORDERED = ("bethe_roots", "spin_roots", "spectrum", "transfer_eigenvalues")


def likely_pairing(entries: Sequence[Entry], periods: Periods | None) -> list[Entry]:
    """Each certified entry with the actual one that looks nearest in doubles. If it fails, others may not."""
    return [_paired(entries[i], entries[j], periods) for i, j in enumerate(_proposal(entries, periods))]


def best_pairing(
    entries: Sequence[Entry], periods: Periods | None, verdict_on: Callable[[Entry], Verdict]
) -> list[Entry]:
    """A pairing whose worst verdict is the best that any pairing has."""

    @cache
    def verdict(i: int, j: int) -> Verdict:
        return verdict_on(_paired(entries[i], entries[j], periods))

    proposal = _proposal(entries, periods)
    partners = (
        _mended(proposal, lambda i, j: verdict(i, j) == "pass")
        or _mended(proposal, lambda i, j: verdict(i, j) != "fail")
        or proposal
    )
    return [_paired(entries[i], entries[j], periods) for i, j in enumerate(partners)]


def _paired(ours: Entry, theirs: Entry, periods: Periods | None) -> Entry:
    """Their value beside our ball, moved by exact periods into the cell around that ball."""
    value = theirs.actual
    if periods and isinstance(value, Number):
        centre = to_number(ours.certified.acb().mid())
        _, real_steps, tau_steps = split_periods(periods.eta * (value - centre), periods.tau)
        value -= (periods.tau * tau_steps + real_steps) * periods.eta.reciprocal()
    return replace(theirs, actual=value, certified=ours.certified)


def _proposal(entries: Sequence[Entry], periods: Periods | None) -> list[int]:
    """For each certified entry, the index of an actual one. The closest pairs are made first."""
    with working_precision(64):
        actual = np.array([complex(entry.actual_ball()) for entry in entries])
        certified = np.array([complex(entry.certified.acb()) for entry in entries])
        cell = (complex(periods.eta), complex(periods.tau)) if periods else None

    def distances(i: int) -> Array:
        gaps = actual - certified[i]
        if cell:
            eta, tau = cell
            gaps = gaps * eta
            gaps -= np.round(gaps.imag / tau.imag) * tau
            gaps -= np.round(gaps.real)
        return np.array(np.nan_to_num(np.abs(gaps), nan=np.finfo(float).max))

    partners = [0] * len(entries)
    taken = np.zeros(len(entries), bool)
    with np.errstate(all="ignore"):
        for i in sorted(range(len(entries)), key=lambda i: distances(i).min()):
            partners[i] = int(np.where(taken, np.inf, distances(i)).argmin())
            taken[partners[i]] = True
    return partners


def _mended(proposal: Sequence[int], fits: Callable[[int, int], bool]) -> list[int] | None:
    """A pairing in which every pair fits, or None if there is none.

    This is bipartite matching by augmenting paths. A library's would need all n² verdicts beforehand.
    """
    partner = {i: j for i, j in enumerate(proposal) if fits(i, j)}
    for i in range(len(proposal)):
        if i not in partner and not _make_room(i, partner, len(proposal), fits):
            return None
    return [partner[i] for i in range(len(proposal))]


def _make_room(start: int, partner: dict[int, int], count: int, fits: Callable[[int, int], bool]) -> bool:
    """Give `start` a partner, passing others along if need be.

    If that fails, the certified entries that were visited fit fewer actual ones than they are many.
    """
    owner = {j: i for i, j in partner.items()}
    free_ones_first = sorted(range(count), key=owner.__contains__)
    wanted_by: dict[int, int] = {}
    waiting = deque([start])
    while waiting:
        i = waiting.popleft()
        for j in free_ones_first:
            if j in wanted_by or not fits(i, j):
                continue
            wanted_by[j] = i
            if j in owner:
                waiting.append(owner[j])
                continue
            freed: int | None = j
            while freed is not None:
                taker = wanted_by[freed]
                partner[taker], freed = freed, partner.get(taker)
            return True
    return False
