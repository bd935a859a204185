"""XXZ chains with open ends, a field along z or Pauli units, and their infinite limit."""

from collections.abc import Iterator

from ..record import Case
from .chains import fraction_name
from .spin_setups import EXCITED, GROUND, LATTICE_UP_TO, LOWEST, UNIQUE, Setup

_XXX = Setup.of("xxx", "1", "1", "1")
_CRITICAL = Setup.of("xxz-0.5", "1", "1", "0.5")
_ATTRACTIVE = Setup.of("xxz-minus0.5", "1", "1", "-0.5")
_WEAKLY_GAPPED = Setup.of("xxz-1.5", "1", "1", "1.5")
_GAPPED = Setup.of("xxz-2", "1", "1", "2")
_STRONGLY_GAPPED = Setup.of("xxz-4", "1", "1", "4")
_FERRO_XY = Setup.of("xxz-0.5-ferro-xy", "-1", "-1", "0.5")
_XYZ = Setup.of("xyz", "1", "0.75", "0.25")

_WRAP_BOND = "the bond from site N to site 1 kept on an open chain"
_UNITS = "S = σ/2 in place of Pauli matrices"


def _methods(sites: int) -> tuple[str, str]:
    return ("bethe", "lattice" if sites <= LATTICE_UP_TO else "dense")


def cases() -> Iterator[Case]:
    yield from _lowest(_XXX.open, (2, 3, 4, 5, 6, 8, 9, 10, 12, 16, 20, 32, 33, 50, 64, 100, 128), _WRAP_BOND)
    yield from _lowest(_CRITICAL.open, (3, 4, 8, 9, 10, 16, 20, 32, 64, 100), _WRAP_BOND)
    yield from _lowest(_ATTRACTIVE.open, (8, 9, 20, 32), _WRAP_BOND)
    yield from _lowest(_FERRO_XY.open, (8, 9, 20), _WRAP_BOND)
    bound_root = "a real root in place of the one that is bound to the ends"
    yield from _lowest(_WEAKLY_GAPPED.open, (8, 10, 20, 32), bound_root)
    yield from _lowest(_GAPPED.open, (4, 8, 10, 16, 20, 32, 64, 100), bound_root)
    yield from _lowest(_STRONGLY_GAPPED.open, (8, 20), bound_root)
    yield from _lowest(_GAPPED.open, (9, 21), _WRAP_BOND)
    yield from _lowest(_XXX.pauli.open, (4, 8, 10, 16, 20, 32), _UNITS)
    yield from _lowest(_XXX.pauli, (4, 8, 10, 16, 20), _UNITS)
    yield from _lowest(_CRITICAL.pauli.open, (8, 20), _UNITS)
    yield from _lowest(_XYZ.pauli, (8,), _UNITS)
    yield _XXX.pauli.finite(
        "spin_correlation",
        8,
        "zz1",
        _UNITS,
        level=UNIQUE,
        methods=("derivative", "lattice"),
        state=LOWEST,
        component="zz",
        distance=1,
    )
    yield from _excited_levels()
    yield from _fields_along_z()
    yield from _infinite_chains()


def _lowest(setup: Setup, lengths: tuple[int, ...], catches: str) -> Iterator[Case]:
    """With no field. On an odd chain the level is a doublet."""
    for sites in lengths:
        level = GROUND if sites % 2 else UNIQUE
        yield setup.finite(
            "spin_energy", sites, "ground0", catches, level=level, methods=_methods(sites), state=LOWEST
        )


def _excited_levels() -> Iterator[Case]:
    for setup in (_XXX.open, _CRITICAL.open, _GAPPED.open):
        for sites, sz in ((4, "1"), (9, "3/2"), (10, "1"), (20, "1"), (32, "8")):
            yield setup.finite(
                "spin_energy",
                sites,
                f"sz{fraction_name(sz)}",
                "the sector ignored",
                level=EXCITED,
                methods=_methods(sites),
                state={"sz": sz},
            )
    for setup in (_XXX, _XXX.open):
        yield setup.finite(
            "spin_levels",
            8,
            "sz1-lowest1",
            "the sector ignored",
            methods=_methods(8),
            count=1,
            sz="1",
        )


def _fields_along_z() -> Iterator[Case]:
    """No field here is one at which two sectors cross, so each lowest level is unique."""
    setups = [_XXX.in_field("z", strength) for strength in ("0.5", "1", "1.5")]
    setups += [_CRITICAL.in_field("z", "1"), _GAPPED.in_field("z", "1.5")]
    for ring in setups:
        for setup, sites in ((ring, 8), (ring, 20), (ring.open, 10), (ring.open, 20)):
            yield setup.finite(
                "spin_energy",
                sites,
                "ground0",
                "a field lost, or a search that stays at S^z = 0",
                level=UNIQUE,
                methods=_methods(sites),
                state=LOWEST,
            )
        yield ring.finite(
            "spin_magnetisation",
            10,
            "z",
            "the sign of the field",
            level=UNIQUE,
            methods=_methods(10),
            state=LOWEST,
            axis="z",
        )
    for sz in ("2", "-2"):
        yield _XXX.in_field("z", "0.5").open.finite(
            "spin_energy",
            8,
            f"sz{sz.replace('-', 'minus')}",
            "the sign of the field",
            level=EXCITED,
            methods=_methods(8),
            state={"sz": sz},
        )


def _infinite_chains() -> Iterator[Case]:
    yield _XXX.pauli.energy_density(_UNITS, ("rapidities", "modes"))
    for setup, components in (
        (_XXX, ["zz"]),
        (_XXX.pauli, ["zz"]),
        (_CRITICAL, ["xx", "zz"]),
        (_GAPPED, ["xx", "zz"]),
        (_XYZ, ["xx"]),
    ):
        for component in components:
            yield setup.infinite(
                "spin_correlation",
                component,
                "two axes swapped",
                level=GROUND,
                methods=("derivative", "modes"),
                state=LOWEST,
                component=component,
                distance=1,
            )
