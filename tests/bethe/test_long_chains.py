"""The routes without a matrix against those with one."""

import pickle
from dataclasses import replace
from math import inf

import pytest
from flint import acb, arb
from support import assert_agree, assert_methods_agree

import refimpl
from refimpl.bethe import certificates
from refimpl.bethe.ground import counting_of, quantum_numbers
from refimpl.bethe.real_states import RealState, by_krawczyk
from refimpl.elliptic import modes, pair_sums
from refimpl.elliptic.line import PHASE, SLOPE, Line, line_of
from refimpl.formulas import norm
from refimpl.formulas.root_products import has_many_real_roots
from refimpl.runtime.precision import working_precision


def chain(sites, eta="1/5", tau="0.25j"):
    return refimpl.Model(eta, tau, "0.37+0.21j", sites=sites)


@pytest.mark.parametrize(
    ("eta", "tau", "sites", "index"),
    [
        ("1/5", "0.25j", 128, 0),
        ("1/5", "0.25j", 126, 0),
        ("1/5", "0.25j", 128, 7),
        ("3/4", "0.25j", 130, 1),
        ("1/2", "0.5j", 112, 1),
    ],
)
def test_roots_and_norm(eta, tau, sites, index):
    model = chain(sites, eta, tau)
    state = refimpl.ground_state(model, index)
    assert isinstance(state, RealState) and has_many_real_roots(state)
    assert_methods_agree(refimpl.norm, ("gaudin", "jacobian"), model, state, digits=30)
    dense = by_krawczyk(state.equations, counting_of(model, quantum_numbers(model, index).J))
    assert_agree(refimpl.eigenvalue(model, state, 0.25), refimpl.eigenvalue(model, dense, 0.25), 30)


@pytest.mark.parametrize("by_multipoles", [False, True])
@pytest.mark.parametrize("kernel", [PHASE, SLOPE])
@pytest.mark.parametrize(("eta", "tau"), [("1/5", "0.5j"), ("4/5", "0.25j"), ("1/5", "20j")])
def test_pair_sums_term_by_term(eta, tau, kernel, by_multipoles, monkeypatch):
    expanded, taylor = [], Line.taylor
    monkeypatch.setattr(Line, "taylor", lambda *arguments: expanded.append(1) or taylor(*arguments))
    if by_multipoles:
        monkeypatch.setattr(pair_sums, "modes_needed", lambda _line: inf)
    with working_precision(128):
        line = line_of(chain(2, eta, tau).periods)
        points = [arb(j * j - 90_000) / 2**17 * line.period.min(arb(4)).mid() / 2 for j in range(420)]
        for y, value in zip(points[::80], pair_sums.pair_sums(line, kernel, points)[::80]):
            direct = sum(line.value(kernel, y - other) for other in points)
            assert value.is_finite() and direct.is_finite()
            assert value.overlaps(direct) and value.rad() < 1e-28 and direct.rad() < 1e-28
    assert bool(expanded) == (by_multipoles or tau == "20j")


def test_the_tails_are_inside_the_radii(monkeypatch):
    state = refimpl.ground_state(chain(128), 1)
    with working_precision(192):
        exact, line = norm.jacobian(state), line_of(state.model.periods)
        y = [root.imag for root in state.balls()]
        phases = pair_sums.pair_sums(line, PHASE, y)
        monkeypatch.setattr(modes, "modes_needed", lambda _line: 4)
        rough = norm.gaudin(state)
        assert rough.contains(exact) and 3 < rough.rel_accuracy_bits() < 40
        for wide, tight in zip(pair_sums.pair_sums(line, PHASE, y), phases, strict=True):
            assert wide.contains(tight) and tight.rad() < 1e-35 < wide.rad() < 1e-6


def test_certificates_hold_by_both_proofs(monkeypatch):
    state = refimpl.ground_state(chain(64), 3)
    state.recheck()
    saved = state.certificate()
    assert not isinstance(refimpl.load_certificate(saved), RealState)
    monkeypatch.setattr(certificates, "_LARGEST_MATRIX", 0)
    assert refimpl.load_certificate(saved) == state == pickle.loads(pickle.dumps(state))
    for wrong in ({"centre": ["-0.5", *saved["centre"][1:]]}, {"log2_radius": 0}, {"log2_radius": -200}):
        with pytest.raises(refimpl.NotCertified):
            refimpl.load_certificate(saved | wrong)
    with pytest.raises(refimpl.NotCertified):
        replace(state, depth=200).recheck()


def test_four_thousand_sites_have_the_free_energy(high_precision):
    model = chain(4096, tau="0.5j")
    value = abs(refimpl.eigenvalue(model, {"ground": 0}, "-1/4").acb()).log() / 4096
    assert_agree(refimpl.free_energy(model, "-1/4"), acb(value), 30)
