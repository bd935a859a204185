"""Spin chains with ends, fields or Pauli units, and how their cases are named, tagged and confirmed."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from ...model.spin_chain import read_spin_chain
from ..kinds import INFINITE, chain_tags
from ..record import Case
from ..tags import UNIQUE_GROUND
from .chains import LARGE_FROM, Json, case

LATTICE_UP_TO = 10
"""Longer chains are confirmed by a second formula, which is quicker."""

UNIQUE = ("ground", UNIQUE_GROUND)
"""The tags of a lowest level that is not degenerate."""
GROUND = ("ground",)
EXCITED = ("excited",)
LOWEST = {"ground": 0}


@dataclass(frozen=True)
class Setup:
    """A Hamiltonian of any length."""

    name: str
    fields: Json
    """Those of a request's `spin_chain`, but for `sites`."""

    @staticmethod
    def of(name: str, jx: str, jy: str, jz: str) -> Setup:
        return Setup(name, {"jx": jx, "jy": jy, "jz": jz})

    def _with(self, suffix: str, **fields: object) -> Setup:
        return replace(self, name=f"{self.name}-{suffix}", fields=self.fields | fields)

    def in_field(self, axis: str, strength: str) -> Setup:
        """With the term −strength·Σ S^axis."""
        return self._with(f"h{strength}", **{f"h{axis}": f"-{strength}"})

    @property
    def pauli(self) -> Setup:
        return self._with("pauli", pauli=True)

    @property
    def open(self) -> Setup:
        return self._with("open", boundary="open")

    @property
    def is_open(self) -> bool:
        return "boundary" in self.fields

    @property
    def _tags(self) -> tuple[str, ...]:
        return tuple(chain_tags(read_spin_chain(self.fields)))

    def finite(
        self,
        quantity: str,
        sites: int,
        label: str,
        catches: str,
        *,
        level: tuple[str, ...] = (),
        methods: tuple[str, str],
        **fields: Any,
    ) -> Case:
        """A case on so many sites. `level` holds the tags that say where its level lies."""
        tags = [*level, *self._tags]
        if sites >= LARGE_FROM:
            tags.append("large")
        return case(
            quantity,
            f"{self.name}/N{sites}/{label}",
            catches,
            tags=tuple(tags),
            methods=methods,
            spin_chain=self.fields | {"sites": sites},
            **fields,
        )

    def infinite(
        self,
        quantity: str,
        label: str,
        catches: str,
        *,
        level: tuple[str, ...] = (),
        methods: tuple[str, str],
        **fields: Any,
    ) -> Case:
        """A case on the infinite chain, of a quantity that also takes finite ones."""
        return case(
            quantity,
            f"{self.name}/infinite/{label}",
            catches,
            tags=(*level, *self._tags, INFINITE),
            methods=methods,
            spin_chain=self.fields,
            **fields,
        )

    def energy_density(self, catches: str, methods: tuple[str, str]) -> Case:
        return case(
            "spin_energy_density",
            self.name,
            catches,
            tags=self._tags,
            methods=methods,
            spin_chain=self.fields,
        )
