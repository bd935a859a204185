"""The public face of the package, and its shape."""

import inspect
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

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


def test_no_package_holds_over_a_quarter_of_the_source():
    def lines(folder):
        return sum(len(path.read_bytes().splitlines()) for path in folder.rglob("*.py"))

    source = ROOT / "refimpl"
    assert max(lines(folder) for folder in source.iterdir() if folder.is_dir()) <= lines(source) / 4
