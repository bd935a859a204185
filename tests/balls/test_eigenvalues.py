"""Matrices whose eigenvalues are known exactly."""

import pytest
from flint import acb, acb_mat, fmpz_mat
from support import assert_agree

from refimpl.balls.eigenvalues import eigenvalues
from refimpl.balls.loop import to_digits
from refimpl.runtime.precision import working_precision


def hidden(rows):
    """A similar matrix with no zero entry."""
    size = len(rows)
    lower = fmpz_mat(
        [[(i + 2 * j) % 3 + 1 if j < i else int(i == j) for j in range(size)] for i in range(size)]
    )
    change = lower * lower.transpose()
    return acb_mat(change.inv() * fmpz_mat(rows) * change).tolist()


@pytest.mark.parametrize(
    ("rows", "true"),
    [
        pytest.param([[7]], [7], id="one entry"),
        pytest.param([[2, 0, 0], [0, -3, 0], [0, 0, 2]], [-3, 2, 2], id="a double eigenvalue"),
        pytest.param([[0, -1], [1, 0]], [1j, -1j], id="equal moduli"),
        pytest.param(
            [[2, 1, 0, 0], [0, 2, 1, 0], [0, 0, 2, 0], [0, 0, 0, 5]], [5, 2, 2, 2], id="a Jordan block"
        ),
    ],
)
@pytest.mark.parametrize("is_hidden", [False, True])
def test_each_comes_as_often_as_it_occurs(rows, true, is_hidden):
    values = to_digits(lambda: eigenvalues(hidden(rows) if is_hidden else acb_mat(rows).tolist()), 40)
    assert_agree(values, true, 40)


def test_eigenvalues_that_are_nearly_equal_or_tiny():
    def compute():
        gap = acb(10) ** -60
        return eigenvalues([[acb(1), acb(1), acb(1)], [acb(0), 1 + gap, acb(1)], [acb(0), acb(0), gap**5]])

    assert_agree(to_digits(compute, 70), ["1." + "0" * 59 + "1", 1, "1e-300"], 70)


def test_a_nilpotent_matrix_and_the_zero_matrix():
    assert all(ball.zero for ball in to_digits(lambda: eigenvalues(hidden([[0, 1], [0, 0]])), 20))
    assert eigenvalues([[acb(0)] * 2] * 2) == [0, 0]


def test_the_order_is_that_of_the_moduli_wherever_balls_tell_them_apart():
    larger = -1 - acb(2) ** -50
    values = to_digits(lambda: eigenvalues([[acb(1), acb(0)], [acb(0), larger]]), 40)
    assert_agree(values, [larger, 1], 40)


def jordan(*blocks):
    """From (eigenvalue, size) for each block."""
    diagonal = [(value, place > 0) for value, size in blocks for place in range(size)]
    size = len(diagonal)
    return [
        [value if i == j else int(follows and j == i + 1) for j, (value, follows) in enumerate(diagonal)]
        for i in range(size)
    ]


@pytest.mark.parametrize(
    "blocks",
    [[(2, 3), (2, 1), (-2, 3), (-2, 1), (1, 1)], [(3, 7), (-1, 2)], [(1, 2), (0, 3), (0, 1)]],
    ids=str,
)
@pytest.mark.parametrize("is_hidden", [False, True])
def test_several_jordan_blocks(blocks, is_hidden):
    rows = jordan(*blocks)
    values = to_digits(lambda: eigenvalues(hidden(rows) if is_hidden else acb_mat(rows).tolist()), 30)
    assert_agree(sorted(values, key=float), sorted(row[i] for i, row in enumerate(rows)), 30, scale=1e-300)


@pytest.mark.parametrize("bits", [256, 1024])
def test_a_jordan_block_of_size_k_gets_a_kth_of_the_precision(bits):
    with working_precision(bits):
        values = eigenvalues(hidden(jordan((5, 4), (1, 1))))
    assert all(value.contains(5) and value.rad() < 2.0 ** (24 - bits / 4) for value in values[:4])
