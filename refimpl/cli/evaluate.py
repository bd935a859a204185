"""refimpl eval"""

import argparse
import json
from typing import Any

from ..balls.progress import progress
from ..oracle.flat import read_requests
from ..oracle.golden.user_cases import split_labels
from ..oracle.request import answer
from . import options


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("eval", help="answer a file of requests, in JSON")
    parser.add_argument(
        "file", help='one JSON request, a list of them, or a CSV table; "-" is standard input'
    )
    options.add_workers(parser)
    parser.set_defaults(run=run)


def _labelled_answer(entry: object) -> dict[str, Any]:
    labels, request = split_labels(entry)
    return ({"id": labels["id"]} if "id" in labels else {}) | answer(request)


def run(arguments: argparse.Namespace) -> int:
    data = read_requests(arguments.file)
    requests = data if isinstance(data, list) else [data]
    answers = list(map(_labelled_answer, progress(requests, len(requests), "requests")))
    lines = ",\n".join(map(json.dumps, answers))
    print(f"[\n{lines}\n]" if isinstance(data, list) else lines)
    return int(any("error" in item for item in answers))
