"""Writing a golden set."""

import sys
from collections.abc import Iterator, Sequence
from math import log2
from pathlib import Path
from typing import Any

from ...balls.parallel import unordered_map
from ...balls.progress import progress
from ...errors import InvalidInput, NotCertified, RefimplError, quoted
from ..cases import built_in_cases
from ..request import read_request
from .journal import Journal
from .record import Case, choose_routes, compute_record
from .store import BUILT_IN, USER, read_families, stored_origin, write_set

_FAILURES_SHOWN = 10


def _record_or_failure(case: Case) -> dict[str, Any] | str:
    try:
        return compute_record(case)
    except RefimplError as error:
        return f"{case.id}: {error}"


def _seconds(case: Case) -> float:
    try:
        request = read_request(case.request)
        return 0.01 + 3 * sum(map(request.seconds, case.methods or choose_routes(request)))
    except RefimplError:
        return 0.01


def compute_all(cases: Sequence[Case]) -> Iterator[tuple[Case, dict[str, Any] | str]]:
    """Each case with its record or its failure. Long ones start first, so that no worker is left with one."""
    seconds = {case.id: _seconds(case) for case in cases}
    ordered = sorted(cases, key=lambda case: -int(log2(1 + seconds[case.id])))
    outcomes = unordered_map(_record_or_failure, ordered, sum(seconds.values()))
    for index, outcome in progress(outcomes, len(cases), "golden cases", always=True):
        yield ordered[index], outcome


def regenerate(directory: Path, cases: list[Case] | None = None, *, prune: bool = False) -> None:
    """Write the user's `cases`. Without them, write the set that the folder holds, or else refimpl's own.

    No golden file is touched until every case is confirmed. Stored cases are dropped only with `prune`.
    """
    stored = stored_origin(directory)
    if cases is not None and stored == BUILT_IN:
        raise InvalidInput(f"{directory} holds refimpl's own golden set; choose another folder for yours")
    if cases is not None and stored == USER and not prune:
        kept = {case.id for case in cases}
        if lost := [
            r["id"] for family in read_families(directory) for r in family.records if r["id"] not in kept
        ]:
            raise InvalidInput(
                f"{directory} holds {len(lost)} cases that the requests lack, such as {quoted(lost[0])}; "
                "choose another folder, or prune them (--prune)"
            )
    if cases is None and stored == USER:
        cases = [Case.of_record(record) for family in read_families(directory) for record in family.records]
    origin, cases = (BUILT_IN, built_in_cases()) if cases is None else (USER, cases)
    directory.mkdir(parents=True, exist_ok=True)
    journal = Journal(directory)
    records = {case.id: record for case in cases if (record := journal.find(case))}
    if records:
        print(f"resuming: {len(records)} of {len(cases)} cases were finished before", file=sys.stderr)
    failures = []
    for case, outcome in compute_all([case for case in cases if case.id not in records]):
        if isinstance(outcome, str):
            failures.append(outcome)
        else:
            journal.add(case, outcome)
            records[case.id] = outcome
    if failures:
        raise NotCertified(
            f"{len(failures)} of {len(cases)} cases failed, so no file was changed; the others are kept "
            "for the next run.\n" + "\n".join(sorted(failures)[:_FAILURES_SHOWN])
        )
    write_set(directory, origin, [records[case.id] for case in cases])
    journal.discard()
