"""Spin chains that only diagonalisation solves: whole spectra, temperatures, open ends and oblique fields."""

from collections.abc import Iterator

from ...model.ensemble import OBSERVABLES
from ..record import Case
from .spin_setups import LOWEST, UNIQUE, Setup

_XXX = Setup.of("xxx", "1", "1", "1")
_CRITICAL = Setup.of("xxz-0.5", "1", "1", "0.5")
_TILTED_ISING = Setup.of("ising-tilted", "0", "0", "-1").in_field("x", "1").in_field("z", "0.5").pauli
_XYZ_IN_A_FIELD = (
    Setup.of("xyz", "1", "0.75", "0.25").in_field("y", "0.25").in_field("x", "0.5").in_field("z", "0.75")
)
_METHODS = ("lattice", "kronecker")


def cases() -> Iterator[Case]:
    yield from _spectra()
    yield from _temperatures()
    for setup in (_TILTED_ISING, _TILTED_ISING.open, _XYZ_IN_A_FIELD.open):
        mistake = "one component of the field lost"
        yield setup.finite("spin_energy", 5, "ground0", mistake, level=UNIQUE, methods=_METHODS, state=LOWEST)
        yield setup.finite(
            "spin_magnetisation",
            4,
            "z2",
            mistake,
            level=UNIQUE,
            methods=_METHODS,
            state=LOWEST,
            axis="z",
            site=2,
        )
    for setup, component in ((_XXX.open, "zz"), (_CRITICAL.open, "xx"), (_CRITICAL.open, "zz")):
        for site, distance in ((1, 1), (2, 1), (1, 5)):
            yield setup.finite(
                "spin_correlation",
                6,
                f"{component}{distance}-site{site}",
                "sites counted from 0",
                level=UNIQUE,
                methods=_METHODS,
                state=LOWEST,
                component=component,
                distance=distance,
                **({} if site == 1 else {"site": site}),
            )


def _spectra() -> Iterator[Case]:
    mistake = "a degenerate level counted once"
    for setup in (_XXX, _XXX.open, _CRITICAL, _CRITICAL.open):
        yield setup.finite("spin_levels", 4, "all", mistake, methods=_METHODS)
        yield setup.finite("spin_levels", 6, "lowest8", mistake, methods=_METHODS, count=8)
        yield setup.finite(
            "spin_levels", 6, "sz1-lowest4", "the sector ignored", methods=_METHODS, count=4, sz="1"
        )
    for setup in (_TILTED_ISING.open, _XYZ_IN_A_FIELD):
        yield setup.finite("spin_levels", 4, "all", "one component of the field lost", methods=_METHODS)


def _temperatures() -> Iterator[Case]:
    in_a_field = _XXX.in_field("z", "0.5").open
    for setup, sites, beta in ((_XXX, 8, "3"), (_XXX.open, 6, "1"), (in_a_field, 6, "2")):
        for observable in OBSERVABLES:
            if observable != "magnetisation" or setup is in_a_field:
                yield setup.finite(
                    "spin_thermal",
                    sites,
                    f"beta{beta}-{observable.replace('_', '-')}",
                    "a sum over one sector of S^z",
                    methods=_METHODS,
                    beta=beta,
                    observable=observable,
                )
