"""Judging a file of results against a golden set."""

from dataclasses import dataclass
from difflib import get_close_matches
from statistics import median
from time import monotonic
from typing import Any, NamedTuple

from ..errors import InvalidInput
from ..text.csv_tables import is_total
from . import neighbour_search, neighbours
from .assertion import Rules, compare_stored
from .golden_case import GoldenCase
from .result_files import Result
from .verdicts import Comparison

# Tuning: the search for a similar id is slow, so it gets only the start of the first few unknown ones.
_SUGGESTIONS = 5
_COMPARED_CHARACTERS = 200
# Tuning: the first failures of spin quantities get a full search for a hint each, and the rest share one
# time.
_FULL_SEARCHES = 5
_SHARED_SECONDS = 3.0


class JudgedCase(NamedTuple):
    case: GoldenCase
    result: Comparison


@dataclass(frozen=True)
class Report:
    """What `refimpl check` found."""

    judged: list[JudgedCase]
    """Those that do not pass come first, and within each group the least accurate."""
    missing: list[str]
    """The selected ids that have no result."""
    duplicate: list[str]
    unknown: dict[str, str | None]
    """The ids that the set lacks. The first few have the nearest known id, if one is near."""
    not_selected: int
    """How many results are for known cases outside the selection."""

    @property
    def passed(self) -> bool:
        """Whether something was judged, all of it passes, and every id is in order."""
        if not self.judged or self.missing or self.duplicate or self.unknown:
            return False
        return all(result.verdict == "pass" for _, result in self.judged)

    def families(self) -> dict[str, dict[str, float]]:
        """For each quantity, in alphabetical order: its cases, how many passed, and the digits reached."""
        by_family: dict[str, list[Comparison]] = {}
        for case, result in self.judged:
            by_family.setdefault(case.quantity, []).append(result)
        return {family: _statistics(by_family[family]) for family in sorted(by_family)}

    def to_json(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "families": self.families(),
            "cases": [_case_to_json(case, result) for case, result in self.judged],
            "missing": self.missing,
            "duplicate": self.duplicate,
            "unknown": list(self.unknown),
            "not_selected": self.not_selected,
        }


def _statistics(results: list[Comparison]) -> dict[str, float]:
    digits = [result.digits for result in results]
    return {
        "cases": len(results),
        "passed": [result.verdict for result in results].count("pass"),
        "least_digits": round(min(digits), 1),
        "median_digits": round(median(digits), 1),
    }


def _case_to_json(case: GoldenCase, result: Comparison) -> dict[str, str | float]:
    row: dict[str, str | float] = {
        "id": case.id,
        "verdict": result.verdict,
        "digits": round(result.digits, 1),
    }
    if result.verdict != "pass":
        row["message"] = result.message
    return row


def check(
    results: dict[str, Result],
    selected: list[GoldenCase],
    known_ids: set[str],
    rules: Rules,
    subset: bool,
) -> Report:
    """Judge each selected case that has a result. With `subset`, the others do not count as missing."""
    # A spreadsheet's row of totals is no result.
    results = {name: result for name, result in results.items() if name in known_ids or not is_total(name)}
    judged = [
        JudgedCase(case, _judge(results[case.id], case, rules, seconds_for_hints=0))
        for case in selected
        if case.id in results
    ]
    judged.sort(key=lambda item: item.result.digits)
    passing = [item for item in judged if item.result.verdict == "pass"]
    not_passing = [item for item in judged if item.result.verdict != "pass"]
    without_result = [case.id for case in selected if case.id not in results]
    unknown = [name for name in results if name not in known_ids]
    suggestions = {name: _nearest_id(name, known_ids) for name in unknown[:_SUGGESTIONS]}
    return Report(
        judged=_with_searched_hints(not_passing, results, rules) + passing,
        missing=[] if subset else without_result,
        duplicate=[name for name, result in results.items() if result.repeated],
        unknown={name: suggestions.get(name) for name in unknown},
        not_selected=len(results) - len(unknown) - len(judged),
    )


def _with_searched_hints(
    judged: list[JudgedCase], results: dict[str, Result], rules: Rules
) -> list[JudgedCase]:
    """The same verdicts, after a search for the mistakes in spin quantities that favours the first ones."""
    failed = [
        case for case, result in judged if result.verdict == "fail" and case.quantity in neighbours.QUANTITIES
    ]
    searched = {
        case.id: _judge(results[case.id], case, rules, neighbour_search.SECONDS)
        for case in failed[:_FULL_SEARCHES]
    }
    end = monotonic() + _SHARED_SECONDS
    for case in failed[_FULL_SEARCHES:]:
        share = (end - monotonic()) / (len(failed) - len(searched))
        if share <= 0:
            break
        searched[case.id] = _judge(results[case.id], case, rules, min(share, neighbour_search.SECONDS))
    return [JudgedCase(case, searched.get(case.id, result)) for case, result in judged]


def _judge(result: Result, case: GoldenCase, rules: Rules, seconds_for_hints: float) -> Comparison:
    try:
        return compare_stored(result.shaped_like(case.value), case, rules, seconds_for_hints)
    except InvalidInput as error:
        return Comparison("fail", 0.0, f"fail: {case.id}\n{error}")


def _nearest_id(name: str, known_ids: set[str]) -> str | None:
    matches = get_close_matches(name[:_COMPARED_CHARACTERS], known_ids, n=1)
    return matches[0] if matches else None
