"""Spin rings at the couplings that people use."""

from collections.abc import Iterator

from ..record import Case
from ..tags import UNIQUE_GROUND
from .chains import Json, case

COUPLINGS = {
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
EDGES = {
    "ising": ("0", "0", "1"),
    "ising-along-x": ("-1", "0", "0"),
    "xxx-ferro": ("-1", "-1", "-1"),
    "xxz-minus2": ("1", "1", "-2"),
    "xxz-along-x": ("2", "1", "1"),
}
_DEGENERATE = ("ising", "ising-along-x", "xxx-ferro", "xxz-minus2")
"""The couplings whose lowest level is degenerate on an even ring too."""
_SCALE = "Pauli matrices in place of S = σ/2, or an open chain"


def _chain(name: str, sites: int | None = None) -> Json:
    couplings: Json = dict(zip(("jx", "jy", "jz"), (COUPLINGS | EDGES)[name]))
    return {"spin_chain": couplings | ({"sites": sites} if sites else {})}


def _ring(
    quantity: str, name: str, sites: int, label: str, trap: str, routes: str, *tags: str, **fields: object
) -> Case:
    tags = (*tags, *("large",) * (sites >= 16), *("edge",) * (name in EDGES))
    if "ground" in tags and sites % 2 == 0 and name not in _DEGENERATE:
        tags = (*tags, UNIQUE_GROUND)
    methods = tuple(routes.split())
    return case(
        quantity, f"{name}/N{sites}/{label}", trap, *tags, methods=methods, **_chain(name, sites), **fields
    )


def cases() -> Iterator[Case]:
    for name in COUPLINGS | EDGES:
        yield case("spin_energy_density", name, _SCALE, methods=("rapidities", "modes"), **_chain(name))
        yield from _lowest_levels(name)
    for name in ("xxx", "xxz-0.5", "xxz-2", "xxz-0.5-ferro-xy"):
        yield from _conserving_sz(name)
    for name, sites, pair in (
        ("xxx", 6, "0.0125+0.5546j -1.0125+0.5546j"),
        ("xxz-2", 8, "0.0006+0.5413j -1.0006+0.5413j"),
    ):
        for quantity, routes in (("spin_energy", "bethe lattice"), ("spin_roots", "bethe interval_newton")):
            trap, state = "an exact string in place of the true roots", {"roots": pair.split()}
            yield _ring(quantity, name, sites, "two-string", trap, routes, "excited", state=state)


def _lowest_levels(name: str) -> Iterator[Case]:
    lengths = [4, 8] if name in EDGES else [4, 6, 8, 10, 16, 32, 100]
    lengths += [12, 256, 1024] if name in ("xxx", "xyz") else [12, 256] * (name in ("xxz-0.5", "xxz-2"))
    for sites in lengths:
        routes = "bethe lattice" if sites < 16 else "bethe dense"
        yield _ring("spin_energy", name, sites, "ground0", _SCALE, routes, "ground", state={"ground": 0})
        if name.startswith("xy") and sites in (8, 10, 16, 32):
            trap = "a solver that misses the second of two close levels"
            yield _ring("spin_energy", name, sites, "ground1", trap, routes, "excited", state={"ground": 1})
    for sites in (8,) if name in EDGES else (8, 32):
        routes = "derivative lattice" if sites < 16 else "derivative dense"
        for component in ("xx", "yy", "zz") if name.startswith("xy") else ("xx", "zz"):
            fields: Json = {"state": {"ground": 0}, "component": component, "distance": 1}
            yield _ring(
                "spin_correlation", name, sites, component, "two axes swapped", routes, "ground", **fields
            )


def _conserving_sz(name: str) -> Iterator[Case]:
    for sites, sz in ((5, "1/2"), (9, "1/2"), (10, "1"), (10, "3"), (33, "1/2"), (64, "1"), (64, "16")):
        label, state, small = f"sz{sz.replace('/', 'over')}", {"sz": sz}, sites < 16
        trap, routes = (
            "a wrong sector, or a lost twist on an odd ring",
            "bethe lattice" if small else "bethe dense",
        )
        place = "ground" if sz == "1/2" else "excited"
        yield _ring("spin_energy", name, sites, label, trap, routes, place, state=state)
        if sz == "1":
            trap = "rapidities scaled by another factor"
            yield _ring("spin_roots", name, sites, label, trap, "bethe interval_newton", place, state=state)
    excited: Json = {"quantum_numbers": ["-3/2", "-1/2", "1/2", "5/2"]}
    for quantity in ("spin_energy", "spin_momentum"):
        trap = "quantum numbers shifted by a half"
        yield _ring(quantity, name, 10, "one-hole", trap, "bethe lattice", "excited", state=excited)
    for distance in (2, 3):
        fields: Json = {"state": {"ground": 0}, "component": "zz", "distance": distance}
        yield _ring(
            "spin_correlation",
            name,
            10,
            f"zz{distance}",
            "a distance off by one",
            "residues lattice",
            "ground",
            **fields,
        )
    for sites in (10, 32):
        numbers = [f"{2 * j + 2 - sites // 2}/2" for j in (*range(sites // 2 - 2), sites // 2 - 1)]
        routes = "determinant lattice" if sites < 16 else "determinant rank_one"
        pair: Json = {"bra": {"sz": "1"}, "ket": {"quantum_numbers": numbers}}
        yield _ring(
            "spin_form_factor",
            name,
            sites,
            "one-hole",
            "states that are not normalised",
            routes,
            "excited",
            **pair,
        )
