"""Which neighbouring request a wrong spin value answers. These hints use doubles, and decide no verdict."""

import json
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import log10
from time import monotonic
from typing import Any, NamedTuple

from ..balls.result import leaves
from ..evaluation.request import Request, read_request
from ..runtime.precision import AMPLE_BITS, one_turn, precision_at_most, working_precision
from ..runtime.progress import silenced
from .entries import Entry
from .neighbours import Neighbour, pairs_of_mistakes, single_mistakes

# Tuning, all of it. First, what the search may cost.
SECONDS = 1.0
_DIGITS = 15
_MOST_BITS = 4_096  # a neighbour whose precision runs away is given up
_CHEAP_SECONDS = 0.01  # dearer requests wait until all have been priced
_HANDICAP_OF_THE_UNLIKELY = 4  # a factor on the price, for the order only

# What counts as a match. Errors are relative to the largest of the user's entries.
_MATCH_OF_ONE = 1e-6
_MATCH_OF_TWO = 1e-7  # there are about ten times as many pairs
_NEARER_THAN_THE_TRUTH = 1e-4  # else an unconverged value could land on a level close by
_ROUNDING = 1e-13  # smaller errors are not told apart
_AS_GOOD = 100  # a match is named unless another is this many times closer
_LARGEST_ROUND_DENOMINATOR = 64


class Match(NamedTuple):
    mistakes: tuple[str, ...]
    error: float
    is_rescaling: bool
    """Whether it is the certified value times a constant."""

    @property
    def digits(self) -> int:
        return round(-log10(self.error))


@dataclass(frozen=True)
class Findings:
    matches: tuple[Match, ...] = ()
    """All that explain the value about equally well."""
    ran_out_of_time: bool = False


@one_turn
def search(entries: Sequence[Entry], request: Mapping[str, Any], seconds: float) -> Findings:
    """The simplest mistakes that turn the value of a spin request, in normal form, into the user's."""
    # Whatever goes wrong, such as a number too large for a double, may cost the hint and nothing else.
    with suppress(Exception), silenced():
        return _Search(entries, Neighbour.of(request), seconds).run()
    return Findings()


def _key(neighbour: Neighbour) -> str:
    return json.dumps(neighbour.request, sort_keys=True)


def _is_round(number: complex) -> bool:
    fraction = Fraction(number.real).limit_denominator(_LARGEST_ROUND_DENOMINATOR)
    return abs(number - float(fraction)) <= _ROUNDING * abs(number)


class _Priced(NamedTuple):
    neighbour: Neighbour
    request: Request
    seconds: float

    @property
    def rank(self) -> float:
        return self.seconds if self.neighbour.is_likely else self.seconds * _HANDICAP_OF_THE_UNLIKELY


class _Search:
    def __init__(self, entries: Sequence[Entry], asked: Neighbour, seconds: float) -> None:
        self._end = monotonic() + seconds
        self._asked = asked
        with working_precision(AMPLE_BITS):
            self._actual = [complex(entry.actual_ball()) for entry in entries]
            self._certified = [complex(entry.certified).real for entry in entries]
        self._size = max(map(abs, self._actual))
        self._values: dict[str, list[float] | None] = {_key(asked): self._certified}
        """By request; None for one that has no value."""
        self._ran_out_of_time = False

    @property
    def _seconds_left(self) -> float:
        return self._end - monotonic()

    def run(self) -> Findings:
        if self._size == 0:  # symmetry gives 0 for many requests, and so does a code that computed nothing
            return Findings()
        matches = self._matches(list(single_mistakes(self._asked)), _MATCH_OF_ONE)
        is_explained = any(match.error <= _AS_GOOD * _ROUNDING for match in matches)
        # Some pair of mistakes gives almost any round number.
        if not is_explained and not all(map(_is_round, self._actual)) and self._seconds_left > 0:
            pairs = self._matches(list(pairs_of_mistakes(self._asked)), _MATCH_OF_TWO)
            matches += [pair for pair in pairs if all(_AS_GOOD * pair.error < one.error for one in matches)]
        best = [one for one in matches if all(one.error <= _AS_GOOD * other.error for other in matches)]
        return Findings(tuple(best), self._ran_out_of_time)

    def _matches(self, neighbours: Sequence[Neighbour], tolerance: float) -> list[Match]:
        self._evaluate_in_time(sorted(neighbours, key=lambda neighbour: not neighbour.is_likely))
        tolerance = min(tolerance, _NEARER_THAN_THE_TRUTH * self._error(self._certified))
        matches = []
        for neighbour in neighbours:
            values = self._values.get(_key(neighbour))
            if not values:
                continue
            entries = neighbour.entries(values)
            if len(entries) < len(self._actual):
                continue
            error = max(self._error(entries), _ROUNDING)
            if error <= tolerance:
                is_rescaling = neighbour.asks_the_same_as(self._asked) and not neighbour.shift
                matches.append(Match(neighbour.mistakes, error, is_rescaling))
        return matches

    def _error(self, entries: Sequence[float]) -> float:
        """How far the user's entries are from the first of these."""
        return max(abs(actual - entry) for actual, entry in zip(self._actual, entries)) / self._size

    def _evaluate_in_time(self, neighbours: Iterable[Neighbour]) -> None:
        waiting: dict[str, _Priced] = {}
        for neighbour in neighbours:
            key = _key(neighbour)
            if key in self._values or key in waiting:
                continue
            if self._seconds_left <= 0:
                self._ran_out_of_time = True
                return
            priced = _price(neighbour)
            if priced is None:
                self._values[key] = None
            elif priced.seconds <= _CHEAP_SECONDS:
                self._values[key] = _value(priced.request)
            else:
                waiting[key] = priced
        for key, priced in sorted(waiting.items(), key=lambda item: item[1].rank):
            if priced.seconds <= self._seconds_left:
                self._values[key] = _value(priced.request)
            else:
                self._ran_out_of_time = True


def _price(neighbour: Neighbour) -> _Priced | None:
    """None if the request is undefined or out of reach."""
    with suppress(Exception):
        request = read_request(neighbour.request | {"digits": _DIGITS})
        return _Priced(neighbour, request, request.seconds(request.choose_method()))
    return None


def _value(request: Request) -> list[float] | None:
    """None if it cannot be certified, as in a degenerate level."""
    with suppress(Exception), precision_at_most(_MOST_BITS):
        return [complex(ball).real for ball in leaves(request.evaluate())]
    return None
