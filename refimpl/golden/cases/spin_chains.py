"""Spin rings at the couplings that people use."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..record import Case
from ..tags import UNIQUE_GROUND
from .chains import LARGE_FROM, Json, case, fraction_name

# The couplings jx, jy and jz, by name.
_USUAL = {
    "xxx": ("1", "1", "1"),
    "xx": ("1", "1", "0"),
    "xxz-0.5": ("1", "1", "0.5"),
    "xxz-minus0.5": ("1", "1", "-0.5"),
    "xxz-1.5": ("1", "1", "1.5"),
    "xxz-2": ("1", "1", "2"),
    "xxz-4": ("1", "1", "4"),
    "xxz-0.5-ferro-xy": ("-1", "-1", "0.5"),
    "xy": ("1", "0.5", "0"),
    "xyz": ("1", "0.75", "0.25"),
    "xyz-mixed-signs": ("-0.5", "1.5", "1"),
    "xyz-ferro": ("-1", "-0.875", "-0.75"),
}
_EDGES = {
    "ising": ("0", "0", "1"),
    "ising-along-x": ("-1", "0", "0"),
    "xxx-ferro": ("-1", "-1", "-1"),
    "xxz-minus2": ("1", "1", "-2"),
    "xxz-along-x": ("2", "1", "1"),
}
_COUPLINGS = _USUAL | _EDGES

_DEGENERATE = ("ising", "ising-along-x", "xxx-ferro", "xxz-minus2")
"""The couplings whose lowest level is degenerate on an even ring too."""
_FURTHER_LENGTHS = {
    "xxx": [12, 256, 1024],
    "xyz": [12, 256, 1024],
    "xxz-0.5": [12, 256],
    "xxz-2": [12, 256],
}
_ANOTHER_HAMILTONIAN = "Pauli matrices in place of S = σ/2, or an open chain"


class _Ring(NamedTuple):
    name: str
    """That of its couplings."""
    sites: int

    def checked_by(self, large_ring_method: str) -> str:
        """The second method: the lattice, unless the ring is too large for that."""
        return large_ring_method if self.sites >= LARGE_FROM else "lattice"

    def case(
        self, quantity: str, label: str, catches: str, *, level: str, methods: tuple[str, str], **fields: Any
    ) -> Case:
        """A case on this ring. `level` is the tag "ground" or "excited", and the other tags follow."""
        tags = [level]
        if self.sites >= LARGE_FROM:
            tags.append("large")
        if self.name in _EDGES:
            tags.append("edge")
        if level == "ground" and self.sites % 2 == 0 and self.name not in _DEGENERATE:
            tags.append(UNIQUE_GROUND)
        return case(
            quantity,
            f"{self.name}/N{self.sites}/{label}",
            catches,
            tags=tuple(tags),
            methods=methods,
            spin_chain=_couplings(self.name) | {"sites": self.sites},
            **fields,
        )


def _couplings(name: str) -> Json:
    jx, jy, jz = _COUPLINGS[name]
    return {"jx": jx, "jy": jy, "jz": jz}


def _is_xy_or_xyz(name: str) -> bool:
    return name.startswith("xy")


def cases() -> Iterator[Case]:
    for name in _COUPLINGS:
        yield case(
            "spin_energy_density",
            name,
            _ANOTHER_HAMILTONIAN,
            methods=("rapidities", "modes"),
            spin_chain=_couplings(name),
        )
        yield from _lowest_levels(name)
        yield from _nearest_neighbours(name)
    for name in ("xxx", "xxz-0.5", "xxz-2", "xxz-0.5-ferro-xy"):  # these conserve S^z
        yield from _sectors(name)
        yield from _one_hole(_Ring(name, 10))
        yield from _further_neighbours(_Ring(name, 10))
        for sites in (10, 32):
            yield _form_factor(_Ring(name, sites))
    yield from _two_string(_Ring("xxx", 6), ["0.0125+0.5546j", "-1.0125+0.5546j"])
    yield from _two_string(_Ring("xxz-2", 8), ["0.0006+0.5413j", "-1.0006+0.5413j"])


def _lowest_levels(name: str) -> Iterator[Case]:
    lengths = [4, 8] if name in _EDGES else [4, 6, 8, 10, 16, 32, 100]
    for sites in lengths + _FURTHER_LENGTHS.get(name, []):
        ring = _Ring(name, sites)
        methods = ("bethe", ring.checked_by("dense"))
        yield ring.case(
            "spin_energy",
            "ground0",
            _ANOTHER_HAMILTONIAN,
            level="ground",
            methods=methods,
            state={"ground": 0},
        )
        if _is_xy_or_xyz(name) and sites in (8, 10, 16, 32):
            mistake = "a solver that misses the second of two close levels"
            yield ring.case(
                "spin_energy", "ground1", mistake, level="excited", methods=methods, state={"ground": 1}
            )


def _nearest_neighbours(name: str) -> Iterator[Case]:
    lengths = [8] if name in _EDGES else [8, 32]
    components = ["xx", "yy", "zz"] if _is_xy_or_xyz(name) else ["xx", "zz"]
    for sites in lengths:
        ring = _Ring(name, sites)
        for component in components:
            yield ring.case(
                "spin_correlation",
                component,
                "two axes swapped",
                level="ground",
                methods=("derivative", ring.checked_by("dense")),
                state={"ground": 0},
                component=component,
                distance=1,
            )


def _sectors(name: str) -> Iterator[Case]:
    """The lowest level at a given S^z."""
    for sites, sz in ((5, "1/2"), (9, "1/2"), (10, "1"), (10, "3"), (33, "1/2"), (64, "1"), (64, "16")):
        ring = _Ring(name, sites)
        label = f"sz{fraction_name(sz)}"
        level = "ground" if sz == "1/2" else "excited"
        yield ring.case(
            "spin_energy",
            label,
            "a wrong sector, or a lost twist on an odd ring",
            level=level,
            methods=("bethe", ring.checked_by("dense")),
            state={"sz": sz},
        )
        if sz == "1":
            yield ring.case(
                "spin_roots",
                label,
                "rapidities scaled by another factor",
                level=level,
                methods=("bethe", "interval_newton"),
                state={"sz": sz},
            )


def _one_hole_state(ring: _Ring) -> Json:
    """The lowest state at S^z = 1, with its last quantum number raised by one."""
    n = ring.sites // 2 - 1
    # Before that, 2·I_j = 2j − (n − 1) for j = 0, …, n − 1.
    doubled = [2 * j - (n - 1) for j in range(n)]
    doubled[-1] += 2
    return {"quantum_numbers": [f"{number}/2" for number in doubled]}


def _one_hole(ring: _Ring) -> Iterator[Case]:
    for quantity in ("spin_energy", "spin_momentum"):
        yield ring.case(
            quantity,
            "one-hole",
            "quantum numbers shifted by a half",
            level="excited",
            methods=("bethe", "lattice"),
            state=_one_hole_state(ring),
        )


def _further_neighbours(ring: _Ring) -> Iterator[Case]:
    for distance in (2, 3):
        yield ring.case(
            "spin_correlation",
            f"zz{distance}",
            "a distance off by one",
            level="ground",
            methods=("residues", "lattice"),
            state={"ground": 0},
            component="zz",
            distance=distance,
        )


def _form_factor(ring: _Ring) -> Case:
    return ring.case(
        "spin_form_factor",
        "one-hole",
        "states that are not normalised",
        level="excited",
        methods=("determinant", ring.checked_by("rank_one")),
        bra={"sz": "1"},
        ket=_one_hole_state(ring),
    )


def _two_string(ring: _Ring, roots: list[str]) -> Iterator[Case]:
    for quantity, second_method in (("spin_energy", "lattice"), ("spin_roots", "interval_newton")):
        yield ring.case(
            quantity,
            "two-string",
            "an exact string in place of the true roots",
            level="excited",
            methods=("bethe", second_method),
            state={"roots": roots},
        )
