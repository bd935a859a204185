"""A table of brackets against modular_theta, and one θ1 against mpmath's jtheta."""

import sys
from timeit import repeat

import mpmath
from flint import acb
from timing import cold, missed, report

import refimpl
from refimpl.elliptic.bracket import bracket_for
from refimpl.runtime.precision import working_precision


def table(n):
    periods = refimpl.Model("1/5", "0.5j").periods
    with working_precision(256):
        v = [acb(-0.5, 2.4 * j / n - 1.2) + acb(1, 1) / 1021 for j in range(n)]
        eta, tau = periods.eta.ball(), periods.tau.ball()
        ours, rows = cold(lambda: bracket_for(periods).table(v, v, 1), 5)
        theirs, expected = cold(
            lambda: [[(eta * (a - b + 1)).modular_theta(tau)[0] for b in v] for a in v], 2
        )
        assert all(a.overlaps(b) and a.rel_accuracy_bits() > 220 for a, b in zip(rows[0], expected[0]))
    report(f"a {n} by {n} table is faster than modular_theta by", theirs / ours, "times", at_least=5)


def single(digits, calls):
    """From the same text in both: z and τ are parsed, and the nome is formed, inside the timing."""

    def ours():
        return refimpl.theta1("0.3+0.1j", "0.1+0.5j", digits=digits)

    def theirs():
        return mpmath.jtheta(
            1, mpmath.pi * mpmath.mpmathify("0.3+0.1j"), mpmath.expjpi(mpmath.mpmathify("0.1+0.5j"))
        )

    with mpmath.workdps(digits):
        z, nome = mpmath.pi * mpmath.mpmathify("0.3+0.1j"), mpmath.expjpi(mpmath.mpmathify("0.1+0.5j"))
        refimpl.assert_close(theirs(), ours(), rtol=f"1e-{digits - 2}")
        functions = ours, theirs, lambda: mpmath.jtheta(1, z, nome)
        own, whole, bare = (min(repeat(function, number=calls, repeat=7)) / calls for function in functions)
    report(f"theta1 at {digits} digits", own * 1e6, "µs")
    report("  over jtheta from the same text", own / whole, "times", at_most=1)
    report("  over jtheta alone, its arguments made beforehand", own / bare, "times", at_most=1)


if __name__ == "__main__":
    for size in (64, 256):
        table(size)
    single(50, 300)
    single(1000, 20)
    sys.exit(bool(missed))
