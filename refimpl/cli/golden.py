"""refimpl golden"""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from ..oracle.cases import built_in_cases
from ..oracle.golden.regenerate import regenerate, verify
from ..oracle.golden.store import read_records, shipped_directory


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("golden", help="regenerate, verify or export golden files")
    actions = parser.add_subparsers(dest="action", required=True)
    for name, run, summary in (
        ("regenerate", _regenerate, "recompute every case and rewrite the files"),
        ("verify", _verify, "recompute and compare, writing nothing"),
        ("export", _export, "print all cases as one list"),
    ):
        action = actions.add_parser(name, help=summary)
        action.add_argument("--dir", type=Path, help="the folder of golden files")
        action.set_defaults(run=run)


def _regenerate(arguments: argparse.Namespace) -> int:
    regenerate(arguments.dir or Path("golden"), built_in_cases())
    return 0


def _verify(arguments: argparse.Namespace) -> int:
    directory = arguments.dir or (Path("golden") if Path("golden").is_dir() else shipped_directory())
    differences = 0
    for line in verify(directory, lambda _: True):
        differences += 1
        print(line, flush=True)
    print(f"{directory}: {differences} differences", file=sys.stderr)
    return int(differences > 0)


def _export(arguments: argparse.Namespace) -> int:
    print("[\n" + ",\n".join(map(json.dumps, read_records(arguments.dir or shipped_directory()))) + "\n]")
    return 0
