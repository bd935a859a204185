"""Flags that several commands share."""

import argparse
import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import InvalidInput
from ..golden.selection import Selection
from ..runtime.workers import using

_CONNECT_SECONDS = 10


def add_directory(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument("--dir", type=Path, help=f"the folder of golden files (default: {default})")


def add_selection(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("selecting cases")
    group.add_argument("--family", action="append", default=[], help="only this quantity; may be repeated")
    group.add_argument("--tag", action="append", default=[], help="only cases with this tag; may be repeated")
    group.add_argument("--exclude-tag", action="append", default=[], metavar="TAG", help="leave out this tag")
    group.add_argument("--match", metavar="PATTERN", help="only ids like this, with * and ? as in a shell")
    group.add_argument("--min-sites", type=int, default=0, metavar="N")
    group.add_argument("--max-sites", type=int, metavar="N")


def selection(a: argparse.Namespace) -> Selection:
    return Selection(a.family, a.tag, a.exclude_tag, a.match, a.min_sites, a.max_sites)


def add_workers(parser: argparse.ArgumentParser) -> None:
    group = parser.add_mutually_exclusive_group()
    group.add_argument(
        "--jobs", type=int, metavar="N", help="processes to use (default: all cores, for long work)"
    )
    group.add_argument("--dask", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")


@contextmanager
def workers(arguments: argparse.Namespace) -> Iterator[None]:
    address = getattr(arguments, "dask", None)
    if address is None:
        with using(getattr(arguments, "jobs", None)):
            yield
        return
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
        with using(client):
            yield
    finally:
        with suppress(Exception):
            client.close(timeout=1)  # type: ignore[no-untyped-call]
