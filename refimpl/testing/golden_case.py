"""Golden cases as a Python test sees them."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from flint import arb

from ..balls.exact import Exact, Number, to_number
from ..balls.result import Ball, freeze, map_leaves
from ..balls.rounding import scientific_ball
from ..evaluation.request import read_request
from ..golden.selection import Selection, sites_of
from ..golden.store import shipped_directory
from ..infinite.heights import Phase
from ..model.model import Model, read_model
from ..model.spin_chain import CHAIN_FIELDS, Level, SpinChain
from ..model.state import FreeState, Omega, State
from ..runtime.precision import one_turn, working_precision
from ..text.named_fields import pick

_BITS = 256


def _as_exact(number: Number) -> Exact:
    return Exact(*(Fraction(int(part.p), int(part.q)) for part in (number.real, number.imag)))


_CONVERTERS: dict[str, Callable[[Number], Any]] = {
    "float": complex,
    "mpmath": lambda number: freeze(number.ball(), 0).mpc(),
    "exact": _as_exact,
}


@dataclass(frozen=True, repr=False)
class GoldenCase:
    """One stored case. Give your code its `inputs`, then call `assert_close(yours, case)`."""

    _record: dict[str, Any] = field(hash=False)
    _numbers: str = "float"

    def __repr__(self) -> str:
        return f"GoldenCase({self.id!r})"

    @property
    def id(self) -> str:
        return str(self._record["id"])

    @property
    def quantity(self) -> str:
        return str(self._record["request"]["quantity"])

    @property
    def catches(self) -> str:
        """The mistake that the case is there to catch."""
        return str(self._record["catches"])

    @property
    def tags(self) -> tuple[str, ...]:
        return tuple(self._record["tags"])

    @property
    def sites(self) -> int:
        """The length of the chain; 0 if there is none."""
        return sites_of(self._record)

    @property
    def request(self) -> dict[str, Any]:
        """For `refimpl.evaluate`."""
        return copy.deepcopy(dict(self._record["request"]))

    @property
    def condition_estimate(self) -> float:
        return float(self._record["condition_estimate"])

    @property
    def nodes(self) -> tuple[int, ...]:
        """For a torus, the trapezoid nodes on each circle that are proved to reach double precision."""
        return tuple(self._record.get("nodes", ()))

    @property
    def binary64(self) -> Any:
        """The value rounded to doubles: a complex, or nested lists of them."""
        return map_leaves(
            lambda z: complex(*map(float.fromhex, (z["re"], z["im"]))), self._record["binary64"]
        )

    # Before Python 3.12 a cached property takes a lock of its own, which must come after the turn.
    @property
    @one_turn
    def value(self) -> Any:
        """The stored enclosure: a Ball, or nested tuples of them."""
        return self._value

    @property
    @one_turn
    def inputs(self) -> SimpleNamespace:
        """The request's fields as attributes, with the certified roots in place of guesses."""
        return self._inputs

    @cached_property
    def _value(self) -> Any:
        digits = self._record["request"]["digits"]

        def ball(text: dict[str, Any]) -> Ball:
            return freeze(scientific_ball(text), digits, bool(text.get("zero")))

        with working_precision(4 * digits + _BITS):
            return map_leaves(ball, self._record["value"], tuple)

    @cached_property
    def _inputs(self) -> SimpleNamespace:
        described = read_request(self._record["request"]).described
        with working_precision(4 * described.digits + _BITS):
            return SimpleNamespace(**{k: self._converted(k, v) for k, v in described.values.items()})

    def _converted(self, name: str, value: Any) -> Any:
        convert = _CONVERTERS[self._numbers]
        if isinstance(value, tuple):
            return [self._converted(name, item) for item in value]
        if isinstance(value, Model):
            p = value.periods
            numbers = {"eta": convert(p.eta), "tau": convert(p.tau), "s0": value.s0 and convert(value.s0)}
            integers = {"r": p.r, "L": p.L, "r1": p.r1, "r2": p.r2, "sites": value.sites}
            return SimpleNamespace(**numbers, xi=list(map(convert, value.xi)), **integers)
        if isinstance(value, SpinChain):
            couplings = {key: convert(Number(j)).real for key, j in zip(CHAIN_FIELDS, value.couplings)}
            return SimpleNamespace(**couplings, sites=value.sites or None)
        if isinstance(value, Level | Phase):
            return SimpleNamespace(**{key: self._converted(name, item) for key, item in vars(value).items()})
        if isinstance(value, Fraction):
            return convert(to_number(value)).real
        if isinstance(value, State):
            stored = self._record.get("states", {}).get(name, {})
            roots = value.parameters if isinstance(value, FreeState) else map(_midpoint, stored["roots"])
            return SimpleNamespace(
                roots=list(map(convert, roots)),
                omega=value.omega.label,
                omega_value=convert(_omega_value(value.omega))
                if value.omega.value or value.model.periods.L
                else None,
                kappa=convert(to_number(stored["kappa"])) if stored else None,
            )
        return convert(value) if isinstance(value, Number) else value


def model_of(case: GoldenCase) -> Model | None:
    fields = case._record["request"].get("model")
    return read_model(fields) if fields else None


def default_bounds(case: GoldenCase) -> tuple[arb, arb]:
    """The default tolerance, and the natural size."""
    with working_precision(128):
        return arb(case._record["tolerance"]), arb(case._record["scale"])


def _midpoint(text: dict[str, str]) -> Number:
    return Number(to_number(text["re"]).real, to_number(text["im"]).real)


def _omega_value(omega: Omega) -> Number:
    return omega.value or to_number(omega.ball().mid())


def _names(value: str | Sequence[str]) -> Sequence[str]:
    return [value] if isinstance(value, str) else value


def golden_cases(
    family: str | Sequence[str] = (),
    *,
    tags: str | Sequence[str] = (),
    exclude_tags: str | Sequence[str] = (),
    match: str | None = None,
    min_sites: int = 0,
    max_sites: int | None = None,
    numbers: str = "float",
    directory: str | Path | None = None,
) -> list[GoldenCase]:
    """The stored cases that pass the filters. An empty selection is an error.

    `numbers` is "float", "mpmath" or "exact". With "float", cases tagged outside-binary64 are left out
    unless `tags` asks for them. `directory` names a set of your own.
    """
    numbers, excluded = pick(numbers, "kind of numbers", _CONVERTERS), list(_names(exclude_tags))
    if numbers == "float" and "outside-binary64" not in _names(tags):
        excluded.append("outside-binary64")
    selection = Selection(_names(family), _names(tags), excluded, match, min_sites, max_sites)
    records = selection.read(shipped_directory() if directory is None else Path(directory))
    return [GoldenCase(record, numbers) for record in records]
