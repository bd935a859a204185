"""The two contour methods at L = 3, m = 2, and a complete spectrum."""

import sys
from functools import partial

from timing import cold, missed, report

import refimpl

XI = [
    0.44 - 0.23j,
    0.06 - 0.31j,
    -0.17 + 0.3j,
    0.31 + 0.15j,
    -0.35 - 0.1j,
    0.12 + 0.38j,
    -0.04j,
    -0.27 - 0.37j,
]


def main():
    for n, digits, limit in ((1, 30, 20), (2, 30, 20), (3, 15, 600)):
        model = refimpl.Model("1/3", "0.05+1.2j", "0.2+0.3j", XI[: 2 * n])
        state = refimpl.spectrum(model, 0).states[0]
        run = partial(refimpl.generating_function, model, state, 2, "0.625+0.25j", digits=digits)
        lattice_seconds, expected = cold(partial(run, method="lattice"), 3)
        for method in ("contour_roots", "contour_poles"):
            seconds, value = cold(partial(run, method=method))
            assert value.overlaps(expected)
            report(f"{method}, n = {n}, {digits} digits", seconds, "s", at_most=limit)
            report("  over the lattice", seconds / lattice_seconds, "times")
    seconds, spectrum = cold(lambda: refimpl.spectrum(refimpl.Model("2/5", "0.05+1.2j", xi=XI), "0.3"))
    assert spectrum.complete
    report(f"spectrum, N = 8, L = 5, {len(spectrum.states)} states, 30 digits", seconds, "s", at_most=60)


if __name__ == "__main__":
    main()
    sys.exit(bool(missed))
