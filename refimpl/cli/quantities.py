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
from ..evaluation.flags_and_rows import request_from_flat
from ..evaluation.request import DEFAULT_DIGITS
from ..runtime.progress import note
from . import options

_MODEL_FLAGS = {
    "eta": "r/L, a complex number, or r1=.. r2=.. L=..",
    "tau": "τ, with Im τ > 0",
    "s0": "the reference height",
    "xi": "the inhomogeneities",
    "sites": "the length of a homogeneous chain",
}
_CHAIN_FLAGS = {f"j{a}": f"the coupling of S^{a} S^{a}" for a in "xyz"} | {"sites": "the length of the ring"}
_INNER_FLAGS = {"model": _MODEL_FLAGS, "spin_chain": _CHAIN_FLAGS}
_HELP = {
    "state": "ground=0, or roots=a,b omega=k [kappa=κ], or parameters=a,b omega=k",
    "phase": "t=0 parity=0",
    "level": "ground=0 (the default) or ground=1, sz=m, quantum_numbers=a,b or roots=a,b",
}


def _model_flag(quantity: type[Quantity], name: str) -> str:
    return f"model.{name}" if any(field.name == name for field in quantity.fields) else name


def _words(value: Any) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{name}={','.join(_words(item))}" for name, item in value.items()]
    return list(map(str, value)) if isinstance(value, list) else [str(value)]


def example_command(quantity: type[Quantity]) -> str:
    inner = (item for outer in _INNER_FLAGS for item in quantity.example.get(outer, {}).items())
    flags = {_model_flag(quantity, name): value for name, value in inner}
    flags |= {name: value for name, value in quantity.example.items() if name not in _INNER_FLAGS}
    return shlex.join(
        ["refimpl", quantity.name, *(w for k, v in flags.items() for w in (f"--{k}", *_words(v)))]
    )


def overview() -> str:
    entries = (f"  {name}: {q.summary}\n      {example_command(q)}" for name, q in CATALOGUE.items())
    return "quantities, each a command with its own --help:\n" + "\n".join(entries)


def add_commands(commands: Any) -> None:
    for quantity in CATALOGUE.values():
        parser = commands.add_parser(
            quantity.name,
            description=quantity.summary,
            epilog=f"example:\n  {example_command(quantity)}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        flags: dict[str, str] = {}
        for field in quantity.fields:
            if field.kind in _INNER_FLAGS:
                flags |= {
                    _model_flag(quantity, name): text for name, text in _INNER_FLAGS[field.kind].items()
                }
            else:
                default = "" if field.default in (REQUIRED, None) else f" (default: {field.default})"
                flags[field.name] = _HELP.get(field.kind, field.summary) + default
        flags["digits"] = f"significant digits (default: {DEFAULT_DIGITS})"
        flags["method"] = f"{', '.join(quantity.methods)} (default: the fastest that applies)"
        flags["max_seconds"] = "refuse work that is estimated to take longer"
        flags["timeout"] = "stop the work after this many seconds"
        for name, text in flags.items():
            words = "*" if name == "dual" else "+"
            option = f"--{name.replace('_', '-')}"
            parser.add_argument(
                option, dest=f"field:{name}", action="append", nargs=words, metavar="X", help=text
            )
        parser.add_argument("--json", action="store_true", help="print the answer as JSON")
        options.add_workers(parser)
        parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    flat = {}
    for name, uses in vars(arguments).items():
        if name.startswith("field:") and uses:
            name = name.removeprefix("field:")
            if len(uses) > 1:
                hint = (
                    "; the length of the chain is --model.sites" if arguments.command == "two_point" else ""
                )
                raise InvalidInput(f"--{name} is given twice{hint}")
            flat[name] = " ".join(uses[0]).strip() or "true"
    reply = answer(request_from_flat({"quantity": arguments.command, **flat}))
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
    return int("error" in reply)


def _readable(value: Any, index: str) -> Iterator[str]:
    if isinstance(value, list):
        for position, item in enumerate(value):
            yield from _readable(item, f"{index}[{position}]")
    else:
        yield f"{index} {complex_text(value)}{'' if value['rad'] == '0' else ' +/- ' + value['rad']}".lstrip()
