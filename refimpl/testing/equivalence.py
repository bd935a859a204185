"""Lists whose order is a convention, and roots, whose representatives are one too.

Doubles propose a pairing with the certified entries. Balls accept it, mend it, or prove that none will do:
see part 4 of docs/proofs/verdicts.md. Throughout, i numbers a certified entry and j an actual one.
"""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from ..balls.exact import Number, to_number
from ..elliptic.modular import split_periods
from ..elliptic.periods import Periods
from .entries import Entry
from .nearest_pairs import nearest_partners
from .verdicts import Criterion, Verdict, judge_entry

UNORDERED = ("bethe_roots", "spin_roots", "spectrum", "transfer_eigenvalues")

_Fits = Callable[[int, int], bool]


def likely_pairing(entries: Sequence[Entry], periods: Periods | None) -> list[Entry]:
    """Each certified entry with the actual one that looks nearest in doubles. If it fails, others may not."""
    return _rearranged(entries, nearest_partners(entries, periods), periods)


def best_pairing(entries: Sequence[Entry], periods: Periods | None, criterion: Criterion) -> list[Entry]:
    """A pairing whose worst verdict is the best that any pairing has."""

    @cache
    def verdict(i: int, j: int) -> Verdict:
        return judge_entry(_paired(entries[i], entries[j], periods), criterion).verdict

    # Step 4.4.
    proposal = nearest_partners(entries, periods)
    partners = _complete_pairing(proposal, lambda i, j: verdict(i, j) == "pass")
    if partners is None:
        partners = _complete_pairing(proposal, lambda i, j: verdict(i, j) != "fail")
    if partners is None:
        partners = proposal  # every pairing fails, so the message may as well describe the likeliest
    return _rearranged(entries, partners, periods)


def _rearranged(entries: Sequence[Entry], partners: Sequence[int], periods: Periods | None) -> list[Entry]:
    return [_paired(entries[i], entries[j], periods) for i, j in enumerate(partners)]


def _paired(ours: Entry, theirs: Entry, periods: Periods | None) -> Entry:
    """Their value beside our ball, moved by exact periods into the cell around that ball."""
    value = theirs.actual
    if periods is not None and isinstance(value, Number):
        # Step 4.5: subtract the period (p + p'τ)/η that leaves w = η(a − centre) with
        # |Re w| ≤ 1/2 and |Im w| ≤ Im τ/2.
        centre = to_number(ours.certified.acb().mid())
        _, real_steps, tau_steps = split_periods(periods.eta * (value - centre), periods.tau)
        value -= (periods.tau * tau_steps + real_steps) * periods.eta.reciprocal()
    return replace(theirs, actual=value, certified=ours.certified)


def _complete_pairing(proposal: Sequence[int], fits: _Fits) -> list[int] | None:
    """For each i a j of its own that fits it, or None if there is no such pairing.

    This is bipartite matching by augmenting paths. A library's would need all n² verdicts beforehand.
    """
    count = len(proposal)
    # Step 4.1: keep the proposed pairs that fit.
    partner = {i: j for i, j in enumerate(proposal) if fits(i, j)}
    for i in range(count):
        if i in partner:
            continue
        path = _augmenting_path(i, partner, count, fits)
        if path is None:
            return None
        partner.update(path)
    return [partner[i] for i in range(count)]


def _augmenting_path(start: int, partner: dict[int, int], count: int, fits: _Fits) -> dict[int, int] | None:
    """New partners for `start`, which has none, and for those that must make way for it.

    None proves that no complete pairing exists.
    """
    owner = {j: i for i, j in partner.items()}
    # Tuning: the free ones come first, as one of them ends the search. Any order gives a valid result.
    candidates = [j for j in range(count) if j not in owner] + sorted(owner)
    wanted_by: dict[int, int] = {}
    waiting = deque([start])
    while waiting:
        i = waiting.popleft()
        for j in candidates:
            if j in wanted_by or not fits(i, j):
                continue
            wanted_by[j] = i
            if j not in owner:
                return _traced_back(j, start, wanted_by, partner)
            waiting.append(owner[j])
    # Step 4.3: the certified entries that were visited fit one actual entry fewer than they are many.
    return None


def _traced_back(free: int, start: int, wanted_by: dict[int, int], partner: dict[int, int]) -> dict[int, int]:
    """Step 4.2: each i on the way from `free` back to `start` takes the j it wanted, and frees its own."""
    taker = wanted_by[free]
    path = {taker: free}
    while taker != start:
        freed = partner[taker]
        taker = wanted_by[freed]
        path[taker] = freed
    return path
