"""The golden set passes a sound double-precision code, and catches each mistake seeded into it."""

import runpy
import sys
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest

import refimpl

CLIENT = Path(__file__).parents[2] / "docs/examples/numpy_client"
MISTAKES = {
    "dropped (-1)^(r aleph)": ("return (-1) ** (self.r * aleph % 2)", "return 1"),
    "(-1)^aleph, as if r were 1": ("self.r * aleph % 2", "aleph % 2"),
    "principal root of the nome": (
        "np.exp(0.25j * np.pi * turns)",
        "np.exp(0.25j * np.pi * (turns - 2 * np.ceil((tau.real - 1) / 2)))",
    ),
    "missing eta in [0]'": ("-self.slope(0)", "-theta1(0, self.tau)[1]"),
    "conjugated bra": ("self.bracket, np.array(bra.roots)", "self.bracket, np.conj(bra.roots)"),
    "site off by one": ("self.xi[site - 1]", "self.xi[site % len(self.xi)]"),
    "one eigenvalue ratio too many": ("self.xi[: site - 1, None]", "self.xi[:site, None]"),
    "b and b-bar swapped": ("for step in (1, -1)", "for step in (-1, 1)"),
    "c and c-bar swapped": ("for x in (u, -u)", "for x in (-u, u)"),
    "series cut short": ("TERMS = 9", "TERMS = 3"),
    "single precision": ("dtype=np.complex128", "dtype=np.complex64"),
    "pi to ten digits": ("angles = np.pi", "angles = 3.141592654"),
    "another branch of omega^s": ("m - 2 * self.L if m > self.L else m", "m"),
    "missing 1/L": ("np.mean(", "np.sum("),
    "missing Gaussian factor": ("if model.r2 else 0", "if False else 0"),
    "twist left out": ("bra.kappa * ", ""),
    "sign of the Gaudin kernel": ("axis=1)) - kernel", "axis=1)) + kernel"),
    "order of the ket's Vandermonde": ("(v - v[:, None])", "(v[:, None] - v)"),
}


@pytest.fixture(scope="module")
def selections():
    return {}


def failures(source, selections, monkeypatch):
    """Runs the client's own tests, on the cases that their marks select, against this source."""
    module = ModuleType("csos")
    exec(source, vars(module))
    monkeypatch.setitem(sys.modules, "csos", module)
    for name, test in runpy.run_path(CLIENT / "test_csos.py").items():
        if name.startswith("test_"):
            (mark,) = test.pytestmark
            if name not in selections:
                selections[name] = refimpl.golden_cases(*mark.args, **mark.kwargs)
            for case in selections[name]:
                try:
                    with np.errstate(all="ignore"):
                        test(case)
                except AssertionError:
                    yield case.id


def test_the_sound_client_passes(selections, monkeypatch):
    assert list(failures((CLIENT / "csos.py").read_text(encoding="utf-8"), selections, monkeypatch)) == []
    assert sum(map(len, selections.values())) > 200


@pytest.mark.parametrize("mistake", MISTAKES)
def test_each_mistake_is_caught(mistake, selections, monkeypatch):
    source, (right, wrong) = (CLIENT / "csos.py").read_text(encoding="utf-8"), MISTAKES[mistake]
    assert source.count(right) == 1
    assert next(failures(source.replace(right, wrong), selections, monkeypatch), None)


def test_the_sound_theta_passes_its_hard_cases():
    theta1 = runpy.run_path(CLIENT / "csos.py")["theta1"]
    for case in refimpl.golden_cases("theta1", match="*/tau-*/*"):
        if (given := case.inputs).derivative < 2:
            refimpl.assert_close(theta1(given.z, given.tau)[given.derivative], case)


def test_the_sound_client_is_not_blamed_where_doubles_give_under_six_digits():
    chain = runpy.run_path(CLIENT / "csos.py")["Chain"]
    for case in refimpl.golden_cases("norm", tags="ill-conditioned"):
        result = refimpl.compare(chain(case.inputs.model).norm(case.inputs.state), case)
        assert result.verdict != "fail" and result.digits > 5
