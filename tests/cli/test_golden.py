import csv
import json
import os
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import refimpl
from refimpl.golden import regenerate
from refimpl.golden.store import shipped_directory
from refimpl.text import folder_lock

MODEL = {"eta": "1/3", "tau": "1j", "s0": 0.3, "sites": 4}
REQUESTS = [
    {"id": "=1+1", "tags": ["mine"], "catches": "<b>", "quantity": "theta1", "z": 0.1, "tau": "1j"},
    {"Quantity": "norm", "model": MODEL, "state": {"ground": 0}, "digits": 20},
    {"id": "third", "quantity": "bracket", "model": MODEL, "u": "1/7"},
]
OWN = ("--requests", "requests.json", "--dir", "mine")


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


@pytest.fixture
def own_set(cli):
    Path("requests.json").write_text(json.dumps(REQUESTS))
    status, output, progress = cli("golden", "regenerate", *OWN)
    assert (status, output) == (0, "") and "3/3" in progress
    return contents("mine")


def test_a_set_of_ones_own(cli, own_set):
    assert sorted(own_set) == ["bracket.json", "norm.json", "schema.json", "theta1.json"]
    assert cli("golden", "verify", *OWN)[0] == cli("golden", "regenerate", "--dir", "mine")[0] == 0
    assert contents("mine") == own_set
    Path("requests.json").write_text(json.dumps(REQUESTS[:2]))
    assert cli("golden", "verify", *OWN)[0] == 1
    assert "--prune" in cli("golden", "regenerate", *OWN)[2] and contents("mine") == own_set
    assert cli("golden", "regenerate", *OWN, "--prune")[0] == 0 and "bracket.json" not in contents("mine")


@pytest.mark.parametrize(
    ("name", "words"), [("mine/norm.json", "destroy"), ("x.xlsx", "--format"), ("no/x.csv", "no/x.csv")]
)
def test_where_an_export_is_not_written(cli, own_set, name, words):
    status, _, errors = cli("golden", "export", "--dir", "mine", "-o", name)
    assert status == 2 and words in errors and contents("mine") == own_set


def test_users_text_stays_text_in_a_spreadsheet(cli, own_set):
    cli("golden", "export", "--dir", "mine", "-o", "flat.csv")
    assert next(csv.DictReader(Path("flat.csv").read_text().splitlines()))["id"] == "'=1+1"
    assert cli("check", "flat.csv", "--dir", "mine")[0] == 0


@pytest.mark.parametrize(
    "field", ['"re":"', '"rad":"1e-', '"re":"0x1.', '"tolerance":"', '"roots":[{"re":"-0.', '"sites":']
)
def test_verify_fails_on_one_changed_digit_and_writes_nothing(cli, own_set, field):
    text = own_set["norm.json"].decode()
    at = next(i for i in range(text.index(field) + len(field), len(text)) if text[i].isdigit())
    Path("mine/norm.json").write_text(text[:at] + ("2" if text[at] != "2" else "6") + text[at + 1 :])
    before = contents("mine")
    assert cli("golden", "verify", "--dir", "mine")[0] == 1
    assert contents("mine") == before


def test_verify_finds_what_is_missing_from_the_built_in_set(cli):
    shutil.copytree(shipped_directory(), "golden")
    sample = ("golden", "verify", "--match", "bracket/r1r2/*")
    assert cli(*sample)[0] == 0
    Path("golden/null_vector.json").unlink()
    status, output, _ = cli(*sample)
    assert status == 1 and "null_vector/L5-N6: missing" in output
    assert (
        "refimpl's own"
        in cli(
            "golden", "regenerate", "--requests", Path(__file__).parents[2] / "docs/examples/form_factor.json"
        )[2]
    )


def test_an_interrupted_run_changes_nothing_and_resumes(cli, own_set, monkeypatch):
    compute, computed = regenerate.compute_record, []

    def counting(case):
        computed.append(case.id)
        if len(computed) == 3:
            raise KeyboardInterrupt
        return compute(case)

    monkeypatch.setattr(regenerate, "compute_record", counting)
    assert cli("golden", "regenerate", *OWN)[0] == 130
    journal = Path("mine/.refimpl-journal")
    assert contents("mine") == own_set | {journal.name: journal.read_bytes()}
    journal.write_bytes(journal.read_bytes() + b'abc def {"cut sh')
    assert cli("golden", "regenerate", *OWN)[0] == 0
    assert len(computed) == 4 and computed[2] == computed[3] and contents("mine") == own_set


