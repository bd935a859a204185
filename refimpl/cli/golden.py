"""refimpl golden"""

import argparse
import sys
from pathlib import Path
from typing import Any

from ..errors import InvalidInput
from ..evaluation.flags_and_rows import read_requests
from ..golden import export
from ..golden.plain_export import as_plain
from ..golden.regenerate import regenerate
from ..golden.store import family_paths, is_golden_file, shipped_directory
from ..golden.user_cases import user_cases
from ..golden.verify import differences
from ..runtime.progress import note
from ..text.writing import write_files
from . import options

LOCAL = Path("golden")
_FORMATS = {"json": export.as_json, "csv": export.as_csv, "txt": as_plain}


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("golden", help="regenerate, verify or export golden files")
    actions = parser.add_subparsers(dest="action", required=True)

    writing = actions.add_parser("regenerate", help="recompute every case and rewrite the files")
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

    verifying = actions.add_parser("verify", help="recompute and compare, writing nothing")
    options.add_directory(verifying, "./golden if it has golden files, else the installed set")
    verifying.add_argument(
        "--requests", metavar="FILE", help="also check that the set holds just these requests"
    )
    options.add_selection(verifying)
    options.add_workers(verifying)
    verifying.set_defaults(run=_verify)

    exporting = actions.add_parser(
        "export", help="print the cases as one JSON list, as CSV, or as plain numbers"
    )
    options.add_directory(exporting, "the installed set")
    exporting.add_argument("--format", choices=_FORMATS, help="default: by the name of --output, else json")
    exporting.add_argument("--output", "-o", type=Path, metavar="FILE", help="write here instead of printing")
    options.add_selection(exporting)
    exporting.set_defaults(run=_export)


def _regenerate(a: argparse.Namespace) -> int:
    cases = user_cases(read_requests(a.requests), a.allow_single_route) if a.requests else None
    regenerate(a.dir or LOCAL, cases, prune=a.prune)
    note(f"wrote {a.dir or LOCAL}")
    return 0


def _verify(a: argparse.Namespace) -> int:
    directory = a.dir or (LOCAL if a.requests or family_paths(LOCAL) else shipped_directory())
    defined = user_cases(read_requests(a.requests), allow_single_route=True) if a.requests else None
    count = 0
    for line in differences(directory, options.selection(a), defined):
        count += 1
        print(line, flush=True)
    note(f"{directory}: {count} difference{'' if count == 1 else 's'}")
    return int(count > 0)


def _export(a: argparse.Namespace) -> int:
    records = options.selection(a).read(a.dir or shipped_directory())
    form = a.format or (a.output.suffix.lower().lstrip(".") if a.output else "json")
    if form not in _FORMATS:
        raise InvalidInput(f"{a.output} does not end in .json, .csv or .txt; say which with --format")
    if a.output and is_golden_file(a.output):
        raise InvalidInput(f"{a.output} is a golden file, which an export would destroy")
    text = _FORMATS[form](records)
    if a.output:
        write_files({a.output: text.encode()})
    elif sys.stdout is None:
        raise OSError("standard output is closed")
    else:
        sys.stdout.buffer.write(text.encode())  # data is UTF-8, whatever the terminal's code page
    return 0
