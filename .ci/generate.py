"""Writes quantities.md from the catalogue. Run it after changing a declaration; a test checks the page."""

from pathlib import Path

import refimpl
from refimpl.catalogue import CATALOGUE
from refimpl.catalogue.declaration import REQUIRED
from refimpl.cli.quantities import example_command

HEADING = """# Quantities

Each is a value of `quantity` in a [request](requests.md) and a command. In Python it is
`refimpl.evaluate(request)`, and for those marked "function" also a function with the same name and fields.
The default method is the quickest that applies; one marked "check" is used only if you name it. Labels in
parentheses are [the paper's](paper.md). This page is made by `docs/make_quantities.py`.
"""


def row(*cells):
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def section(quantity):
    summary = quantity.summary.replace("|", r"\|")
    yield f"\n## `{quantity.name}`{' (function)' * (quantity.name in refimpl.__all__)}\n\nGives {summary}.\n"
    yield "| Field or method | Meaning |\n|---|---|"
    for field in quantity.fields:
        default = "" if field.default in (REQUIRED, None) else f" (default {str(field.default).lower()})"
        yield row(f"`{field.name}`", field.summary + default)
    for name, method in quantity.methods.items():
        yield row(f"method `{name}`{' (check)' * method.for_checking}", method.summary)
    yield f"\n    {example_command(quantity)}"


def page():
    return HEADING + "\n".join(line for quantity in CATALOGUE.values() for line in section(quantity)) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("quantities.md").write_text(page(), encoding="utf-8")
