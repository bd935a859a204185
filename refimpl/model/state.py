"""States of Bethe type, described by their parameters."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

from flint import acb, arb, fmpq

from ..balls.exact import Number, all_exact, json_integer
from ..errors import InvalidInput
from ..runtime.precision import one_turn, working_precision
from .chain import Chain
from .model import Model


def _as_double(part: arb) -> float:
    return 0.0 if part.contains(0) else float(part)


@dataclass(frozen=True, repr=False)
class Omega:
    """The ω of a state with n roots: by its label k, ω = exp(iπ(rn + 2k)/L), or by its value."""

    chain: Chain
    n: int
    label: int | None
    value: Number | None = None

    @staticmethod
    def labelled(model: Model, n: int, label: int) -> Omega:
        if model.periods.L:
            label %= model.periods.L
        return Omega(model, n, label)

    def __setstate__(self, fields: dict[str, Any]) -> None:
        """A pickle may hold the chain under the name `model`."""
        vars(self).update(("chain" if name == "model" else name, value) for name, value in fields.items())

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
        L = self.model.periods.L
        if not L or self.label is None:
            raise InvalidInput("eta is not r/L, so no integer names ω: give the state `omega_value` instead")
        # The m ≡ rn + 2k mod 2L with −L < m ≤ L.
        m = L - (L - self.model.periods.r * self.n - 2 * self.label) % (2 * L)
        return acb(fmpq(m, L))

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
    def chain(self) -> Chain:
        return self.omega.chain

    @property
    def model(self) -> Model:
        """The chain, for a formula that needs its heights."""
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
            return tuple(complex(_as_double(v.real), _as_double(v.imag)) for v in self.balls())

    @property
    def sign(self) -> int:
        """ε = (−1)^(rℵ)."""
        return self.chain.sector_sign(self.n)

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
