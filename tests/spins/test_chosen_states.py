"""A value in a degenerate level is that of the state which its note names, in the user's own axes.

The notes are read here as a user would read them, and their states are built in doubles.
"""

import os
import random
import re
from fractions import Fraction
from functools import reduce
from itertools import permutations, product

import numpy as np
import pytest
import spins_by_numpy as by_numpy
from support import assert_agree

import refimpl
from refimpl import SpinChain
from refimpl.evaluation.request import read_request

SEEDS = range(int(os.environ.get("REFIMPL_SPIN_SEEDS", "2")))
MODULI = [(1, 1, 2), (2, 2, 1), (1, 1, 1), (0, 0, 1), (1, 1, 0), (3, 2, 1), (2, 1, 0)]
TOLERANCE = 1e-9


def within(states, projector):
    """A basis of those combinations of the states that the projector keeps."""
    weights, combinations = np.linalg.eigh(states.conj().T @ projector @ states)
    return states @ combinations[:, weights > 1 - TOLERANCE]


def where(operator, is_kept):
    """The projector on some eigenvalues of a Hermitian operator."""
    values, vectors = np.linalg.eigh(operator)
    kept = vectors[:, is_kept(values)]
    return kept @ kept.conj().T


def product_state(N, axis, is_alternating, first=1):
    down, up = np.linalg.eigh(by_numpy.PAULI[axis])[1].T
    signs = [first * (-1) ** site if is_alternating else first for site in range(N)]
    return reduce(np.kron, [up if sign > 0 else down for sign in signs])


def onto(vector):
    return np.outer(vector, vector.conj()) / np.vdot(vector, vector)


