"""One golden case: from its definition to the record that a file stores."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from operator import itemgetter
from typing import Any

from ..balls.result import Ball, leaves, map_leaves
from ..bethe.eigenstate import Eigenstate
from ..catalogue.quantities.spectrum import Spectrum
from ..errors import NotCertified, RefimplError
from ..evaluation import canonical, condition
from ..evaluation.request import Request, read_request
from ..runtime.precision import one_turn
from .tags import AUTOMATIC_TAGS, automatic_tags

DIGITS = 50
_QUICK_SECONDS = 2.0


@dataclass(frozen=True)
class Case:
    id: str
    request: Mapping[str, Any]
    catches: str
    tags: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()
    """The routes that must overlap; by default the first pair of the catalogue that is quick here."""
    timeout: float | None = None
    """For this run only: it is not stored."""
    measured: bool = True
    """How the condition is estimated."""

    @staticmethod
    def of_record(record: Mapping[str, Any]) -> "Case":
        tags = tuple(tag for tag in record["tags"] if tag not in AUTOMATIC_TAGS)
        return Case(record["id"], record["request"], record["catches"], tags, tuple(record["methods"]))


def choose_routes(request: Request) -> tuple[str, ...]:
    prices = {}
    for pair in request.quantity.routes:
        try:
            prices[pair] = sum(map(request.seconds, pair))
        except RefimplError:
            continue
        if prices[pair] < _QUICK_SECONDS:
            break
    best = min(prices, key=prices.__getitem__, default=None)
    if best is None or prices[best] > request.max_seconds:
        return (request.choose_method(),)
    return tuple(dict.fromkeys((request.method, *best))) if request.method else best


@one_turn
def compute_record(case: Case, spare_digits: tuple[int, ...] = canonical.SPARE_DIGITS) -> dict[str, Any]:
    """The record, which does not depend on the working precision, and so not on `spare_digits`."""
    request = read_request(case.request)
    methods, digits = case.methods or choose_routes(request), request.digits
    scale = canonical.scale_decade(request)

    def render(ball: Ball) -> dict[str, Any] | None:
        texts = {"value": canonical.decimal(ball, digits, scale), "binary64": canonical.binary64(ball)}
        return None if None in texts.values() else texts

    value, texts = canonical.settle(
        partial(request.evaluate, methods[0]), max(digits, DIGITS), render, spare_digits
    )
    for method in methods[1:]:
        other = list(leaves(request.evaluate(method)))
        if len(other) != len(list(leaves(value))) or not all(map(Ball.overlaps, leaves(value), other)):
            raise NotCertified(f"{methods[0]} and {method} disagree, so one has a fault; please report this")
    # A case that puts a checking method first does so because the default would be too slow.
    first = methods[0] if request.quantity.methods[methods[0]].for_checking and not request.method else None
    estimate = condition.estimate(request, scale, measured=case.measured, method=first)
    record = {
        "id": case.id,
        "catches": case.catches,
        "tags": sorted({*case.tags, *automatic_tags(request, list(leaves(value)), estimate)}),
        "request": case.request,
        "methods": list(methods),
        "value": map_leaves(itemgetter("value"), texts),
        "binary64": map_leaves(itemgetter("binary64"), texts),
        "scale": f"1e{scale}",
        "condition_estimate": estimate.condition,
        "tolerance": estimate.tolerance,
        **request.inputs.recorded(),
    }
    states = {name: state for name, state in request.inputs.states.items() if isinstance(state, Eigenstate)}
    if isinstance(spectrum := request.inputs.result(value), Spectrum):
        if not spectrum.complete:
            raise NotCertified(
                f"{spectrum.missing} states of this spectrum are missing, so it is no golden case"
            )
        states = {str(index): state for index, state in enumerate(spectrum.states)}
    if states:
        record["states"] = {name: _state_record(state, digits) for name, state in states.items()}
    return record


def _state_record(state: Eigenstate, digits: int) -> dict[str, Any]:
    roots = read_request({"quantity": "bethe_roots", "model": state.model, "state": state})
    _, text = canonical.settle(
        partial(roots.evaluate, "krawczyk"), digits, lambda ball: canonical.decimal(ball, digits, 0)
    )
    return {"roots": text, **state.omega.to_json(), "kappa": str(state.kappa)}
