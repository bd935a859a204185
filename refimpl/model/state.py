"""States of Bethe type, described by their parameters."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

from flint import acb, fmpq

from ..balls.exact import Number, all_exact, json_integer
from ..errors import InvalidInput
from ..runtime.precision import one_turn, working_precision
from .model import Model


@dataclass(frozen=True, repr=False)
class Omega:
    """The ω of a state with n roots: by its label k, ω = exp(iπ(rn + 2k)/L), or by its value."""

    model: Model
    n: int
    label: int | None
    value: Number | None = None

    @staticmethod
    def labelled(model: Model, n: int, label: int) -> Omega:
        return Omega(model, n, label % model.periods.L if model.periods.L else label)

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
        L = self.model.periods.L
        if not L or self.label is None:
            raise InvalidInput("eta is not r/L, so no integer names ω: give the state `omega_value` instead")
        return acb(fmpq(L - (L - self.model.periods.r * self.n - 2 * self.label) % (2 * L), L))

    def ball(self) -> acb:
        return self.logarithm().exp_pi_i() if self.value is None else self.value.ball()

    def power(self, s: acb) -> acb:
        return (self.logarithm() * s).exp_pi_i()

    def to_json(self) -> dict[str, Any]:
        return {"omega_value": str(self.value)} if self.label is None else {"omega": json_integer(self.label)}


@dataclass(frozen=True, repr=False)
class State(ABC):
    """The state (state) with φ of (phi-FV), and its dual (dual)."""

    omega: Omega

    @property
    def model(self) -> Model:
        return self.omega.model

    @property
    def n(self) -> int:
        """The number of roots, which is the number of down spins."""
        return self.omega.n

    @property
    @one_turn
    def roots(self) -> tuple[complex, ...]:
        """Rounded to doubles, as a golden case gives them. `bethe_roots` gives balls."""
        with working_precision(192):
            return tuple(
                complex(*(0 if x.contains(0) else float(x) for x in (v.real, v.imag))) for v in self.balls()
            )

    @property
    def sign(self) -> int:
        """(−1)^(rℵ)."""
        return self.model.sector_sign(self.n)

    @property
    @abstractmethod
    def is_exact(self) -> bool: ...

    @abstractmethod
    def balls(self) -> list[acb]:
        """The parameters at the working precision."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The state as a request writes it."""

    def require_cyclic(self) -> None:
        """The conditions for a sum over all heights."""
        self.model.require_regular_cycle()
        if self.omega.label is None:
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
        for j, v in enumerate(self.parameters, 1):
            self.model.require_regular_argument(v, f"v_{j}")

    @property
    def is_exact(self) -> bool:
        return all_exact((self.model, self.omega.value, *self.parameters))

    def balls(self) -> list[acb]:
        return [v.ball() for v in self.parameters]

    def to_json(self) -> dict[str, Any]:
        return {"parameters": list(map(str, self.parameters)), **self.omega.to_json()}
