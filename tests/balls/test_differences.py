"""The tree code against the products factor by factor."""

import random
from itertools import combinations

import pytest
from flint import arb
from support import assert_agree

from refimpl.balls import differences
from refimpl.balls.power_sums import chebyshev_sums


@pytest.fixture(autouse=True)
def a_deep_tree(monkeypatch, high_precision):
    monkeypatch.setattr(differences, "_LONGEST_POLYNOMIAL", 16)


def uneven_points(count):
    rng = random.Random(count)
    return [arb(rng.uniform(-1.5, 1.5)).tan() for _ in range(count)]


@pytest.mark.parametrize("count", [1, 2, 9, 300])
def test_signed_products_in_any_order(count):
    points, rng = uneven_points(count), random.Random(0)
    exponents = [rng.choice((1, -1)) for _ in points]
    partners = {j: (7 * j + 1) % count for j in range(0, count, 5)}
    for j in list(partners)[::2]:
        points[j] = points[partners[j]]  # an omitted factor may be zero
    values = differences.products_of_differences(points, exponents, partners)
    for j in (j for j in range(0, count, 5) if sum(x is points[j] for x in points) <= 2):
        true = arb(1)
        for k in set(range(count)) - {j, partners[j]}:
            true *= (points[j] - points[k]) ** exponents[k]
        assert_agree(values[j], true, 70)


@pytest.mark.parametrize("count", [0, 1, 2, 150])
def test_vandermonde(count):
    points, true = uneven_points(count), arb(1)
    for a, b in combinations(points, 2):
        true *= abs(a - b)
    assert_agree(differences.vandermonde(points), true, 70)


def test_chebyshev_sums():
    points, weights = [arb(j) / 11 for j in (-10, -3, 0, 7)], list(map(arb, (1, -2, 3, 5)))
    true = [sum(w * x.chebyshev_t(m) for x, w in zip(points, weights)) for m in range(41)]
    assert_agree(chebyshev_sums(points, weights, 40), true, 70)
