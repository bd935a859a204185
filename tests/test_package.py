"""The public face of the package, and its shape."""

import inspect
import pickle
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from support import assert_agree

import refimpl

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize(
    "line", (ROOT / "tests/released/api.txt").read_text().splitlines(), ids=lambda x: x.split()[0]
)
def test_released_names_keep_their_parameters(line):
    """Each is name:P if it may be positional or name:K if not, with its default."""
    name, *released = line.split()
    assert name in refimpl.__all__ and name in dir(refimpl)
    assert pickle.loads(pickle.dumps(getattr(refimpl, name))) is getattr(refimpl, name)
    if released:
        current = [
            f"{p.name}:{p.kind.name[0]}{'' if p.default is p.empty else '=' + repr(p.default)}"
            for p in inspect.signature(getattr(refimpl, name)).parameters.values()
        ]
        positional = [entry for entry in released if ":P" in entry]
        assert current[: len(positional)] == positional and set(released) <= set(current)
        assert all("=" in entry for entry in set(current) - set(released))


def test_importing_loads_no_numerical_library():
    script = "import sys, refimpl.testing.plugin; print({'flint', 'numpy', 'mpmath'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_released_pickles_open():
    stored = pickle.loads((ROOT / "tests/released/3ffa9c7.pickle").read_bytes())
    assert stored["spin_chain"] == refimpl.SpinChain(1, 1, "1/2", 8)
    for name, sites in (("state", 4), ("long_state", 32)):
        model = refimpl.Model("1/5", "0.25j", "0.37+0.21j", sites=sites)
        assert stored[name].model == model
        assert_agree(refimpl.norm(model, stored[name]), refimpl.norm(model, {"ground": 1}), 30)
    assert_agree(stored["ball"], refimpl.norm(stored["model"], stored["state"]), 30)


@pytest.mark.parametrize("release", ["1727053", "6b466aa", "c0962fe"])
def test_what_a_release_pickled_still_works(release):
    stored = pickle.loads((ROOT / f"tests/released/{release}.pickle").read_bytes())
    assert all(item is getattr(refimpl, name) for name, item in stored["public_names"].items())
    model = refimpl.Model("1/5", "0.25j", "0.37+0.21j", sites=4)
    assert {stored["model"], stored["state"].model} == {model}
    assert_agree(stored["ball"], refimpl.norm(model, stored["state"]), 30)
    assert_agree(stored["roots"], refimpl.bethe_roots(model, {"ground": 1}), 30)
    assert refimpl.eigenstate(model, stored["roots"], stored["omega"]).omega == stored["state"].omega == 2

    long_model = stored["long_state"].model
    assert_agree(refimpl.norm(long_model, stored["long_state"]), refimpl.norm(long_model, {"ground": 1}), 30)
    twisted = stored["twisted"]
    assert_agree(*(refimpl.norm(twisted.model, twisted, method=name) for name in ("gaudin", "lattice")), 30)
    assert stored["free"] == refimpl.bethe_state(twisted.model, ["0.25", "0.5j"], omega=1)
    assert stored["free_by_value"].omega_value == 0.5 + 2j

    spectrum = stored["spectrum"]
    first = spectrum.states[0]
    assert spectrum.complete and len(spectrum.value) == 6
    assert_agree(spectrum.value[0], refimpl.eigenvalue(first.model, first, "0.25"), 30)
    assert stored["case"] == refimpl.golden_cases(match=stored["case"].id)[0]
    assert refimpl.compare(stored["case"].binary64, stored["case"]) and stored["case"].inputs.model.L == 3
    assert stored["comparison"].verdict == "fail" and complex(stored["exact"]) == 1 / 3 + 2j
    assert all(isinstance(error, refimpl.RefimplError) for error in stored["errors"])


def test_pickled_spin_chains_and_their_results_still_work():
    stored = pickle.loads((ROOT / "tests/released/c0962fe.pickle").read_bytes())
    assert stored["open_chain"] == refimpl.SpinChain(0, 0, -1, 6, boundary="open", hx="-1/2", pauli=True)
    assert_agree(stored["levels"], refimpl.spin_levels(stored["open_chain"], count=3), 30)
    assert_agree(stored["quotient"] * 7, stored["ball"], 29)
    assert stored["spin_case"].inputs.spin_chain.boundary == "periodic"


def test_the_version_and_the_licence_agree_everywhere():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    citation = (ROOT / "CITATION.cff").read_text(encoding="utf-8").splitlines()
    assert project["version"] == refimpl.__version__
    assert {f"version: {project['version']}", f"license: {project['license']}"} <= set(citation)
