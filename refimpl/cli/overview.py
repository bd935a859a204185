"""What `refimpl --help` prints: every command, by subject, on one screen."""

from textwrap import fill

from ..catalogue import CATALOGUE
from ..catalogue.declaration import Subject

WIDTH = 100
_NAME_WIDTH = 21

TOOLS = {
    "eval": "answer a file of requests, in JSON",
    "golden": "regenerate, verify or export golden files",
    "check": "judge another program's results against the golden cases",
}
"""The commands that are not quantities."""
_EXAMPLE = "refimpl spin_energy --jx 1 --jy 1 --jz 1/2 --sites 64 --digits 50"


def _row(name: str, text: str) -> str:
    start = f"  {name:{_NAME_WIDTH}}"
    return fill(text, WIDTH, initial_indent=start, subsequent_indent=" " * len(start))


def _names(subject: Subject) -> list[str]:
    return [name for name, quantity in CATALOGUE.items() if quantity.subject is subject]


def text() -> str:
    """A spin chain's quantities have a line each, and the height model's a line for each subject."""
    of_heights = [subject for subject in Subject if subject is not Subject.SPIN_CHAINS]
    lines = [
        "usage: refimpl COMMAND [FLAGS]  |  refimpl COMMAND --help  |  refimpl --version",
        "Certified values: each comes with a radius that is proved to cover its error.",
        "",
        "Spin chains (XYZ, XXZ, XXX, XY and Ising):",
        *(_row(name, CATALOGUE[name].summary) for name in _names(Subject.SPIN_CHAINS)),
        "",
        "The cyclic SOS height model:",
        *(_row(f"{subject.value}:", ", ".join(_names(subject))) for subject in of_heights),
        "",
        "Files, and testing another code:",
        *(_row(name, summary) for name, summary in TOOLS.items()),
        "",
        f"Example: {_EXAMPLE}",
    ]
    return "\n".join(lines) + "\n"
