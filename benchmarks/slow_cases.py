"""Requests that cost much more than their regular neighbours, at 30 digits."""

from functools import partial

from timing import cold, report

import refimpl


def chain(sites):
    return refimpl.Model("1/5", "0.5j", "0.37+0.21j", sites=sites)


def form_factor(ket):
    return cold(partial(refimpl.form_factor, chain(128), {"ground": 0}, {"ground": ket}, "E--", 1))[0]


def partition_function(xi, u):
    return cold(
        partial(refimpl.partition_function, refimpl.Model("1/5", "0.5j", xi=xi), u, "0.3j", method="cyclic")
    )[0]


if __name__ == "__main__":
    regular = form_factor(1)
    report("a form factor at N = 128", regular, "s")
    report("  on the diagonal", form_factor(0) / regular, "times")
    report("  one that is zero", form_factor(3) / regular, "times")
    for sites in (12, 20):
        spread = [j / sites for j in range(sites)]
        regular = partition_function(spread, [x + 0.3j for x in spread])
        report(f"a partition function at N = {sites}", regular, "s")
        report(
            "  with all ξ equal and all u equal",
            partition_function([0] * sites, [-0.5] * sites) / regular,
            "times",
        )
    for sites in (12, 16):
        seconds, _ = cold(partial(refimpl.norm, chain(sites), {"ground": 0}, method="lattice"))
        report(f"a norm by the lattice at N = {sites}", seconds, "s")
