"""Every method that applies, against the others and against NumPy, over seeded chains of every kind."""

import os
import random
from fractions import Fraction

import pytest
import spins_by_numpy as by_numpy
from support import assert_agree

import refimpl
from refimpl import SpinChain
from refimpl.balls.result import leaves
from refimpl.evaluation.request import read_request

SEEDS = range(int(os.environ.get("REFIMPL_SPIN_SEEDS", "2")))
DIGITS = 25


def number(rng, low=-2, high=2):
    return Fraction(rng.choice([k for k in range(20 * low, 20 * high + 1) if k]), 20)


def xxz(low, high, field=False):
    def draw(rng):
        j = number(rng)
        anisotropy = Fraction(rng.randint(int(20 * low), int(20 * high)), 20)
        return (j, j, abs(j) * anisotropy), (0, 0, number(rng) * abs(j) if field else 0)

    return draw


def xy(ratio, field):
    """`field` gives h over (a + b)/2."""

    def draw(rng):
        a = number(rng)
        b = a * ratio(rng)
        return (a, b, 0), (0, 0, field(rng) * ((a + b) / 2 or 1))

    return draw


def either_sign(rng):
    return rng.choice([-1, 1])


KINDS = {
    "XXX": (xxz(1, 1), "bethe"),
    "critical": (xxz(-0.95, 0.95), "bethe"),
    "gapped": (xxz(1.05, 6), "bethe"),
    "ferromagnet": (xxz(-3, -1.05), "bethe"),
    "isotropic ferromagnet": (xxz(-1, -1), "bethe"),
    "XXX in a field": (xxz(1, 1, field=True), "bethe"),
    "critical in a field": (xxz(-0.95, 0.95, field=True), "bethe"),
    "gapped in a field": (xxz(1.05, 2, field=True), "bethe"),
    "ferromagnet in a field": (xxz(-2, -1, field=True), "bethe"),
    "XXX in an oblique field": (
        lambda rng: ((number(rng),) * 3, [number(rng, -1, 1) for _ in range(3)]),
        "bethe",
    ),
    "classical": (lambda rng: ((0, 0, number(rng)), (0, 0, rng.choice([0, number(rng)]))), "bethe"),
    "a field alone": (
        lambda rng: ((0, 0, 0), [rng.choice([0, number(rng)]) for _ in range(2)] + [1]),
        "fermions",
    ),
    "XX in a field": (xy(lambda _: 1, number), "fermions"),
    "XY": (xy(number, lambda _: 0), "fermions"),
    "XY in a field": (xy(number, number), "fermions"),
    "critical XY": (xy(number, either_sign), "fermions"),
    "opposite couplings": (xy(lambda _: -1, number), "fermions"),
    "Ising": (xy(lambda _: 0, number), "fermions"),
    "critical Ising": (xy(lambda _: 0, either_sign), "fermions"),
    "Ising in an oblique field": (
        lambda rng: ((number(rng), 0, 0), (0, number(rng), number(rng))),
        "fermions",
    ),
    "XYZ": (lambda rng: ([number(rng) for _ in range(3)], (0, 0, 0)), "lattice"),
    "XYZ in a field": (lambda rng: ([number(rng) for _ in range(3)], (0, 0, number(rng))), "lattice"),
    "two fields": (lambda rng: ([number(rng) for _ in range(3)], (0, number(rng), number(rng))), "lattice"),
    "anything": (lambda rng: ([number(rng) for _ in range(3)], [number(rng) for _ in range(3)]), "lattice"),
}


def drawn_chain(kind, boundary, seed):
    """Odd and even seeds give odd and even lengths. Half keep their axes, so that `sz` may apply."""
    rng = random.Random(f"{kind} {boundary} {seed}")
    couplings, field = KINDS[kind][0](rng)
    axes = rng.choice([[0, 1, 2], rng.sample(range(3), 3)])
    fields = {f"h{name}": field[axis] for name, axis in zip("xyz", axes)}
    sites = rng.choice([2, 4, 4, 6, 6] if seed % 2 else [3, 5, 5])
    chain = SpinChain(
        *(couplings[axis] for axis in axes), sites, boundary=boundary, pauli=rng.random() < 0.3, **fields
    )
    return rng, chain


