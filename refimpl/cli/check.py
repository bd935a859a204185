"""refimpl check"""

import argparse
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from textwrap import indent

from ..errors import quoted
from ..golden.store import read_families, shipped_directory
from ..testing import plot
from ..testing.assertion import Rules
from ..testing.check import Report, check
from ..testing.golden_case import GoldenCase
from ..testing.result_files import read_results
from ..testing.verdicts import Tolerance
from . import options, overview, status

# Tuning: how much of a list of ids the report shows.
_IDS_SHOWN = 5
_ID_WIDTH = 120


def add_commands(commands: options.Commands) -> None:
    parser = options.add_command(
        commands, "check", overview.TOOLS["check"], "check results.csv --family spin_energy --rtol 1e-10"
    )
    parser.add_argument(
        "file", help='{"<id>": <value>, ...}, or CSV with the columns id, re, im and perhaps index'
    )
    judging = parser.add_argument_group("judging")
    judging.add_argument("--rtol", help="one relative tolerance for all cases, in place of their own")
    judging.add_argument("--atol", help="likewise, an absolute tolerance")
    judging.add_argument("--ulps", help="likewise, in units in the last place of a double")
    judging.add_argument(
        "--equivalent",
        action="store_true",
        help="accept roots and spectra in any order, and roots moved by periods",
    )
    judging.add_argument("--variational", action="store_true", help="fail an energy below the certified one")
    judging.add_argument("--subset", action="store_true", help="check only the ids that the file has")
    report = parser.add_argument_group("the report")
    report.add_argument("--json", action="store_true", help="print the report as JSON")
    report.add_argument(
        "--worst", type=int, default=5, metavar="N", help="how many cases to show (default: 5)"
    )
    report.add_argument("--plot", type=Path, metavar="FILE", help="plot error against condition number")
    options.add_directory(parser, "the installed set")
    options.add_selection(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    tolerance = Tolerance.read(arguments.rtol, arguments.atol, arguments.ulps)
    rules = Rules(tolerance, arguments.equivalent, arguments.variational, from_file=True)
    if arguments.plot:
        plot.require_matplotlib()
    results = read_results(arguments.file)
    files = read_families(arguments.dir or shipped_directory())
    records = options.selection(arguments).apply(files, answered=results.keys())
    selected = [GoldenCase(record) for record in records]
    known_ids = {record["id"] for file in files for record in file.records}
    report = check(results, selected, known_ids, rules, arguments.subset)
    if arguments.json:
        print(json.dumps(report.to_json(), indent=1))
    else:
        print("\n".join(_lines(report, max(0, arguments.worst))))
    if arguments.plot:
        plot.plot(report, arguments.plot)
    return status.SUCCESS if report.passed else status.FAILURE


def _lines(report: Report, worst: int) -> Iterator[str]:
    """The report as text, with this many of its worst cases."""
    yield from _table_of_families(report)
    yield from _worst_cases(report, worst)
    yield from _unmatched_ids(report)
    yield _verdict(report)


def _table_of_families(report: Report) -> Iterator[str]:
    if report.judged:
        yield f"{'family':28}{'cases':>7}{'passed':>8}{'least digits':>14}{'median':>8}"
        for family, row in report.families().items():
            counts = f"{row['cases']:7}{row['passed']:8}"
            digits = f"{row['least_digits']:14}{row['median_digits']:8}"
            yield f"{family:28}{counts}{digits}"


def _worst_cases(report: Report, count: int) -> Iterator[str]:
    shown = report.judged[:count]
    if shown:
        yield "\nworst cases:"
        for case, result in shown:
            text = f"pass: {case.id}, {result.digits:.1f} digits" if result else result.message
            yield indent(text, "  ")
        yield ""


def _unmatched_ids(report: Report) -> Iterator[str]:
    if report.missing:
        yield _counted("missing (to allow that, select cases or pass --subset)", report.missing)
    if report.duplicate:
        yield _counted("given twice", [quoted(name, _ID_WIDTH) for name in report.duplicate])
    if report.unknown:
        yield _counted("unknown", [_with_hint(name, nearest) for name, nearest in report.unknown.items()])
    if report.not_selected:
        yield f"{report.not_selected} results are outside the selection and were not checked"


def _counted(label: str, ids: Sequence[str]) -> str:
    """How many ids there are, and the first few."""
    line = f"{len(ids)} {label}: {', '.join(ids[:_IDS_SHOWN])}"
    if len(ids) > _IDS_SHOWN:
        line += ", ..."
    return line


def _with_hint(unknown_id: str, nearest: str | None) -> str:
    text = quoted(unknown_id, _ID_WIDTH)
    if nearest:
        text += f" (did you mean {nearest}?)"
    return text


def _verdict(report: Report) -> str:
    word = "PASS" if report.passed else "FAIL"
    passing = [case for case, result in report.judged if result]
    line = f"{word}: {len(passing)} of {len(report.judged)} checked cases pass"
    if report.missing or report.duplicate or report.unknown:
        line += ", but ids are missing, repeated or unknown"
    return line
