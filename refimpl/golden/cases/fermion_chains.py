"""The Ising, XY and XX chains in a transverse field."""

from collections.abc import Iterator
from typing import Any

from ..record import Case
from .spin_setups import EXCITED, GROUND, LATTICE_UP_TO, LOWEST, UNIQUE, Setup

_ISING = Setup.of("ising", "0", "0", "-1")
_ISING_ALONG_X = Setup.of("ising-along-x", "-1", "0", "0")
_XY = Setup.of("xy", "1", "0.5", "0")
_XX = Setup.of("xx", "1", "1", "0")

_BY_LATTICE = ("fermions", "lattice")
_BY_TRAPEZOID = ("fermions", "trapezoid")

_PARITY = "fermions with the momenta of the wrong parity"
_WRAP_BOND = "the bond from site N to site 1 kept on an open chain"


def _ising(strength: str) -> Setup:
    """−Σ σ^z σ^z − strength·Σ σ^x, which is critical at 1."""
    return _ISING.in_field("x", strength).pauli


_ORDERED = _ising("0.5")
_CRITICAL = _ising("1")
_DISORDERED = _ising("1.5")
_CRITICAL_IN_SPINS = _ISING.in_field("x", "0.5")
_XY_IN_A_FIELD = _XY.in_field("z", "1")


def _methods(setup: Setup, sites: int) -> tuple[str, str]:
    """Past the lattice's reach, an open chain has a second route only for its lowest energy."""
    if sites <= LATTICE_UP_TO:
        return _BY_LATTICE
    return ("fermions", "fermion_determinant" if setup.is_open else "fermion_matrix")


def cases() -> Iterator[Case]:
    yield from _energies()
    yield from _levels()
    yield from _correlations()
    yield from _magnetisations()
    yield from _thermal_means()
    yield from _infinite_chains()


def _lowest(setup: Setup, lengths: tuple[int, ...], level: tuple[str, ...] = UNIQUE) -> Iterator[Case]:
    for sites in lengths:
        yield setup.finite(
            "spin_energy",
            sites,
            "ground0",
            _WRAP_BOND if setup.is_open else _PARITY,
            level=level,
            methods=_methods(setup, sites),
            state=LOWEST,
        )


def _energies() -> Iterator[Case]:
    yield from _lowest(_CRITICAL.open, (4, 8, 9, 10, 12, 16, 20, 32, 64, 100, 128))
    yield from _lowest(_CRITICAL, (4, 8, 9, 10, 12, 16, 20, 32, 64))
    for strength in ("0.5", "1.1", "1.5", "2"):
        yield from _lowest(_ising(strength).open, (8, 10, 16, 32, 64))
        yield from _lowest(_ising(strength), (8, 16))
    for strength in ("1", "1.5"):
        yield from _lowest(_ISING_ALONG_X.in_field("z", strength).pauli.open, (8, 16))
    for setup in (_CRITICAL_IN_SPINS, _ISING.in_field("x", "1"), _XY.in_field("z", "0.5"), _XY_IN_A_FIELD):
        yield from _lowest(setup.open, (8, 20))
        yield from _lowest(setup, (8,))
    yield from _lowest(_XY.open, (8, 20))
    yield from _lowest(_XX.open, (4, 8, 20, 100))
    yield from _lowest(_XX.open, (9,), GROUND)
    yield from _lowest(_XX.in_field("z", "0.5"), (8, 20))
    yield from _lowest(_XX.in_field("z", "0.5").open, (10, 24))
    for setup in (_ORDERED.open, _ORDERED, _CRITICAL.open):
        yield setup.finite(
            "spin_energy",
            8,
            "ground1",
            "a solver that stays in one parity",
            level=EXCITED,
            methods=_BY_LATTICE,
            state={"ground": 1},
        )


def _levels() -> Iterator[Case]:
    def lowest(setup: Setup, sites: int, count: int, **sector: Any) -> Case:
        label = "".join(f"{name}{value}-" for name, value in sector.items()) + f"lowest{count}"
        catches = "the sector ignored" if sector else "a level missed, or a degenerate one listed once"
        return setup.finite(
            "spin_levels", sites, label, catches, methods=_methods(setup, sites), count=count, **sector
        )

    yield lowest(_CRITICAL, 8, 3)
    yield lowest(_CRITICAL, 16, 6)
    for setup in (_ORDERED, _DISORDERED, _XY_IN_A_FIELD):
        yield lowest(setup, 8, 6)
        yield lowest(setup.open, 8, 6)
    yield lowest(_CRITICAL.open, 8, 6)
    yield lowest(_CRITICAL.open, 4, 16)
    yield lowest(_XX.open, 8, 6)
    yield lowest(_XX, 8, 6)
    yield lowest(_XX.open, 8, 4, sz="1")
    for momentum in (0, 1, 4):
        yield lowest(_CRITICAL, 8, 4, momentum=momentum)


