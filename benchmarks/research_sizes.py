"""From nothing to certified roots and norm: η = 1/5, τ = i/2, ground state 0, 50 digits."""

import sys

import plain_scripts
from timing import cold, missed, report

import refimpl

GROUND = {"ground": 0}


def chain(sites):
    return refimpl.Model("1/5", "0.5j", "0.37+0.21j", sites=sites)


def workload(sites):
    refimpl.bethe_roots(chain(sites), GROUND, digits=50)
    return refimpl.norm(chain(sites), GROUND, digits=50)


def against_plain_scripts():
    """The three take turns, so that a slow spell of the machine does not fall on one alone."""
    scripts = {"mpmath": plain_scripts.mpmath_norm, "python-flint": plain_scripts.flint_norm}
    ours, theirs = [], {name: [] for name in scripts}
    for _ in range(3):
        for name, script in scripts.items():
            seconds, value = cold(lambda: workload(128), 3)
            plain_seconds, plain = cold(lambda script=script: script(128))
            refimpl.assert_close(plain, value, rtol=1e-48)
            ours.append(seconds)
            theirs[name].append(plain_seconds)
    report("N = 128", min(ours), "s")
    for name, times in theirs.items():
        label, target = (
            f"  faster than plain {name} ({min(times):.2f} s) by",
            40 if name == "mpmath" else None,
        )
        report(label, min(times) / min(ours), "times", at_least=target)


def all_sites():
    def form_factors(sites):
        return [
            refimpl.form_factor(chain(256), GROUND, {"ground": 1}, "sigma_z", site, digits=50)
            for site in sites
        ]

    one, _ = cold(lambda: form_factors([1]), 2)
    report("a form factor at N = 256", one, "s")
    for label, sites in (('site="all"', ["all"]), ("256 calls", range(1, 257))):
        seconds, _ = cold(lambda sites=sites: form_factors(sites), 2)
        report(f"  all 256 sites over one, by {label}", seconds / one, "times", at_most=2)


if __name__ == "__main__":
    against_plain_scripts()
    all_sites()
    sys.exit(bool(missed))
