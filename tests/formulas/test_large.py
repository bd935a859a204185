"""Research sizes. The benchmarks time them; these check the values and the precision that they take."""

import pytest
from support import assert_agree, assert_methods_agree

import refimpl
from refimpl.elliptic import gaudin_type
from refimpl.formulas import norm, printed_form_factor
from refimpl.runtime.precision import precision

GROUND = {"ground": 0}


def chain(sites):
    return refimpl.Model("1/5", "0.5j", "0.37+0.21j", sites=sites)


@pytest.mark.parametrize("sites", [16, 256])
def test_the_precision_does_not_grow_with_the_chain(sites, monkeypatch):
    used, gaudin = [], norm.gaudin
    monkeypatch.setattr(norm, "gaudin", lambda state: used.append(precision()) or gaudin(state))
    assert_methods_agree(refimpl.norm, ("gaudin", "jacobian"), chain(sites), GROUND)
    assert used == [256]


def test_all_sites_share_one_determinant(monkeypatch):
    calls, det = [], gaudin_type.det
    monkeypatch.setattr(gaudin_type, "det", lambda rows: calls.append(1) or det(rows))
    values = refimpl.form_factor(chain(48), GROUND, {"ground": 1}, "sigma_z", "all", digits=50)
    assert len(values) == 48 and len(calls) == 1
    assert_agree(
        values[30],
        refimpl.form_factor(chain(48), GROUND, {"ground": 1}, "sigma_z", 31, digits=50, method="rank_one"),
    )


def test_a_diagonal_element_needs_only_a_few_times_the_precision(monkeypatch):
    used, det = [], printed_form_factor.det
    monkeypatch.setattr(printed_form_factor, "det", lambda rows: used.append(precision()) or det(rows))
    model = refimpl.Model("1/4", "0.625j", "0.3+0.25j", sites=40)
    assert not refimpl.form_factor(model, GROUND, GROUND, "E--", 1, digits=50, method="circle").zero
    assert max(used) < 2000
