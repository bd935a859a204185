"""Open chains, fields, Pauli units and other later kinds of case come only when asked for."""

import csv
import hashlib
import io
import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import refimpl
from refimpl import golden_cases
from refimpl.golden.kinds import CHAIN_TAGS, SPIN_FAMILIES
from refimpl.golden.selection import Selection
from refimpl.golden.store import family_text, read_families, shipped_directory

RELEASED = Path(__file__).parents[1] / "released"
FILES = read_families(shipped_directory())
ISING = "spin_energy/ising-h1-pauli-open/N10/ground0"


def ids(**filters):
    return [record["id"] for record in Selection(**filters).apply(FILES)]


def digest(text):
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def released_lines(name):
    """Each is the digest of what a release gave, and then what it was asked."""
    return [line.split(" ", 1) for line in (RELEASED / name).read_text().splitlines()]


def kinds_met(**filters):
    records = Selection(**filters).apply(FILES)
    labels = {label for record in records for label in (*record["tags"], record["request"]["quantity"])}
    return labels & {*CHAIN_TAGS, *SPIN_FAMILIES}


def as_first_tagged(record):
    is_named_by_sz = "sz" in record["request"].get("state", {})
    later = {"unique-ground", "ground", "excited"} if is_named_by_sz else {"unique-ground"}
    return record | {"tags": [tag for tag in record["tags"] if tag not in later]}


FIRST_FILES = [replace(file, records=list(map(as_first_tagged, file.records))) for file in FILES]
"""With the tags of 6b466aa."""


@pytest.mark.parametrize("name", ["selections.txt", "selections-c0962fe.txt"])
def test_released_selections_give_the_same_ids(name):
    """Where the tags of the two releases differ, `sz-tags` says which is meant."""
    for expected, text in released_lines(name):
        filters = json.loads(text)
        released = ids(**{"include": ["sz-tags"]} | filters)
        assert digest("\n".join(released)) == expected, filters
        is_disputed = filters.get("tags") in (["ground"], ["excited"]) and "include" not in filters
        assert set(ids(**filters)) <= set(released) if is_disputed else ids(**filters) == released


def test_the_selections_of_6b466aa_gain_no_case():
    for expected, text in released_lines("selections-6b466aa.txt"):
        filters = json.loads(text)
        released = [record["id"] for record in Selection(**filters).apply(FIRST_FILES)]
        assert digest("\n".join(released)) == expected, filters
        assert (
            set(ids(**filters)) <= set(released) if "exclude_tags" in filters else ids(**filters) == released
        )


def test_each_ground_case_of_a_ring_says_which_ground_state():
    assert all(case.inputs.state.ground == 0 for case in golden_cases("spin_energy", tags="ground"))
    assert len(golden_cases("spin_roots", exclude_tags="excited")) == 8


@pytest.mark.parametrize("files", [FIRST_FILES, FILES], ids=["6b466aa", "c0962fe"])
@pytest.mark.parametrize("tag", ["ground", "excited"])
def test_results_that_were_complete_for_a_tag_stay_so_and_all_are_judged(cli, files, tag):
    records = Selection(["spin_energy"], [tag], include=["sz-tags"]).apply(files)
    results = {record["id"]: record["value"]["re"] for record in records}
    Path("results.json").write_text(json.dumps(results))
    status, report, _ = cli("check", "results.json", "--family", "spin_energy", "--tag", tag)
    assert status == 0 and f"{len(results)} of {len(results)} checked" in report


def test_released_cases_keep_their_tags():
    """released/tags.txt may gain lines, and never loses or changes one."""
    released = set((RELEASED / "tags.txt").read_text().splitlines())
    current = {" ".join([record["id"], *record["tags"]]) for file in FILES for record in file.records}
    assert released - current == set()
    assert current - released == set(), "run python .ci/generate.py"


@pytest.mark.parametrize(
    "name", ["family", "tags", "exclude_tags", "include", "match", "min_sites", "max_sites", "directory"]
)
def test_a_filter_may_be_none_and_a_wrong_type_is_named(name):
    few = {"family": "null_vector", "match": "null_vector/*"}
    assert golden_cases(**few | {name: None}) == golden_cases(**few)
    with pytest.raises(refimpl.InvalidInput, match=name):
        golden_cases(**few | {name: [object()]})


