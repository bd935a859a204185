"""The command line: it parses, calls and prints."""

import argparse
import io
import json
import os
import re
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from .. import __version__
from ..errors import RefimplError, unknown_name
from ..oracle.catalogue import CATALOGUE
from . import check, evaluate, golden, options, quantities

_NEGATIVE_VALUE = re.compile(r"-([0-9.]|[ij+-]+$|[ij][*/])", re.IGNORECASE)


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


@contextmanager
def _stopping_cleanly() -> Iterator[None]:
    """The first Ctrl-C or SIGTERM unwinds, which stops the workers; later ones must not disturb that."""
    signals = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()

    def stop(*_: object) -> None:
        for number in signals:
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    previous = [signal.signal(number, stop) for number in signals]
    try:
        yield
    finally:
        for number, handler in zip(signals, previous):
            signal.signal(number, handler)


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
        with _stopping_cleanly(), options.workers(arguments):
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
