"""The manual's examples run, and say what the manual says they do."""

import runpy
from pathlib import Path

import pytest
from flint import ctx

ROOT = Path(__file__).parents[1]
MISPRINTS = runpy.run_path(ROOT / "docs/examples/misprints.py")["COUNTEREXAMPLES"]


@pytest.mark.parametrize("counterexample", MISPRINTS, ids=lambda function: function.__name__)
def test_each_misprint_has_a_counterexample(counterexample):
    with ctx.workprec(512):
        true, printed, corrected = counterexample()
        assert all(value.rad() < 1e-30 * abs(true) for value in (true, printed, corrected))
    assert corrected.overlaps(true) and not printed.overlaps(true)
    assert counterexample.__name__ in (ROOT / "docs/misprints.md").read_text(encoding="utf-8")
