"""The command line: it parses, calls and prints."""

import argparse
import json
import os
import sys
from collections.abc import Sequence

from .. import __version__
from ..errors import RefimplError
from . import evaluate, golden


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="refimpl", description="Certified values for the cyclic eight-vertex solid-on-solid model."
    )
    parser.add_argument("--version", action="version", version=f"refimpl {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for module in (evaluate, golden):
        module.add_commands(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 success, 1 a request or a comparison failed, 2 the input could not be used."""
    arguments = build_parser().parse_args(argv)
    try:
        return int(arguments.run(arguments))
    except RefimplError as error:
        if arguments.command == "eval":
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
