"""Flags that several commands share."""

import argparse
import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Protocol

from ..catalogue.docstrings import sentence
from ..errors import InvalidInput
from ..golden.selection import INCLUDABLE, Selection
from ..runtime.workers import using

# Tuning: how long to wait for a Dask scheduler.
_CONNECT_SECONDS = 10
_CLOSE_SECONDS = 1


class Commands(Protocol):
    """What `add_subparsers` gives, a class for which argparse has no public name."""

    def add_parser(self, name: str, **options: Any) -> argparse.ArgumentParser: ...


def add_command(commands: Commands, name: str, summary: str, example: str) -> argparse.ArgumentParser:
    """A command whose help ends with the example, which is the words after `refimpl`."""
    return commands.add_parser(
        name,
        help=summary,
        description=sentence(summary),
        epilog=f"example:\n  refimpl {example}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )


def add_directory(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("--dir", type=Path, help=f"the folder of golden files (default: {default})")


def add_selection(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("selecting cases")
    group.add_argument("--family", action="append", default=[], help="only this quantity; may be repeated")
    group.add_argument("--tag", action="append", default=[], help="only cases with this tag; may be repeated")
    group.add_argument("--exclude-tag", action="append", default=[], metavar="TAG", help="leave out this tag")
    group.add_argument("--match", metavar="PATTERN", help="only ids like this, with * and ? as in a shell")
    group.add_argument(
        "--min-sites", type=int, default=0, metavar="N", help="only chains this long or longer"
    )
    group.add_argument("--max-sites", type=int, metavar="N", help="only chains this long or shorter")
    group.add_argument(
        "--include",
        action="append",
        default=[],
        metavar="KIND",
        help=f"also cases of this kind, which your code knows: {', '.join(INCLUDABLE)}; may be repeated",
    )


def selection(arguments: argparse.Namespace) -> Selection:
    """The cases that the flags of `add_selection` ask for."""
    return Selection(
        families=arguments.family,
        tags=arguments.tag,
        exclude_tags=arguments.exclude_tag,
        match=arguments.match,
        min_sites=arguments.min_sites,
        max_sites=arguments.max_sites,
        include=arguments.include,
    )


def add_workers(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("where to compute").add_mutually_exclusive_group()
    group.add_argument(
        "--jobs", type=int, metavar="N", help="processes to use (default: all cores, for long work)"
    )
    group.add_argument("--dask", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")


@contextmanager
def workers(arguments: argparse.Namespace) -> Iterator[None]:
    """Inside, tasks go where the flags of `add_workers` say, if the command has them."""
    address = getattr(arguments, "dask", None)
    if address is None:
        with using(getattr(arguments, "jobs", None)):
            yield
    else:
        with _dask_client(address) as client, using(client):
            yield


@contextmanager
def _dask_client(address: str) -> Iterator[object]:
    try:
        from distributed import Client
    except ImportError:
        raise InvalidInput(
            "--dask needs Dask: install refimpl with its extra, as in pip install '.[dask]'"
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL + 1)  # it logs tracebacks when a cluster goes
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InvalidInput(f"no Dask scheduler answers at {address}: {error}") from None
    try:
        yield client
    finally:
        with suppress(Exception):
            client.close(timeout=_CLOSE_SECONDS)  # type: ignore[no-untyped-call]
