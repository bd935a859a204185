import hashlib
import json
from pathlib import Path

import jsonschema
import pytest
from flint import acb, arb

import refimpl
from refimpl.balls.loop import to_digits
from refimpl.balls.result import leaves
from refimpl.catalogue import CATALOGUE
from refimpl.catalogue.declaration import Plan, method
from refimpl.evaluation import canonical
from refimpl.golden.cases import built_in_cases
from refimpl.golden.record import Case, compute_record
from refimpl.golden.schema import schema_text
from refimpl.golden.selection import KNOWN_TAGS, Selection, sites_of
from refimpl.golden.store import family_paths, read_families, shipped_directory

GOLDEN = shipped_directory()
RECORDS = Selection(include=["all"]).read(GOLDEN)
RELEASED = Path(__file__).parents[1] / "released"


def test_the_files_follow_the_schema():
    assert (GOLDEN / "schema.json").read_text() == schema_text()
    validator = jsonschema.Draft202012Validator(json.loads(schema_text()))
    for path in family_paths(GOLDEN):
        data = json.loads(path.read_text())
        validator.validate(data | {"cases": data["cases"][::4]})
    data["cases"][0]["request"]["digit"] = 50
    assert not validator.is_valid(data)


def test_the_set_is_the_defined_one_and_keeps_its_promises():
    assert {r["id"]: r["request"] for r in RECORDS} == {case.id: case.request for case in built_in_cases()}
    assert len(RECORDS) == len(built_in_cases()) >= 1000
    assert sum(path.stat().st_size for path in GOLDEN.iterdir()) < 10**7
    assert {r["request"]["quantity"] for r in RECORDS} == set(CATALOGUE)
    assert all(len(r["methods"]) >= 2 and r["catches"] and set(r["tags"]) <= set(KNOWN_TAGS) for r in RECORDS)
    assert sum("inexact-input" in r["tags"] for r in RECORDS) < len(RECORDS) / 20


def test_released_ids_keep_their_meaning():
    """released/ids.txt may gain lines, and never loses or changes one."""
    requests = {r["id"]: json.dumps(r["request"], sort_keys=True).encode() for r in RECORDS}
    current = {f"{hashlib.sha256(text).hexdigest()[:8]} {name}" for name, text in requests.items()}
    released = set((RELEASED / "ids.txt").read_text().splitlines())
    assert released - current == set()
    assert current - released == set(), "run python .ci/generate.py"


def test_files_of_format_1_still_open(cli):
    assert cli("golden", "verify", "--dir", RELEASED / "format-1")[0] == 0
    assert all(
        refimpl.compare(case.binary64, case) for case in refimpl.golden_cases(directory=RELEASED / "format-1")
    )
    state = refimpl.load_certificate(json.loads((RELEASED / "certificate-1.json").read_text()))
    assert refimpl.bethe_roots(state.model, state)[1].contains("-1/2")


@pytest.mark.parametrize("family", CATALOGUE)
def test_a_record_is_the_same_at_another_precision(family):
    records = [r for r in RECORDS if r["request"]["quantity"] == family and "infinite" not in r["tags"]]
    most = max(6, min(map(sites_of, records)))
    small = [r for r in records if sites_of(r) <= most]
    stored = small[len(small) // 2]
    assert compute_record(Case.of_record(stored), spare_digits=(37,)) == stored


def test_routes_that_disagree_give_no_record(monkeypatch):
    methods = CATALOGUE["theta1"].methods
    wrong = method("")(lambda a: Plan(lambda: methods["modular"].plan(a).compute() * (1 + acb(10) ** -45)))
    monkeypatch.setitem(methods, "series", wrong)
    with pytest.raises(refimpl.NotCertified, match="disagree"):
        compute_record(Case("x", {"quantity": "theta1", "z": "0.3", "tau": "1j", "digits": 50}, ""))


def test_binary64_is_what_a_correct_reader_gets_from_the_decimals():
    for record in RECORDS:
        for ball, double in zip(leaves(record["value"]), leaves(record["binary64"]), strict=True):
            parts = [float(ball["re"]), float(ball["im"])]
            for part, text in zip(parts, (double["re"], double["im"])):
                assert float.fromhex(text) == (
                    0 if abs(part) < 2.0**-80 * max(map(abs, parts)) < 1e300 else part
                )


@pytest.mark.parametrize(
    ("value", "real", "imag"),
    [
        (lambda: acb(1) + arb(2) ** -53 + arb(2) ** -150, "0x1.0000000000001p+0", "0x0.0p+0"),
        (lambda: acb(-1, -1e-30), "-0x1.0000000000000p+0", "0x0.0p+0"),
        (lambda: acb(3, 1) * arb(2) ** -1074, "0x0.0000000000003p-1022", "0x0.0000000000001p-1022"),
        (lambda: acb(1, -1) * arb(10) ** 10**12, "inf", "-inf"),
    ],
)
def test_rounding_to_binary64(value, real, imag):
    assert canonical.binary64(to_digits(value, 50)) == {"re": real, "im": imag}


def test_a_part_that_may_or_may_not_be_negligible_is_not_rounded():
    """2^-80 is under the threshold by 2^-241. Either ball is narrow enough to round to one double."""

    def rounded(radius):
        return canonical.binary64(to_digits(lambda: acb(1, arb(2.0**-80, radius)), 50))

    assert rounded(2.0**-200) is None
    assert rounded(2.0**-250) == {"re": "0x1.0000000000000p+0", "im": "0x0.0p+0"}


def test_tags():
    tags = {record["id"]: record["tags"] for record in RECORDS}
    assert (
        "outside-binary64" in tags["theta1/large-imaginary-z"]
        and "outside-binary64" in tags["theta1/huge-tau"]
    )
    assert "singular" in tags["form_factor/L5-r1r2-N4/a-b/sigma-z-site2"]
    assert tags["norm/L3-N4/a"] == []
    assert not any("outside-binary64" in case.tags for case in refimpl.golden_cases("theta1"))


def test_a_set_stored_with_unmeasured_conditions_still_verifies(cli):
    stored = RELEASED / "format-1-flat-root"
    assert cli("golden", "verify", "--dir", stored, "--requests", stored / "requests.json")[0] == 0
    (case,) = refimpl.golden_cases(directory=stored)
    assert case.condition_estimate > 1e11 and refimpl.compare(216.0, case).verdict == "undecided"


def test_a_stored_ball_around_a_zero_that_is_now_exact_still_verifies(cli):
    (case,) = refimpl.golden_cases(directory=RELEASED / "format-1-zero")
    assert case.value.acb().rad() > 0 and refimpl.evaluate(case.request).acb() == 0
    assert cli("golden", "verify", "--dir", RELEASED / "format-1-zero")[0] == 0


def test_later_kinds_of_case_come_only_when_asked_for():
    files = read_families(GOLDEN)

    def kinds(**filters):
        records = Selection(**filters).apply(files)
        is_long = any("long" in r["tags"] for r in records)
        return is_long, any(r["request"]["quantity"] == "transfer_eigenvalues" for r in records)

    assert kinds(include=["all"]) == (True, True)
    for filters in (
        {},
        {"families": ["form_factor"]},
        {"tags": ["opt-in"]},
        {"tags": ["ground"]},
        {"min_sites": 2},
    ):
        assert kinds(**filters) == (False, False)
    assert kinds(tags=["long"]) == (True, False)
    assert kinds(families=["transfer_eigenvalues"]) == kinds(match="transfer_eigenvalues/*") == (False, True)
    with pytest.raises(refimpl.InvalidInput, match="must be asked for"):
        kinds(families=["form_factor"], min_sites=1024)
