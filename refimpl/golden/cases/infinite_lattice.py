"""Cases for the infinite lattice."""

from collections.abc import Iterator
from typing import NamedTuple

from ..record import Case
from .chains import Json, case, periods_name, read_eta


class _Lattice(NamedTuple):
    eta: str
    imaginary_tau: str
    s0: str

    @property
    def name(self) -> str:
        return periods_name(self.eta, self.imaginary_tau)

    @property
    def periods(self) -> Json:
        return {"eta": self.eta, "tau": f"{self.imaginary_tau}j"}


_LATTICES = (
    _Lattice("1/3", "0.75", "0.25+1.125j"),
    _Lattice("2/3", "1.5", "0.25+1.125j"),
    _Lattice("2/5", "0.5", "0.375+0.21875j"),
    _Lattice("3/4", "0.375", "0.125+0.25j"),
    _Lattice("1/2", "0.25", "0.375+0.5j"),
    _Lattice("3/8", "1", "-0.625+1.25j"),
    _Lattice("1/5", "0.0625", "0.375+0.15625j"),
    _Lattice("4/7", "8", "0.25+7j"),
    _Lattice("1/3", "60", "0.25+45j"),
)


def cases() -> Iterator[Case]:
    for lattice in _LATTICES:
        yield from _first_and_last_phase(lattice)
        yield from _free_energies(lattice)


def _first_and_last_phase(lattice: _Lattice) -> Iterator[Case]:
    r, L = read_eta(lattice.eta)
    model = lattice.periods | {"s0": lattice.s0}
    for t, parity in ((0, 0), (L - r - 1, 1)):
        name = f"{lattice.name}/t{t}-parity{parity}"
        shared: Json = {"model": model, "phase": {"t": t, "parity": parity}}
        mistake = "s0 in place of s0 - tau/(2 eta), or code that assumes r = 1"
        yield case("infinite_height_probabilities", name, mistake, **shared)
        yield case("infinite_polarisation", name, "the other sublattice", **shared, site=1 + parity)


def _free_energies(lattice: _Lattice) -> Iterator[Case]:
    mistake = "a series cut short, or another normalisation of the weights"
    for u in ("-0.25", "-0.5", "-0.875"):
        yield case("free_energy", f"{lattice.name}/u{u}", mistake, model=lattice.periods, u=u)
