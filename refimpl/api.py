"""The Python functions. Each takes the fields of the request of the same name; see docs/quantities.md.

A number is a string, int, Fraction, Decimal, float, complex, or a NumPy, mpmath, gmpy2 or Arb number. A
model is a `Model` or a mapping of its fields. A state is one made here, or a mapping like {"ground": 0}.
An `executor` is a concurrent.futures executor, or a number of processes; long work uses all cores by default.
A `timeout` is a deadline in seconds.
"""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any, TypeAlias, cast, overload

from .balls.result import Ball
from .bethe.eigenstate import Eigenstate
from .catalogue.spectrum import Spectrum
from .catalogue.state_forms import read_state, settled
from .evaluation.answers import result
from .evaluation.request import DEFAULT_DIGITS
from .golden.regenerate import regenerate
from .golden.user_cases import user_cases
from .model.model import Model, read_model
from .model.state import State
from .runtime.precision import one_turn
from .runtime.workers import using

ModelLike: TypeAlias = Model | Mapping[str, Any]
StateLike: TypeAlias = State | Mapping[str, Any]
Workers: TypeAlias = Executor | int | None
Row: TypeAlias = tuple[Ball, ...]
Table: TypeAlias = tuple[Row, ...]


@one_turn
def evaluate(request: Mapping[str, Any], *, executor: Workers = None) -> Any:
    """The value of any request: a Ball, nested tuples of them, or a Spectrum.

    >>> print(evaluate({"quantity": "theta1", "z": "1/2", "tau": "1j", "digits": 10}))
    0.913579138156 +/- 1e-12
    """
    with using(executor):
        return result(request)


def _run(quantity: str, fields: Mapping[str, Any]) -> Any:
    """`fields` is the caller's `locals()`: its parameters are named as the request's fields."""
    request = {"quantity": quantity, **fields}
    return evaluate(request, executor=request.pop("executor", None))


@one_turn
def ground_state(model: ModelLike, index: int = 0) -> Eigenstate:
    """Ground state `index` of a homogeneous chain, certified."""
    return cast(Eigenstate, settled(read_state(read_model(model), {"ground": index}, "state")))


@one_turn
def eigenstate(
    model: ModelLike,
    roots: Any,
    omega: int | None = None,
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
    model: ModelLike, parameters: Any, omega: int | None = None, *, omega_value: object = None
) -> State:
    """The state of Bethe type with exactly these parameters, on shell or not."""
    fields = {"parameters": parameters, "omega": omega, "omega_value": omega_value}
    return read_state(read_model(model), fields, "state")


