"""refimpl eval"""

import argparse
import json
from typing import Any

from ..evaluation.answers import answer
from ..evaluation.request_files import read_requests
from ..golden.user_cases import split_labels
from ..runtime.progress import progress
from . import options, overview, status


def add_commands(commands: options.Commands) -> None:
    parser = options.add_command(commands, "eval", overview.TOOLS["eval"], "eval requests.json")
    parser.add_argument(
        "file", help='one JSON request, a list of them, or a CSV table; "-" is standard input'
    )
    options.add_workers(parser)
    parser.set_defaults(run=run)


def _labelled_answer(entry: object) -> dict[str, Any]:
    """The answer to an entry of the file, led by its `id` if it has one."""
    labels, request = split_labels(entry)
    reply = answer(request)
    if "id" in labels:
        return {"id": labels["id"]} | reply
    return reply


def run(arguments: argparse.Namespace) -> int:
    data = read_requests(arguments.file)
    if not isinstance(data, list):
        reply = _labelled_answer(data)
        print(json.dumps(reply))
        return status.FAILURE if "error" in reply else status.SUCCESS
    exit_status = status.SUCCESS
    print("[")
    for number, entry in enumerate(progress(data, len(data), "requests"), 1):
        reply = _labelled_answer(entry)
        if "error" in reply:
            exit_status = status.FAILURE
        comma = "," if number < len(data) else ""
        print(json.dumps(reply) + comma, flush=True)  # an interruption keeps these
    print("]")
    return exit_status
