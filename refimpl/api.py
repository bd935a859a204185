"""The Python functions. That of a quantity takes the fields of its request; see docs/reference/quantities.md.

A number is a string, int, Fraction, Decimal, float, complex, or a NumPy, mpmath, gmpy2 or Arb number. A
model is a `Model` or a mapping of its fields. A state is one made here, or a mapping like {"ground": 0}.
An `executor` is a concurrent.futures executor, or a number of processes; long work uses all cores by default.
A `timeout` is a deadline in seconds.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from contextvars import copy_context
from inspect import Parameter, Signature
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias, cast

from . import limits
from .balls.result import Ball
from .bethe.eigenstate import Eigenstate
from .catalogue.declaration import REQUIRED, Quantity
from .catalogue.docstrings import docstring
from .catalogue.state_forms import read_state, settled
from .contours.recording import Symbol, applied
from .errors import InvalidInput, unknown_name
from .evaluation.answers import result
from .evaluation.request import read_request, with_limits
from .former_modules import names_of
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


def evaluate(
    request: Mapping[str, Any],
    *,
    max_seconds: int | None = None,
    timeout: float | None = None,
    executor: Workers = None,
) -> Any:
    """The value of any request, also of a quantity that has no function of its own.

    Parameters
    ----------
    request : mapping
        The name of a `quantity`, its fields, and any of `digits`, `method`, `max_seconds` and `timeout`.
    max_seconds : int, optional
        Work that is estimated to take longer is refused. It replaces the request's own, by default 1800.
    timeout : float, optional
        Work that still runs after so many seconds is stopped. It replaces the request's own.
    executor : concurrent.futures.Executor or int, optional
        Where to compute, or in how many processes; by default long work uses all cores.

    Returns
    -------
    Ball, nested tuples of Ball, or Spectrum
        What the quantity's function returns.

    Raises
    ------
    RefimplError
        `InvalidInput`, `Pole`, `NotCertified` or `LimitExceeded`, as for the quantity's function.

    Examples
    --------
    >>> print(evaluate({"quantity": "theta1", "z": "1/2", "tau": "1j", "digits": 10}))
    0.913579138156 +/- 1e-12
    """

    def on_the_executor() -> Any:
        with using(executor):
            return result(with_limits(request, max_seconds, timeout))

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
            default = None  # Python demands one here. The stub has overloads with none.
        else:
            default = Parameter.empty
        parameters.append(Parameter(field.name, Parameter.POSITIONAL_OR_KEYWORD, default=default))

    options = {
        "digits": limits.DEFAULT_DIGITS,
        "method": None,
        "max_seconds": limits.SECONDS,
        "timeout": None,
    }
    if quantity.parallel:
        options["executor"] = None
    for name, default in options.items():
        parameters.append(Parameter(name, Parameter.KEYWORD_ONLY, default=default))
    return Signature(parameters)


def _require_known_keywords(quantity: type[Quantity], signature: Signature, keywords: Iterable[str]) -> None:
    """Raises TypeError, as Python would, but says what to write instead."""
    for keyword in keywords:
        if keyword not in signature.parameters:
            mistake = unknown_name("argument", keyword, signature.parameters)
            raise TypeError(f"{quantity.name}(): {mistake}")


def _require_fields(quantity: type[Quantity], arguments: Mapping[str, Any]) -> None:
    """Python cannot do this for a required field that follows an optional one."""
    for field in quantity.fields:
        if field.default is REQUIRED and arguments.get(field.name) is None:
            message = f"{quantity.name}() needs the argument `{field.name}` ({field.summary})"
            example = quantity.example[field.name]
            if isinstance(example, str):
                message += f', as in {field.name}="{example}"'
            raise InvalidInput(message)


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
        _require_known_keywords(quantity, signature, keywords)
        try:
            given = signature.bind(*arguments, **keywords).arguments
        except TypeError as error:
            raise TypeError(f"{quantity.name}(): {error}") from None
        _require_fields(quantity, given)
        request = {"quantity": quantity.name, **given}
        if quantity.argument and isinstance(request[quantity.argument], Symbol):
            return _in_an_integrand(request, quantity.argument)
        executor = request.pop("executor", None)
        return evaluate(request, executor=executor)

    function.__name__ = quantity.name
    function.__qualname__ = quantity.name
    function.__module__ = "refimpl.functions"
    function.__doc__ = docstring(quantity)
    vars(function)["__signature__"] = signature
    return function


@one_turn
def ground_state(model: ModelLike, index: int = 0) -> Eigenstate:
    """A ground state of the height model on a homogeneous chain, certified.

    Its roots are v = −1/2 + iy with real y. For a spin chain, see `spin_energy` and `spin_roots`.

    Parameters
    ----------
    model : Model or mapping
        It needs 0 < η = r/L < 1, an imaginary τ, and an even number of `sites`.
    index : int, default 0
        Which of the 2(L − r) ground states, counted from 0.

    Returns
    -------
    Eigenstate
        The state that `{"ground": index}` names in a request.

    Raises
    ------
    InvalidInput
        If the model has no such ground state.
    NotCertified
        If no proof was found.
    LimitExceeded
        If the proof is past the memory or a limit of size.

    Examples
    --------
    >>> model = Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> ground_state(model).n
    2
    """
    return cast(
        Eigenstate, settled(read_state(read_model(model), {"ground": 0 if index is None else index}, "state"))
    )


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
    """The eigenstate certified near approximate roots, in their order and with their representatives.

    Parameters
    ----------
    model : Model or mapping
        The model, with its sites.
    roots : sequence of numbers
        A guess at a solution of the equations of `bethe_roots`.
    omega : int
        The label k, taken mod L, of ω = exp(iπ(rn + 2k)/L).
    kappa : number, default 1
        The twist κ, not zero.
    omega_value : number, optional
        ω itself in place of `omega`, as a model that is not cyclic needs.
    within : number, optional
        How far each root may be from its guess.

    Returns
    -------
    Eigenstate
        A state whose roots are proved to exist, and to be a simple solution.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the number of roots does not fit the chain.
    NotCertified
        If no solution is proved near the guess. This does not say that there is none.
    LimitExceeded
        If the proof is past the memory or a limit of size.

    Examples
    --------
    >>> model = Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> state = eigenstate(model, ["-1.465-0.23j", "-0.375-0.267j"], omega=0, kappa="0.5")
    >>> round(state.roots[0].real, 2)
    -1.46
    """
    fields = {"roots": roots, "omega": omega, "kappa": kappa, "omega_value": omega_value, "within": within}
    return cast(Eigenstate, settled(read_state(read_model(model), fields, "state")))


@one_turn
def bethe_state(
    model: ModelLike, parameters: Any, omega: SupportsIndex | None = None, *, omega_value: object = None
) -> State:
    """The state of Bethe type with exactly these parameters, on shell or not.

    Parameters
    ----------
    model : Model or mapping
        The model, with its sites.
    parameters : sequence of numbers
        The v of `bethe_vector`.
    omega : int
        The label k, taken mod L, of ω = exp(iπ(rn + 2k)/L).
    omega_value : number, optional
        ω itself in place of `omega`, as a model that is not cyclic needs.

    Returns
    -------
    State
        It does not count as an eigenstate; `eigenstate` makes those.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the number of parameters does not fit the chain.

    Examples
    --------
    >>> model = Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> bethe_state(model, ["0.25", "0.5j"], omega=1).roots
    ((0.25+0j), 0.5j)
    """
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
    """Write a set of golden files, as `refimpl golden regenerate` does.

    Parameters
    ----------
    directory : str or Path
        The folder of the set. `golden_cases` reads it with the same `directory`.
    requests : sequence of mappings, optional
        The cases, each with its own `max_seconds` and `timeout` if it needs them. By default the folder's
        set is rewritten.
    allow_single_route : bool, default False
        Store a case even if no second method is in reach to confirm it.
    prune : bool, default False
        Delete stored cases that the requests lack.
    executor : concurrent.futures.Executor or int, optional
        Where to compute, or in how many processes; by default long work uses all cores.

    Raises
    ------
    RefimplError
        If a case cannot be computed or confirmed, or a file cannot be written.
    """
    with using(executor):
        folder = Path(directory)
        cases = None if requests is None else user_cases(requests, allow_single_route)
        regenerate(folder, cases, prune=prune)


if not TYPE_CHECKING:  # released pickles look here for the quantities' functions
    __getattr__ = names_of("refimpl")
