"""The chains, states and numbers that cases share, and `case`, which defines one.

The shared numbers are exact in binary32, so that a client reads them without rounding.
"""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ..record import DIGITS, Case

Json = dict[str, Any]

S0 = "0.375+0.21875j"
S = "0.40625-0.046875j"
"""A generic height."""
KAPPA = "0.625+0.25j"
U = "0.3125+0.125j"
"""A generic spectral parameter."""
PARAMETERS = [
    "0.265625+0.375j", "0.328125-0.21875j", "-0.171875-0.453125j", "0.15625+0.046875j", "-0.59375+0.421875j",
    "0.734375+0.265625j", "-0.3125+0.140625j", "0.546875-0.390625j", "0.0625+0.578125j",
]  # fmt: skip
"""Generic points, for a case that needs several."""
COMPLEX_ETA = "0.3125+0.125j"

OPERATOR_NAMES = {"sigma_z": "sigma-z", "E++": "up", "E--": "down"}
"""As they are written in ids."""
LARGE_FROM = 16
"""Chains of so many sites are tagged `large`, and are checked by a second formula in place of the lattice."""


def case(
    quantity: str,
    name: str,
    catches: str,
    *,
    tags: tuple[str, ...] = (),
    methods: tuple[str, ...] = (),
    **fields: Any,
) -> Case:
    """The case "quantity/name". Its request is stored with the fields in the order in which they come."""
    request = {"quantity": quantity, "digits": DIGITS, **fields}
    return Case(f"{quantity}/{name}", request, catches, tags, methods)


def twist_tags(state: Json) -> tuple[str, ...]:
    """The tag `twisted` if the state has a twist, and else none."""
    return ("twisted",) if "kappa" in state else ()


@dataclass(frozen=True)
class Chain:
    """A small chain of chains.json, with guesses for some of its eigenstates."""

    name: str
    model: Json
    states: dict[str, Json]
    """Eigenstates at κ = 1, where it has them: a has ω label 0, b and c share the label 1."""
    twisted: dict[str, Json]
    """Eigenstates p and q at κ = KAPPA."""
    free: list[str]
    """Generic parameters, as many as its states have roots."""

    @property
    def sites(self) -> int:
        return int(self.model.get("sites") or len(self.model["xi"]))

    @property
    def n(self) -> int:
        """The number of roots of its states."""
        return len(self.free)

    @property
    def L(self) -> int:
        eta = self.model["eta"]
        if isinstance(eta, dict):
            return int(eta["L"])
        return read_eta(eta).L

    @property
    def all_states(self) -> dict[str, Json]:
        return self.states | self.twisted

    @property
    def first(self) -> Json:
        """The state that cases use when they need just one."""
        return self.states.get("a") or self.twisted["p"]

    @property
    def free_state(self) -> Json:
        """A Bethe vector that is no eigenstate."""
        return {"parameters": self.free, "omega": 2}

    def catches(self, mistake: str) -> str:
        """The mistake, followed by any other that this chain's parameters expose."""
        if "aleph" in self.name:
            return f"{mistake}; a dropped or misplaced sign (-1)^(r*aleph)"
        if isinstance(self.model["eta"], dict):
            return f"{mistake}; a bracket without its Gaussian factor"
        if "-r" in self.name:
            return f"{mistake}; code that assumes r = 1"
        return mistake


@cache
def chains() -> dict[str, Chain]:
    """The small chains by name."""
    return {name: Chain(name, **entry) for name, entry in read_data("chains.json").items()}


def read_data(file_name: str) -> Json:
    """A JSON file of this folder."""
    data: Json = json.loads(Path(__file__).with_name(file_name).read_text(encoding="utf-8"))
    return data


class Homogeneous(NamedTuple):
    """A homogeneous chain with a rational η and an imaginary τ."""

    eta: str
    imaginary_tau: str
    sites: int
    s0: str = S0

    @property
    def name(self) -> str:
        return f"{periods_name(self.eta, self.imaginary_tau)}-N{self.sites}"

    @property
    def model(self) -> Json:
        return {"eta": self.eta, "tau": f"{self.imaginary_tau}j", "s0": self.s0, "sites": self.sites}

    def model_with(self, xi: list[str]) -> Json:
        """The model with these inhomogeneities, one for each site."""
        return {"eta": self.eta, "tau": f"{self.imaginary_tau}j", "s0": self.s0, "xi": xi}


def periods_name(eta: str, imaginary_tau: str) -> str:
    return f"eta{fraction_name(eta)}-tau{imaginary_tau}i"


def fraction_name(fraction: str) -> str:
    """The fraction without its slash, which separates the parts of an id."""
    return fraction.replace("/", "over")


class RationalEta(NamedTuple):
    r: int
    L: int


def read_eta(eta: str) -> RationalEta:
    r, L = eta.split("/")
    return RationalEta(int(r), int(L))