def _correlation(setup: Setup, sites: int, component: str, distance: int, site: int | None = None) -> Case:
    label = f"{component}{distance}"
    place = {}
    if site is not None:
        label += f"-site{site}"
        place = {"site": site}
    return setup.finite(
        "spin_correlation",
        sites,
        label,
        "a Jordan-Wigner string lost" if site is None else "sites counted from 0, or a mean over the sites",
        level=UNIQUE,
        methods=_methods(setup, sites),
        state=LOWEST,
        component=component,
        distance=distance,
        **place,
    )


def _correlations() -> Iterator[Case]:
    for setup in (_CRITICAL, _DISORDERED, _XY_IN_A_FIELD):
        yield _correlation(setup, 8, "zz", 4)
        yield _correlation(setup.open, 8, "zz", 1, site=4)
        yield _correlation(setup.open, 8, "xx", 3, site=2)
    yield _correlation(_CRITICAL, 8, "yy", 1)
    yield _correlation(_CRITICAL, 16, "zz", 8)
    yield _correlation(_CRITICAL.open, 8, "zz", 7, site=1)
    yield _correlation(_ORDERED.open, 8, "zz", 7, site=1)
    yield _correlation(_XX.open, 8, "zz", 1, site=1)
    yield _correlation(_XX.open, 8, "xx", 3, site=3)


def _magnetisations() -> Iterator[Case]:
    """Along the field: the other components are zero."""
    for ring, axis in ((_ORDERED, "x"), (_CRITICAL, "x"), (_DISORDERED, "x"), (_XY_IN_A_FIELD, "z")):
        for setup, site in ((ring, 1), (ring.open, 1), (ring.open, 4)):
            yield setup.finite(
                "spin_magnetisation",
                8,
                f"{axis}-site{site}",
                "the sign of the field, or a mean over the sites",
                level=UNIQUE,
                methods=_BY_LATTICE,
                state=LOWEST,
                axis=axis,
                site=site,
            )


def _thermal_means() -> Iterator[Case]:
    catches = "a total in place of a value per site, or T in place of β"
    without_magnetisation = ("free_energy", "energy", "specific_heat")
    for setup, beta, observables in (
        (_CRITICAL, "1", without_magnetisation),
        (_CRITICAL.open, "2", without_magnetisation),
        (_XX, "2", without_magnetisation),
        (_XY_IN_A_FIELD.open, "0.5", ("energy", "magnetisation")),
        (_XX.in_field("z", "0.5"), "4", ("energy", "magnetisation")),
    ):
        for observable in observables:
            label = f"{observable.replace('_', '-')}-beta{beta}"
            yield setup.finite(
                "spin_thermal", 8, label, catches, methods=_BY_LATTICE, beta=beta, observable=observable
            )
    for observable in without_magnetisation:
        label = f"{observable.replace('_', '-')}-beta1"
        yield _DISORDERED.infinite(
            "spin_thermal", label, catches, methods=_BY_TRAPEZOID, beta="1", observable=observable
        )


def _infinite_chains() -> Iterator[Case]:
    """With a gap, which the trapezoid rule needs."""
    catches = "a finite chain's value"
    gapped = [_ising(strength) for strength in ("0.5", "1.1", "1.5", "2")]
    for setup in (*gapped, _ISING.in_field("x", "1"), _XY.in_field("z", "0.5"), _XY_IN_A_FIELD):
        yield setup.energy_density(catches, _BY_TRAPEZOID)
    for setup in (_ORDERED, _DISORDERED):
        yield setup.infinite(
            "spin_magnetisation", "x", catches, level=GROUND, methods=_BY_TRAPEZOID, state=LOWEST, axis="x"
        )
        for distance in (1, 4):
            yield setup.infinite(
                "spin_correlation",
                f"zz{distance}",
                catches,
                level=GROUND,
                methods=_BY_TRAPEZOID,
                state=LOWEST,
                component="zz",
                distance=distance,
            )
