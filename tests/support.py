"""Shared by the tests: ball assertions and seeded models."""

import random
from functools import cache

import numpy as np
from flint import acb, arb

import refimpl
from refimpl.balls.exact import to_number
from refimpl.balls.result import Ball, leaves
from refimpl.bethe.equations import Equations
from refimpl.bethe.floating import FloatEquations, log_twist
from refimpl.lattice.weights import configurations
from refimpl.model.state import Omega
from refimpl.runtime.precision import working_precision

KAPPA = "0.625+0.25j"


def as_acb(value):
    if isinstance(value, Ball):
        return value.acb()
    return value if isinstance(value, acb) else to_number(value).ball()


def assert_agree(first, second, digits=50, scale=0):
    """Entry by entry: finite, overlapping, and each tight to `digits` of its size (or of `scale`)."""
    first, second = list(leaves(first)), list(leaves(second))
    assert len(first) == len(second) > 0
    with working_precision(4 * digits + 256):
        for a, b in zip(map(as_acb, first), map(as_acb, second)):
            assert a.is_finite() and b.is_finite()
            assert a.overlaps(b), (a, b)
            tolerance = 1.5 * (abs(a) + scale) * arb(10) ** -digits
            assert a.rad() <= tolerance and b.rad() <= tolerance, (a, b)


def assert_near(ball, expected, digits):
    """`expected` is a floating-point value known to a few more than `digits` digits."""
    with working_precision(4 * digits + 256):
        error = abs(as_acb(ball) - as_acb(expected))
        assert error <= 3 * abs(as_acb(expected)) * arb(10) ** -digits, (ball, expected)


def assert_same_vector(first, second, digits=50):
    keys = sorted(set(first) | set(second))
    assert_agree([first.get(k, acb(0)) for k in keys], [second.get(k, acb(0)) for k in keys], digits, scale=1)
    assert any(not value.contains(0) for value in first.values())


def assert_methods_agree(function, methods, *arguments, digits=50, **fields):
    values = [function(*arguments, digits=digits, method=method, **fields) for method in methods]
    for other in values[1:]:
        zero = any(ball.zero for ball in leaves(values[0]))
        assert_agree(values[0], other, digits, scale=1e-30 if zero else 0)
    return values[0]


def point(rng, size=0.45):
    return complex(round(rng.uniform(-size, size) * 256) + 0.5, round(rng.uniform(-size, size) * 256)) / 256


def points(seed, count, size=0.7):
    rng = random.Random(seed)
    return [point(rng, size) for _ in range(count)]


def random_model(eta, sites, seed=0, homogeneous=False):
    rng = random.Random(f"{eta} {sites} {seed}")
    xi = [0 if homogeneous else point(rng) for _ in range(sites)]
    return refimpl.Model(eta, point(rng, 0.25) + 1j, point(rng), xi)


@cache
def random_eigenstate(model, n, omega, kappa=1, seed=0):
    """Whichever well-separated solution Newton's method reaches from a random start."""
    rng, floats = random.Random(seed), FloatEquations(model)
    label = Omega.labelled(model, n, omega) if model.periods.L else Omega(model, n, None, to_number(omega))
    twist = log_twist(Equations(label, to_number(kappa)))
    for _ in range(500):
        with np.errstate(all="ignore"):
            v = floats.newton(np.array([point(rng, 1.0) - 0.5 for _ in range(n)]), twist, 1.0, 0)
            if v is None or np.abs(floats.at(v).jacobian).max() > 300:
                continue
        if n == 1 or min(abs(a - b) for i, a in enumerate(v) for b in v[:i]) > 0.01:
            try:
                return refimpl.eigenstate(model, v, kappa=kappa, **label.to_json())
            except refimpl.NotCertified:
                continue
    raise AssertionError("no state found")


def random_wave(model, n):
    keys = configurations(model.sites, n)
    return [dict(zip(keys, map(acb, points(h, len(keys))))) for h in range(model.periods.L)]


def assert_encloses(rough, true, widest):
    """For a computation that was cut short: its balls hold the far tighter `true` ones, and are not wide."""
    rough, true = list(leaves(rough)), list(leaves(true))
    assert len(rough) == len(true) > 0
    for ball, point in zip(map(as_acb, rough), map(as_acb, true)):
        assert ball.is_finite() and point.is_finite() and point.rad() < 1e-10 * widest
        assert ball.overlaps(point), (ball, point)
        assert ball.rad() < widest, ball
