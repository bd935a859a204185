"""A wrong spin value is traced to the request that it answers."""

import json
import logging
from functools import reduce
from math import log

import numpy as np
import pytest

import refimpl
from refimpl.testing import check, neighbour_search

XXX = {"jx": 1, "jy": 1, "jz": 1, "sites": 8}
XXZ = {"jx": 1, "jy": 1, "jz": "0.6", "sites": 4}
ISING = {"jx": 0, "jy": 0, "jz": -1, "hx": "-0.7", "sites": 4, "boundary": "open"}
RING = -3.651093408937166  # the XXX ring of 8 sites, from a user's exact diagonalisation
OPEN = -3.374932598687894  # the same with open ends
SPIN = {
    "x": np.array([[0, 1], [1, 0]]) / 2,
    "y": np.array([[0, -1j], [1j, 0]]) / 2,
    "z": np.diag([0.5, -0.5]),
}


@pytest.fixture(autouse=True)
def ample_time(monkeypatch):
    """So that what is found does not depend on the machine."""
    monkeypatch.setattr(neighbour_search, "SECONDS", 60.0)


def spin(axis, site, N):
    return reduce(np.kron, [SPIN[axis] if index == site % N else np.eye(2) for index in range(N)])


def diagonalised(chain):
    N = chain["sites"]
    bonds = N - 1 if chain.get("boundary") == "open" else N
    H = sum(float(chain["j" + a]) * spin(a, i, N) @ spin(a, i + 1, N) for a in SPIN for i in range(bonds))
    H = H + sum(float(chain.get("h" + a, 0)) * spin(a, i, N) for a in SPIN for i in range(N))
    return np.linalg.eigh(H)


def levels(chain):
    return diagonalised(chain)[0]


def mean(chain, *operators):
    state = diagonalised(chain)[1][:, 0]
    product = reduce(np.matmul, [spin(axis, site - 1, chain["sites"]) for axis, site in operators])
    return (state.conj() @ product @ state).real


def thermal_energy(chain, beta):
    return np.average(levels(chain), weights=np.exp(-beta * levels(chain))) / chain["sites"]


def hints(actual, chain, quantity="spin_energy", **fields):
    result = refimpl.compare(actual, {"quantity": quantity, "spin_chain": chain, **fields}, rtol=1e-12)
    assert result.verdict == "fail"
    return [line for line in result.message.splitlines() if line.startswith("hint:")]


@pytest.mark.parametrize(
    ("actual", "chain", "fields", "expected"),
    [
        (OPEN, XXX, {}, ["wrap bond from site 8 to site 1 dropped"]),
        (-2.0, XXX, {}, ["sign of J", "sign of jz alone"]),
        (RING, XXX, {"state": {"sz": 1}}, ["sector S^z = 1 ignored", "sector S^z = 0"]),
        (RING / 8, XXX, {}, ["per site, not the total"]),
        (RING - 2, XXX, {}, ["shifted by −N·jz/4 = -2"]),
        (RING + 2, XXX, {}, ["shifted by +N·jz/4 = 2"]),
        (RING, XXX | {"hz": 1}, {}, ["field hz lost", "sector S^z = 0"]),
        (0.25 - log(2), XXX, {}, ["per site of the infinite chain (spin_energy_density)"]),
        (2 - 8 * log(2), XXX, {}, ["infinite chain, times N = 8"]),
        (4 * RING, XXX, {}, ["Pauli matrices in place of S"]),
        (-0.75, XXX | {"sites": 2}, {}, ["a single bond", "per site"]),
        (RING, XXX | {"pauli": True}, {}, ["S = σ/2 in place of Pauli matrices"]),
        (RING, XXX | {"boundary": "open"}, {}, ["with a wrap bond"]),
        (OPEN / 7, XXX | {"boundary": "open"}, {}, ["per bond"]),
        (np.float32(OPEN), XXX, {}, ["wrap bond"]),
    ],
)
def test_reported_mistakes_are_named_with_all_that_fit(actual, chain, fields, expected):
    found = hints(actual, chain, **fields)
    assert len(found) == len(expected)
    assert all(words in hint for words, hint in zip(expected, found))


