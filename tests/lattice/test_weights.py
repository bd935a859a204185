import by_mpmath
import mpmath
import pytest
from flint import acb
from support import assert_agree, assert_methods_agree, assert_near, assert_same_vector, points

import refimpl
from refimpl.elliptic.bracket import bracket_for
from refimpl.lattice.weights import apply_r

ETAS = ["2/5", "0.3+0.1j", {"r1": 1, "r2": 2, "L": 3}]


@pytest.fixture(params=ETAS, ids=str)
def bracket(request, high_precision):
    return bracket_for(refimpl.Model(request.param, "0.125+0.875j").periods)


def test_r_matrix_against_mpmath():
    model, u, s = {"eta": "1/4", "tau": 0.25 + 1j}, 0.25 + 0.5j, 0.75 - 0.25j
    rows = assert_methods_agree(refimpl.r_matrix, ("modular", "lattice"), model, u, s)
    order = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    with mpmath.workdps(60):
        expected = by_mpmath.r_matrix(
            lambda x: by_mpmath.theta1(mpmath.mpc(x) / 4, mpmath.mpc(0.25, 1)), u, s
        )
    for outgoing, row in zip(order, rows):
        for incoming, entry in zip(order, row):
            assert_near(entry, expected.get((outgoing, incoming), 0), 50)


@pytest.mark.parametrize(("u", "s", "factor"), [(-1, "0.3", r"\[u \+ 1\]"), ("0.3", "3+3j", r"\[s\]")])
def test_a_pole_names_its_factor(u, s, factor):
    with pytest.raises(refimpl.Pole, match=factor):
        refimpl.r_matrix({"eta": "1/3", "tau": "1j"}, u, s)


@pytest.mark.parametrize("start", range(8))
def test_yang_baxter(bracket, start):
    *u, s = map(acb, points(3, 4))

    def r(vector, i, j, shifted=None):
        return apply_r(bracket, vector, (i, j), u[i] - u[j], s, 0 if shifted is None else 1 << shifted)

    vector = {start: acb(1)}
    assert_same_vector(r(r(r(vector, 1, 2, 0), 0, 2), 0, 1, 2), r(r(r(vector, 0, 1), 0, 2, 1), 1, 2))


@pytest.mark.parametrize("start", range(4))
def test_unitarity(bracket, start):
    u, s = map(acb, points(4, 2))
    vector = {start: acb(1)}
    assert_same_vector(apply_r(bracket, apply_r(bracket, vector, (1, 0), -u, s), (0, 1), u, s), vector)


def test_crossing(bracket):
    u, s = map(acb, points(5, 2))

    def element(pair, argument, height, outgoing, incoming):
        return apply_r(bracket, {incoming: acb(1)}, pair, argument, height).get(outgoing, acb(0))

    for outgoing in range(4):
        for incoming in range(4):
            h1, h2 = 1 - 2 * (incoming & 1), 1 - 2 * (incoming >> 1)
            sigma_y_signs = 1 if (outgoing ^ incoming) & 1 == 0 else -1
            # The h1 inside R stands between R and the σ^y on its right, so it reads the flipped spin.
            left = sigma_y_signs * element((0, 1), -u - 1, s + h1, outgoing ^ 1, incoming ^ 1)
            left *= bracket(s + h2) * bracket(u) / (bracket(s) * bracket(u + 1))
            swap = (outgoing ^ incoming) & 1
            assert_agree(left, element((1, 0), u, s, outgoing ^ swap, incoming ^ swap))
