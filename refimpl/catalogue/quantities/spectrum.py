"""The whole spectrum of a sector."""

from dataclasses import dataclass
from typing import Any

from ..balls.result import Ball
from ..bethe.eigenstate import Eigenstate, read_twist
from ..bethe.spectrum import Sector, find_states, search_seconds
from ..formulas.eigenvalue import eigenvalue
from ..lattice import observables
from ..model.model import Model
from . import costs
from . import field_kinds as fields
from .declaration import Field, Inputs, Method, Quantity
from .operators import SMALL_CHAIN, Contraction


@dataclass(frozen=True)
class Spectrum:
    """`value[i]` is the eigenvalue of `states[i]`. The states are proved to be distinct."""

    value: tuple[Ball, ...]
    states: tuple[Eigenstate, ...]
    missing: int
    """How many of the L·C(N, n) states were not certified."""

    @property
    def complete(self) -> bool:
        return not self.missing


def dimension(model: Model, n: int) -> float:
    return model.cycle() * costs.binomial(model.sites, n)


def _sector(a: Inputs) -> Sector:
    return find_states(a.model, a.kappa, a.n)


def _lattice_operations(a: Inputs) -> float:
    a.model.require_regular_cycle()
    return 4 * dimension(a.model, a.n) * costs.vector(a.model, a.n)


def _check(a: Inputs) -> None:
    a.model.cycle()
    a.model.sector_sign(a.n)
    a.model.require_regular_argument(a.u, "u")


def _extras(a: Inputs) -> dict[str, Any]:
    sector = _sector(a)
    states = [state.to_json(a.digits) for state in sector.states]
    return {"states": states, "complete": not sector.missing, "missing": sector.missing}


SPECTRUM = Quantity(
    "spectrum",
    "the eigenvalues at u of all Bethe states of a sector, with `states`, `complete` and `missing`",
    (
        fields.CHAIN,
        fields.SPECTRAL,
        Field("kappa", "number", lambda value, _: read_twist(value), "the twist κ, not zero", 1),
        fields.SECTOR,
    ),
    {
        "formula": Method(
            lambda a: [eigenvalue(state, a.u) for state in _sector(a).states],
            "continuation from (sol-0), then (tau-kappa)",
            lambda a: dimension(a.model, a.n) * costs.roots(a.model, a.n),
            fixed_seconds=lambda a: search_seconds(a.model, a.n),
        ),
        "lattice": Contraction(
            lambda a: [observables.eigenvalue(state, a.kappa, a.u) for state in _sector(a).states],
            "the transfer matrix applied to each of those states",
            _lattice_operations,
            for_checking=True,
            fixed_seconds=lambda a: search_seconds(a.model, a.n),
        ),
    },
    routes=(("formula", "lattice"),),
    example={"model": SMALL_CHAIN | {"sites": 2}, "u": "0.25", "kappa": "0.5"},
    check=_check,
    entries=lambda a: dimension(a.model, a.n) * (1 + a.n),
    extras=_extras,
    result=lambda a, value: Spectrum(value, _sector(a).states, _sector(a).missing),
)

QUANTITIES = (SPECTRUM,)