def test_released_exports_have_the_same_bytes_but_for_the_tolerances_that_grew(cli):
    shutil.copytree(shipped_directory(), "released")
    for line in (RELEASED / "tolerances-c0962fe.txt").read_text().splitlines():
        case_id, condition, tolerance = line.split()
        path = Path("released", f"{case_id.partition('/')[0]}.json")
        records = json.loads(path.read_text())["cases"]
        (record,) = (record for record in records if record["id"] == case_id)
        assert float(record["tolerance"]) >= float(tolerance)
        record.update(condition_estimate=condition, tolerance=tolerance)
        path.write_text(family_text(path.stem, "refimpl", records))
    for expected, flags in released_lines("exports.txt"):
        assert digest(cli("golden", "export", "--dir", "released", *flags.split())[1]) == expected, flags
    assert cli("golden", "verify", "--dir", "released", "--match", "two_point/L6-N8/twisted")[0] == 0


def test_the_tags_say_what_the_request_has():
    for record in Selection(match="spin_*", include=["all"]).apply(FILES):
        chain = record["request"]["spin_chain"]
        has = {
            "open": "boundary" in chain,
            "field": bool({"hx", "hy", "hz"} & set(chain)),
            "pauli": "pauli" in chain,
            "infinite": "sites" not in chain and record["request"]["quantity"] != "spin_energy_density",
        }
        assert has == {tag: tag in record["tags"] for tag in CHAIN_TAGS}, record["id"]


def test_a_case_needs_each_of_its_kinds():
    assert kinds_met() == set()
    assert kinds_met(include=["open"]) == kinds_met(tags=["open"]) == {"open"}
    assert kinds_met(include=["Field"], tags=["open"]) == {"open", "field"}
    assert kinds_met(families=["spin_thermal"]) == kinds_met(match="spin_thermal/*") == {"spin_thermal"}
    assert kinds_met(include=["spin_levels", "pauli"]) == {"spin_levels", "pauli"}
    assert ISING not in ids(include=["open", "field"])
    assert ISING in ids(include=["open", "field", "pauli"])
    assert ids(match=ISING) == [ISING]


def test_including_only_adds():
    assert set(ids(max_sites=8)) < set(ids(max_sites=8, include=["open"]))
    assert len(ids(match="*", include=["all"])) == sum(len(file.records) for file in FILES)
    assert ids(families=["form_factor"], include=["long"], min_sites=1024)
    assert "open" not in kinds_met(include=["all"], exclude_tags=["open"])


def test_an_empty_selection_says_how_to_ask():
    with pytest.raises(refimpl.InvalidInput, match=r"include=\['field'\] or --include field.*open, pauli"):
        golden_cases("spin_magnetisation")
    with pytest.raises(refimpl.InvalidInput, match="'open'"):
        golden_cases("spin_energy", include="opne")


def test_a_users_set_hides_nothing(tmp_path):
    chain = {"jx": 1, "jy": 1, "jz": 0, "sites": 4, "boundary": "open", "hz": "1/4"}
    request = {"quantity": "spin_levels", "spin_chain": chain, "count": 2, "tags": ["open", "long"]}
    refimpl.regenerate_golden(tmp_path, [request])
    assert len(golden_cases(directory=tmp_path, max_sites=4)) == 1


def test_check_misses_only_what_was_asked_for_and_judges_whatever_is_given(cli):
    Path("stored").mkdir()
    shutil.copy(shipped_directory() / "spin_energy_density.json", "stored")
    selection = ("--dir", "stored")
    cli("golden", "export", *selection, "-o", "plain.json")
    cli("golden", "export", *selection, "--include", "field", "--include", "pauli", "-o", "more.json")
    assert cli("check", "plain.json", *selection)[0] == 0
    assert "missing" in cli("check", "plain.json", *selection, "--include", "all")[1]
    assert cli("check", "more.json", *selection, "--include", "all")[0] == 0

    results = json.loads(Path("more.json").read_text())
    results[-1]["value"] = 1
    Path("wrong.json").write_text(json.dumps(results))
    for flags in (selection, (*selection, "--subset")):
        status, report, _ = cli("check", "wrong.json", *flags)
        assert status == 1 and f"{len(results) - 1} of {len(results)} checked" in report


