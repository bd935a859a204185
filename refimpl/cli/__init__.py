"""The command line: it parses, calls and prints."""

import argparse
import io
import json
import os
import re
import sys
from collections.abc import Sequence

from .. import __version__
from ..errors import RefimplError, unknown_name
from ..oracle.catalogue import CATALOGUE
from . import check, evaluate, golden, options, quantities

_NEGATIVE_VALUE = re.compile(r"-([0-9.]|[ij+-]+$)", re.IGNORECASE)


class _Parser(argparse.ArgumentParser):
    def parse_known_args(self, args=None, namespace=None):  # type: ignore[no-untyped-def]
        """Suggests the nearest flag of the command that was being read."""
        arguments, extra = super().parse_known_args(args, namespace)
        if extra and extra[0].startswith("--"):
            flags = [flag for action in self._actions for flag in action.option_strings]
            self.error(str(unknown_name("flag", extra[0].partition("=")[0], flags)))
        return arguments, extra


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="refimpl",
        description="Certified values for the cyclic eight-vertex solid-on-solid model.",
        epilog=quantities.overview(),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"refimpl {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for module in (evaluate, golden, check, quantities):
        module.add_commands(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 success, 1 a request or a comparison failed, 2 the command could not be carried out."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # the help and the messages have Greek letters
    words = list(sys.argv[1:] if argv is None else argv)
    if words and words[0] in CATALOGUE:
        # argparse would take -1/2 or -0.5j for a flag, but not with a space in front.
        words = [f" {word}" if _NEGATIVE_VALUE.match(word) else word for word in words]
    arguments = build_parser().parse_args(words)
    try:
        with options.workers(arguments):
            return int(arguments.run(arguments))
    except RefimplError as error:
        if arguments.command == "eval" or getattr(arguments, "json", False):
            print(json.dumps({"error": {"kind": error.kind, "message": str(error)}}))
        print(f"refimpl: {error.kind}: {error}", file=sys.stderr)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again on exit
    except OSError as error:
        print(f"refimpl: {error}", file=sys.stderr)
    except KeyboardInterrupt:
        print("refimpl: interrupted", file=sys.stderr)
        return 130
    return 2
