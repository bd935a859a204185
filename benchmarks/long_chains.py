"""Ground states at a cost nearly linear in N: η = 1/5, τ = i/2, 50 digits, one core and one thread."""

import json
import sys
from math import log

import plain_scripts
from research_sizes import GROUND, chain, workload
from timing import alone, cold, missed, peak_megabytes, report

import refimpl


def longest(sites):
    refimpl.bethe_roots(chain(sites), GROUND, digits=50)
    refimpl.eigenvalue(chain(sites), GROUND, "-1/4", digits=50)
    return refimpl.spin_energy(refimpl.SpinChain(*XYZ, sites), digits=50)


XYZ = "1.4771", "0.7929", "0.7626"  # the couplings of this η and τ, to four decimals
WORK = {
    "norm": workload,
    "longest": longest,
    "XXZ": lambda sites: refimpl.spin_energy(refimpl.SpinChain(1, 1, "1/2", sites), digits=50),
    "XXX": lambda sites: refimpl.spin_energy(refimpl.SpinChain(1, 1, 1, sites), digits=50),
}


def against_doubles():
    rounds = [(cold(lambda: workload(4096)), cold(lambda: plain_scripts.numpy_norm(4096))) for _ in range(3)]
    (_, value), (_, plain) = rounds[0]
    assert abs(float(abs(value.acb()).log()) / plain - 1) < 1e-9
    return [min(run[0] for run in side) for side in zip(*rounds)]


def main():
    ours, theirs = alone(__file__, "doubles")
    report(
        f"roots and norm, N = 4,096 ({ours:.2f} s), over NumPy's ({theirs:.2f} s)",
        ours / theirs,
        "times",
        at_most=1,
    )
    (short, _), (long, peak) = alone(__file__, "norm", 1600), alone(__file__, "norm", 16384)
    report("N = 16,384", long, "s", at_most=60)
    report("  peak memory", peak, "MB", at_most=2000)
    report(
        f"  exponent of time, from N = 1,600 ({short:.2f} s)", log(long / short, 16384 / 1600), at_most=1.4
    )
    for label, name, sites, limit in (
        ("roots, eigenvalue and XYZ energy", "longest", 100_000, 180),
        ("the XXZ energy at Δ = 1/2", "XXZ", 4096, 120),
        ("the XXX energy", "XXX", 4096, 120),
    ):
        seconds, peak = alone(__file__, name, sites)
        report(f"{label}, N = {sites:,}", seconds, "s", at_most=limit)
        report("  peak memory", peak, "MB", at_most=2000)
    sys.exit(bool(missed))


if __name__ == "__main__":
    if not sys.argv[1:]:
        main()
    workload(8)
    if sys.argv[1] == "doubles":
        print(json.dumps(against_doubles()))
    else:
        print(json.dumps([cold(lambda: WORK[sys.argv[1]](int(sys.argv[2])))[0], peak_megabytes()]))