@pytest.mark.parametrize(("family", "kind"), [("form_factor", "long"), ("transfer_eigenvalues",) * 2])
def test_results_for_the_plain_export_stay_complete_and_later_kinds_are_judged(cli, family, kind):
    Path("stored").mkdir()
    for name in ("null_vector", family):
        shutil.copy(shipped_directory() / f"{name}.json", "stored")
    cli("golden", "export", "--dir", "stored", "-o", "plain.json")
    cli("golden", "export", "--dir", "stored", "--include", kind, "-o", "more.json")
    plain, more = (json.loads(Path(name).read_text()) for name in ("plain.json", "more.json"))
    assert len(plain) < len(more)
    assert cli("check", "plain.json", "--dir", "stored")[0] == 0

    later = next(case for case in more if case not in plain)
    Path("wrong.json").write_text(json.dumps([*plain, later | {"value": 1}]))
    status, report, _ = cli("check", "wrong.json", "--dir", "stored")
    assert status == 1 and later["id"] in report


def test_verify_reaches_every_kind(cli):
    path = Path("stored/spin_thermal.json")
    path.parent.mkdir()
    path.write_text((shipped_directory() / path.name).read_text().replace('"scale":"1e', '"scale":"2e'))
    _, report, _ = cli("golden", "verify", "--dir", "stored", "--match", "*-open/N8/energy-beta0.5")
    assert "spin_thermal/xy-h1-open/N8/energy-beta0.5: scale differs" in report


def exported(cli, case_id, form):
    family, _, _ = case_id.partition("/")
    return cli("golden", "export", "--format", form, "--family", family, "--match", case_id)[1]


def plain_blocks(cli, case_id):
    lines = iter(exported(cli, case_id, "txt").splitlines()[3:])
    blocks = {}
    for heading in lines:
        name, count = heading.split()
        blocks[name] = [float(next(lines).split()[0]) for _ in range(int(count))]
    return blocks


def test_the_flat_exports_carry_ends_fields_and_units(cli):
    blocks = plain_blocks(cli, "spin_magnetisation/ising-h1.5-pauli-open/N8/x-site4")
    assert [blocks[f"spin_chain.{name}"] for name in ("boundary", "hx", "pauli")] == [[1], [-1.5], [1]]
    assert (blocks["axis"], blocks["site"]) == ([1], [4])
    assert plain_blocks(cli, "spin_correlation/xx-open/N8/zz1-site1")["site"] == [1]
    blocks = plain_blocks(cli, "spin_thermal/xx/N8/specific-heat-beta2")
    assert (blocks["beta"], blocks["observable"]) == ([2], [3])
    blocks = plain_blocks(cli, "spin_levels/xx-open/N8/sz1-lowest4")
    assert (blocks["count"], blocks["sz"]) == ([4], [1]) and "momentum" not in blocks

    (row,) = csv.DictReader(io.StringIO(exported(cli, ISING, "csv")))
    chain = json.loads(row["request"])["spin_chain"]
    assert (chain["boundary"], chain["hx"], chain["pauli"]) == ("open", "-1", True)
    assert {"open", "field", "pauli"} <= set(row["tags"].split())


def test_a_ring_has_the_new_attributes_but_does_not_list_them():
    (case,) = golden_cases("spin_correlation", match="spin_correlation/xxx/N8/zz")
    chain = case.inputs.spin_chain
    assert list(vars(chain)) == ["jx", "jy", "jz", "sites"]
    assert list(vars(case.inputs)) == ["spin_chain", "state", "component", "distance"]
    assert (chain.boundary, chain.hx, chain.hy, chain.hz, chain.pauli) == ("periodic", 0, 0, 0, False)
    assert case.inputs.site == 1

    (case,) = golden_cases("spin_energy", match=ISING)
    assert refimpl.SpinChain(**vars(case.inputs.spin_chain)).to_json() == case.request["spin_chain"]


def test_a_case_never_comes_with_an_excluded_tag_that_has_only_one_form():
    with pytest.raises(refimpl.InvalidInput, match="no golden case"):
        golden_cases("spin_energy", match="spin_energy/xxx/N4/ground0", exclude_tags="unique-ground")