@pytest.mark.parametrize(
    ("extra", "words"),
    [
        (REQUESTS[0], "used twice"),
        ({"quantity": "theta1", "z": 1}, "request 4"),
        (
            {"quantity": "norm", "model": MODEL, "state": {"roots": [0.1, 0.2], "omega": 0}},
            "1 of 4 cases failed",
        ),
        ({"quantity": "theta1", "z": 0.5, "tau": "1e-30j"}, "no second route"),
    ],
)
def test_a_bad_request_leaves_the_set_as_it_was(cli, own_set, extra, words):
    Path("requests.json").write_text(json.dumps([*REQUESTS, extra]))
    status, _, errors = cli("golden", "regenerate", *OWN)
    assert status == 2 and words in errors and own_set.items() <= contents("mine").items()


@pytest.mark.parametrize("name", ["norm.json", "schema.json"])
def test_other_files_are_never_overwritten(cli, name):
    Path(name).write_text(json.dumps(REQUESTS))
    assert cli("golden", "regenerate", "--requests", name, "--dir", ".")[0] == 2
    assert contents(".") == {name: json.dumps(REQUESTS).encode()}


@pytest.mark.parametrize("prune", [False, True])
def test_of_two_runs_at_once_the_second_is_refused(tmp_path, monkeypatch, prune):
    compute, waiting = regenerate.compute_record, threading.Event()
    monkeypatch.setattr(folder_lock, "note", lambda _: waiting.set())
    with ThreadPoolExecutor(1) as pool:
        second = []

        def overlapping(case):
            other = [REQUESTS[0] | {"z": 0.2}]
            second.append(pool.submit(refimpl.regenerate_golden, tmp_path, other, prune=prune))
            assert waiting.wait(30)
            return compute(case)

        monkeypatch.setattr(regenerate, "compute_record", overlapping)
        refimpl.regenerate_golden(tmp_path, REQUESTS[:1])
        with pytest.raises(refimpl.InvalidInput, match="another run"):
            second[0].result()
    (case,) = refimpl.golden_cases(directory=tmp_path)
    assert case.inputs.z == 0.1 and sorted(contents(tmp_path)) == ["schema.json", "theta1.json"]


def test_an_export_goes_through_links_and_fifos_and_keeps_to_the_umask(cli):
    export = ("golden", "export", "--family", "null_vector", "--format", "json")
    expected = cli(*export)[1]
    Path("link").symlink_to("target")
    before = os.umask(0o077)
    try:
        assert cli(*export, "-o", "link")[0] == 0
    finally:
        os.umask(before)
    assert Path("link").is_symlink() and Path("target").read_text() == expected
    assert Path("target").stat().st_mode & 0o777 == 0o600
    os.mkfifo("fifo")
    with ThreadPoolExecutor(1) as pool:
        read = pool.submit(Path("fifo").read_text)
        assert cli(*export, "-o", "fifo")[0] == 0 and read.result() == expected
    assert Path("fifo").is_fifo() and sorted(os.listdir()) == ["fifo", "link", "target"]


def test_the_plain_export_has_every_input_as_numbers(cli):
    lines, cases = iter(cli("golden", "export", "--format", "txt", "--max-sites", 6)[1].splitlines()), {}
    for _ in range(int(next(lines))):
        blocks = cases[next(lines)] = {}
        for _ in range(int(next(lines).split()[1])):
            name, count = next(lines).split()
            blocks[name] = [complex(*map(float, next(lines).split())) for _ in range(int(count))]
    assert next(lines, None) is None
    for case in refimpl.golden_cases(max_sites=6):
        assert set(vars(case.inputs)) <= {name.partition(".")[0] for name in cases[case.id]}
    (case,) = refimpl.golden_cases(match="form_factor/L5-N6/p-q/*")
    blocks, given = cases[case.id], case.inputs
    assert (blocks["operator"], blocks["site"], blocks["model.xi"]) == ([1, -1], [2], given.model.xi)
    assert (blocks["ket.roots"], blocks["ket.kappa"]) == (given.ket.roots, [given.ket.kappa])
    assert (blocks["bra.omega_value"], blocks["value"]) == ([given.bra.omega_value], [case.binary64])
