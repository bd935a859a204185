"""The method of residues on homogeneous chains at η = 1/5, τ = i/2, to 20 digits, from nothing."""

import sys
from functools import partial

from timing import cold, missed, report

import refimpl


def chain(sites):
    return refimpl.Model("1/5", "0.5j", "0.37+0.21j", sites=sites)


def probabilities(sites, m, method="residues"):
    return cold(
        partial(refimpl.height_probabilities, chain(sites), {"ground": 0}, m, digits=20, method=method)
    )


if __name__ == "__main__":
    (seconds, value), (lattice_seconds, expected) = probabilities(14, 2), probabilities(14, 2, "lattice")
    assert all(map(refimpl.Ball.overlaps, value, expected))
    report("m = 2, N = 14: faster than the lattice by", lattice_seconds / seconds, "times")
    for m, sites in ((2, 128), (3, 32), (4, 16)):
        report(f"height probabilities, m = {m}, N = {sites}", probabilities(sites, m)[0], "s", at_most=300)
    seconds, _ = cold(partial(refimpl.local_height_probabilities, chain(128), {"ground": 0}, digits=20))
    report("local height probabilities, N = 128", seconds, "s")
    sys.exit(bool(missed))
