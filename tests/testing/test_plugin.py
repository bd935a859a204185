import subprocess
import sys

import refimpl

SUITE = """
import pytest, refimpl

@pytest.mark.refimpl("norm", tags="twisted", max_sites=4, numbers="mpmath")
def test_right(case):
    refimpl.assert_close(case.binary64, case)

@pytest.mark.refimpl("theta1", match="*/slope-at-origin")
def test_wrong(case):
    refimpl.assert_close(1.0, case)
"""


def test_a_suite_under_xdist(pytester):
    pytester.makepyfile(SUITE)
    result = pytester.runpytest_subprocess("-n", "2", "--strict-markers")
    result.assert_outcomes(passed=len(refimpl.golden_cases("norm", tags="twisted", max_sites=4)), failed=1)
    result.stdout.fnmatch_lines(["*test_wrong?theta1/slope-at-origin?*", "*reproduce: echo*"])


def test_an_empty_selection_is_an_error_and_not_a_skip(pytester):
    pytester.makepyfile(SUITE.replace("max_sites=4", "max_sites=1"))
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(errors=1)
    result.stdout.fnmatch_lines(["*holds no golden case*"])


def test_loading_the_plugin_imports_nothing_heavy():
    script = "import sys, refimpl.testing.plugin; print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"flint", "numpy", "mpmath", "gmpy2", "loky"} & set(modules)
    assert sum(name.startswith("refimpl") for name in modules) == 3


def test_the_mark_takes_the_kinds_to_include(pytester):
    pytester.makepyfile(
        "import pytest\n@pytest.mark.refimpl('spin_energy', match='*/xxx*/N3/*', include='open')\n"
        "def test_open(case): assert case.inputs.spin_chain.boundary == 'open'"
    )
    pytester.runpytest_inprocess().assert_outcomes(passed=1)


def test_stacked_marks_add_up(pytester):
    pytester.makepyfile(
        "import pytest\npytestmark = pytest.mark.refimpl('theta1')\n"
        "@pytest.mark.refimpl('null_vector')\n@pytest.mark.refimpl('monodromy_product')\n"
        "def test_both(case): assert case.quantity != 'theta1'"
    )
    pytester.runpytest_inprocess().assert_outcomes(
        passed=len(refimpl.golden_cases(["null_vector", "monodromy_product"]))
    )


def test_tests_of_eigenvalues_meet_derivatives_only_if_they_ask():
    assert not any(case.inputs.derivative for case in refimpl.golden_cases("eigenvalue", max_sites=4))
    assert all(
        case.inputs.derivative for case in refimpl.golden_cases("eigenvalue", tags="derivative", max_sites=4)
    )
