"""The chains and states that cases share. Their numbers are exact in binary32."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from ..record import DIGITS, Case

Json = dict[str, Any]
S0 = "0.375+0.21875j"
KAPPA = "0.625+0.25j"


@dataclass(frozen=True)
class Chain:
    name: str
    model: Json
    states: dict[str, Json]
    """Eigenstates at κ = 1: a has ω label 0, b and c share the label 1."""
    twisted: dict[str, Json]
    """Eigenstates p and q at κ = KAPPA."""
    free: list[str]

    @property
    def sites(self) -> int:
        return int(self.model.get("sites") or len(self.model["xi"]))

    @property
    def first(self) -> Json:
        """The state that cases use when they need just one."""
        return self.states.get("a") or self.twisted["p"]

    def parameters(self, omega: int = 2) -> Json:
        return {"parameters": self.free, "omega": omega}

    def trap(self, otherwise: str) -> str:
        """The mistake that this chain's parameters expose."""
        if "aleph" in self.name:
            return f"{otherwise}; a dropped or misplaced sign (-1)^(r*aleph)"
        if isinstance(self.model["eta"], dict):
            return f"{otherwise}; a bracket without its Gaussian factor"
        if "-r" in self.name:
            return f"{otherwise}; code that assumes r = 1"
        return otherwise


@cache
def chains() -> dict[str, Chain]:
    data = json.loads(Path(__file__).with_name("chains.json").read_text(encoding="utf-8"))
    return {name: Chain(name, **entry) for name, entry in data.items()}


def homogeneous(eta: str, imaginary_tau: str, sites: int, s0: str = S0) -> tuple[str, Json]:
    """A homogeneous chain and its name."""
    name = f"eta{eta.replace('/', 'over')}-tau{imaginary_tau}i-N{sites}"
    return name, {"eta": eta, "tau": f"{imaginary_tau}j", "s0": s0, "sites": sites}


def case(
    quantity: str, name: str, catches: str, *tags: str, methods: tuple[str, ...] = (), **fields: Any
) -> Case:
    return Case(
        f"{quantity}/{name}", {"quantity": quantity, "digits": DIGITS, **fields}, catches, tags, methods
    )
