"""One golden case: from its definition to the record that a file stores.

Part 5 of docs/proofs/verdicts.md says why its value does not depend on the working precision.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from operator import itemgetter
from typing import Any, cast

from ..balls.acceptance import acceptance_check
from ..balls.result import Ball, leaves, map_leaves
from ..bethe.eigenstate import Eigenstate
from ..catalogue.quantities.spectrum import Spectrum
from ..errors import NotCertified, RefimplError
from ..evaluation import canonical, condition
from ..evaluation.request import Request, read_request
from ..runtime.precision import one_turn
from .record_types import Record, StoredState
from .tags import AUTOMATIC_TAGS, automatic_tags

DIGITS = 50
"""Of a case that does not say otherwise."""
NOT_STATED = "not stated"
"""What a user's case catches if they do not say."""

_QUICK_SECONDS = 2.0  # Tuning: routes that are expected to take less are not compared with later ones.


@dataclass(frozen=True)
class Case:
    """The definition of a golden case."""

    id: str
    request: Mapping[str, Any]
    catches: str
    """The mistake that the case is there to catch."""
    tags: tuple[str, ...] = ()
    """Those that it does not get automatically."""
    methods: tuple[str, ...] = ()
    """The routes that must overlap; by default the first pair of the catalogue that is quick here."""
    timeout: float | None = None
    """For this run only: it is not stored."""
    measured: bool = True
    """Whether the condition estimate measures what the roots and the norms cost; see `condition.estimate`."""

    @staticmethod
    def of_record(record: Record) -> "Case":
        """The definition from which this record is computed again."""
        tags = tuple(tag for tag in record["tags"] if tag not in AUTOMATIC_TAGS)
        return Case(record["id"], record["request"], record["catches"], tags, tuple(record["methods"]))


def choose_routes(request: Request) -> tuple[str, ...]:
    """The first quick pair of independent methods, else the cheapest; one method if no pair is in reach.

    A method that the request names comes first, so that it gives the value.
    """
    seconds: dict[tuple[str, ...], float] = {}
    for pair in request.quantity.routes:
        try:
            seconds[pair] = sum(map(request.seconds, pair))
        except RefimplError:
            continue  # one of the two does not apply to this request
        if seconds[pair] < _QUICK_SECONDS:
            break
    cheapest = min(seconds, key=lambda pair: seconds[pair], default=None)
    if cheapest is None or seconds[cheapest] > request.max_seconds:
        return (request.choose_method(),)
    if request.method:
        return tuple(dict.fromkeys((request.method, *cheapest)))
    return cheapest


@one_turn
def compute_record(case: Case, spare_digits: tuple[int, ...] = canonical.SPARE_DIGITS) -> Record:
    """The record, which does not depend on the working precision, and so not on `spare_digits`."""
    request = read_request(case.request)
    methods = case.methods or choose_routes(request)
    scale = canonical.scale_decade(request)

    # Step 5.4: more digits, until every point of each ball gives the same two texts.
    value, texts = canonical.settle(
        partial(request.evaluate, methods[0]),
        max(request.digits, DIGITS),
        partial(_canonical_texts, digits=request.digits, scale=scale),
        spare_digits,
    )
    _confirm(request, value, methods)
    estimate = condition.estimate(
        request, scale, measured=case.measured, method=_method_for_the_condition(request, methods[0])
    )
    tags = {*case.tags, *automatic_tags(request, list(leaves(value)), estimate)}
    fields = {
        "id": case.id,
        "catches": case.catches,
        "tags": sorted(tags),
        "request": case.request,
        "methods": list(methods),
        "value": map_leaves(itemgetter("value"), texts),
        "binary64": map_leaves(itemgetter("binary64"), texts),
        "scale": f"1e{scale}",
        "condition_estimate": estimate.condition,
        "tolerance": estimate.tolerance,
        **request.inputs.recorded(),
    }
    record = cast(Record, fields)
    states = _eigenstates(request, value)
    if states:
        record["states"] = {name: _stored_state(state, request.digits) for name, state in states.items()}
    return record


def _canonical_texts(ball: Ball, digits: int, scale: int) -> dict[str, object] | None:
    """One entry as decimals and as doubles, or None if its ball is too wide to be sure of both."""
    decimals = canonical.decimal(ball, digits, scale)
    doubles = canonical.binary64(ball)
    if decimals is None or doubles is None:
        return None
    return {"value": decimals, "binary64": doubles}


def _confirm(request: Request, value: object, methods: tuple[str, ...]) -> None:
    """Raises unless each later method overlaps, in every entry, the value that the first one gave."""
    balls = list(leaves(value))
    for method in methods[1:]:
        others = list(leaves(request.evaluate(method)))
        agree = len(others) == len(balls) and all(ball.overlaps(other) for ball, other in zip(balls, others))
        if not acceptance_check("golden-routes-agree", agree):
            raise NotCertified(f"{methods[0]} and {method} disagree, so one has a fault; please report this")


def _method_for_the_condition(request: Request, first_method: str) -> str | None:
    """The method that the estimate must use, or None to leave it the default."""
    # A case that puts a checking method first does so because the default would be too slow.
    if request.quantity.methods[first_method].for_checking and not request.method:
        return first_method
    return None


def _eigenstates(request: Request, value: object) -> dict[str, Eigenstate]:
    """The states whose roots are stored: a spectrum's by their index, or else the request's by name."""
    result = request.inputs.result(value)
    if isinstance(result, Spectrum):
        if not acceptance_check("golden-spectrum-is-complete", result.complete):
            raise NotCertified(
                f"{result.missing} states of this spectrum are missing, so it is no golden case"
            )
        return {str(index): state for index, state in enumerate(result.states)}
    return {name: state for name, state in request.inputs.states.items() if isinstance(state, Eigenstate)}


def _stored_state(state: Eigenstate, digits: int) -> StoredState:
    request = read_request({"quantity": "bethe_roots", "model": state.model, "state": state})
    _, roots = canonical.settle(
        partial(request.evaluate, "krawczyk"), digits, lambda ball: canonical.decimal(ball, digits, 0)
    )
    return cast(StoredState, {"roots": roots, **state.exact_omega.to_json(), "kappa": str(state.kappa)})
