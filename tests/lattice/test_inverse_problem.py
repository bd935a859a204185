from itertools import product

import pytest
from flint import acb
from support import assert_agree, assert_same_vector, points, random_model, random_wave

from refimpl.elliptic.bracket import bracket_for
from refimpl.lattice import inverse_problem, vectors
from refimpl.lattice.monodromy import apply_entry, apply_transfer
from refimpl.lattice.weights import add_to, apply_r

SECTORS = pytest.mark.parametrize(("eta", "sites", "n"), [("2/5", 4, 2), ("1/3", 5, 1), ("1/4", 4, 2)])


@SECTORS
def test_local_operators_are_reconstructed(eta, sites, n, high_precision):
    model, names = random_model(eta, sites), list(inverse_problem.ELEMENTARY)
    wave = random_wave(model, n)
    products = [((name,), site) for name in names for site in (1, 3, sites)]
    products += [(pair, 2) for pair in product(names, repeat=2)]
    for operators, site in products:
        direct = inverse_problem.apply_local(wave, operators, site)
        if direct[0]:
            for a, b in zip(direct, inverse_problem.apply_reconstructed(model, wave, operators, site)):
                assert_same_vector(a, b)


@SECTORS
def test_the_product_of_all_t_at_xi_is_one(eta, sites, n, high_precision):
    model = random_model(eta, sites)
    image = wave = random_wave(model, n)
    for xi in model.xi:
        image = apply_transfer(model, xi.ball(), image)
    for a, b in zip(image, wave):
        assert_same_vector(a, b)


@pytest.mark.parametrize(("count", "at_xi"), [(2, False), (2, True), (3, True)])
def test_the_two_lemmas(count, at_xi, high_precision):
    model, (u, s) = random_model("0.3+0.1j", 3), map(acb, points(1, 2))
    u, vector = model.xi[count - 1].ball() if at_xi else u, dict(enumerate(map(acb, points(2, 8 << count))))
    assert_same_vector(
        *(inverse_problem.monodromy_product(model, vector, count, u, s, reordered=r) for r in (False, True))
    )


@pytest.mark.parametrize("j", range(4))
def test_the_difference_operators_are_transfer_matrices(j, high_precision):
    model, kappa, L = random_model("1/3", 4), acb(0.5, 0.25), 3
    bracket, xi = bracket_for(model.periods), [x.ball() for x in model.xi]

    def r_matrices(wave, sites):
        for k in sites:
            others = (1 << k) - 1 & ~(1 << j)
            heights = (model.height(h).ball() for h in range(L))
            wave = [
                apply_r(bracket, vector, (j, k), xi[j] - xi[k], s, others) for vector, s in zip(wave, heights)
            ]
        return wave

    start = random_wave(model, 2)
    wave = r_matrices(start, range(j + 1, 4))
    wave = [
        {key: kappa * wave[h - 1][key] if key >> j & 1 else wave[(h + 1) % L][key] for key in wave[h]}
        for h in range(L)
    ]
    for a, b in zip(r_matrices(wave, range(j)), apply_transfer(model, xi[j], start, kappa)):
        assert_same_vector(a, b)


def test_the_vacuum_and_the_action_of_d_on_a_bethe_vector(high_precision):
    model, (u, s, *v) = random_model("1/3", 7), map(acb, points(1, 4))
    bracket, xi, vacuum = bracket_for(model.periods), model.xi[2].ball(), {0: acb(1)}
    assert_agree(apply_entry(model, "A", u, s, vacuum)[0], 1)
    assert_agree(
        apply_entry(model, "D", u, s, vacuum)[0], bracket(s - 1) / bracket(s + 6) * model.d(bracket, u)
    )
    expected = {}
    for a, b in (v, v[::-1]):  # the step from (5.2) to (5.3), with (−1)^(rℵ) = −1
        factor = -bracket(s - 3) * bracket.one / (bracket(s) * bracket(s - 1)) * model.d(bracket, a)
        factor *= bracket(s + a - xi) / bracket(a - xi) * bracket(a - b + 1) / bracket(a - b)
        add_to(expected, vectors.b_product(model, [b, xi], s), factor)
    assert_same_vector(apply_entry(model, "D", xi, s, vectors.b_product(model, v, s - 1)), expected)
