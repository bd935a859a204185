"""refimpl eval"""

import argparse
import json
from typing import Any

from ..evaluation.answers import answer
from ..evaluation.flags_and_rows import read_requests
from ..golden.user_cases import split_labels
from ..runtime.progress import progress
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
    if not isinstance(data, list):
        reply = _labelled_answer(data)
        print(json.dumps(reply))
        return int("error" in reply)
    failed = False
    print("[")
    for number, entry in enumerate(progress(data, len(data), "requests"), 1):
        reply = _labelled_answer(entry)
        failed |= "error" in reply
        print(json.dumps(reply) + "," * (number < len(data)), flush=True)  # an interruption keeps these
    print("]")
    return int(failed)
