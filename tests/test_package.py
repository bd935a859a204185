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


def test_the_version_and_the_licence_agree_everywhere():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    citation = (ROOT / "CITATION.cff").read_text(encoding="utf-8").splitlines()
    assert project["version"] == refimpl.__version__
    assert {f"version: {project['version']}", f"license: {project['license']}"} <= set(citation)
