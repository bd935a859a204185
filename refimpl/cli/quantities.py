"""One command for each quantity, with its fields as flags."""

import argparse
import json
import shlex
from collections.abc import Iterator, Mapping
from typing import Any

from ..balls.rounding import complex_text
from ..catalogue import CATALOGUE
from ..catalogue.declaration import REQUIRED, Quantity
from ..errors import InvalidInput
from ..evaluation.answers import answer
from ..evaluation.flags_and_rows import has_short_sz, request_from_flat
from ..evaluation.request import DEFAULT_DIGITS
from ..runtime.progress import note
from . import options, status

_MODEL_FLAGS = {
    "eta": "r/L, a complex number, or r1=.. r2=.. L=..",
    "tau": "τ, with Im τ > 0",
    "s0": "the reference height",
    "xi": "the inhomogeneities",
    "sites": "the length of a homogeneous chain",
}
_CHAIN_FLAGS = {
    "jx": "the coupling of S^x S^x",
    "jy": "the coupling of S^y S^y",
    "jz": "the coupling of S^z S^z",
    "sites": "the length of the chain; leave it out for the infinite one",
    "boundary": "periodic (the default) or open",
    "hx": "the field on S^x (default: 0)",
    "hy": "the field on S^y (default: 0)",
    "hz": "the field on S^z (default: 0)",
    "pauli": "use Pauli matrices in place of S = σ/2, in H and in every observable",
}
_INNER_FLAGS = {"model": _MODEL_FLAGS, "spin_chain": _CHAIN_FLAGS}
_HELP = {
    "state": "ground=0, or roots=a,b omega=k [kappa=κ], or parameters=a,b omega=k",
    "phase": "t=0 parity=0",
    "level": "ground=0 (the default) or ground=1, sz=m, quantum_numbers=a,b or roots=a,b",
}
_SWITCHES = ("dual", "pauli")
"""Flags that may stand alone."""
_FIELD_PREFIX = "field:"
"""Among the parsed arguments, it tells the request's fields from options such as --json."""


def _inner_flag(quantity: type[Quantity], name: str) -> str:
    """The flag for a field of the model: its name, unless the quantity has a field of that name itself."""
    if any(field.name == name for field in quantity.fields):
        return f"model.{name}"
    return name


def _words(value: object) -> list[str]:
    """The words that give this value after a flag."""
    if isinstance(value, Mapping):
        return [f"{name}={','.join(_words(item))}" for name, item in value.items()]
    if value is True:
        return []
    if isinstance(value, list):
        return [str(item) for item in value]
    return [str(value)]


def example_command(quantity: type[Quantity]) -> str:
    """The quantity's example as a line for a shell, with the model's flags first."""
    flags = {}
    for outer in _INNER_FLAGS:
        for name, value in quantity.example.get(outer, {}).items():
            flags[_inner_flag(quantity, name)] = value
    for name, value in quantity.example.items():
        if name not in _INNER_FLAGS:
            flags[name] = value
    words = ["refimpl", quantity.name]
    for name, value in flags.items():
        words += [f"--{name}", *_words(value)]
    return shlex.join(words)


def overview() -> str:
    """The part of the help that lists the quantities, each with its example."""
    lines = ["quantities, each a command with its own --help:"]
    for name, quantity in CATALOGUE.items():
        lines.append(f"  {name}: {quantity.summary}")
        lines.append(f"      {example_command(quantity)}")
    return "\n".join(lines)


def _help_by_flag(quantity: type[Quantity]) -> dict[str, str]:
    """The help of each flag that gives a field of the request."""
    flags = {}
    for field in quantity.fields:
        if field.kind in _INNER_FLAGS:
            for name, text in _INNER_FLAGS[field.kind].items():
                flags[_inner_flag(quantity, name)] = text
        else:
            flags[field.name] = _HELP.get(field.kind, field.summary)
            if field.default not in (REQUIRED, None):
                flags[field.name] += f" (default: {field.default})"
    if has_short_sz(quantity):
        flags["sz"] = "short for --state sz=X: the lowest level of this total S^z"
    flags["digits"] = f"significant digits (default: {DEFAULT_DIGITS})"
    flags["method"] = f"{', '.join(quantity.methods)} (default: the fastest that applies)"
    flags["max_seconds"] = "refuse work that is estimated to take longer"
    flags["timeout"] = "stop the work after this many seconds"
    return flags


def add_commands(commands: options.Commands) -> None:
    for quantity in CATALOGUE.values():
        parser = commands.add_parser(
            quantity.name,
            description=quantity.summary,
            epilog=f"example:\n  {example_command(quantity)}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        for name, text in _help_by_flag(quantity).items():
            parser.add_argument(
                f"--{name.replace('_', '-')}",
                dest=_FIELD_PREFIX + name,
                action="append",  # so that a flag that is given twice can be refused
                nargs="*" if name in _SWITCHES else "+",
                metavar="X",
                help=text,
            )
        parser.add_argument("--json", action="store_true", help="print the answer as JSON")
        options.add_workers(parser)
        parser.set_defaults(run=run)


def _flat_request(arguments: argparse.Namespace) -> dict[str, str]:
    """The text of each field that was given. A flag that stands alone means "true"."""
    flat = {"quantity": arguments.command}
    for destination, uses in vars(arguments).items():
        if not (destination.startswith(_FIELD_PREFIX) and uses):
            continue
        name = destination.removeprefix(_FIELD_PREFIX)
        if len(uses) > 1:
            message = f"--{name} is given twice"
            if arguments.command == "two_point":  # whose own --sites says where the operators stand
                message += "; the length of the chain is --model.sites"
            raise InvalidInput(message)
        (words,) = uses
        flat[name] = " ".join(words).strip() or "true"
    return flat


def run(arguments: argparse.Namespace) -> int:
    reply = answer(request_from_flat(_flat_request(arguments)))
    if arguments.json:
        print(json.dumps(reply))
    elif "error" in reply:
        note(f"refimpl: {reply['error']['kind']}: {reply['error']['message']}")
    else:
        print("\n".join(_readable(reply["value"], "")))
        if "state" in reply:
            note(f"the level is degenerate; this is {reply['state']}")
        if "complete" in reply:
            print("complete" if reply["complete"] else f"NOT complete: {reply['missing']} states are missing")
    return status.FAILURE if "error" in reply else status.SUCCESS


def _readable(value: list[Any] | dict[str, Any], index: str) -> Iterator[str]:
    """One line for each ball of a JSON value, after its index in the nested lists."""
    if isinstance(value, list):
        for position, item in enumerate(value):
            yield from _readable(item, f"{index}[{position}]")
        return
    line = f"{index} {complex_text(value)}".lstrip()
    if value["rad"] != "0":
        line += f" +/- {value['rad']}"
    yield line
