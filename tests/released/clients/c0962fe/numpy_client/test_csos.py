"""The whole test suite of csos.py. With refimpl installed, run: pytest"""

import csos
import pytest

from refimpl import assert_close


@pytest.mark.refimpl("bracket", exclude_tags="derivative")
def test_bracket(case):
    assert_close(csos.Chain(case.inputs.model).bracket(case.inputs.u), case)


@pytest.mark.refimpl("r_matrix")
def test_weights(case):
    given = case.inputs
    assert_close(csos.Chain(given.model).r_matrix(given.u, given.s), case)


@pytest.mark.refimpl("norm", max_sites=16, exclude_tags="ill-conditioned")
def test_norm(case):
    assert_close(csos.Chain(case.inputs.model).norm(case.inputs.state), case)


@pytest.mark.refimpl("form_factor", max_sites=16, exclude_tags="singular")
def test_form_factor(case):
    given = case.inputs
    assert_close(csos.Chain(given.model).form_factor(given.bra, given.ket, given.operator, given.site), case)