@pytest.mark.parametrize(
    ("actual", "chain", "quantity", "fields", "expected"),
    [
        (levels(XXZ)[1], XXZ, "spin_energy", {}, ["next level"]),
        (levels(ISING)[1], ISING, "spin_energy", {}, ["next level"]),
        (-1.4 - 0.75, ISING, "spin_energy", {}, ["hz in place of hx"]),
        (levels(ISING | {"jz": -4, "hx": -1.4})[0], ISING, "spin_energy", {}, ["Pauli"]),
        (levels(XXZ | {"boundary": "open"})[0] / 3, XXZ, "spin_energy", {}, ["wrap bond", "per bond"]),
        (4 * (levels(XXZ)[0] - 0.6), XXZ, "spin_energy", {}, ["shifted", "Pauli"]),
        (levels(XXZ)[:2], XXZ, "spin_levels", {"count": 2, "sz": 1}, ["S^z = 1 ignored"]),
        (levels(XXZ)[[0, 1, 3]], XXZ, "spin_levels", {"count": 3}, ["listed once"]),
        (levels(ISING)[1:4], ISING, "spin_levels", {"count": 3}, ["lowest one missed"]),
        (mean(XXZ, ("x", 1), ("x", 2)), XXZ, "spin_correlation", {"component": "zz"}, ["component xx"]),
        (mean(XXZ, ("z", 1), ("z", 3)), XXZ, "spin_correlation", {"component": "zz"}, ["distance 2"]),
        (mean(ISING, ("x", 2)), ISING, "spin_magnetisation", {"axis": "x"}, ["site 2 in place of 1"]),
        (-mean(ISING, ("x", 1)), ISING, "spin_magnetisation", {"axis": "x"}, ["sign of the field hx"]),
        (thermal_energy(XXZ, 0.5), XXZ, "spin_thermal", {"beta": 2, "observable": "energy"}, ["T = 2"]),
        (4 * thermal_energy(XXZ, 2), XXZ, "spin_thermal", {"beta": 2, "observable": "energy"}, ["total"]),
        (-log(2), XXX | {"sites": None}, "spin_energy_density", {}, ["shifted by −jz/4"]),
    ],
)
def test_mistakes_of_a_dense_code(actual, chain, quantity, fields, expected):
    assert any(all(words in hint for words in expected) for hint in hints(actual, chain, quantity, **fields))


@pytest.mark.parametrize("actual", [-1.2345678, levels(XXZ)[0] * (1 - 1e-8), 0.0, -0.25, "1e400", 1j])
def test_no_mistake_is_invented(actual):
    assert hints(actual, XXZ) == []


def test_an_unconverged_value_is_not_taken_for_a_level_close_by():
    chain = ISING | {"hx": "-0.01"}
    lowest, second = levels(chain)[:2]
    assert hints(lowest + 0.7 * (second - lowest), chain) == []


def test_the_search_is_silent(caplog, capsys):
    with caplog.at_level(logging.DEBUG):
        hints(
            0.123,
            XXZ | {"sites": 3, "boundary": "open"},
            "spin_correlation",
            component="zz",
            state={"sz": 0.5},
        )
    assert not caplog.records and capsys.readouterr() == ("", "")


def test_with_no_time_only_free_neighbours_are_tried(monkeypatch):
    monkeypatch.setattr(neighbour_search, "SECONDS", 0.0)
    assert hints(OPEN, XXX) == []
    per_site, caveat = hints(RING / 8, XXX)
    assert "per site" in per_site and "no time" in caveat


def test_a_hint_comes_back_from_the_process_that_keeps_a_timeout():
    assert "wrap bond" in hints(OPEN, XXX, timeout=60)[0]


def test_golden_cases_get_hints_in_assert_close_and_check(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(check, "_FULL_SEARCHES", 1)
    monkeypatch.setattr(check, "_SHARED_SECONDS", 60.0)
    cases = refimpl.golden_cases("spin_energy", min_sites=4, max_sites=6)
    cases = [case for case in cases if case.request["state"] == {"ground": 0}][:3]
    wrong = {}
    for case in cases:
        chain = refimpl.SpinChain(**case.request["spin_chain"])
        wrong[case.id] = levels(
            {"jx": chain.jx, "jy": chain.jy, "jz": chain.jz, "sites": chain.sites, "boundary": "open"}
        )[0]
    with pytest.raises(AssertionError, match="wrap bond"):
        refimpl.assert_close(wrong[cases[0].id], cases[0])
    (tmp_path / "results.json").write_text(json.dumps(wrong))
    status, output, _ = cli("check", "results.json", "--subset", "--json")
    assert status == 1
    assert ["wrap bond" in case["message"] for case in json.loads(output)["cases"]] == [True] * 3
