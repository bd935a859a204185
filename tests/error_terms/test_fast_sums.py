"""Sums over pairs with few multipoles or few modes, against the same sums term by term."""

from itertools import product

import numpy as np
import pytest
from flint import acb, arb, arb_mat
from support import assert_encloses

import refimpl
from refimpl.balls import differences
from refimpl.elliptic import expansions, gaudin_type, line_products, modes, multipoles, pair_sums
from refimpl.elliptic.line import MODULUS, PHASE, SLOPE, Kernel, line_of
from refimpl.elliptic.mirror import NO_SYMMETRY
from refimpl.formulas.height_sums import free_real_shift
from refimpl.formulas.two_eigenstates import height_kernels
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
        patch.setattr(modes, "modes_needed", lambda _: count)
        return modes.Modes(line_of(MODEL.periods))


@pytest.mark.error_term("multipole-remainder")
@pytest.mark.parametrize(("couplings", "kernel"), KERNELS, ids=str)
@pytest.mark.parametrize("weight", [None, 1e6])
def test_multipoles(monkeypatch, kernel, couplings, weight):
    monkeypatch.setattr(multipoles, "_terms_needed", lambda: 10)
    monkeypatch.setattr(pair_sums, "modes_needed", lambda _: 1e9)
    line = line_of(Frame.of(refimpl.SpinChain(*couplings)).regime)
    points = [arb(j * j - 9000) / 2**14 for j in range(150)]
    weights = [arb(weight or 1) * (1 + j % 3 if weight else 1) for j in range(150)]
    sums = pair_sums.pair_sums(line, kernel, points, weights if weight else None)
    assert_encloses(sums[::30], term_by_term(line, kernel, points, weights, 30), 0.1 * (weight or 1))


@pytest.mark.error_term("modes-of-pair-sums")
@pytest.mark.parametrize("kernel", [PHASE, SLOPE, MODULUS], ids=str)
@pytest.mark.parametrize("weight", [None, 1e6])
def test_modes_of_a_sum(kernel, weight):
    series, points = few_modes(3), [arb(j * j - 200) / 2**12 for j in range(20)]
    weights = [arb(weight or 1)] * 20
    sums = modes.ModeSums(series, points, weights if weight else None, NO_SYMMETRY).of(kernel)
    assert_encloses(sums, term_by_term(series.line, kernel, points, weights, 1), 1e-5 * (weight or 1))


@pytest.mark.error_term("series-of-a-far-block")
def test_the_series_of_a_far_block(monkeypatch):
    monkeypatch.setattr(differences, "_LONGEST_POLYNOMIAL", 16)
    monkeypatch.setattr(differences, "_terms_needed", lambda distances: np.full(len(distances), 16))
    points = [arb(j * j + 40 * j) / 2**10 for j in range(128)]
    true = [arb(1)] * 128
    for j, k in product(range(128), repeat=2):
        true[j] *= points[j] - points[k] if j != k else 1
    rough = differences.products_of_differences(points, [1] * 128, {})
    assert_encloses([a / b.mid() for a, b in zip(rough, true)], [b / b.mid() for b in true], 1e-5)


@pytest.mark.error_term("smooth-factor-of-line-products")
@pytest.mark.parametrize("tau", ["0.75j", "1.5j"], ids=["circular", "hyperbolic"])
def test_the_smooth_factor_of_a_product(tau, monkeypatch):
    monkeypatch.setattr(line_products, "_terms_needed", lambda _: 2)
    line, points = line_of(refimpl.Model("1/5", tau).periods), [arb(j * j - 50) / 2**8 for j in range(10)]
    true = acb(1)
    for a, b in product(points, repeat=2):
        true *= 1 if a is b else abs(line.bracket(acb(0, a - b)) / line.bracket.slope)
    rough = line_products.product_over_pairs(line, points, NO_SYMMETRY)
    assert_encloses(rough / true.mid(), true / true.mid(), 1e-5)


def gaudin_matrix(index):
    """The line, the roots, the diagonal and the whole matrix."""
    line, y = line_of(MODEL.periods), [root.imag for root in refimpl.ground_state(MODEL, index).balls()]
    rows = [[2 * line.value(SLOPE, a - b) for b in y] for a in y]
    g = [2 * MODEL.sites * line.value(Kernel(0.5, 1, True), a) - sum(row) for a, row in zip(y, rows)]
    for j, row in enumerate(rows):
        row[j] += g[j]
    return line, y, g, arb_mat(rows)


def assert_encloses_the_determinants(parts, widest, **options):
    line, y, g, matrix = parts
    rough = gaudin_type.LowRank(line, y, g, **options)
    dense = gaudin_type.Dense(line.bracket, [acb(-0.5, x) for x in y], list(map(acb, g)))
    (of_heights,) = height_kernels(free_real_shift(MODEL.periods), [acb(0.4).exp_pi_i()])
    size = matrix.det().mid()
    assert_encloses(rough.det() / size, matrix.det() / size, widest)
    assert_encloses(rough.bordered_det() / size, dense.bordered_det() / size, 4 * widest)
    assert_encloses(rough.det(of_heights) / size, dense.det(of_heights) / size, 1e5 * widest)


@pytest.mark.error_term("modes-of-a-determinant")
@pytest.mark.parametrize("index", [0, 1])
def test_modes_of_the_determinant(index, monkeypatch):
    parts = gaudin_matrix(index)
    for module in (modes, gaudin_type):
        monkeypatch.setattr(module, "modes_needed", lambda _: 2)
    assert_encloses_the_determinants(parts, 1e-5)


@pytest.mark.error_term("interpolation-of-a-determinant")
@pytest.mark.parametrize("index", [0, 1])
def test_the_interpolation_of_the_determinant(index, monkeypatch):
    monkeypatch.setattr(gaudin_type, "best_panel", lambda *_: expansions.Panel(tuple(range(2, 13)), 16))
    assert_encloses_the_determinants(gaudin_matrix(index), 1e-5, interpolated=True)
