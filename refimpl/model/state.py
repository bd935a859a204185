"""States of Bethe type, described by their parameters."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from operator import index
from typing import TYPE_CHECKING, Any

from flint import acb, arb, fmpq

from ..balls.exact import Number, all_exact, json_integer, to_integer, to_named_number
from ..errors import InvalidInput
from ..runtime.precision import one_turn, working_precision
from .chain import Chain
from .model import Model

_BITS_FOR_DOUBLES = 192  # tuning: far more than a double has, so that a small part keeps its digits


def _as_double(part: arb) -> float:
    """The nearest double, or 0 for a ball that may be zero."""
    return 0.0 if part.contains(0) else float(part)


def _as_complex(ball: acb) -> complex:
    return complex(_as_double(ball.real), _as_double(ball.imag))


@dataclass(frozen=True, repr=False)
class Omega:
    """The ω of a state with n roots: by its label k, ω = exp(iπ(rn + 2k)/L), or by its value.

    Exactly one of `label` and `value` is given.
    """

    chain: Chain
    n: int
    label: int | None
    value: Number | None = None

    @staticmethod
    def labelled(model: Model, n: int, label: int) -> Omega:
        """With the label taken mod L."""
        if model.periods.is_cyclic:
            label %= model.periods.L
        return Omega(model, n, label)

    def __setstate__(self, fields: dict[str, object]) -> None:
        """A pickle may hold the chain under the name `model`."""
        own_fields = vars(self)
        own_fields.update(fields)
        if "model" in own_fields:
            own_fields["chain"] = own_fields.pop("model")

    @property
    def model(self) -> Model:
        """The chain, for a formula that needs its heights."""
        if not isinstance(self.chain, Model):
            raise TypeError("a spin chain has no heights")
        return self.chain

    def __index__(self) -> int:
        if self.label is None:
            raise TypeError("this ω has a value and no label")
        return self.label

    def __repr__(self) -> str:
        return f"Omega({self.to_json()})"

    def logarithm(self) -> acb:
        """The principal log ω, divided by iπ."""
        if self.value is not None:
            return self.value.ball().log() / acb.pi() / 1j
        periods = self.model.periods
        if not periods.is_cyclic or self.label is None:
            raise InvalidInput("eta is not r/L, so no integer names ω: give the state `omega_value` instead")
        # ω = exp(iπm/L), for the m ≡ rn + 2k mod 2L with −L < m ≤ L
        L = periods.L
        m = L - (L - periods.r * self.n - 2 * self.label) % (2 * L)
        return acb(fmpq(m, L))

    def ball(self) -> acb:
        """ω at the working precision."""
        if self.value is not None:
            return self.value.ball()
        return self.logarithm().exp_pi_i()

    def power(self, s: acb) -> acb:
        """The principal ω^s."""
        return (self.logarithm() * s).exp_pi_i()

    def to_json(self) -> dict[str, Any]:
        """The field of a state that gives it."""
        if self.label is None:
            return {"omega_value": str(self.value)}
        return {"omega": json_integer(self.label)}


class OmegaLabel(int):
    """The label k of ω, which is an int for every purpose. It also has the attributes of its Omega."""

    _omega: Omega

    def __new__(cls, omega: Omega) -> OmegaLabel:
        label = super().__new__(cls, index(omega))
        label._omega = omega
        return label

    def __reduce__(self) -> tuple[type, tuple[Omega]]:
        return OmegaLabel, (self._omega,)

    if not TYPE_CHECKING:  # so that our own code cannot take it for an Omega

        def __getattr__(self, name):
            return getattr(self._omega, name)


@dataclass(frozen=True, repr=False)
class State(ABC):
    """A state of Bethe type in the height model, with its dual; `bethe_vector` has the formulas.

    `bethe_state`, `eigenstate` and `ground_state` make one. It is the state (2.13) with φ of (2.14), and
    its dual is (2.19).
    """

    exact_omega: Omega

    def __post_init__(self) -> None:
        """A label is equal to that of any other chain, so it must not stand for its Omega."""
        if isinstance(self.exact_omega, OmegaLabel):
            vars(self)["exact_omega"] = vars(self.exact_omega)["_omega"]

    def __setstate__(self, fields: dict[str, object]) -> None:
        """A pickle may hold `exact_omega` under the name `omega`."""
        own_fields = vars(self)
        own_fields.update(fields)
        if "omega" in own_fields:
            own_fields["exact_omega"] = own_fields.pop("omega")

    @property
    def omega(self) -> int | Omega:
        """The integer label k of ω, as a golden case gives it.

        A state that was given by `omega_value` has no label. This is then a token, which stands for that
        value when it is passed back as `omega`.
        """
        return self.exact_omega if self.exact_omega.label is None else OmegaLabel(self.exact_omega)

    @property
    @one_turn
    def omega_value(self) -> complex | None:
        """ω itself, rounded to doubles, as a golden case gives it. At generic η a label has none."""
        if self.exact_omega.value is None and not self.model.periods.is_cyclic:
            return None
        with working_precision(_BITS_FOR_DOUBLES):
            return _as_complex(self.exact_omega.ball())

    @property
    def chain(self) -> Chain:
        return self.exact_omega.chain

    @property
    def model(self) -> Model:
        """The chain, for a formula that needs its heights."""
        return self.exact_omega.model

    @property
    def n(self) -> int:
        """The number of roots, which is the number of down spins."""
        return self.exact_omega.n

    @property
    @one_turn
    def roots(self) -> tuple[complex, ...]:
        """Rounded to doubles, as a golden case gives them. `bethe_roots` gives balls."""
        with working_precision(_BITS_FOR_DOUBLES):
            return tuple(map(_as_complex, self.balls()))

    @property
    def sign(self) -> int:
        """ε = (−1)^(rℵ)."""
        return self.chain.sector_sign(self.n)

    @property
    @abstractmethod
    def is_exact(self) -> bool:
        """False if an input was given as a ball."""

    @abstractmethod
    def balls(self) -> list[acb]:
        """The parameters at the working precision."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The state as a request writes it."""

    def require_cyclic(self) -> None:
        """The conditions for a sum over all heights."""
        self.model.require_regular_cycle()
        if self.exact_omega.label is None:
            raise InvalidInput(
                "a sum over heights needs an L-periodic state: give `omega`, not `omega_value`"
            )

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.to_json()})"


