"""refimpl check"""

import argparse
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from textwrap import indent
from typing import Any

from ..errors import quoted
from ..golden.selection import Selection
from ..golden.store import shipped_directory
from ..testing import plot
from ..testing.assertion import Rules
from ..testing.check import Report, check
from ..testing.golden_case import GoldenCase
from ..testing.result_files import read_results
from ..testing.verdicts import Tolerance
from . import options

_IDS_SHOWN = 5


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("check", help="judge another program's results against the golden cases")
    parser.add_argument(
        "file", help='{"<id>": <value>, ...}, or CSV with the columns id, re, im and perhaps index'
    )
    parser.add_argument("--rtol", help="one relative tolerance for all cases, in place of their own")
    parser.add_argument("--atol", help="likewise, an absolute tolerance")
    parser.add_argument("--ulps", help="likewise, in units in the last place of a double")
    parser.add_argument(
        "--equivalent",
        action="store_true",
        help="accept roots and spectra in any order, and roots moved by periods",
    )
    parser.add_argument("--variational", action="store_true", help="fail an energy below the certified one")
    parser.add_argument("--subset", action="store_true", help="check only the ids that the file has")
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    parser.add_argument(
        "--worst", type=int, default=5, metavar="N", help="how many cases to show (default: 5)"
    )
    parser.add_argument("--plot", type=Path, metavar="FILE", help="plot error against condition number")
    options.add_directory(parser, "the installed set")
    options.add_selection(parser)
    parser.set_defaults(run=run)


def run(a: argparse.Namespace) -> int:
    rules = Rules(Tolerance.read(a.rtol, a.atol, a.ulps), a.equivalent, a.variational, from_file=True)
    if a.plot:
        plot.require_matplotlib()
    results, records = read_results(a.file), Selection().read(a.dir or shipped_directory())
    selected = list(map(GoldenCase, options.selection(a).apply(records)))
    report = check(results, selected, {record["id"] for record in records}, rules, a.subset)
    print(json.dumps(report.to_json(), indent=1) if a.json else "\n".join(_lines(report, max(0, a.worst))))
    if a.plot:
        plot.plot(report, a.plot)
    return int(not report.passed)


def _ids(label: str, ids: Sequence[str]) -> Iterator[str]:
    if ids:
        yield f"{len(ids)} {label}: {', '.join(ids[:_IDS_SHOWN])}{', ...' if len(ids) > _IDS_SHOWN else ''}"


def _lines(report: Report, worst: int) -> Iterator[str]:
    if report.judged:
        yield f"{'family':28}{'cases':>7}{'passed':>8}{'least digits':>14}{'median':>8}"
        for family, row in report.families().items():
            cases, passed, least, median = row.values()
            yield f"{family:28}{cases:7}{passed:8}{least:14}{median:8}"
    if shown := report.judged[:worst]:
        yield "\nworst cases:"
        for case, result in shown:
            yield indent(f"pass: {case.id}, {result.digits:.1f} digits" if result else result.message, "  ")
        yield ""
    yield from _ids("missing (to allow that, select cases or pass --subset)", report.missing)
    yield from _ids("given twice", [quoted(name, 120) for name in report.duplicate])
    hinted = [
        quoted(name, 120) + (f" (did you mean {near}?)" if near else "")
        for name, near in report.unknown.items()
    ]
    yield from _ids("unknown", hinted)
    if report.not_selected:
        yield f"{report.not_selected} results are outside the selection and were not checked"
    passes = sum(bool(result) for _, result in report.judged)
    ids = (
        ", but ids are missing, repeated or unknown"
        if report.missing or report.duplicate or report.unknown
        else ""
    )
    yield f"{'PASS' if report.passed else 'FAIL'}: {passes} of {len(report.judged)} checked cases pass{ids}"
