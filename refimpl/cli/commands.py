"""Parsing a command line, and running its command."""

import argparse
import json
import re
import sys
from collections.abc import Sequence
from contextlib import nullcontext

from .. import __version__
from ..catalogue import CATALOGUE
from ..errors import RefimplError, unknown_name
from ..evaluation.answers import failure
from ..runtime.deadline import always_in_a_helper
from . import check, evaluate, golden, options, overview, quantities

_NEGATIVE_VALUE = re.compile(r"-(?!-[ij]$)([0-9.]|[ij+-]+$|[ij][*/])", re.IGNORECASE)
"""The start of -1/2 or -.5j, the whole of -i or of a list of signs, or the start of -i*2 or -i/2. Not --J."""


def _known_flags(parser: argparse.ArgumentParser) -> list[str]:
    """argparse has no public list of them. Without its private one, an error only lacks its suggestion."""
    actions = getattr(parser, "_actions", ())
    return [flag for action in actions for flag in action.option_strings if flag.startswith("--")]


class _Parser(argparse.ArgumentParser):
    def parse_known_args(self, args=None, namespace=None):  # type: ignore[no-untyped-def]
        """Suggests the nearest flag of the command that was being read."""
        arguments, extra = super().parse_known_args(args, namespace)
        if extra and extra[0].startswith("--"):
            flag, _, _ = extra[0].partition("=")
            self.error(str(unknown_name("flag", flag, _known_flags(self))))
        return arguments, extra


class _MainParser(_Parser):
    def format_help(self) -> str:
        return overview.text()


def build_parser() -> argparse.ArgumentParser:
    parser = _MainParser(prog="refimpl")
    parser.add_argument("--version", action="version", version=f"refimpl {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND", parser_class=_Parser)
    for module in (evaluate, golden, check, quantities):
        module.add_commands(commands)
    return parser


def _dispatch(words: Sequence[str]) -> int:
    if words and words[0] in CATALOGUE:
        # argparse would take -1/2 or -0.5j for a flag, but not with a space in front.
        words = [f" {word}" if _NEGATIVE_VALUE.match(word) else word for word in words]
    arguments = build_parser().parse_args(words)
    try:
        with options.workers(arguments):
            return int(arguments.run(arguments))
    except RefimplError as error:
        if arguments.command == "eval" or getattr(arguments, "json", False):
            print(json.dumps(failure(error)))
        raise


def run(words: Sequence[str], own_process: bool) -> int:
    """The command's exit status. One that has the process to itself leaves the computing to a helper."""
    may_print_nothing = bool(words) and words[0] == "golden"
    if sys.stdout is None and not may_print_nothing:
        raise OSError("standard output is closed")
    try:
        with always_in_a_helper() if own_process else nullcontext():
            return _dispatch(words)
    finally:
        if sys.stdout is not None:
            sys.stdout.flush()  # a full disk must not pass for success