def theta1(
    z: object,
    tau: object,
    derivative: int = 0,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Ball:
    """θ1(z; τ) with period-one argument, or a z-derivative of it."""
    return cast(Ball, _run("theta1", locals()))


def bracket(
    model: ModelLike,
    u: object,
    derivative: int = 0,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Ball:
    """[u], or a u-derivative of it."""
    return cast(Ball, _run("bracket", locals()))


def r_matrix(
    model: ModelLike,
    u: object,
    s: object,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Table:
    """R(u; s), in the order ++, +-, -+, --."""
    return cast(Table, _run("r_matrix", locals()))


def monodromy(
    model: ModelLike,
    entry: str,
    u: object,
    s: object,
    n: int,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Table:
    """The block of A, B, C or D whose columns have n down spins."""
    return cast(Table, _run("monodromy", locals()))


def transfer_matrix(
    model: ModelLike,
    u: object,
    kappa: object = 1,
    n: int | None = None,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Table:
    """The twisted transfer matrix on one sector, indexed by height and then configuration."""
    return cast(Table, _run("transfer_matrix", locals()))


def bethe_vector(
    model: ModelLike,
    state: StateLike,
    height: int,
    dual: bool = False,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Row:
    """The components of a state, or of its dual, at s0 + height."""
    return cast(Row, _run("bethe_vector", locals()))


def bethe_roots(
    model: ModelLike,
    state: StateLike,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Row:
    """The roots of an eigenstate."""
    return cast(Row, _run("bethe_roots", locals()))


def eigenvalue(
    model: ModelLike,
    state: StateLike,
    u: object,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Ball:
    """The eigenvalue of the (twisted) transfer matrix at u."""
    return cast(Ball, _run("eigenvalue", locals()))


def norm(
    model: ModelLike,
    state: StateLike,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Ball:
    """The bilinear pairing of a state with its own dual."""
    return cast(Ball, _run("norm", locals()))


def scalar_product(
    model: ModelLike,
    bra: StateLike,
    ket: StateLike,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Ball:
    """⟨bra|ket⟩: bilinear, with the factor 1/L."""
    return cast(Ball, _run("scalar_product", locals()))


@overload
def form_factor(
    model: ModelLike,
    bra: StateLike,
    ket: StateLike,
    operator: str,
    site: int,
    *,
    digits: int = ...,
    method: str | None = ...,
    timeout: float | None = ...,
) -> Ball: ...


@overload
def form_factor(
    model: ModelLike,
    bra: StateLike,
    ket: StateLike,
    operator: str,
    site: Sequence[int] | str,
    *,
    digits: int = ...,
    method: str | None = ...,
    timeout: float | None = ...,
) -> Row: ...


def form_factor(
    model: ModelLike,
    bra: StateLike,
    ket: StateLike,
    operator: str,
    site: Any,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Any:
    """⟨bra|operator|ket⟩ for "sigma_z", "E++" or "E--", at a site, a list of them or "all". Unnormalised."""
    return _run("form_factor", locals())


def spectrum(
    model: ModelLike,
    u: object,
    kappa: object = 1,
    n: int | None = None,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
    executor: Workers = None,
) -> Spectrum:
    """Every Bethe state of a sector with its eigenvalue at u. Look at `complete`."""
    return cast(Spectrum, _run("spectrum", locals()))


def partition_function(
    model: ModelLike,
    u: Any,
    s: object,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Ball:
    """Z_N with domain wall boundary conditions."""
    return cast(Ball, _run("partition_function", locals()))


def partial_scalar_product(
    model: ModelLike,
    bra: StateLike,
    ket: StateLike,
    height: int,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Ball:
    """S_n at s = s0 + height."""
    return cast(Ball, _run("partial_scalar_product", locals()))


def generating_function(
    model: ModelLike,
    state: StateLike,
    m: int,
    kappa: object,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
    executor: Workers = None,
) -> Ball:
    """⟨Π_{j≤m} (E++ + κ E--)⟩ in an eigenstate, normalised."""
    return cast(Ball, _run("generating_function", locals()))


def height_probabilities(
    model: ModelLike,
    state: StateLike,
    m: int,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
    executor: Workers = None,
) -> Row:
    """The coefficients of κ^0 … κ^m in the generating function."""
    return cast(Row, _run("height_probabilities", locals()))


def two_point(
    model: ModelLike,
    state: StateLike,
    sites: Sequence[int],
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
    executor: Workers = None,
) -> Ball:
    """⟨σ^z_i σ^z_j⟩ for sites = (i, j), normalised."""
    return cast(Ball, _run("two_point", locals()))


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
        regenerate(
            Path(directory),
            None if requests is None else user_cases(requests, allow_single_route),
            prune=prune,
        )


def local_height_probabilities(
    model: ModelLike,
    state: StateLike,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Row:
    """The weights of the heights s0 … s0 + L − 1 at the reference vertex."""
    return cast(Row, _run("local_height_probabilities", locals()))


def height_matrix_element(
    model: ModelLike,
    bra: StateLike,
    ket: StateLike,
    function: Any,
    *,
    digits: int = DEFAULT_DIGITS,
    method: str | None = None,
    timeout: float | None = None,
) -> Ball:
    """⟨bra|f(s)|ket⟩, for the values of f at s0 … s0 + L − 1. Not normalised."""
    return cast(Ball, _run("height_matrix_element", locals()))
