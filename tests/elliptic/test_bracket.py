import by_mpmath
import mpmath
import numpy as np
import pytest
from flint import acb, arb
from support import assert_agree, assert_near, points

import refimpl
from refimpl.balls.exact import to_number
from refimpl.elliptic.bracket import bracket_for
from refimpl.elliptic.floating import float_bracket
from refimpl.elliptic.series import theta1_series
from refimpl.runtime.precision import working_precision

TWISTED = {"r1": 2, "r2": -1, "L": 5}
MODELS = [
    refimpl.Model(eta, tau)
    for eta in ("2/5", "0.3+0.1j", TWISTED)
    for tau in ("0.5j", "1.25+0.8j", "0.15j", "0.4+0.03j", "0.05j", "60j")
]


@pytest.mark.parametrize("derivative", [0, 1, 3])
@pytest.mark.parametrize("eta", ["2/5", 0.25 + 0.125j, TWISTED], ids=str)
def test_definition_against_mpmath(eta, derivative):
    tau, u = 0.25 + 0.75j, 0.5 - 0.375j
    with mpmath.workdps(70):
        r2 = -1 if eta is TWISTED else 0
        value = (2 - mpmath.mpc(tau)) / 5 if r2 else mpmath.mpf(2) / 5 if eta == "2/5" else mpmath.mpc(eta)

        def bracket(x):
            return by_mpmath.theta1(value * x, mpmath.mpc(tau)) * mpmath.expjpi(r2 * value * x**2 / 5)

        expected = mpmath.diff(bracket, mpmath.mpc(u), derivative)
    assert_near(refimpl.bracket({"eta": eta, "tau": tau}, u, derivative, digits=50), expected, 50)


@pytest.mark.parametrize("model", MODELS, ids=repr)
def test_stored_series_tables_and_floats_agree_with_the_definition(model):
    periods, x, y = model.periods, points(1, 16, 3.0), [*points(2, 15, 3.0), 0.25 + 90j]
    with working_precision(640):
        bracket = bracket_for(periods)
        for order, table in enumerate((bracket.table, bracket.derivative_table)):
            for columns in (y[:-1], y):
                rows = table(list(map(acb, x)), list(map(acb, columns)), 1)
                exact = [periods.bracket(to_number(x[3] - b + 1), order) for b in columns]
                assert_agree(rows[3], exact, 60)
        logs, slopes = float_bracket(periods).logarithm(np.array(x))
        for u, logarithm, slope in zip(x, logs, slopes):
            assert_near(bracket(acb(u)) / bracket(acb(x[0])), acb(logarithm - logs[0]).exp().mid(), 9)
            assert_near(bracket.log_derivative(acb(u)), slope, 9)


@pytest.mark.parametrize("bits", [24, 40, 53])
@pytest.mark.parametrize("tau", ["0.38j", "0.5+0.4j"])
def test_tails_are_inside_the_radius_where_they_are_largest(tau, bits):
    periods = refimpl.Model("1/2", tau).periods
    arguments = [complex(k / 7, 0.56) for k in range(-8, 8)]  # the edge of the stored series' strip
    with working_precision(bits):
        bracket, balls = bracket_for(periods), list(map(acb, arguments))
        rough = [list(map(bracket, balls)), [row[0] for row in bracket.table(balls, [acb(0)] * 16)]]
        rough.append([theta1_series(u / 2, periods.tau.ball()) for u in balls])
    with working_precision(200):
        for values in rough:
            for u, value in zip(arguments, values):
                assert value.contains(periods.bracket(to_number(u))) and value.rad() < 2.0 ** (14 - bits)


def test_wide_balls_are_enclosed(high_precision):
    bracket = bracket_for(refimpl.Model("1/2", "0.5j").periods)
    wide = bracket(acb(arb(0.25, 0.125), arb(0.5, 0.5)))
    assert wide.rad() < 1e3
    assert all(wide.contains(bracket(acb(x, y))) for x in (0.125, 0.375) for y in (0, 0.5, 1))
