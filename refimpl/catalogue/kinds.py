"""The kinds of field that quantities share."""

from collections.abc import Collection
from typing import cast

from .. import limits
from ..balls.containers import as_list, to_flag, to_list
from ..balls.exact import Number, to_integer, to_named_number, to_numbers
from ..bethe.eigenstate import Eigenstate
from ..errors import InvalidInput, quoted
from ..model.model import Model, read_model
from ..model.state import State, read_twist
from ..text.named_fields import pick
from .declaration import REQUIRED, Field
from .state_forms import read_state, twist_of


def number(summary: str, default: object = REQUIRED) -> Field[Number]:
    return Field("number", lambda value, name, _: to_named_number(value, name), summary, default)


def numbers(summary: str) -> Field[tuple[Number, ...]]:
    return Field("numbers", lambda value, name, _: to_numbers(value, name), summary)


def twist(summary: str, default: object = REQUIRED) -> Field[Number]:
    return Field("number", lambda value, *_: read_twist(value), summary, default)


def integer(summary: str) -> Field[int]:
    return Field("integer", lambda value, name, _: to_integer(value, name), summary)


def bounded(value: object, name: str, low: int, high: int) -> int:
    """The user's value as an integer from `low` to `high`, both included."""
    whole = to_integer(value, name)
    if not low <= whole <= high:
        raise InvalidInput(f"`{name}` is {quoted(whole)}, but must be from {low} to {high}")
    return whole


def up_to_sites(low: int, summary: str) -> Field[int]:
    """An integer from `low` to the number of sites."""
    return Field("integer", lambda value, name, model: bounded(value, name, low, model.sites), summary)


def _read_site_list(value: object, name: str, model: Model) -> tuple[int, ...]:
    return tuple(bounded(site, name, 1, model.sites) for site in to_list(value, name))


def site_list(summary: str) -> Field[tuple[int, ...]]:
    return Field("integers", _read_site_list, summary)


def choice(summary: str, options: Collection[str]) -> Field[str]:
    listed = ", ".join(f"`{option}`" for option in options)
    return Field("text", lambda value, name, _: pick(value, name, options), f"{summary}: {listed}")


def state(summary: str) -> Field[State]:
    return Field("state", lambda value, name, model: read_state(model, value, name), summary)


def eigenstate(summary: str = "an eigenstate") -> Field[Eigenstate]:
    return Field("state", lambda value, name, model: on_shell(read_state(model, value, name), name), summary)


def on_shell(given: State, name: str) -> Eigenstate:
    """The state, if it is an eigenstate.

    Until the request is accepted it is a PendingState, which has all that a plan may look at.
    """
    if twist_of(given) is None:
        raise InvalidInput(f"`{name}` must be an eigenstate here: give `roots` or `ground`, not `parameters`")
    return cast(Eigenstate, given)


def _read_chain(value: object, *_: object) -> Model:
    model = read_model(value)
    model.require_chain()
    return model


def _read_derivative(value: object, name: str, _: object) -> int:
    limits.require_within("the order of the derivative", to_integer(value, name), limits.DERIVATIVE)
    return bounded(value, name, 0, limits.DERIVATIVE)


def _read_sites(value: object, name: str, model: Model) -> int | tuple[int, ...]:
    if isinstance(value, str) and value.strip().lower() == "all":
        return tuple(range(1, model.sites + 1))
    if as_list(value) is None:
        return bounded(value, name, 1, model.sites)
    sites = _read_site_list(value, name, model)
    if not sites:
        raise InvalidInput("`site` is an empty list")
    return sites


def _read_flag(value: object, name: str, _: object) -> bool:
    return to_flag(value, name)


def _read_sector(value: object, name: str, model: Model) -> int:
    """The number n of down spins. By default, that with the least ℵ ≥ 0 in N = 2n + ℵL: 0, or else 1."""
    if value is not None:
        return bounded(value, name, 0, model.sites)
    L = model.periods.L
    if model.sites % 2 == 0:
        return model.sites // 2
    if L % 2 == 0 or model.sites < L:
        raise InvalidInput(f"no n satisfies N = 2n + ℵL for N = {model.sites} sites and this eta")
    return (model.sites - L) // 2


MODEL = Field("model", lambda value, *_: read_model(value), "the model; only `eta` and `tau` matter")
CHAIN = Field("model", _read_chain, "the model")
DERIVATIVE = Field("integer", _read_derivative, "the order of the derivative", default=0)
SPECTRAL = number("the spectral parameter")
HEIGHT = integer("the integer h of s = s0 + h")
SITES = Field("sites", _read_sites, "a site counted from 1, a list of sites, or `all`")
DUAL = Field("flag", _read_flag, "whether to give the dual vector", default=False)
SECTOR = Field(
    "integer",
    _read_sector,
    "the number of down spins; by default the largest with N = 2n + ℵL, ℵ ≥ 0",
    default=None,
)
