"""refimpl golden"""

import argparse
import sys
from pathlib import Path

from ..errors import InvalidInput
from ..evaluation.request_files import read_requests
from ..golden import export
from ..golden.plain_export import as_plain
from ..golden.regenerate import regenerate
from ..golden.store import family_paths, is_golden_file, shipped_directory
from ..golden.user_cases import user_cases
from ..golden.verify import differences
from ..runtime.progress import note
from ..text.writing import write_files
from . import options, overview, status

LOCAL = Path("golden")
_FORMATS = {"json": export.as_json, "csv": export.as_csv, "txt": as_plain}


def add_commands(commands: options.Commands) -> None:
    parser = options.add_command(
        commands, "golden", overview.TOOLS["golden"], "golden export --family spin_energy --format csv"
    )
    actions = parser.add_subparsers(dest="action", required=True)

    writing = options.add_command(
        actions,
        "regenerate",
        "recompute every case and rewrite the files",
        "golden regenerate --requests requests.json --dir my_golden",
    )
    options.add_directory(writing, "./golden")
    writing.add_argument("--requests", metavar="FILE", help="make a set of your own from these requests")
    writing.add_argument(
        "--allow-single-route",
        action="store_true",
        help="store your cases even if no second method is in reach",
    )
    writing.add_argument("--prune", action="store_true", help="delete stored cases that the requests lack")
    options.add_workers(writing)
    writing.set_defaults(run=_regenerate)

    verifying = options.add_command(
        actions,
        "verify",
        "recompute and compare, writing nothing",
        "golden verify --family spin_energy --max-sites 8",
    )
    options.add_directory(verifying, "./golden if it has golden files, else the installed set")
    verifying.add_argument(
        "--requests", metavar="FILE", help="also check that the set holds just these requests"
    )
    options.add_selection(verifying)
    options.add_workers(verifying)
    verifying.set_defaults(run=_verify)

    exporting = options.add_command(
        actions,
        "export",
        "print the cases as one JSON list, as CSV, or as plain numbers",
        "golden export --family spin_energy --format csv",
    )
    options.add_directory(exporting, "the installed set")
    exporting.add_argument("--format", choices=_FORMATS, help="default: by the name of --output, else json")
    exporting.add_argument("--output", "-o", type=Path, metavar="FILE", help="write here instead of printing")
    options.add_selection(exporting)
    exporting.set_defaults(run=_export)


def _regenerate(arguments: argparse.Namespace) -> int:
    directory = arguments.dir or LOCAL
    cases = None
    if arguments.requests:
        cases = user_cases(read_requests(arguments.requests), arguments.allow_single_route)
    regenerate(directory, cases, prune=arguments.prune)
    note(f"wrote {directory}")
    return status.SUCCESS


def _verify(arguments: argparse.Namespace) -> int:
    if arguments.dir:
        directory = arguments.dir
    elif arguments.requests or family_paths(LOCAL):
        directory = LOCAL
    else:
        directory = shipped_directory()
    defined = None
    if arguments.requests:
        defined = user_cases(read_requests(arguments.requests), allow_single_route=True)
    count = 0
    for line in differences(directory, options.selection(arguments), defined):
        count += 1
        print(line, flush=True)
    noun = "difference" if count == 1 else "differences"
    note(f"{directory}: {count} {noun}")
    return status.FAILURE if count else status.SUCCESS


def _export_format(arguments: argparse.Namespace) -> str:
    if arguments.format:
        return str(arguments.format)
    if not arguments.output:
        return "json"
    extension: str = arguments.output.suffix.lower().lstrip(".")
    if extension not in _FORMATS:
        raise InvalidInput(f"{arguments.output} does not end in .json, .csv or .txt; say which with --format")
    return extension


def _export(arguments: argparse.Namespace) -> int:
    records = options.selection(arguments).read(arguments.dir or shipped_directory())
    as_text = _FORMATS[_export_format(arguments)]
    if arguments.output and is_golden_file(arguments.output):
        raise InvalidInput(f"{arguments.output} is a golden file, which an export would destroy")
    text = as_text(records)
    if arguments.output:
        write_files({arguments.output: text.encode()})
    elif sys.stdout is None:
        raise OSError("standard output is closed")
    else:
        sys.stdout.buffer.write(text.encode())  # data is UTF-8, whatever the terminal's code page
    return status.SUCCESS
