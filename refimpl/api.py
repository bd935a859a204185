"""The Python functions. That of a quantity takes the fields of its request; see docs/reference/quantities.md.

A number is a string, int, Fraction, Decimal, float, complex, or a NumPy, mpmath, gmpy2 or Arb number. A
model is a `Model` or a mapping of its fields. A state is one made here, or a mapping like {"ground": 0}.
An `executor` is a concurrent.futures executor, or a number of processes; long work uses all cores by default.
A `timeout` is a deadline in seconds.
"""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from contextvars import copy_context
from inspect import Parameter, Signature
from pathlib import Path
from typing import Any, SupportsIndex, TypeAlias, cast

from .balls.result import Ball
from .bethe.eigenstate import Eigenstate
from .catalogue.declaration import REQUIRED, Quantity
from .catalogue.state_forms import read_state, settled
from .contours.recording import Symbol, applied
from .evaluation.answers import result
from .evaluation.request import DEFAULT_DIGITS, read_request
from .golden.regenerate import regenerate
from .golden.user_cases import user_cases
from .model.model import Model, read_model
from .model.spin_chain import SpinChain
from .model.state import State
from .runtime.precision import one_turn
from .runtime.workers import using

ModelLike: TypeAlias = Model | Mapping[str, Any]
StateLike: TypeAlias = State | Mapping[str, Any]
ChainLike: TypeAlias = SpinChain | Mapping[str, Any]
LevelLike: TypeAlias = Mapping[str, Any]
Workers: TypeAlias = Executor | int | None
Row: TypeAlias = tuple[Ball, ...]
Table: TypeAlias = tuple[Row, ...]


def evaluate(request: Mapping[str, Any], *, executor: Workers = None) -> Any:
    """The value of any request: a Ball, nested tuples of them, or a Spectrum.

    >>> print(evaluate({"quantity": "theta1", "z": "1/2", "tau": "1j", "digits": 10}))
    0.913579138156 +/- 1e-12
    """

    def on_the_executor() -> Any:
        with using(executor):
            return result(request)

    # Only the computing takes a turn, so that work with a `timeout` does not wait for other threads.
    return copy_context().run(on_the_executor)


def _signature_of(quantity: type[Quantity]) -> Signature:
    """The quantity's fields in their order, then the options, which must be given by keyword."""
    parameters = []
    follows_a_default = False
    for field in quantity.fields:
        if field.default is not REQUIRED:
            default = field.default
            follows_a_default = True
        elif follows_a_default:
            default = None  # Python demands one here. The field is asked for when the request is read.
        else:
            default = Parameter.empty
        parameters.append(Parameter(field.name, Parameter.POSITIONAL_OR_KEYWORD, default=default))

    options = {"digits": DEFAULT_DIGITS, "method": None, "timeout": None}
    if quantity.parallel:
        options["executor"] = None
    for name, default in options.items():
        parameters.append(Parameter(name, Parameter.KEYWORD_ONLY, default=default))
    return Signature(parameters)


def _in_an_integrand(request: dict[str, Any], argument: str) -> Symbol | None:
    """The quantity as a step of the integrand being recorded, whose variable is in the field `argument`.

    None if the quantity cannot be such a step.
    """
    # The other fields are read and checked as usual, with any number in the variable's place.
    inputs = read_request(request | {argument: 0}).described
    step = inputs.in_an_integrand()
    if step is None:
        return None
    return applied(step, request[argument])


def function_of(quantity: type[Quantity]) -> Callable[..., Any]:
    """The quantity's Python function, with its fields as parameters. functions.pyi shows them to editors."""
    signature = _signature_of(quantity)

    def function(*arguments: Any, **keywords: Any) -> Any:
        request = {"quantity": quantity.name, **signature.bind(*arguments, **keywords).arguments}
        if quantity.argument and isinstance(request[quantity.argument], Symbol):
            return _in_an_integrand(request, quantity.argument)
        executor = request.pop("executor", None)
        return evaluate(request, executor=executor)

    function.__name__ = quantity.name
    function.__qualname__ = quantity.name
    function.__module__ = "refimpl.functions"
    function.__doc__ = f"Gives {quantity.summary}."
    vars(function)["__signature__"] = signature
    return function


@one_turn
def ground_state(model: ModelLike, index: int = 0) -> Eigenstate:
    """Ground state `index` of a homogeneous chain, certified."""
    return cast(Eigenstate, settled(read_state(read_model(model), {"ground": index}, "state")))


@one_turn
def eigenstate(
    model: ModelLike,
    roots: Any,
    omega: SupportsIndex | None = None,
    kappa: object = 1,
    *,
    omega_value: object = None,
    within: object = None,
) -> Eigenstate:
    """The eigenstate certified near approximate roots, in their order and with their representatives."""
    fields = {"roots": roots, "omega": omega, "kappa": kappa, "omega_value": omega_value, "within": within}
    return cast(Eigenstate, settled(read_state(read_model(model), fields, "state")))


@one_turn
def bethe_state(
    model: ModelLike, parameters: Any, omega: SupportsIndex | None = None, *, omega_value: object = None
) -> State:
    """The state of Bethe type with exactly these parameters, on shell or not."""
    fields = {"parameters": parameters, "omega": omega, "omega_value": omega_value}
    return read_state(read_model(model), fields, "state")


def regenerate_golden(
    directory: str | Path,
    requests: Sequence[Mapping[str, Any]] | None = None,
    *,
    allow_single_route: bool = False,
    prune: bool = False,
    executor: Workers = None,
) -> None:
    """What `refimpl golden regenerate` does: write the set of these requests, or rewrite the folder's."""
    with using(executor):
        folder = Path(directory)
        cases = None if requests is None else user_cases(requests, allow_single_route)
        regenerate(folder, cases, prune=prune)
