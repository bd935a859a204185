"""One command for each quantity, with its fields as flags."""

import argparse
import json
import shlex
from collections.abc import Iterator, Mapping
from functools import partial
from textwrap import fill
from typing import Any, NamedTuple

from .. import limits
from ..balls.rounding import complex_text
from ..catalogue import CATALOGUE
from ..catalogue.declaration import REQUIRED, Quantity
from ..errors import InvalidInput
from ..evaluation.answers import answer
from ..evaluation.flags_and_rows import has_short_sz, request_from_flat
from ..runtime.progress import note
from . import options, overview, status


class _Flag(NamedTuple):
    metavar: str
    """How the help writes its value. Every flag takes several words, so that "1 + 2j" needs no quotes."""
    help: str


_SWITCH = ""
"""The metavar of a flag that may stand alone."""
_MODEL_FLAGS = {
    "eta": _Flag("ETA", "r/L, a complex number, or r1=.. r2=.. L=.."),
    "tau": _Flag("TAU", "τ, with Im τ > 0"),
    "s0": _Flag("HEIGHT", "the reference height"),
    "xi": _Flag("XI,...", "the inhomogeneities"),
    "sites": _Flag("N", "the length of a homogeneous chain"),
}
_CHAIN_FLAGS = {
    "jx": _Flag("J", "the coupling of S^x S^x"),
    "jy": _Flag("J", "the coupling of S^y S^y"),
    "jz": _Flag("J", "the coupling of S^z S^z"),
    "sites": _Flag("N", "the length of the chain; leave it out for the infinite one"),
    "boundary": _Flag("ENDS", "periodic (the default) or open"),
    "hx": _Flag("H", "the field on S^x (default: 0)"),
    "hy": _Flag("H", "the field on S^y (default: 0)"),
    "hz": _Flag("H", "the field on S^z (default: 0)"),
    "pauli": _Flag(_SWITCH, "use Pauli matrices in place of S = σ/2, in H and in every observable"),
}
_INNER_FLAGS = {"model": _MODEL_FLAGS, "spin_chain": _CHAIN_FLAGS}
_TITLES = {"model": "the model", "spin_chain": "the chain"}
_METAVARS = {
    "state": "STATE",
    "level": "LEVEL",
    "phase": "PHASE",
    "number": "NUMBER",
    "numbers": "NUMBER,...",
    "half_integer": "M",
    "integer": "INT",
    "integers": "INT,...",
    "sites": "SITE",
    "flag": _SWITCH,
}
"""By the kind of a field. Any other is written with the field's name."""
_FORMS = {
    "state": "ground=0, or roots=a,b omega=k [kappa=κ], or parameters=a,b omega=k",
    "phase": "t=0 parity=0",
    "level": "ground=0 or ground=1, sz=m, quantum_numbers=a,b or roots=a,b",
}
_HELP_COLUMN = 28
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


def _own_flags(quantity: type[Quantity]) -> dict[str, _Flag]:
    """Those of the fields other than the model or the chain."""
    flags = {}
    for field in quantity.fields:
        if field.kind in _INNER_FLAGS:
            continue
        text = field.summary
        if field.kind in _FORMS:
            text += f". Write {_FORMS[field.kind]}"
        if field.default not in (REQUIRED, None):
            text += f" (default: {field.default})"
        flags[field.name] = _Flag(_METAVARS.get(field.kind, field.name.upper()), text)
    if has_short_sz(quantity):
        flags["sz"] = _Flag("M", "short for --state sz=M: the lowest level of this total S^z")
    return flags


def _flags_by_title(quantity: type[Quantity]) -> dict[str, dict[str, _Flag]]:
    """The flags that give the fields of the request, in the groups of the help."""
    groups = {}
    for field in quantity.fields:
        if field.kind in _INNER_FLAGS:
            inner = _INNER_FLAGS[field.kind]
            groups[_TITLES[field.kind]] = {_inner_flag(quantity, name): flag for name, flag in inner.items()}
    groups["what to compute"] = _own_flags(quantity)
    groups["accuracy and time"] = {
        "digits": _Flag("N", f"significant digits (default: {limits.DEFAULT_DIGITS})"),
        "method": _Flag("NAME", f"{', '.join(quantity.methods)} (default: the fastest that applies)"),
        "max_seconds": _Flag(
            "SECONDS", f"refuse work that is estimated to take longer (default: {limits.SECONDS})"
        ),
        "timeout": _Flag("SECONDS", "stop the work after this many seconds"),
    }
    return groups


class _Formatter(argparse.RawDescriptionHelpFormatter):
    def _format_args(self, action: argparse.Action, default_metavar: str) -> str:
        """The metavar once, however many words the flag takes. argparse has no public way to say this."""
        return str(default_metavar if action.metavar is None else action.metavar)


def _description(quantity: type[Quantity]) -> str:
    paragraphs = [
        fill(f"Gives {quantity.summary}.", overview.WIDTH),
        "\n".join(f"  {line}" for line in quantity.latex),
        fill(quantity.details, overview.WIDTH),
    ]
    return "\n\n".join(paragraphs).rstrip()


def add_commands(commands: options.Commands) -> None:
    for quantity in CATALOGUE.values():
        parser = commands.add_parser(
            quantity.name,
            usage="%(prog)s FLAGS",
            description=_description(quantity),
            epilog=f"example:\n  {example_command(quantity)}",
            formatter_class=partial(_Formatter, max_help_position=_HELP_COLUMN),
            allow_abbrev=False,
            add_help=False,
        )
        for title, flags in _flags_by_title(quantity).items():
            group = parser.add_argument_group(title)
            for name, flag in flags.items():
                group.add_argument(
                    f"--{name.replace('_', '-')}",
                    dest=_FIELD_PREFIX + name,
                    action="append",  # so that a flag that is given twice can be refused
                    nargs="*" if flag.metavar == _SWITCH else "+",
                    metavar=flag.metavar,
                    help=flag.help,
                )
        options.add_workers(parser)
        output = parser.add_argument_group("output")
        output.add_argument("--json", action="store_true", help="print the answer as JSON")
        output.add_argument("-h", "--help", action="help", help="show this help")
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
