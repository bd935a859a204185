"""A correct sum over the lattice in doubles passes at the default tolerance, even where its norm cancels."""

import runpy
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import refimpl

Chain = runpy.run_path(Path(__file__).parents[2] / "docs/examples/numpy_client/csos.py")["Chain"]
UP, DOWN = 0, 1


def entry(chain, outgoing, incoming, u, s):
    """An entry of the monodromy matrix. The height at a site follows the spins that have come out."""
    blocks = np.eye(2)[incoming].reshape(2, 1, 1)  # by the auxiliary spin
    shifts = np.zeros(1, int)
    for xi in chain.xi:
        by_shift = {shift: chain.r_matrix(u - xi, s + shift).reshape(2, 2, 2, 2) for shift in set(shifts)}
        weights = np.array([by_shift[shift] for shift in shifts])
        blocks = np.einsum("raobi,brc->aroci", weights, blocks).reshape(2, 2 * len(shifts), -1)
        shifts = (shifts[:, None] + [1, -1]).ravel()
    return blocks[outgoing]


@cache
def terms_of_the_norm(case):
    """Bra times ket, by height and by the spins of the sites."""
    chain, state = Chain(case.inputs.model), case.inputs.state
    terms = []
    for s in chain.s0 + np.arange(chain.L):
        bra = ket = np.eye(2 ** len(chain.xi))[0]
        for j, v in reversed(list(enumerate(state.roots))):
            ket = entry(chain, UP, DOWN, v, s - j) @ ket / chain.bracket(s - j - 1)
            bra = bra @ entry(chain, DOWN, UP, v, s - j - 1) * chain.bracket(s + j)
        terms.append(bra * ket / chain.L)
    return np.reshape(terms, (chain.L, *[2] * len(chain.xi)))


def mean(terms, factors):
    """Of diagonal operators, given as (site, eigenvalues)."""
    weighted = terms
    for site, eigenvalues in factors:
        weighted = np.moveaxis(np.moveaxis(weighted, site, -1) * eigenvalues, -1, site)
    return weighted.sum() / terms.sum()


def by_the_lattice(case):
    terms = terms_of_the_norm(case)
    if case.quantity == "two_point":
        return mean(terms, [(site, [1, -1]) for site in case.inputs.sites])
    if case.quantity == "expectation":
        return mean(terms, [(case.inputs.site, [0, 1])])
    return terms.sum() if case.quantity == "norm" else np.log(abs(terms.sum()))


@pytest.mark.parametrize(
    "name", ["two_point/L6-N8/twisted", "expectation/L6-N8/p/down-site8", "norm/L6-N8/p", "log_norm/L6-N8/p"]
)
def test_a_norm_that_cancels_is_in_the_tolerance(name):
    (case,) = refimpl.golden_cases(name.partition("/")[0], match=name)
    terms = terms_of_the_norm(case)
    assert np.abs(terms).sum() > 6000 * abs(terms.sum())
    value = by_the_lattice(case)
    refimpl.assert_close(value, case)
    assert refimpl.compare(value * (1 + 1e-8), case).verdict == "fail"


def test_a_live_request_gets_the_same_tolerance():
    (case,) = refimpl.golden_cases("two_point", match="two_point/L6-N8/twisted")
    assert refimpl.compare(case.binary64 + 5e-11, case.request | {"digits": 20})
    assert refimpl.compare(case.binary64 + 1e-9, case.request | {"digits": 20}).verdict == "fail"
