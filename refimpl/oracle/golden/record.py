"""One golden case: from its definition to the record that a file stores."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from flint import arb

from ...balls.context import working_precision
from ...balls.result import Ball, leaves, map_leaves
from ...balls.rounding import decade, round_ball
from ...bethe.eigenstate import Eigenstate
from ...errors import NotCertified, RefimplError
from ..catalogue.spectrum import SPECTRUM
from ..request import Request, read_request

DIGITS = 50
_QUICK_SECONDS = 2.0
_SPARE_DIGITS = (4, 24, 120)


@dataclass(frozen=True)
class Case:
    id: str
    request: Mapping[str, Any]
    catches: str
    tags: tuple[str, ...] = ()
    methods: tuple[str, ...] = field(default=())
    """The routes that must overlap; by default the first pair of the catalogue that is quick here."""

    @property
    def family(self) -> str:
        return str(self.request["quantity"])


class Disagreement(RefimplError):
    """Two certified routes gave disjoint balls, so one of them has a fault."""

    kind = "not_certified"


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


def compute_record(case: Case, spare_digits: tuple[int, ...] = _SPARE_DIGITS) -> dict[str, Any]:
    """The record, which does not depend on the working precision, and so not on `spare_digits`."""
    request = read_request(case.request)
    methods = case.methods or choose_routes(request)
    scale = _scale_decade(request)
    value, text = _canonical(
        lambda digits: request.evaluate(methods[0], digits), request.digits, spare_digits, scale
    )
    for method in methods[1:]:
        other = list(leaves(request.evaluate(method)))
        if len(other) != len(list(leaves(value))) or not all(map(Ball.overlaps, leaves(value), other)):
            raise Disagreement(f"{methods[0]} and {method} disagree on {case.id}; please report this")
    record = {
        "id": case.id,
        "catches": case.catches,
        "tags": sorted(case.tags),
        "request": case.request,
        "methods": list(methods),
        "value": text,
        "scale": f"1e{scale}",
    }
    if states := {name: s for name, s in vars(request.inputs).items() if isinstance(s, Eigenstate)}:
        record["states"] = {name: state_record(state, request.digits) for name, state in states.items()}
    if request.quantity is SPECTRUM:
        spectrum = SPECTRUM.result(request.inputs, value)
        if not spectrum.complete:
            raise NotCertified(
                f"{spectrum.missing} states of this spectrum are missing, so it is no golden case"
            )
        record["states"] = {
            str(i): state_record(state, request.digits) for i, state in enumerate(spectrum.states)
        }
    return record


def state_record(state: Eigenstate, digits: int) -> dict[str, Any]:
    roots = read_request({"quantity": "bethe_roots", "model": state.model, "state": state})
    text = _canonical(lambda d: roots.evaluate("krawczyk", d), digits, _SPARE_DIGITS, 0)[1]
    return {"roots": text, **state.omega.to_json(), "kappa": str(state.kappa)}


def _scale_decade(request: Request) -> int:
    """The exponent of the quantity's natural size."""
    scale = request.quantity.scale
    if scale is None:
        return 0
    for doubling in range(8):
        with working_precision((192 << doubling) + request.quantity.extra_bits(request.inputs)):
            try:
                size = scale(request.inputs)
            except ArithmeticError:
                continue
            if size.is_zero():
                return 0
            if size > 0 and (found := decade(size))[1]:
                return int(found[0]) + 1
    raise NotCertified("the natural size of this case could not be found")


def _canonical(evaluate: Any, digits: int, spare_digits: tuple[int, ...], scale: int) -> tuple[Any, Any]:
    """The value, and its text rounded at a place that the true value alone decides."""
    for spare in spare_digits:
        value = evaluate(digits + spare)
        text = map_leaves(lambda ball: _canonical_ball(ball, digits, scale), value)
        if None not in leaves(text):
            return value, text
    raise NotCertified("the value lies on a rounding boundary, so it has no canonical text; change `digits`")


def _canonical_ball(ball: Ball, digits: int, scale: int) -> dict[str, Any] | None:
    enclosure = ball.acb()
    if enclosure.is_zero():
        return {"re": "0", "im": "0", "rad": "0", "zero": True}
    if ball.zero:
        place = scale - 2 * digits - 20
        with working_precision(64):
            inside = enclosure.abs_upper() < arb(10) ** place
        return {"re": "0", "im": "0", "rad": f"1e{place}", "zero": True} if inside else None
    rounded = round_ball(enclosure, digits)
    return rounded.to_json() if rounded.canonical else None
