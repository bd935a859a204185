import numpy as np
import pytest
from support import KAPPA, assert_agree, assert_methods_agree

import refimpl

MODEL = refimpl.Model("1/3", "0.75j", "0.375+0.21875j", sites=2)
COMMON = MODEL, {"ground": 0}, 1, KAPPA, 1


@pytest.mark.parametrize(("centre", "radius"), [("-0.5", "0.05"), ("0", "0.25"), ("-0.25-0.25j", "0.390625")])
def test_circles_against_the_small_tori_inside(centre, radius):
    assert not assert_methods_agree(
        refimpl.master_torus, ("trapezoid", "small_tori"), *COMMON, [centre], [radius], digits=30
    ).zero


def test_a_circle_round_a_twisted_root():
    twisted = next(s for s in refimpl.spectrum(MODEL, 0.3, KAPPA).states if int(s.omega) == 1)
    request = {"quantity": "root_torus", "model": MODEL, "state": {"ground": 0}, "m": 1, "twisted": twisted}
    assert_agree(refimpl.master_torus(*COMMON, twisted.roots, [0.05]), refimpl.evaluate(request), 30)
    with pytest.raises(refimpl.NotCertified, match="only poles inside"):
        refimpl.master_torus(*COMMON, twisted.roots, [0.05], method="small_tori")


def test_a_pole_on_the_circle_is_refused():
    with pytest.raises(refimpl.NotCertified, match="holomorphic"):
        refimpl.master_torus(*COMMON, [0], [0.5])


def test_the_stated_nodes_suffice_in_doubles():
    for case in refimpl.golden_cases("master_torus", max_sites=2):
        (nodes,), (centre,), (radius,) = case.nodes, case.inputs.centres, case.inputs.radii
        fields = {k: v for k, v in case.request.items() if k not in ("centres", "radii")} | {
            "quantity": "master_integrand",
            "digits": 17,
        }
        offsets = radius * np.exp(2j * np.pi * np.arange(nodes) / nodes)
        refimpl.assert_close(
            np.mean([complex(refimpl.evaluate(fields | {"z": [centre + w]})) * w for w in offsets]), case
        )
