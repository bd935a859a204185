"""Writing a golden set."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import log2
from pathlib import Path

from ..errors import InvalidInput, NotCertified, RefimplError, as_named, quoted
from ..evaluation.request import read_request
from ..runtime.deadline import Deadline
from ..runtime.precision import one_turn
from ..runtime.progress import note, progress
from ..runtime.workers import unordered_map
from ..text.folder_lock import locked
from .cases import built_in_cases
from .journal import Journal
from .record import Case, choose_routes, compute_record
from .record_types import Record
from .store import BUILT_IN, USER, read_families, stored_origin, write_set

_FAILURES_SHOWN = 10

# Tuning: these decide only how the work is shared out.
_RECORD_OVER_ROUTES = 3  # a record also evaluates its neighbours, for the condition estimate
_LEAST_SECONDS = 0.01


@dataclass(frozen=True)
class Failure:
    """Why a case has no record."""

    message: str


def regenerate(directory: Path, cases: list[Case] | None = None, *, prune: bool = False) -> None:
    """Write the user's `cases`. Without them, write the set that the folder holds, or else refimpl's own.

    No golden file is touched until every case is confirmed. Stored cases are dropped only with `prune`.
    """
    with locked(directory) as had_to_wait:
        if cases is not None:
            _require_room(directory, cases, prune, just_written=had_to_wait)
            _write(directory, USER, cases)
        elif stored_origin(directory) == USER:
            _write(directory, USER, _stored_cases(directory))
        else:
            _write(directory, BUILT_IN, built_in_cases())


def _stored_cases(directory: Path) -> list[Case]:
    return [Case.of_record(record) for family in read_families(directory) for record in family.records]


def _require_room(directory: Path, cases: list[Case], prune: bool, just_written: bool) -> None:
    """Raises if writing these cases would destroy stored ones that the user has not given up.

    What another run has just written was never seen by this one's user, so it is not theirs to replace.
    """
    origin = stored_origin(directory)
    if origin == BUILT_IN:
        raise InvalidInput(f"{directory} holds refimpl's own golden set; choose another folder for yours")
    if origin is None or (prune and not just_written):
        return
    requests = {case.id: case.request for case in cases}
    stored = _stored_cases(directory)
    if just_written and any(requests.get(case.id) != case.request for case in stored):
        raise InvalidInput(f"another run has just written other cases to {directory}; choose another folder")
    lost = [case.id for case in stored if case.id not in requests]
    if lost:
        raise InvalidInput(
            f"{directory} holds {len(lost)} cases that the requests lack, such as {quoted(lost[0])}; "
            "choose another folder, or prune them (--prune)"
        )


def _write(directory: Path, origin: str, cases: list[Case]) -> None:
    journal = Journal(directory)
    records: dict[str, Record] = {}
    for case in cases:
        finished = journal.find(case)
        if finished is not None:
            records[case.id] = finished
    if records:
        note(f"resuming: {len(records)} of {len(cases)} cases were finished before")

    failures = []
    for case, outcome in compute_all([case for case in cases if case.id not in records]):
        if isinstance(outcome, Failure):
            failures.append(outcome.message)
        else:
            journal.add(case, outcome)
            records[case.id] = outcome
    if failures:
        raise NotCertified(
            f"{len(failures)} of {len(cases)} cases failed, so no file was changed; the others are kept "
            "for the next run.\n" + "\n".join(sorted(failures)[:_FAILURES_SHOWN])
        )

    # Step 5.6 of docs/proofs/verdicts.md: in the order of the definitions, whichever finished first.
    write_set(directory, origin, [records[case.id] for case in cases])
    journal.discard()


def compute_all(cases: Sequence[Case]) -> Iterator[tuple[Case, Record | Failure]]:
    """Each case with its record or its failure, in the order in which they finish."""
    seconds = {case.id: _expected_seconds(case) for case in cases}
    # Long cases start first, so that no worker is left with one. Those of like length keep their order.
    ordered = sorted(cases, key=lambda case: -int(log2(1 + seconds[case.id])))
    outcomes = unordered_map(_record_or_failure, ordered, sum(seconds.values()))
    for index, outcome in progress(outcomes, len(cases), "golden cases", always=True):
        yield ordered[index], outcome


def _record_or_failure(case: Case) -> Record | Failure:
    try:
        return Deadline(case.timeout).run(compute_record, case)
    except Exception as error:
        return Failure(f"{case.id}: {as_named(error)}")


def _expected_seconds(case: Case) -> float:
    try:
        return _LEAST_SECONDS + _RECORD_OVER_ROUTES * Deadline(case.timeout).run(_seconds_of_routes, case)
    except RefimplError:
        return _LEAST_SECONDS  # computing the case reports the error


@one_turn
def _seconds_of_routes(case: Case) -> float:
    request = read_request(case.request)
    return sum(map(request.seconds, case.methods or choose_routes(request)))
