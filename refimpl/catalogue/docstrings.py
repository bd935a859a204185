"""The NumPy-style docstring of a quantity's function, from its declaration."""

import json
import re
from collections.abc import Iterator
from textwrap import fill
from typing import Any, NamedTuple

from .. import limits
from .declaration import REQUIRED, Field, Quantity

_WIDTH = 96
_INDENT = "    "
_EQUATION = re.compile(r"\([1-9A-E]\.[0-9]+\)")


class _Kind(NamedTuple):
    type_name: str
    forms: str = ""
    """How a value is written, where the type does not say."""


_KINDS = {
    "model": _Kind("Model or mapping"),
    "spin_chain": _Kind("SpinChain or mapping"),
    "state": _Kind(
        "State or mapping",
        'A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the eigenstate near those '
        'roots. Where any state will do, `{"parameters": [...], "omega": k}` is one that may be off shell.',
    ),
    "level": _Kind(
        "mapping",
        'One of `{"ground": 0}`, `{"ground": 1}` for the next level, `{"sz": m}` for the lowest of total '
        'S^z = m, `{"quantum_numbers": [...]}` and `{"roots": [...]}`.',
    ),
    "phase": _Kind("mapping"),
    "number": _Kind("number"),
    "numbers": _Kind("sequence of numbers"),
    "half_integer": _Kind("number"),
    "integer": _Kind("int"),
    "integers": _Kind("sequence of int"),
    "sites": _Kind("int, sequence of int or str"),
    "flag": _Kind("bool"),
    "text": _Kind("str"),
}
_NUMBERS = 'Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.'


class _Result(NamedTuple):
    type_name: str
    meaning: str
    first_entry: str


_RESULTS = {
    "Ball": _Result("Ball", "A ball that is proved to contain the value.", ""),
    "Row": _Result("tuple of Ball", "For each entry, a ball that is proved to contain it.", "[0]"),
    "Table": _Result(
        "tuple of tuple of Ball", "The rows. Each ball is proved to contain its entry.", "[0][0]"
    ),
    "Spectrum": _Result("Spectrum", "The eigenvalues, as balls, with their states.", ".value[0]"),
}


class _Holder(NamedTuple):
    """How an example makes the model or the chain."""

    variable: str
    class_name: str


_HOLDERS = {"model": _Holder("model", "Model"), "spin_chain": _Holder("chain", "SpinChain")}