def meant(chain, states, note):
    """The subspaces of a level, one of which holds any state that fits the note."""
    if note is None:
        return [states]
    N = chain.sites
    alternatives = []
    if found := re.search("the product state along (.)", note):
        vectors = [product_state(N, found[1], "every other" in note, first) for first in (1, -1)]
        alternatives.append(list(map(onto, vectors)))
    if found := re.search("the sum of the two Néel states along (.)", note):
        neel = product_state(N, found[1], is_alternating=True)
        alternatives.append([onto(neel + by_numpy.translation(N) @ neel)])
    if found := re.search(r"S\^(.) ([>≥]) 0", note):
        total = sum(by_numpy.spin(chain, found[1], site) for site in range(1, N + 1))
        least = TOLERANCE if found[2] == ">" else -TOLERANCE
        alternatives.append([where(total, lambda values: values > least)])
    if "the product of all σ^z is +1" in note:
        alternatives.append([where(reduce(np.kron, [by_numpy.PAULI["z"]] * N), lambda values: values > 0)])
    if "momentum" in note:
        momenta = range(N) if "has a momentum" in note else range(N // 2 + 1)
        alternatives.append([by_numpy.momentum_projector(N, k) for k in momenta])
    assert alternatives, f"an unknown note: {note}"
    spaces = [reduce(within, projectors, states) for projectors in product(*alternatives)]
    spaces = [space for space in spaces if space.size]
    assert spaces, f"the level has no such state: {note}"
    return spaces


def answers(**fields):
    """(method, value, note) for each method that answers."""
    for name in read_request(fields).quantity.methods:
        request = read_request(fields | {"digits": 15, "method": name})
        try:
            if name != "kronecker":  # it is slow, and chooses no state
                yield name, float(request.evaluate()), request.inputs.state_meant
        except refimpl.RefimplError:
            pass


def drawn_chain(rng, moduli, boundary, sites):
    couplings = [rng.choice([-1, 1]) * j for j in rng.choice(list(permutations(moduli)))]
    field = rng.choice([{}, {}, {}, {f"h{rng.choice('xyz')}": rng.choice(["1/8", "-1/8", "1", "-3"])}])
    return SpinChain(*couplings, sites, boundary=boundary, **field)


def names_of(rng, chain):
    names = [{"ground": 0}]
    if chain.is_open or chain.has_field or len({abs(j) for j in chain.couplings}) == 3:
        names.append({"ground": 1})
    if chain.conserves_sz:
        downs = (chain.sites // 2, (chain.sites + 1) // 2, rng.randint(0, chain.sites))
        names += [{"sz": Fraction(chain.sites, 2) - down} for down in set(downs)]
    return names


def assert_mean(chain, states, operator, **fields):
    for method, value, note in answers(spin_chain=chain, **fields):
        for space in meant(chain, states, note):
            extremes = by_numpy.extremes(space, operator)
            assert extremes == pytest.approx([value, value], abs=TOLERANCE), (chain, fields, method, note)


def assert_weight(chain, levels, site, bra, ket):
    """Gives the number of methods that answer."""
    operator = by_numpy.spin(chain, "z", site)
    fields = {"quantity": "spin_form_factor", "spin_chain": chain, "bra": bra, "ket": ket, "site": site}
    found = list(answers(**fields))
    for method, value, note in found:
        by_side = dict(re.findall("for the (bra|ket), ([^;]*)", note or ""))
        notes = (by_side.get("bra"), by_side.get("ket")) if by_side else (note, note)
        bras, kets = (meant(chain, levels[str(name)], words) for name, words in zip((bra, ket), notes))
        # One note for one level names one state.
        is_one_level = np.allclose(*(levels[str(name)] @ levels[str(name)].conj().T for name in (bra, ket)))
        pairs = zip(bras, kets) if is_one_level and notes[0] == notes[1] else product(bras, kets)
        for left, right in pairs:
            elements = left.conj().T @ operator @ right
            context = (chain, bra, ket, method, note)
            assert elements.size == 1 or value == 0, context
            assert np.linalg.norm(elements) ** 2 == pytest.approx(value, abs=TOLERANCE), context
    return len(found)


def check_chain(rng, chain):
    """Gives the number of form factors that were compared."""
    compared = 0
    N = chain.sites
    names = names_of(rng, chain)
    levels = {str(name): by_numpy.level(chain, name)[1] for name in names}
    for name in names:
        states = levels[str(name)]
        axis, site = rng.choice("xyz"), rng.randint(1, N - 1)
        distance = rng.choice([1, rng.randint(1, N - site)])
        first, second = (by_numpy.spin(chain, axis, at) for at in (site, site + distance))
        fields = {"state": name, "site": site}
        assert_mean(chain, states, first, quantity="spin_magnetisation", axis=axis, **fields)
        fields |= {"component": 2 * axis, "distance": distance}
        assert_mean(chain, states, first @ second, quantity="spin_correlation", **fields)
        if not chain.is_open:
            momentum = sum(2 * np.pi * k / N * by_numpy.momentum_projector(N, k) for k in range(N))
            assert_mean(chain, states, momentum, quantity="spin_momentum", state=name)
        for other in (name, rng.choice(names)):
            compared += assert_weight(chain, levels, rng.randint(1, N), name, other)
    return compared


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("sites", [2, 3, 4, 5])
@pytest.mark.parametrize("boundary", ["open", "periodic"])
@pytest.mark.parametrize("moduli", MODULI, ids=str)
def test_over_permuted_axes_and_signs(moduli, boundary, sites, seed):
    rng = random.Random(f"{moduli} {boundary} {sites} {seed}")
    check_chain(rng, drawn_chain(rng, moduli, boundary, sites))


@pytest.mark.parametrize("couplings", [(2, 1, 1), (1, 2, 1)])
def test_the_image_is_chosen_along_the_users_axis(couplings, caplog):
    value = refimpl.spin_form_factor(SpinChain(*couplings, sites=3, boundary="open"))
    assert_agree(value, "1/12", 30)
    assert "the product of all σ^z is +1" in caplog.text


@pytest.mark.parametrize(("bra", "ket"), list(product((0, 1), repeat=2)))
def test_two_names_of_one_level_mean_one_state(bra, ket):
    chain = SpinChain(1, -1, 2, sites=5, boundary="open")
    assert_agree(refimpl.spin_form_factor(chain, {"ground": bra}, {"ground": ket}), "1/4", 30)


@pytest.mark.parametrize(
    "chain",
    [
        SpinChain(1, -1, 2, 4),  # its product state has no momentum
        SpinChain(1, 2, 2, 4, boundary="open"),  # its second level is S^x = ±1
        SpinChain(3, 2, 1, 5),
        SpinChain(1, 1, 2, 5, hz="1/8"),
        SpinChain(1, 1, -2, 4),
    ],
    ids=repr,
)
def test_each_kind_of_note(chain):
    assert check_chain(random.Random(0), chain) >= 2


@pytest.mark.parametrize(("jx", "jz"), [(1, "1/2"), (-1, "1/2"), (1, 2), (-1, 1), (1, -2), (-1, -2)])
@pytest.mark.parametrize("down", [1, 2])
def test_a_chosen_momentum_against_a_level_that_has_its_own(jx, jz, down):
    """On an odd ring the weight tells the bra's two mirror images apart."""
    chain, bra = SpinChain(jx, jx, jz, 7), {"sz": Fraction(7, 2) - down}
    compared = 0
    for twice_the_first in range(-3, 2):
        ket = {"quantum_numbers": [Fraction(twice_the_first, 2) + 2 * j for j in range(down)]}
        try:
            energy = float(refimpl.spin_energy(chain, ket))
            momentum = round(float(refimpl.spin_momentum(chain, ket)) * 7 / (2 * np.pi))
        except refimpl.RefimplError:
            continue  # no level has these numbers
        energies, vectors = by_numpy.spectrum(chain, bra["sz"], momentum)
        levels = {
            str(bra): by_numpy.level(chain, bra)[1],
            str(ket): vectors[:, abs(energies - energy) < 1e-9],
        }
        compared += assert_weight(chain, levels, 1, bra, ket)
    assert compared


@pytest.mark.parametrize("moduli", MODULI, ids=str)
def test_the_infinite_chain_in_any_axes(moduli):
    """Nearest neighbours follow a rotation of the couplings, unless a note chooses an axis."""
    rng = random.Random(str(moduli))

    def correlations(couplings):
        fields = {"quantity": "spin_correlation", "spin_chain": SpinChain(*couplings), "digits": 12}
        requests = [read_request(fields | {"component": 2 * axis}) for axis in "xyz"]
        return [float(request.evaluate()) for request in requests], requests[0].inputs.state_meant

    for couplings in (moduli, [-j for j in moduli]):
        expected, _ = correlations(couplings)
        order, signs = rng.sample(range(3), 3), rng.sample([-1, -1, 1], 3)
        turned = [sign * couplings[axis] for sign, axis in zip(signs, order)]
        values, note = correlations(turned)
        if note:
            along = "xyz".index(re.fullmatch("the product state along (.)", note)[1])
            assert values == [0.25 * (axis == along) for axis in range(3)]
            assert turned[along] < 0
        else:
            assert values == pytest.approx([sign * expected[axis] for sign, axis in zip(signs, order)])
