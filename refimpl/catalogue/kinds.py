"""The kinds of field that quantities share."""

from collections.abc import Collection
from typing import Any

from .. import limits
from ..balls.exact import to_integer, to_list, to_named_number, to_numbers
from ..errors import InvalidInput, quoted, unknown_name
from ..model.model import Model, read_model
from ..model.state import State
from .declaration import REQUIRED, Field, Inputs
from .state_forms import read_state, twist_of


def number(name: str, summary: str, default: Any = REQUIRED) -> Field:
    return Field(name, "number", lambda value, _: to_named_number(value, name), summary, default)


def numbers(name: str, summary: str) -> Field:
    return Field(name, "numbers", lambda value, _: to_numbers(value, name), summary)


def integer(name: str, summary: str, default: Any = REQUIRED) -> Field:
    return Field(name, "integer", lambda value, _: to_integer(value, name), summary, default)


def bounded(value: object, name: str, low: int, high: int) -> int:
    whole = to_integer(value, name)
    if not low <= whole <= high:
        raise InvalidInput(f"`{name}` is {quoted(whole)}, but must be from {low} to {high}")
    return whole


def pick(value: object, what: str, options: Collection[str]) -> str:
    """One of the options, whatever its letter case."""
    if isinstance(value, str):
        for option in options:
            if option.lower() == value.strip().lower():
                return option
    raise unknown_name(what, value, options)


def choice(name: str, summary: str, options: Collection[str]) -> Field:
    listed = ", ".join(f"`{option}`" for option in options)
    return Field(name, "text", lambda value, _: pick(value, name, options), f"{summary}: {listed}")


def state(name: str, summary: str) -> Field:
    return Field(name, "state", lambda value, a: read_state(a.model, value, name), summary)


def eigenstate(name: str = "state", summary: str = "an eigenstate") -> Field:
    return Field(name, "state", lambda v, a: require_on_shell(read_state(a.model, v, name), name), summary)


def require_on_shell(given: State, name: str) -> State:
    if twist_of(given) is None:
        raise InvalidInput(f"`{name}` must be an eigenstate here: give `roots` or `ground`, not `parameters`")
    return given


def read_site(value: object, a: Inputs, name: str = "site") -> int:
    return bounded(value, name, 1, a.model.sites)


def _read_chain(value: object, _: Inputs) -> Model:
    model = read_model(value)
    model.require_chain()
    return model


def _read_derivative(value: object, _: Inputs) -> int:
    order = to_integer(value, "derivative")
    limits.require_within("the order of the derivative", order, limits.DERIVATIVE)
    return bounded(order, "derivative", 0, limits.DERIVATIVE)


def _read_sites(value: Any, a: Inputs) -> int | tuple[int, ...]:
    if isinstance(value, str) and value.strip().lower() == "all":
        return tuple(range(1, a.model.sites + 1))
    if isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0:
        if not len(value):
            raise InvalidInput("`site` is an empty list")
        return tuple(read_site(site, a) for site in to_list(value, "site"))
    return read_site(value, a)


def _read_flag(value: object, _: Inputs) -> bool:
    if isinstance(value, bool):
        return value
    return pick(value, "truth value", ("true", "false")) == "true"


def _read_sector(value: object, a: Inputs) -> int:
    model: Model = a.model
    if value is not None:
        return bounded(value, "n", 0, model.sites)
    L = model.periods.L
    if model.sites % 2 == 0:
        return model.sites // 2
    if L % 2 == 0 or model.sites < L:
        raise InvalidInput(f"no n satisfies N = 2n + ℵL for N = {model.sites} sites and this eta")
    return (model.sites - L) // 2


MODEL = Field("model", "model", lambda value, _: read_model(value), "the model; only `eta` and `tau` matter")
CHAIN = Field("model", "model", _read_chain, "the model")
DERIVATIVE = Field("derivative", "integer", _read_derivative, "the order of the derivative", 0)
SPECTRAL = number("u", "the spectral parameter")
HEIGHT = integer("height", "the integer h of s = s0 + h")
TWIST = number("kappa", "the twist κ", 1)
BRA, KET = state("bra", "the dual state"), state("ket", "the state")
SITES = Field("site", "sites", _read_sites, "a site counted from 1, a list of sites, or `all`")
DUAL = Field("dual", "flag", _read_flag, "whether to give the dual vector", False)
SECTOR = Field("n", "integer", _read_sector, "the number of down spins; by default the least ℵ ≥ 0", None)
