"""Writes what follows from the catalogue and the cases. A test checks that the files are current."""

import hashlib
import json
from inspect import Parameter, signature
from pathlib import Path
from textwrap import indent

from refimpl.api import function_of
from refimpl.catalogue import CATALOGUE
from refimpl.catalogue.declaration import REQUIRED
from refimpl.catalogue.docstrings import docstring
from refimpl.cli.quantities import example_command
from refimpl.golden.cases import built_in_cases
from refimpl.golden.store import read_families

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
OPTIONS = {"digits": "int", "method": "str", "max_seconds": "int", "timeout": "float", "executor": "Workers"}
HEADING = """# Quantities

Each is a value of `quantity` in a [request](requests.md) and a command. In Python it is
`refimpl.evaluate(request)`, and for those marked "function" also a function with the same name and fields.
The default method is the quickest that applies; one marked "check" is used only if you name it. Numbers in
parentheses are [the paper's](paper.md). This page is made by `.ci/generate.py`.
"""


def row(*cells):
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def section(quantity):
    summary = quantity.summary.replace("|", r"\|")
    yield f"\n## `{quantity.name}`{' (function)' * bool(quantity.returns)}\n\nGives {summary}.\n"
    for line in quantity.latex:
        yield f"```math\n{line}\n```\n"
    if quantity.details:
        yield f"{quantity.details}\n"
    yield "| Field or method | Meaning |\n|---|---|"
    for field in quantity.fields:
        default = "" if field.default in (REQUIRED, None) else f" (default {str(field.default).lower()})"
        forms = ". Name it by `ground`, `sz`, `quantum_numbers` or `roots`" if field.kind == "level" else ""
        yield row(f"`{field.name}`", field.summary + forms + default)
    for name, method in quantity.methods.items():
        yield row(f"method `{name}`{' (check)' * method.for_checking}", method.summary)
    yield f"\n    {example_command(quantity)}"


def page():
    return HEADING + "\n".join(line for quantity in CATALOGUE.values() for line in section(quantity)) + "\n"


def parameter(name, annotation, default):
    if default is Parameter.empty:
        return f"{name}: {annotation}"
    if default is None and annotation not in ("object", "Workers"):
        annotation += " | None"
    return f"{name}: {annotation} = {default}"


def parameter_lists(quantity, types):
    """One list; or two if a required field follows an optional one, to be given by position or by keyword."""
    types = OPTIONS | {field.name: types[field.kind] for field in quantity.fields}
    defaults = {p.name: p.default for p in signature(function_of(quantity)).parameters.values()}
    required = [field.name for field in quantity.fields if field.default is REQUIRED]
    late = [name for name in required if defaults[name] is None]
    written = {
        name: parameter(name, types[name], Parameter.empty if name in required else default)
        for name, default in defaults.items()
    }

    def with_keywords_from(first):
        position = list(written).index(first)
        texts = list(written.values())
        return [*texts[:position], "*", *texts[position:]]

    if not late:
        return [with_keywords_from("digits")]
    by_position = with_keywords_from("digits")
    for position in range(list(written).index(late[-1])):
        by_position[position] = by_position[position].partition(" = ")[0]
    return [with_keywords_from(late[0]), by_position]


def definition(quantity, parameters, returns):
    listed = "".join(f"    {text},\n" for text in parameters)
    text = indent(docstring(quantity), "    ").lstrip()
    return f'def {quantity.name}(\n{listed}) -> {returns}:\n    r"""{text}    """\n\n'


def stub(quantity):
    results = {"int": quantity.returns}
    if any(field.kind == "sites" for field in quantity.fields):
        results["Sequence[int] | str"] = "Row"
    forms = [
        definition(quantity, parameters, returns)
        for sites, returns in results.items()
        for parameters in parameter_lists(quantity, TYPES | {"sites": sites})
    ]
    decorator = "@overload\n" if len(forms) > 1 else ""
    return "".join(decorator + form for form in forms)


def ids_ledger(released):
    """The file gains the new ids, and never loses or changes a line."""
    known = {line.split(" ", 1)[1] for line in released.splitlines()}
    new = (
        (case.id, json.dumps(case.request, sort_keys=True))
        for case in built_in_cases()
        if case.id not in known
    )
    return released + "".join(
        f"{hashlib.sha256(text.encode()).hexdigest()[:8]} {name}\n" for name, text in new
    )


def tags_ledger(released):
    """The file gains the tags of the new cases, and never loses or changes a line."""
    known = {line.split()[0] for line in released.splitlines()}
    records = (record for family in read_families(ROOT / "golden") for record in family.records)
    return released + "".join(
        " ".join([record["id"], *record["tags"]]) + "\n" for record in records if record["id"] not in known
    )


def contents():
    functions = [quantity for quantity in CATALOGUE.values() if quantity.returns]
    exports = "".join(f"from .functions import {q.name} as {q.name}\n" for q in functions)
    package = ROOT / "refimpl/__init__.pyi"
    ids, tags = ROOT / "tests/released/ids.txt", ROOT / "tests/released/tags.txt"
    return {
        ROOT / "docs/reference/quantities.md": page(),
        ROOT / "refimpl/functions.pyi": STUB_HEADING + "".join(map(stub, functions)).rstrip() + "\n",
        package: package.read_text(encoding="utf-8").partition(MARK)[0] + MARK + exports,
        ids: ids_ledger(ids.read_text(encoding="utf-8")),
        tags: tags_ledger(tags.read_text(encoding="utf-8")),
    }


if __name__ == "__main__":
    for path, text in contents().items():
        path.write_text(text, encoding="utf-8")
