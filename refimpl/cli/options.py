"""Flags that several commands share."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..balls.parallel import using
from ..errors import InvalidInput
from ..oracle.golden.selection import Selection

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
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InvalidInput(f"no Dask scheduler answers at {address}: {error}") from None
    with client, using(client.get_executor(pure=False)):  # type: ignore[no-untyped-call]
        yield
