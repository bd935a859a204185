"""Sums over pairs with few multipoles or few modes, against the same sums term by term."""

from itertools import product

import pytest
from flint import acb, arb, arb_mat
from support import assert_encloses

import refimpl
from refimpl.elliptic import modes, pair_sums
from refimpl.elliptic.line import PHASE, SLOPE, Kernel, Line
from refimpl.formulas.long_norm import gaudin_determinant
from refimpl.runtime.precision import working_precision
from refimpl.spins.frame import Frame

MODEL = refimpl.Model("1/5", "0.25j", sites=32)
XXX, XXZ, XYZ = (1, 1, 1), (1, 1, -0.25), (1, 0.999, 0.5)
KERNELS = [
    *product((XXX, XXZ, XYZ), (PHASE, SLOPE, Kernel(1, 1, False))),
    (XYZ, Kernel(1, 2, True)),  # for the others it is zero
]


@pytest.fixture(autouse=True)
def ample_precision():
    with working_precision(160):
        yield


def term_by_term(line, kernel, points, weights, every):
    return [
        sum(weight * line.value(kernel, y - other) for weight, other in zip(weights, points))
        for y in points[::every]
    ]


def few_modes(count):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(modes, "needed", lambda _: count)
        return modes.Modes(Line(MODEL.periods))


@pytest.mark.error_term("multipole-remainder")
@pytest.mark.parametrize(("couplings", "kernel"), KERNELS, ids=str)
@pytest.mark.parametrize("weight", [None, 1e6])
def test_multipoles(monkeypatch, kernel, couplings, weight):
    monkeypatch.setattr(pair_sums, "_terms_needed", lambda: 10)
    monkeypatch.setattr(pair_sums, "needed", lambda _: 1e9)
    line = Line(Frame.of(refimpl.SpinChain(*couplings)).periods)
    points = [arb(j * j - 9000) / 2**14 for j in range(150)]
    weights = [arb(weight or 1) * (1 + j % 3 if weight else 1) for j in range(150)]
    sums = pair_sums.pair_sums(line, kernel, points, weights if weight else None)
    assert_encloses(sums[::30], term_by_term(line, kernel, points, weights, 30), 0.1 * (weight or 1))


@pytest.mark.error_term("modes-of-pair-sums")
@pytest.mark.parametrize("kernel", [PHASE, SLOPE], ids=str)
@pytest.mark.parametrize("weight", [None, 1e6])
def test_modes_of_a_sum(kernel, weight):
    series, points = few_modes(3), [arb(j * j - 200) / 2**12 for j in range(20)]
    weights = [arb(weight or 1)] * 20
    sums = series.pair_sums(kernel, points, weights if weight else None, mirrored=False)
    assert_encloses(sums, term_by_term(series.line, kernel, points, weights, 1), 1e-5 * (weight or 1))


@pytest.mark.error_term("modes-of-pair-products")
def test_modes_of_a_product():
    series, points = few_modes(3), [arb(j * j - 50) / 2**8 for j in range(10)]
    bracket, true = series.line.bracket, acb(1)
    for j, a in enumerate(points):
        for k, b in enumerate(points):
            true *= bracket(acb(1, a - b)) / (1 if j == k else abs(bracket(acb(0, a - b))))
    assert_encloses(series.pair_products(points, mirrored=False) / true.mid(), true / true.mid(), 1e-5)


@pytest.mark.error_term("modes-of-the-gaudin-determinant")
@pytest.mark.parametrize("index", [0, 1])
def test_modes_of_the_determinant(index):
    state = refimpl.ground_state(MODEL, index)
    series, y = few_modes(2), [root.imag for root in state.balls()]
    rows = [[2 * series.line.value(SLOPE, a - b) for b in y] for a in y]
    for j, row in enumerate(rows):
        row[j] += 2 * MODEL.sites * series.line.value(Kernel(0.5, 1, True), y[j]) - sum(row)
    true = arb_mat(rows).det()
    assert_encloses(gaudin_determinant(state.real_roots, series, y) / true.mid(), true / true.mid(), 1e-5)