def _wrapped(text: str, first: str = "", later: str = "") -> str:
    return fill(
        text,
        _WIDTH,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _entry(term: str, text: str) -> str:
    return f"{term}\n{_wrapped(text, _INDENT, _INDENT)}"


def _section(title: str, parts: Iterator[str]) -> str:
    return "\n".join((title, "-" * len(title), *parts))


def sentence(phrase: str) -> str:
    """With a full stop, and a capital unless it starts with a symbol."""
    first_word = phrase.split()[0]
    is_a_word = first_word.isascii() and first_word.isalpha()
    return f"{phrase[0].upper()}{phrase[1:]}." if is_a_word else f"{phrase}."


def _parameter(field: Field[Any]) -> str:
    kind = _KINDS[field.kind]
    term = f"{field.name} : {kind.type_name}"
    if field.default is None:
        term += ", optional"
    elif field.default is not REQUIRED:
        term += f", default {field.default}"
    return _entry(term, f"{sentence(field.summary)} {kind.forms}")


def _parameters(quantity: type[Quantity]) -> Iterator[str]:
    yield from map(_parameter, quantity.fields)
    yield _entry(f"digits : int, default {limits.DEFAULT_DIGITS}", "The significant digits to prove.")
    yield _entry("method : str, optional", "One of those under Notes; by default the quickest that applies.")
    yield _entry(
        f"max_seconds : int, default {limits.SECONDS}",
        "Work that is estimated to take longer is refused before it starts.",
    )
    yield _entry("timeout : float, optional", "Work that still runs after so many seconds is stopped.")
    if quantity.parallel:
        yield _entry(
            "executor : concurrent.futures.Executor or int, optional",
            "Where to compute, or in how many processes; by default long work uses all cores.",
        )


def _returns(quantity: type[Quantity]) -> Iterator[str]:
    result = _RESULTS[str(quantity.returns)]
    if any(field.kind == "sites" for field in quantity.fields):
        yield _entry("Ball or tuple of Ball", f"{result.meaning} Several sites give one for each.")
    else:
        yield _entry(result.type_name, result.meaning)


def _raises(quantity: type[Quantity]) -> Iterator[str]:
    kinds = {field.kind for field in quantity.fields}
    yield _entry("InvalidInput", "If an argument is malformed, or the quantity is undefined for it.")
    if "model" in kinds and not quantity.argument:
        yield _entry("Pole", "If a denominator vanishes exactly at these inputs.")
    unproved = "If no proof was found"
    if "state" in kinds:
        unproved += ", as when no solution is certified near the given roots"
    elif "level" in kinds:
        unproved += ", as when the level's roots cannot be certified"
    yield _entry("NotCertified", f"{unproved}. This does not say that the value fails to exist.")
    too_much = "If the work is past `max_seconds`, `timeout`, the memory or a limit of size."
    if quantity.reach:
        too_much += f" In reach: {quantity.reach}."
    yield _entry("LimitExceeded", too_much)


def _notes(quantity: type[Quantity]) -> Iterator[str]:
    yield _NUMBERS
    yield ""
    heading = "The methods follow."
    if any(method.for_checking for method in quantity.methods.values()):
        heading += ' One marked "check" is used only if you name it.'
    if any(_EQUATION.search(method.summary) for method in quantity.methods.values()):
        heading += " Numbers in parentheses are those of the paper's equations."
    yield _wrapped(heading)
    yield ""
    for name, method in quantity.methods.items():
        mark = " (check)" if method.for_checking else ""
        yield _wrapped(f"`{name}`{mark}: {method.summary}.", "- ", "  ")


def _literal(value: object) -> str:
    return str(value) if isinstance(value, bool) else json.dumps(value)


def _assignment(variable: str, function: str, arguments: list[str]) -> str:
    start = f">>> {variable} = refimpl.{function}("
    joined = ", ".join(arguments)
    if len(start + joined) < _WIDTH:
        return f"{start}{joined})"
    return f"{start}\n...     {joined}\n... )"


def example_code(quantity: type[Quantity]) -> Iterator[str]:
    """The lines of a doctest, up to the one that prints."""
    yield ">>> import refimpl"
    arguments = []
    for name, value in quantity.example.items():
        if name in _HOLDERS:
            holder = _HOLDERS[name]
            fields = [f"{key}={_literal(item)}" for key, item in value.items()]
            yield _assignment(holder.variable, holder.class_name, fields)
            arguments.append(holder.variable)
        else:
            arguments.append(f"{name}={_literal(value)}")
    yield _assignment("result", quantity.name, [*arguments, "digits=15"])
    part = quantity.example_part or _RESULTS[str(quantity.returns)].first_entry
    yield f'>>> print(f"{{result{part}:.10g}}")'


def _example(quantity: type[Quantity]) -> Iterator[str]:
    yield from example_code(quantity)
    yield quantity.example_shows


def docstring(quantity: type[Quantity]) -> str:
    """The text that `help` shows, and that the stub repeats for editors."""
    paragraphs = (
        _wrapped(f"Gives {quantity.summary}."),
        ".. math::",
        *(_INDENT + line for line in quantity.latex),
        _wrapped(quantity.details),
        _section("Parameters", _parameters(quantity)),
        _section("Returns", _returns(quantity)),
        _section("Raises", _raises(quantity)),
        _section("Notes", _notes(quantity)),
        _section("Examples", _example(quantity)),
    )
    return "\n\n".join(paragraphs) + "\n"
