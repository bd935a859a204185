"""Contours of ordinary size."""

import sys
from functools import partial

from flint import arb
from timing import cold, missed, report

from refimpl import Model, contour_integral, master_torus, theta1, torus_integral

RECTANGLE = [-0.5 - 0.4j, 2.5 - 0.4j, 2.5 + 1.1j, -0.5 + 1.1j, -0.5 - 0.4j]
ROOTS = ["-0.5-0.28125j", "-0.5+0.28125j"]


def cotangent(z):
    return arb.pi() * (arb.pi() * z).cos() / (arb.pi() * z).sin()


def master(centres, radii, digits):
    """At a κ nearer to 1, the zeros of Y would cross the circles round the roots."""
    model = Model("1/3", "0.75j", "0.375+0.21875j", sites=2 * len(radii))
    return master_torus(
        model, {"ground": 0}, len(radii), "0.25+0.125j", len(radii), centres, radii, digits=digits
    )


CASES = {
    "the zeros of θ1 in a rectangle": (
        5,
        contour_integral,
        lambda z: theta1(z, "0.75j", 1) / theta1(z, "0.75j"),
        RECTANGLE,
    ),
    "exp(−z²) from −1e5 to 1e5": (None, contour_integral, lambda z: (-z * z).exp(), [-1e5, 1e5]),
    "1/z from 1e-60 to 1": (None, contour_integral, lambda z: 1 / z, ["1e-60", 1]),
    "… from 1e-1000": (None, contour_integral, lambda z: 1 / z, ["1e-1000", 1]),
    "a pole at 0.9999 in the unit circle": (10, torus_integral, lambda z: 1 / (z - "0.9999"), [0], [1]),
    "π cot πz at radius 200.5": (10, torus_integral, cotangent, [0], ["200.5"]),
    "1/((z − w/2)(w − z/3))": (
        30,
        torus_integral,
        lambda z, w: 1 / ((z - w / 2) * (w - z / 3)),
        [0, 0],
        [1, 1],
    ),
    "master_torus, n = 1, radius 0.05": (10, master, ["0"], ["0.05"], 30),
    "… radius 0.39, round two poles": (10, master, ["-0.25-0.25j"], ["0.390625"], 30),
    "master_torus, n = 2, 15 digits, radii 0.05 round both roots": (120, master, ROOTS, ["0.05"] * 2, 15),
    "… radii 0.25 and 0.05, round ξ and a root": (120, master, ["0", ROOTS[1]], ["0.25", "0.05"], 15),
}

if __name__ == "__main__":
    for label, (target, function, *arguments) in CASES.items():
        report(label, cold(partial(function, *arguments))[0], "s", at_most=target)
    sys.exit(bool(missed))
