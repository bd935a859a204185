"""Golden cases as a Python test sees them."""

import copy
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from os import PathLike
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from flint import arb

from ..balls.exact import to_integer
from ..balls.result import Ball, freeze, map_leaves
from ..balls.rounding import scientific_ball
from ..balls.rows import Row
from ..errors import InvalidInput, quoted
from ..golden.record_types import Record, StoredBall, StoredDouble
from ..golden.selection import Selection, sites_of
from ..golden.store import shipped_directory
from ..golden.tags import OUTSIDE_BINARY64
from ..model.model import Model, read_model
from ..runtime.precision import AMPLE_BITS, one_turn, working_precision
from ..text.named_fields import pick
from .case_inputs import CONVERTERS, inputs_of, precision_for


@dataclass(frozen=True, repr=False)
class GoldenCase:
    """One stored case. Give your code its `inputs`, then call `assert_close(yours, case)`.

    Examples
    --------
    >>> import refimpl
    >>> case = refimpl.golden_cases("spin_energy", max_sites=4)[0]
    >>> refimpl.assert_close(case.binary64, case)
    """

    _record: Record = field(hash=False)
    _numbers: str = "float"

    def __repr__(self) -> str:
        return f"GoldenCase({self.id!r})"

    @property
    def id(self) -> str:
        """Its name, which never changes its meaning."""
        return self._record["id"]

    @property
    def quantity(self) -> str:
        """The name of the quantity, which is also that of its family."""
        return str(self._record["request"]["quantity"])

    @property
    def catches(self) -> str:
        """The mistake that the case is there to catch."""
        return self._record["catches"]

    @property
    def tags(self) -> tuple[str, ...]:
        """The labels by which `golden_cases` selects."""
        return tuple(self._record["tags"])

    @property
    def sites(self) -> int:
        """The length of the chain; 0 if there is none."""
        return sites_of(self._record)

    @property
    def request(self) -> dict[str, Any]:
        """A copy of the request, as `refimpl.evaluate` takes it."""
        return copy.deepcopy(dict(self._record["request"]))

    @property
    def condition_estimate(self) -> float:
        """Roughly how much the value amplifies roundings; not proved."""
        return float(self._record["condition_estimate"])

    @property
    def nodes(self) -> tuple[int, ...]:
        """For a torus, the trapezoid nodes on each circle that are proved to reach double precision."""
        return tuple(self._record.get("nodes", ()))

    @property
    def binary64(self) -> Any:
        """The value rounded to doubles, as a complex, or nested lists of them."""
        return map_leaves(_as_complex, self._record["binary64"])

    # Before Python 3.12 a cached property takes a lock of its own, which must come after the turn.
    @property
    @one_turn
    def value(self) -> Any:
        """The stored enclosure, as a Ball, or nested tuples of them."""
        return self._value

    @property
    @one_turn
    def inputs(self) -> SimpleNamespace:
        """The request's fields as attributes, with the certified roots in place of guesses."""
        return self._inputs

    @cached_property
    def _value(self) -> Any:
        digits = self._record["request"]["digits"]

        def as_ball(stored: StoredBall) -> Ball:
            return freeze(scientific_ball(stored), digits, zero=bool(stored.get("zero")))

        with precision_for(digits):
            return map_leaves(as_ball, self._record["value"], Row)

    @cached_property
    def _inputs(self) -> SimpleNamespace:
        return inputs_of(self._record, self._numbers)


def _as_complex(stored: StoredDouble) -> complex:
    return complex(float.fromhex(stored["re"]), float.fromhex(stored["im"]))


def model_of(case: GoldenCase) -> Model | None:
    """The case's height model, if its quantity has one."""
    fields = case._record["request"].get("model")
    return read_model(fields) if fields else None


def stored_tolerance(case: GoldenCase) -> arb:
    """A ball around the case's default tolerance, which is absolute."""
    with working_precision(AMPLE_BITS):
        return arb(case._record["tolerance"])


def stored_scale(case: GoldenCase) -> arb:
    """A ball around the power of ten to which the case's natural size was rounded up."""
    with working_precision(AMPLE_BITS):
        return arb(case._record["scale"])


def _names(value: object, what: str) -> list[str]:
    """The names in one argument of `golden_cases`. None stands for no names."""
    if value is None:
        return []
    names = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    if not all(isinstance(name, str) for name in names):
        raise InvalidInput(f"`{what}` must be a name or a list of names, got {quoted(value)}")
    return list(map(str, names))


def _optional_text(value: object, what: str) -> str | None:
    if not (value is None or isinstance(value, str)):
        raise InvalidInput(f"`{what}` must be text, got {quoted(value)}")
    return value


def _bound_on_sites(value: object, what: str) -> Any:
    """Any real number will do as a bound, infinity too."""
    if not (value is None or isinstance(value, Real)):
        return to_integer(value, what)
    return value


def _folder(directory: object) -> Path:
    if directory is None:
        return shipped_directory()
    if not isinstance(directory, str | PathLike):
        raise InvalidInput(f"`directory` must be a path, got {quoted(directory)}")
    return Path(directory)


def golden_cases(
    family: str | Sequence[str] = (),
    *,
    tags: str | Sequence[str] = (),
    exclude_tags: str | Sequence[str] = (),
    include: str | Sequence[str] = (),
    match: str | None = None,
    min_sites: int = 0,
    max_sites: int | None = None,
    numbers: str = "float",
    directory: str | Path | None = None,
) -> list[GoldenCase]:
    """The stored cases that pass the filters.

    Parameters
    ----------
    family : str or sequence of str, optional
        Only these quantities.
    tags : str or sequence of str, optional
        Only cases with all these tags.
    exclude_tags : str or sequence of str, optional
        Leave out cases with any of these tags.
    include : str or sequence of str, optional
        The further kinds of case that your code knows, such as "open", "field", "pauli" and "infinite", or
        "all". A case comes only if each of its kinds is included, or named as a tag or family.
    match : str, optional
        Only ids like this pattern, with `*` and `?` as in a shell.
    min_sites, max_sites : int, optional
        Bounds on the length of the chain.
    numbers : {"float", "mpmath", "exact"}
        The type of the numbers in each case's `inputs`. With "float", cases tagged outside-binary64 are left
        out unless `tags` asks for them.
    directory : str or Path, optional
        A set of your own, in place of the installed one.

    Returns
    -------
    list of GoldenCase
        At least one.

    Raises
    ------
    InvalidInput
        If a name is unknown, or the selection is empty.

    Examples
    --------
    >>> cases = golden_cases("spin_energy", tags="unique-ground", max_sites=8)
    >>> {case.quantity for case in cases}
    {'spin_energy'}
    """
    numbers = pick("float" if numbers is None else numbers, "kind of numbers", CONVERTERS)
    required = _names(tags, "tags")
    excluded = _names(exclude_tags, "exclude_tags")
    if numbers == "float" and OUTSIDE_BINARY64 not in required:
        excluded.append(OUTSIDE_BINARY64)
    selection = Selection(
        families=_names(family, "family"),
        tags=required,
        exclude_tags=excluded,
        match=_optional_text(match, "match"),
        min_sites=_bound_on_sites(min_sites, "min_sites") or 0,
        max_sites=_bound_on_sites(max_sites, "max_sites"),
        include=_names(include, "include"),
    )
    records = selection.read(_folder(directory))
    return [GoldenCase(record, numbers) for record in records]
