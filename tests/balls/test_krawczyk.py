import pytest
from flint import acb, arb
from support import assert_agree

from refimpl.balls.krawczyk import isolate, narrow
from refimpl.runtime.precision import working_precision


class Squares:
    """x² = a and y = x."""

    def __init__(self, a):
        self.a = a

    def residual(self, point):
        return [point[0] * point[0] - self.a, point[1] - point[0]]

    def jacobian(self, point):
        return [[2 * point[0], acb(0)], [acb(-1), acb(1)]]


@pytest.mark.parametrize("digits", [30, 3000])
def test_a_simple_zero_is_isolated_and_narrowed(digits):
    with working_precision(64):
        isolation = isolate(Squares(2), [acb(1.414), acb(1.414)], arb(2**-8))
    with working_precision(4 * digits):
        assert_agree(
            narrow(Squares(2), isolation, isolation.enclosure, 4 * digits), [acb(2).sqrt()] * 2, digits
        )


@pytest.mark.parametrize(
    ("a", "centre", "radius"),
    [(2, 1.414, 2**-14), (0, 0.001, 0.01), (1e-6, 0.001, 0.01), (2, 0, 0.1)],
    ids=["zero just outside", "double zero", "two zeros", "singular Jacobian"],
)
def test_a_box_without_exactly_one_simple_zero_fails(a, centre, radius, high_precision):
    assert isolate(Squares(a), [acb(centre)] * 2, arb(radius)) is None
