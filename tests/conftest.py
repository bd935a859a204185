import os

import flint
import gmpy2
import mpmath
import pytest
from hypothesis import settings

from refimpl.cli import main
from refimpl.elliptic import removable
from refimpl.runtime.precision import working_precision

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("seeded")
for name in ("REFIMPL_PROGRESS", "REFIMPL_JOBS"):  # the tests expect the defaults
    os.environ.pop(name, None)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers of xdist have the cores already


def _settings():
    return flint.ctx.prec, flint.ctx.cap, flint.ctx.threads, mpmath.mp.prec, gmpy2.get_context().precision


@pytest.fixture(autouse=True)
def callers_settings_survive():
    before = _settings()
    yield
    assert _settings() == before


@pytest.fixture
def high_precision():
    with working_precision(320):
        yield


@pytest.fixture
def no_circle(monkeypatch):
    monkeypatch.setattr(removable, "_bound_on_a_circle", lambda *_: pytest.fail("it took the slow way"))


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs a command line in an empty folder, and gives (status, standard output, standard error)."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