def by_every_method(**fields):
    """For each method that gives a value: that, and the state that it says is meant. Also the refusals."""
    results, refusals = {}, {}
    for name in read_request(fields).quantity.methods:
        if name == "kronecker" and fields["spin_chain"].sites > 3:
            continue  # it is slow
        request = read_request(fields | {"digits": DIGITS, "method": name})
        try:
            results[name] = request.evaluate(), request.inputs.state_meant
        except refimpl.RefimplError as error:
            refusals[name] = str(error)
    return results, refusals


def assert_all_are(results, expected):
    first, *others = (value for value, _ in results.values())
    for other in others:
        assert_agree(first, other, DIGITS, scale=1e-30)
    assert [complex(ball).real for ball in leaves(first)] == pytest.approx(list(expected), abs=1e-9)


def states_of(rng, chain):
    yield {"ground": 0}
    if chain.is_open or chain.has_field:
        yield {"ground": 1}
    if chain.conserves_sz:
        yield {"sz": Fraction(chain.sites, 2) - rng.randint(0, chain.sites)}


def assert_observable(states, operator, **fields):
    """A value is that of every state of the level, or says which state is meant; or there is none."""
    least, greatest = by_numpy.extremes(states, operator)
    results, refusals = by_every_method(**fields)
    if greatest - least < 1e-9:
        assert results, refusals
        assert_all_are(results, [least])
        refimpl.evaluate(fields)  # the default method is one that works
    for value, state_meant in results.values():
        assert state_meant or greatest - least < 1e-9
        assert least - 1e-9 < complex(value).real < greatest + 1e-9
    if not results:
        assert any("degenerate" in message for message in refusals.values())


every_chain = pytest.mark.parametrize(
    ("kind", "boundary", "seed"),
    [(kind, ends, seed) for kind in KINDS for ends in ("open", "periodic") for seed in SEEDS],
)


@every_chain
def test_levels_and_their_spins(kind, boundary, seed):
    rng, chain = drawn_chain(kind, boundary, seed)
    for state in states_of(rng, chain):
        energy, states = by_numpy.level(chain, state)
        results, _ = by_every_method(quantity="spin_energy", spin_chain=chain, state=state)
        assert_all_are(results, [energy])
        assert "lattice" in results
        is_frustrated = chain.sites % 2 and not chain.is_open
        assert KINDS[kind][1] in results or state != {"ground": 0} or is_frustrated

        axis, site = rng.choice("xyz"), rng.randint(1, chain.sites - 1)
        distance = rng.choice([1, rng.randint(1, chain.sites - site)])
        first, second = (by_numpy.spin(chain, axis, at) for at in (site, site + distance))
        common = {"spin_chain": chain, "state": state, "site": site}
        assert_observable(
            states,
            first @ second,
            quantity="spin_correlation",
            component=2 * axis,
            distance=distance,
            **common,
        )
        assert_observable(states, first, quantity="spin_magnetisation", axis=axis, **common)


@every_chain
def test_spectra_and_thermal_values(kind, boundary, seed):
    rng, chain = drawn_chain(kind, boundary, seed)
    sz = Fraction(chain.sites, 2) - rng.randint(1, chain.sites - 1) if chain.conserves_sz else None
    momentum = None if chain.is_open else rng.randint(-3, 6)
    for filters in ({}, {"sz": sz, "momentum": momentum}):
        count = rng.choice([None, rng.randint(1, 6)])
        results, _ = by_every_method(quantity="spin_levels", spin_chain=chain, count=count, **filters)
        assert_all_are(results, by_numpy.spectrum(chain, **filters)[0][:count])
    beta = rng.choice([0.25, 1, 6])
    for observable, expected in by_numpy.thermal(chain, beta).items():
        results, _ = by_every_method(
            quantity="spin_thermal", spin_chain=chain, beta=beta, observable=observable
        )
        assert_all_are(results, [expected])
        assert KINDS[kind][1] != "fermions" or "fermions" in results
