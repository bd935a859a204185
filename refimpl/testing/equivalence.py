"""Lists whose order is a convention, and roots, whose representatives are one too.

Doubles propose a pairing with the certified entries. Balls accept it, mend it, or prove that none will do:
see part 4 of docs/proofs/verdicts.md. Throughout, i numbers a certified entry and j an actual one.
"""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from ..balls.acceptance import acceptance_check
from ..balls.exact import Number, to_number
from ..elliptic.modular import split_periods
from ..elliptic.periods import Periods
from .entries import Entry, precision_beside
from .nearest_pairs import nearest_partners
from .verdicts import Criterion, Judgement, Verdict, judge_entry

UNORDERED = ("bethe_roots", "spin_roots", "spin_levels", "spectrum", "transfer_eigenvalues")

_Fits = Callable[[int, int], bool]

_ANOTHER_PERIOD_MAY_FIT = (
    "The tolerance is not small beside the periods, so your root may be within it when moved by another "
    "period: give a smaller tolerance."
)


def judge_likely_pairing(
    entries: Sequence[Entry], periods: Periods | None, criterion: Criterion
) -> list[Judgement]:
    """Each certified entry against the actual one that looks nearest in doubles. Others may fit better."""
    partners = nearest_partners(entries, periods)
    return [_judge_pair(entries[i], entries[j], periods, criterion) for i, j in enumerate(partners)]


def judge_best_pairing(
    entries: Sequence[Entry], periods: Periods | None, criterion: Criterion
) -> list[Judgement]:
    """Each certified entry against its partner, in a pairing whose worst verdict is the best of any."""

    @cache
    def verdict(i: int, j: int) -> Verdict:
        return _judge_pair(entries[i], entries[j], periods, criterion).verdict

    # Step 4.4.
    proposal = nearest_partners(entries, periods)
    partners = _complete_pairing(proposal, lambda i, j: verdict(i, j) == "pass")
    if partners is None:
        partners = _complete_pairing(proposal, lambda i, j: verdict(i, j) != "fail")
    if partners is None:
        # Every pairing fails, so the message may as well describe the likeliest.
        in_order = list(range(len(entries)))
        is_a_pairing = acceptance_check("failing-proposal-is-a-pairing", sorted(proposal) == in_order)
        partners = proposal if is_a_pairing else in_order
    return [_judge_pair(entries[i], entries[j], periods, criterion) for i, j in enumerate(partners)]


def _judge_pair(ours: Entry, theirs: Entry, periods: Periods | None, criterion: Criterion) -> Judgement:
    """Their value against our ball. With periods, `fail` holds whichever period their value is moved by."""
    pair = replace(theirs, certified=ours.certified)
    if periods is None:
        return judge_entry(pair, criterion)
    judgement = judge_entry(_moved_into_the_cell(pair, periods), criterion)
    if judgement.verdict == "fail" and not _other_periods_fail(judgement, periods):
        return judgement._replace(verdict="undecided", reason=_ANOTHER_PERIOD_MAY_FIT)
    return judgement


def _moved_into_the_cell(entry: Entry, periods: Periods) -> Entry:
    """The entry, with its actual value moved by a period into the cell around the certified one."""
    actual = entry.actual
    if not isinstance(actual, Number):
        return entry
    # Step 4.5: subtract the period (p + p'τ)/η that leaves |Re w| ≤ 1/2 and |Im w| ≤ Im τ/2 at the
    # midpoint of w = η(a − z). Any other period would be as sound.
    centre = to_number(entry.certified.acb().mid())
    _, real_steps, tau_steps = split_periods(periods.eta * (actual - centre), periods.tau)
    period = (periods.tau * tau_steps + real_steps) * periods.eta.reciprocal()
    return replace(entry, actual=actual - period)


def _other_periods_fail(judgement: Judgement, periods: Periods) -> bool:
    """Whether it is proved that any further period would leave the actual value beyond the tolerance."""
    entry = judgement.entry
    with precision_beside(entry.certified):
        # Step 4.6, with w = η(a − z): |η|·T < 1 − |Re w| and |η|·T < Im τ − |Im w|.
        eta = periods.eta.ball()
        w = eta * (entry.actual_ball() - entry.certified.acb())
        reach = abs(eta) * judgement.allowed
        misses_along_one = acceptance_check("no-real-period-fits", reach < 1 - abs(w.real))
        room_along_tau = periods.tau.ball().imag - abs(w.imag)
        return misses_along_one and acceptance_check("no-period-tau-fits", reach < room_along_tau)


def _complete_pairing(proposal: Sequence[int], fits: _Fits) -> list[int] | None:
    """For each i a j of its own that fits it, or None if there is no such pairing.

    This is bipartite matching by augmenting paths. A library's would need all n² verdicts beforehand.
    """
    count = len(proposal)
    # Step 4.1: keep the proposed pairs that fit, with no actual entry twice.
    partner: dict[int, int] = {}
    free = set(range(count))
    for i, j in enumerate(proposal):
        is_free = acceptance_check("proposed-partner-is-free", j in free)
        if is_free and acceptance_check("proposed-pair-fits", fits(i, j)):
            partner[i] = j
            free.discard(j)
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
