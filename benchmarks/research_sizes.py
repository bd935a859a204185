"""From nothing to certified roots and norm: η = 1/5, τ = i/2, ground state 0, 50 digits."""

import json
import re
import subprocess
import sys
from math import log
from pathlib import Path

import plain_scripts
from flint import acb_mat
from timing import cold, missed, report

import refimpl
from refimpl.bethe.equations import gaudin_matrix
from refimpl.elliptic.bracket import bracket_for
from refimpl.formulas import norm
from refimpl.runtime.precision import precision, working_precision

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


def against_one_determinant():
    seconds, _ = cold(lambda: workload(512), 3)
    state = refimpl.ground_state(chain(512))
    with working_precision(256):
        roots = state.balls()
        matrix = acb_mat(
            gaudin_matrix(state.omega, roots, bracket_for(state.model.periods).table(roots, roots, 1))
        )
        matrix = acb_mat(matrix.real)  # it is real, and FLINT is three times quicker when it knows
        floor, _ = cold(matrix.det, 3)
    report("N = 512", seconds, "s")
    report(f"  over one acb_mat.det at 256 bits ({floor:.2f} s)", seconds / floor, "times", at_most=6)


def peak_megabytes():
    """Linux only. getrusage would report the parent's peak."""
    return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def measure_alone(sites):
    """Run in a process of its own, so that the peak memory is this size's."""
    workload(8)
    gaudin, precisions, before = norm.gaudin, [], peak_megabytes()
    norm.gaudin = lambda state: precisions.append(precision()) or gaudin(state)
    seconds, _ = cold(lambda: workload(sites), 5 if sites < 200 else 1)
    print(json.dumps([seconds, peak_megabytes(), peak_megabytes() - before, max(precisions)]))


def scaling():
    sizes = 100, 500, 1000, 1024
    runs = {n: json.loads(subprocess.check_output([sys.executable, __file__, str(n)])) for n in sizes}
    for sites, (seconds, peak, added, bits) in runs.items():
        report(
            f"N = {sites}: {bits} bits, peak {peak:.0f} MB, {4096 * added / sites**2:.1f} kB a matrix entry",
            seconds,
            "s",
        )
    report("  peak memory at N = 1024", runs[1024][1], "MB", at_most=2000)
    report("  exponent of time, N = 100 to 1000", log(runs[1000][0] / runs[100][0], 10), at_most=3)
    report("  exponent of peak memory", log(runs[1000][1] / runs[100][1], 10), at_most=2)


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
    if sys.argv[1:]:
        measure_alone(int(sys.argv[1]))
    else:
        against_plain_scripts()
        against_one_determinant()
        scaling()
        all_sites()
    sys.exit(bool(missed))
