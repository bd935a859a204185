"""Spin rings at the sizes that users ask for, on one core."""

import sys
from fractions import Fraction
from functools import partial

from timing import cold, missed, report

from refimpl import SpinChain, spin_correlation, spin_energy

E, HALF = Fraction(1, 10**30), Fraction(1, 2)
REGIMES = {
    "XYZ": (1, 0.75, 0.25), "XY": (1, 0.5, 0), "XXX": (1, 1, 1), "critical": (1, 1, 0.5), "gapped": (1, 1, 2),
    "attractive": (1, 1, -0.9), "near critical": (1, 1 - E, HALF), "near gapped": (1, HALF, HALF - E),
    "near XXX": (1, 1 - E, 1 - 2 * E), "near Ising": (1, E, E / 2), "near ferromagnet": (1, HALF, E - HALF),
    "near isotropic ferromagnet": (1, 1, E - 1), "XYZ near that": (1, 1 - E, 2 * E - 1),
}  # fmt: skip


def seconds(function, *arguments, **options):
    return cold(partial(function, *arguments, **options))[0]


if __name__ == "__main__":
    for name, couplings in REGIMES.items():
        levels = range(1 + (len(set(map(abs, couplings))) == 3))
        slowest = max(
            seconds(spin_energy, SpinChain(*couplings, 1024), {"ground": i}, digits=50) for i in levels
        )
        report(f"spin_energy, N = 1,024, 50 digits: {name}", slowest, "s", at_most=30)
    for name in ("XYZ", "XXX", "critical"):
        chain = SpinChain(*REGIMES[name], 1024)
        report(f"nearest neighbours, N = 1,024: {name}", seconds(spin_correlation, chain, None, "zz"), "s")
    for distance, sites in ((2, 64), (3, 32)):
        taken = seconds(spin_correlation, SpinChain(1, 1, 0.5, sites), None, "zz", distance, digits=20)
        report(f"zz at distance {distance}, N = {sites}, 20 digits", taken, "s", at_most=120)
    report(
        "the method lattice, XYZ, N = 12",
        seconds(spin_energy, SpinChain(1, 0.75, 0.25, 12), method="lattice"),
        "s",
    )
    sys.exit(bool(missed))
