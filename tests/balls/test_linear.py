import pytest
from flint import acb, arb, fmpq, fmpq_mat
from support import assert_agree

from refimpl.balls.linear import _det_by_complete_pivoting, det, product, products_omitting_one, solve


def test_determinant_survives_badly_scaled_rows_and_columns(high_precision):
    size = 14
    exact = [[fmpq(2) ** (300 * i - 200 * j) / (i + j + 1) for j in range(size)] for i in range(size)]
    assert_agree(det([[acb(x) for x in row] for row in exact]), acb(fmpq_mat(exact).det()), 60)


def test_determinant_of_wide_entries_is_finite_and_contains_the_extreme(high_precision):
    value = det([[acb(arb(0, 1))] * 4 for _ in range(4)])
    assert value.contains(16) and value.rad() < 1e5  # a Hadamard matrix lies in these balls


def test_long_products_do_not_wrap(high_precision):
    assert_agree(product([acb(fmpq(1, 4)).exp_pi_i()] * 20000), 1, 85)


def test_products_omitting_one_allow_a_zero_factor():
    assert products_omitting_one(list(map(acb, (2, 0, 3, 5, 7)))) == [0, 210, 0, 0, 0]


def test_solve(high_precision):
    assert_agree(solve([[acb(2), acb(1)], [acb(1e-90), acb(0)]], [[acb(5)], [acb(1e-90)]]), [1, 3])


@pytest.mark.parametrize("size", [3, 12])
def test_a_zero_determinant_narrows_when_the_first_columns_vanish(size, high_precision):
    noise = acb(arb(0, 1e-90))
    rows = [[acb(1) if size - 1 in (i, j) else noise for j in range(size)] for i in range(size)]
    assert det(rows).contains(0) and det(rows).rad() < 1e-70


def test_complete_pivoting_keeps_the_sign(high_precision):
    exact = [[fmpq((3 * i + 1) ** j % 17, i + 2) for j in range(6)] for i in range(6)]
    assert_agree(
        _det_by_complete_pivoting([list(map(acb, row)) for row in exact]), acb(fmpq_mat(exact).det())
    )
