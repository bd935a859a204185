"""A sum of balls whose terms are computed by the workers."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from flint import acb

from ..runtime.precision import precision, working_precision
from ..runtime.workers import ordered_map
from .linear import total
from .magnitude import Indeterminate
from .result import Ball, freeze

T = TypeVar("T")


def _frozen_term(term: Callable[[T], acb], bits: int, item: T) -> Ball:
    """One term in a form that a worker can send back, since FLINT's balls do not pickle."""
    with working_precision(bits):
        value = term(item)
    if not value.is_finite():
        raise Indeterminate
    return freeze(value, digits=0)


def parallel_sum(term: Callable[[T], acb], items: Sequence[T], seconds: float, label: str) -> acb:
    """The sum of the terms at the working precision, always added in the order of the items."""
    terms = ordered_map(partial(_frozen_term, term, precision()), items, seconds, label)
    return total(ball.acb() for ball in terms)
