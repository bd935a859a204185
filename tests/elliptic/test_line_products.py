"""Fast products of brackets, and the search for coinciding points, against tables."""

import random
from itertools import product

import pytest
from flint import acb, arb
from support import assert_agree

import refimpl
from refimpl.elliptic.coincidences import coincidences
from refimpl.elliptic.line import PeriodicLine, line_of
from refimpl.elliptic.line_products import line_products, product_over_pairs
from refimpl.elliptic.mirror import MIRROR, NO_SYMMETRY
from refimpl.elliptic.regimes import Elliptic, Sine
from refimpl.spins.frame import Frame

PERIODS = {
    "thin": refimpl.Model("1/5", "0.0625j").periods,
    "circular": refimpl.Model("2/3", "0.75j").periods,
    "hyperbolic": refimpl.Model("1/5", "8j").periods,
    "critical": Frame.of(refimpl.SpinChain(1, 1, -0.25)).regime,
    "gapped": Frame.of(refimpl.SpinChain(1, 1, 3)).regime,
    "isotropic": Frame.of(refimpl.SpinChain(1, 1, 1)).regime,
}
pytestmark = [pytest.mark.parametrize("name", PERIODS), pytest.mark.usefixtures("high_precision")]


def factor(line, y):
    return (line.bracket(acb(0, y)) / line.bracket.slope).imag


def reach(line):
    return (line.period / 2).min(arb(2)) if isinstance(line, PeriodicLine) else arb(2)


def test_signed_products(name):
    line, rng = line_of(PERIODS[name]), random.Random(name)
    points = [reach(line) * rng.uniform(-1.1, 1.1) for _ in range(21)]
    points[3] = points[17] + (line.period if isinstance(line, PeriodicLine) else 0)
    exponents, partners = [rng.choice((1, -1)) for _ in points], {3: 17, 17: 3}
    for j, value in enumerate(line_products(line, points, exponents, partners)):
        true = arb(1)
        for k in set(range(21)) - {j, partners.get(j)}:
            true *= factor(line, points[j] - points[k]) ** exponents[k]
        assert_agree(value, true, 60)


@pytest.mark.parametrize("middle", [[], [0]], ids=["even", "odd"])
@pytest.mark.parametrize("mirrored", [False, True])
def test_the_product_over_all_pairs(name, middle, mirrored):
    line = line_of(PERIODS[name])
    points = [reach(line) * j / 20 for j in (-19, -8, -3, *middle, 3, 8, 19)]
    true = arb(1)
    for a, b in product(points, repeat=2):
        true *= 1 if a is b else abs(factor(line, a - b))
    assert_agree(product_over_pairs(line, points, MIRROR if mirrored else NO_SYMMETRY), true, 60)


def test_coincidences_are_found_across_periods(name):
    periods, rng = PERIODS[name], random.Random(name)
    period = acb(0)
    if isinstance(periods, Elliptic):
        eta, tau = periods.balls()
        period = (2 - 3 * tau) / eta
    elif isinstance(periods, Sine):
        period = 2 / periods.rate()
    first = [acb(rng.uniform(-1, 1), rng.uniform(-1, 1)) for _ in range(30)]
    second = [
        first[4] + period,
        -first[5],
        first[6] + acb(10) ** -60,
        first[7].conjugate(),
        first[0],
        acb("nan"),
    ]
    unknown = [(j, 5) for j in range(30)]
    assert coincidences(periods, first, second) == sorted([(0, 4), (4, 0), *unknown])