@dataclass(frozen=True, repr=False)
class FreeState(State):
    """A state with exact parameters, on shell or not."""

    parameters: tuple[Number, ...]

    def __post_init__(self) -> None:
        super().__post_init__()
        for j, v in enumerate(self.parameters, 1):
            self.model.require_regular_argument(v, f"v_{j}")

    @property
    def is_exact(self) -> bool:
        return all_exact((self.model, self.exact_omega.value, *self.parameters))

    def balls(self) -> list[acb]:
        return [v.ball() for v in self.parameters]

    def to_json(self) -> dict[str, Any]:
        return {"parameters": list(map(str, self.parameters)), **self.exact_omega.to_json()}


def read_omega(model: Model, n: int, fields: Mapping[str, object]) -> Omega:
    """From the fields of a state with n roots. Raises InvalidInput if no such state fits the model."""
    model.require_chain()
    model.sector_sign(n)  # fails unless N = 2n + ℵL
    fields = _with_omega_spelt_out(fields)
    has_label = "omega" in fields
    has_value = "omega_value" in fields
    if has_label == has_value:
        raise InvalidInput("a state needs the integer `omega`, or else the complex `omega_value`")
    if has_label:
        return Omega.labelled(model, n, to_integer(fields["omega"], "omega (for ω itself, use omega_value)"))
    if isinstance(fields["omega_value"], OmegaLabel):
        raise InvalidInput(
            "a state's `omega` is the label of ω: pass it as `omega`, or pass its `omega_value`"
        )
    value = to_named_number(fields["omega_value"], "omega_value")
    if value.is_zero or model.sites != 2 * n:
        raise InvalidInput("omega_value must not be zero, and needs N = 2n")
    return Omega(model, n, label=None, value=value)


def _with_omega_spelt_out(fields: Mapping[str, object]) -> Mapping[str, object]:
    """The same fields. If `omega` is another state's `Omega`, its label or its value stands in its place."""
    given = fields.get("omega")
    if not isinstance(given, Omega):
        return fields
    others = {name: value for name, value in fields.items() if name != "omega"}
    if given.label is None:
        return others | {"omega_value": given.value}
    return others | {"omega": given.label}


def read_twist(value: object) -> Number:
    """κ, which must not be zero."""
    kappa = to_named_number(value, "kappa")
    if kappa.is_zero:
        raise InvalidInput("at kappa = 0 the roots sit on poles of the weights, so there is no Bethe state")
    return kappa
