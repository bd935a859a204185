"""refimpl eval"""

import argparse
import json
from typing import Any

from ..balls.progress import progress
from ..oracle.files import parse_json, read_text
from ..oracle.request import answer


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("eval", help="answer a JSON request, or a list of them")
    parser.add_argument("file", help='the requests; "-" reads standard input')
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    data = parse_json(read_text(arguments.file), arguments.file)
    requests = data if isinstance(data, list) else [data]
    answers = [answer(request) for request in progress(requests, len(requests), "requests")]
    lines = ",\n".join(map(json.dumps, answers))
    print(f"[\n{lines}\n]" if isinstance(data, list) else lines)
    return int(any("error" in item for item in answers))
