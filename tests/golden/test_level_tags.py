"""The tags that say where a level of a spin ring lies, against the whole spectrum in doubles."""

import json
import shutil
from functools import cache, reduce

import numpy as np
import pytest

from refimpl import golden_cases
from refimpl.golden.cases import built_in_cases
from refimpl.golden.store import family_text, shipped_directory

OF_LEVELS = ["spin_energy", "spin_roots", "spin_momentum", "spin_correlation", "spin_form_factor"]
WITH_LEVEL_TAGS = [*OF_LEVELS, "spin_magnetisation"]
SPINS = [np.array(matrix) / 2 for matrix in ([[0, 1], [1, 0]], [[0, 1], [-1, 0]], [[1, 0], [0, -1]])]
"""The second is i·S^y, which is real."""


@cache
def spectrum(jx, jy, jz, sites):
    def bond(spin, site):
        return reduce(np.kron, [spin if k in (site, (site + 1) % sites) else np.eye(2) for k in range(sites)])

    return np.linalg.eigvalsh(sum(j * bond(s, k) for j, s in zip((jx, -jy, jz), SPINS) for k in range(sites)))


def test_every_level_is_ground_or_excited():
    for case in golden_cases(WITH_LEVEL_TAGS, include="all"):
        assert ("ground" in case.tags) != ("excited" in case.tags), case
        assert "ground" in case.tags or "unique-ground" not in case.tags
    assert "spin_energy/xxx/N10/sz1" not in [case.id for case in golden_cases(exclude_tags="excited")]


def test_the_tags_tell_the_truth():
    for case in golden_cases("spin_energy", max_sites=9):
        lowest, second, *_ = spectrum(**vars(case.inputs.spin_chain))
        is_lowest = abs(case.binary64 - lowest) < 1e-9
        assert ("ground" in case.tags) == is_lowest, case
        assert ("unique-ground" in case.tags) == (is_lowest and second - lowest > 1e-9), case


def test_a_unique_ground_state_is_named_in_one_way():
    cases = golden_cases(tags="unique-ground", include="all")
    assert len(cases) > 100 and all(case.request["state"] == {"ground": 0} for case in cases)
    assert {case.id for case in cases} == {
        case.id for case in built_in_cases() if "unique-ground" in case.tags
    }


@pytest.mark.parametrize(
    ("families", "status"), [(WITH_LEVEL_TAGS, 0), (OF_LEVELS[:1], 1)], ids=["all", "one"]
)
def test_a_set_that_was_stored_without_these_tags_verifies_and_a_mixed_one_does_not(cli, families, status):
    shutil.copytree(shipped_directory(), "stored")
    for family in families:
        with open(f"stored/{family}.json") as file:
            records = json.load(file)["cases"]
        for record in records:
            later = {"ground", "excited"} if "sz" in record["request"].get("state", {}) else set()
            record["tags"] = sorted(set(record["tags"]) - later - {"unique-ground"})
        with open(f"stored/{family}.json", "w") as file:
            file.write(family_text(family, "refimpl", records))
    assert cli("golden", "verify", "--dir", "stored", "--match", "spin_energy/xxx/N10/sz1")[0] == status
