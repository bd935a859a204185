"""Writes what follows from the catalogue and the cases. A test checks that the files are current."""

import hashlib
import json
from inspect import signature
from pathlib import Path

from refimpl.api import function_of
from refimpl.catalogue import CATALOGUE
from refimpl.catalogue.declaration import REQUIRED
from refimpl.cli.quantities import example_command
from refimpl.golden.cases import built_in_cases

ROOT = Path(__file__).parents[1]
MARK = "# From here on, written by .ci/generate.py.\n"
STUB_HEADING = f"""{MARK}from collections.abc import Sequence
from typing import Any, overload

from .api import ChainLike, LevelLike, ModelLike, Row, StateLike, Table, Workers
from .balls.result import Ball
from .catalogue.quantities.spectrum import Spectrum

"""
TYPES = {"model": "ModelLike", "state": "StateLike", "number": "object", "numbers": "Any", "integer": "int"}
TYPES |= {"integers": "Sequence[int]", "flag": "bool", "text": "str", "texts": "Sequence[str]"}
TYPES |= {"spin_chain": "ChainLike", "level": "LevelLike", "phase": "LevelLike", "half_integer": "object"}
OPTIONS = {"digits": "int", "method": "str", "timeout": "float", "executor": "Workers"}
HEADING = """# Quantities

Each is a value of `quantity` in a [request](requests.md) and a command. In Python it is
`refimpl.evaluate(request)`, and for those marked "function" also a function with the same name and fields.
The default method is the quickest that applies; one marked "check" is used only if you name it. Labels in
parentheses are [the paper's](paper.md). This page is made by `.ci/generate.py`.
"""


def row(*cells):
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def section(quantity):
    summary = quantity.summary.replace("|", r"\|")
    yield f"\n## `{quantity.name}`{' (function)' * bool(quantity.returns)}\n\nGives {summary}.\n"
    yield "| Field or method | Meaning |\n|---|---|"
    for field in quantity.fields:
        default = "" if field.default in (REQUIRED, None) else f" (default {str(field.default).lower()})"
        yield row(f"`{field.name}`", field.summary + default)
    for name, method in quantity.methods.items():
        yield row(f"method `{name}`{' (check)' * method.for_checking}", method.summary)
    yield f"\n    {example_command(quantity)}"


def page():
    return HEADING + "\n".join(line for quantity in CATALOGUE.values() for line in section(quantity)) + "\n"


def definition(quantity, types, returns):
    types = OPTIONS | {field.name: types[field.kind] for field in quantity.fields}
    parameters = []
    for p in signature(function_of(quantity)).parameters.values():
        default = "" if p.default is p.empty else f"{' | None' * (p.default is None)} = {p.default}"
        parameters.append(f"{'*, ' * (p.name == 'digits')}{p.name}: {types[p.name]}{default}")
    return (
        f'def {quantity.name}({", ".join(parameters)}) -> {returns}:\n    """Gives {quantity.summary}."""\n'
    )


def stub(quantity):
    if all(field.kind != "sites" for field in quantity.fields):
        return definition(quantity, TYPES, quantity.returns)
    forms = {"int": "Ball", "Sequence[int] | str": "Row"}
    return "".join(f"@overload\n{definition(quantity, TYPES | {'sites': k}, v)}" for k, v in forms.items())


def ledger(released):
    """It gains the new ids, and never loses or changes a line."""
    known = {line.split(" ", 1)[1] for line in released.splitlines()}
    new = (
        (case.id, json.dumps(case.request, sort_keys=True))
        for case in built_in_cases()
        if case.id not in known
    )
    return released + "".join(
        f"{hashlib.sha256(text.encode()).hexdigest()[:8]} {name}\n" for name, text in new
    )


def contents():
    functions = [quantity for quantity in CATALOGUE.values() if quantity.returns]
    exports = "".join(f"from .functions import {q.name} as {q.name}\n" for q in functions)
    package, ids = ROOT / "refimpl/__init__.pyi", ROOT / "tests/released/ids.txt"
    return {
        ROOT / "docs/reference/quantities.md": page(),
        ROOT / "refimpl/functions.pyi": STUB_HEADING + "".join(map(stub, functions)),
        package: package.read_text(encoding="utf-8").partition(MARK)[0] + MARK + exports,
        ids: ledger(ids.read_text(encoding="utf-8")),
    }


if __name__ == "__main__":
    for path, text in contents().items():
        path.write_text(text, encoding="utf-8")
