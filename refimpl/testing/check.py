"""Judging a file of results against a golden set."""

from dataclasses import dataclass
from difflib import get_close_matches
from statistics import median
from typing import Any

from ..errors import InvalidInput
from ..text.csv_tables import is_total
from .assertion import Rules, compare_stored
from .golden_case import GoldenCase
from .result_files import Result
from .verdicts import Comparison

_SUGGESTIONS = 5


@dataclass(frozen=True)
class Report:
    judged: list[tuple[GoldenCase, Comparison]]
    """The worst first."""
    missing: list[str]
    duplicate: list[str]
    unknown: dict[str, str | None]
    """With the nearest known id, for the first few."""
    not_selected: int

    @property
    def passed(self) -> bool:
        problems = self.missing or self.duplicate or self.unknown
        return bool(self.judged) and not problems and all(result for _, result in self.judged)

    def families(self) -> dict[str, dict[str, Any]]:
        by_family: dict[str, list[Comparison]] = {}
        for case, result in self.judged:
            by_family.setdefault(case.quantity, []).append(result)
        return {
            family: {
                "cases": len(results),
                "passed": sum(map(bool, results)),
                "least_digits": round(min(result.digits for result in results), 1),
                "median_digits": round(median(result.digits for result in results), 1),
            }
            for family, results in sorted(by_family.items())
        }

    def to_json(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "families": self.families(),
            "cases": [
                {"id": case.id, "verdict": result.verdict, "digits": round(result.digits, 1)}
                | ({} if result else {"message": result.message})
                for case, result in self.judged
            ],
            "missing": self.missing,
            "duplicate": self.duplicate,
            "unknown": list(self.unknown),
            "not_selected": self.not_selected,
        }


def check(
    results: dict[str, Result],
    selected: list[GoldenCase],
    known_ids: set[str],
    rules: Rules,
    subset: bool,
) -> Report:
    """With `subset`, a selected case that has no result is not missing."""
    results = {name: result for name, result in results.items() if name in known_ids or not is_total(name)}
    judged = []
    for case in selected:
        if case.id in results:
            try:
                value = results[case.id].shaped_like(case.value)
                judged.append((case, compare_stored(value, case, rules)))
            except InvalidInput as error:
                judged.append((case, Comparison("fail", 0.0, f"fail: {case.id}\n{error}")))
    unknown = [name for name in results if name not in known_ids]
    nearest = {name: get_close_matches(name[:200], known_ids, n=1) for name in unknown[:_SUGGESTIONS]}
    return Report(
        sorted(judged, key=lambda pair: (bool(pair[1]), pair[1].digits)),
        missing=[] if subset else [case.id for case in selected if case.id not in results],
        duplicate=[name for name, result in results.items() if result.repeated],
        unknown={name: next(iter(nearest.get(name, ())), None) for name in unknown},
        not_selected=len(results) - len(unknown) - len(judged),
    )
