import csv
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import refimpl
from refimpl.catalogue import CATALOGUE
from refimpl.cli.quantities import example_command
from refimpl.evaluation.answers import answer
from refimpl.evaluation.request_files import read_requests

THETA = {"quantity": "theta1", "z": "0.1", "tau": "0.5+1.5j"}
NORM = {"quantity": "norm", "model": {"eta": "1/3", "tau": "0.5j", "sites": 4}, "state": {"ground": 1}}


def test_standard_input_as_a_module_with_only_json_on_standard_output():
    command = [sys.executable, "-m", "refimpl", "eval", "-"]
    done = subprocess.run(command, input=json.dumps([THETA, {}, NORM]), capture_output=True, text=True)
    first, second, third = json.loads(done.stdout)
    assert (done.returncode, first, second["error"]["kind"], third) == (
        1,
        answer(THETA),
        "invalid_input",
        answer(NORM),
    )


@pytest.mark.parametrize(
    "content",
    [
        json.dumps([THETA, NORM], indent=1).replace("\n", "\r\n").encode("utf-8-sig"),
        json.dumps([THETA, NORM]).replace('"0.1"', "0.1").encode("utf-16"),
        json.dumps([THETA, NORM]).upper().encode("utf-16-be"),
        b"My requests\n\nQuantity,z,TAU,eta,sites,state\n"
        b"theta1,1.0D-1,(0.5,1.5)\n,,,\nnorm,,0.5*I,1/3,4,ground=1\n",
        "quantity;z;tau;model.eta;model.sites;state.ground\r\ntheta1;0,1;0,5+1,5im\r\nnorm;;0,5i;1/3;4;1".encode(
            "utf-16"
        ),
    ],
    ids=["bom", "utf-16", "upper case", "csv", "decimal commas"],
)
def test_requests_as_people_save_them(cli, content):
    Path("requests").write_bytes(content)
    status, output, _ = cli("eval", "requests")
    assert (status, json.loads(output)) == (0, [answer(THETA), answer(NORM)])


@pytest.mark.parametrize(
    ("content", "kind", "words"),
    [
        (b"", "invalid_input", "empty"),
        (b"quantity,z\n", "invalid_input", "no requests"),
        (b'{"quantity": "theta1",\n "z": }', "invalid_input", "line 2"),
        (b'Title\n{"quantity": "theta1"}', "invalid_input", "line 1"),
        (b'{"z": 1, "z": 2}', "invalid_input", "twice"),
        (b'{"quantity": "th\xe9ta"}', "invalid_input", "UTF-8"),
        (b'{"quantity": "theta1", "tau": "1j", "z": NaN}', "invalid_input", "not a finite number"),
        (b'{"quantity": "theta1", "tau": "1j", "z": 1e99999999999999999999}', "limit", "exponent"),
        (b"[" * 100_000, "limit", "nests"),
        (b" " * (2**26 + 1), "limit", "64 MiB"),
    ],
    ids=lambda value: str(value[:20]),
)
def test_bad_files(cli, content, kind, words):
    Path("requests").write_bytes(content)
    status, output, _ = cli("eval", "requests")
    error = json.loads(output)["error"]
    assert status != 0 and error["kind"] == kind and words in error["message"]


@pytest.mark.parametrize("name", CATALOGUE)
def test_help_lists_an_example_that_gives_the_same_answer_as_json(cli, name):
    command = example_command(CATALOGUE[name])
    assert name in re.findall(r"\w+", cli("--help")[1]) and command in cli(name, "--help")[1]
    status, output, _ = cli(*shlex.split(command)[1:], "--json", "--digits", 8)
    assert (status, json.loads(output)) == (
        0,
        answer({"quantity": name, "digits": 8, **CATALOGUE[name].example}),
    )


def test_flags_with_readable_output(cli):
    assert cli("theta1", "--z", "-1/2", "--tau", "i", "--digits", 5) == (0, "-0.9135791 +/- 1e-7\n", "")
    status, output, _ = cli(
        "spectrum", "--eta", "r1=1", "r2=1", "L=3", "--tau", "1j", "--xi", "-0.1", "-.2j", "--u", 0.3
    )
    assert status == 0 and output.startswith("[0] ") and output.endswith("\ncomplete\n")
    assert "Did you mean '--digits'" in cli("theta1", "--z", 1, "--tau", "1j", "--digit", 5)[2]
    assert cli("r_matrix", "--eta", "1/3", "--tau", "1j", "--u", -1, "--s", 0.3)[:2] == (1, "")


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("partition_function --eta 2/5 --tau 1j --xi 0,25 0,5 --u 0,125 0,75 --s 0.5j", "ambiguous"),
        ("theta1 --z 0.1 --tau 1j --z 0.2", "twice"),
        ("two_point --eta 1/3 --tau 1j --sites 4 --state ground=0 --sites 1 2", "--model.sites"),
        (
            "norm --eta 1/3 --tau 0.75j --sites 4 --state roots=-0.5-0.28j,-0.5+0.28j omega=0",
            "omega = 2, not 0",
        ),
        (
            "norm --eta 0.333333333333 --tau 0.75j --sites 4 --state roots=-0.5-0.28j,-0.5+0.28j omega=2",
            "'1/3'",
        ),
    ],
)
def test_mistakes_in_flags_are_named(cli, command, words):
    status, output, errors = cli(*command.split())
    assert status and not output and words in errors


@pytest.mark.parametrize(
    "bad", ["thet,1,1j", "theta1,1,1j,,,too many", "norm,,1j,1/3,ground", "theta1,1e999999,1j"], ids=str
)
def test_a_bad_row_spares_the_others(cli, bad):
    Path("requests").write_text(f"quantity,z,tau,eta,state\n{bad}\ntheta1,0.1,0.5+1.5j\n")
    status, output, _ = cli("eval", "requests")
    first, second = json.loads(output)
    assert status == 1 and "error" in first and second == answer(THETA)


def test_a_field_given_twice_spares_the_other_requests(cli):
    Path("requests").write_text(
        f'[{{"quantity": "norm", "model": {{"eta": 1, "eta": 2}}}}, {json.dumps(THETA)}]'
    )
    first, second = json.loads(cli("eval", "requests")[1])
    assert "twice" in first["error"]["message"] and second == answer(THETA)


def test_a_fault_of_ours_spares_the_other_requests(cli, monkeypatch):
    monkeypatch.setattr("refimpl.formulas.norm.gaudin", lambda state: [][0])
    Path("requests").write_text(json.dumps([NORM, THETA]))
    first, second = json.loads(cli("eval", "requests")[1])
    assert "please report" in first["error"]["message"] and second == answer(THETA)


def test_a_very_long_cell(cli):
    xi, limit = " ".join(f"0.{j:050}" for j in range(4096)), csv.field_size_limit()
    Path("requests").write_text(f"quantity,eta,tau,xi,u\nbracket,1/3,1j,{xi},0.3\n")
    expected = answer({"quantity": "bracket", "model": {"eta": "1/3", "tau": "1j"}, "u": "0.3"})
    assert json.loads(cli("eval", "requests")[1]) == [expected] and csv.field_size_limit() == limit


def test_remarks_and_totals_in_a_table(cli):
    Path("requests").write_text("id,quantity,z,tau,Remarks\na,theta1,0.1,0.5+1.5j,check this\nTotal,,0.1,,\n")
    status, output, errors = cli("eval", "requests")
    assert (status, json.loads(output)) == (0, [{"id": "a"} | answer(THETA)]) and "'remarks'" in errors
    Path("requests").write_text("quantity,z,tau,derivatve\ntheta1,0.1,0.5+1.5j,1\n")
    assert "Did you mean 'derivative'" in cli("eval", "requests")[1]


RING = {"quantity": "spin_energy", "spin_chain": {"jx": 1, "jy": 1, "jz": "1/2", "sites": 21}}


def ring_table(delimiter, *rows):
    lines = [("quantity", "jx", "jy", "jz", "sites", "state")]
    lines += [("spin_energy", "1", "1", jz, "21", f"quantum_numbers={numbers}") for jz, numbers in rows]
    Path("requests").write_text("\n".join(map(delimiter.join, lines)))


@pytest.mark.parametrize("delimiter", ["\t", ";", "|", " "])
@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([("0.5", "2,5")], [[2, 5]]),
        ([("0,5", "2,5")], [[2.5]]),
        ([("1/2", "2,5")], [None]),
        ([("1/2", "1,3")], [[1, 3]]),
        ([("0,5", "1,3")], [[1, 3]]),
        ([("0,5", "[2,5]")], [[2, 5]]),
        ([("1/2", "2,5"), ("0.5", "2.5")], [[2, 5], [2.5]]),
        ([("1/2", "2,5"), ("1/2", "-1,0,1,2")], [[2, 5], [-1, 0, 1, 2]]),
        ([("0,5", "2,5"), ("0.5", "2.5")], [None, [2.5]]),
        ([("0,5", "2,5"), ("0,5", "-1,0,1,2")], [None, [-1, 0, 1, 2]]),
    ],
    ids=str,
)
def test_a_comma_in_a_list_follows_its_table_or_is_refused(cli, delimiter, rows, expected):
    ring_table(delimiter, *rows)
    for reply, numbers in zip(json.loads(cli("eval", "requests")[1]), expected, strict=True):
        if numbers is None:
            assert "ambiguous" in reply["error"]["message"] and "line 2" in reply["error"]["message"]
        else:
            assert "value" in reply and reply == answer(RING | {"state": {"quantum_numbers": numbers}})


@pytest.mark.parametrize(
    ("header", "cells", "fields"),
    [
        ("tau xi u s", ["0.75j", "0,5", "1j,2j", "0.25"], {"xi": [0, 5], "u": [1j, 2j]}),
        ("tau xi u s", ["0,75j", "0,5", "0,5j", "0,25"], {"xi": [0.5], "u": [0.5j]}),
        ("tau xi u s", ["3/4j", "0,5 0,25", "1j 2j", "1/4"], {"xi": [0.5, 0.25], "u": [1j, 2j]}),
        ("tau xi u s", ["3/4j", "1", "0,5+0,5j", "1/4"], {"xi": [1], "u": [0.5 + 0.5j]}),
        ("tau model.xi u s", ["0.75j", "0,1/4", "3,5", "0.25"], {"xi": [0, 0.25], "u": [3, 5]}),
    ],
)
def test_commas_in_the_other_lists(tmp_path, header, cells, fields):
    lines = ["quantity", "eta", *header.split()], ["partition_function", "2/7", *cells]
    (tmp_path / "requests").write_text("\n".join(map("\t".join, lines)))
    (request,) = read_requests(tmp_path / "requests")
    model = {"eta": "2/7", "tau": 0.75j, "xi": fields["xi"]}
    expected = {"quantity": "partition_function", "model": model, "u": fields["u"], "s": 0.25}
    assert refimpl.evaluate(request) == refimpl.evaluate(expected)


def test_a_pair_of_sites_is_no_decimal(tmp_path):
    (tmp_path / "requests").write_text(
        "quantity;eta;tau;model.sites;state;sites\ntwo_point;1/3;0,5j;4;ground=0;1,3"
    )
    (request,) = read_requests(tmp_path / "requests")
    assert (request["sites"], request["model"]["tau"]) == (["1", "3"], "0.5j")


def test_a_dash_for_a_minus(cli):
    ring = ["spin_energy", "--jx", 1, "--jy", 1, "--sites", 8]
    plain = cli(*ring, "--jz", "-0.5", "--state", "quantum_numbers=-1,0,1")
    assert plain[0] == 0 and cli(*ring, "--jz", "–0.5", "--state", "quantum_numbers=–1,0,1") == plain
    element = {
        "quantity": "expectation",
        "model": NORM["model"] | {"s0": 0.3j},
        "state": {"ground": 0},
        "site": 1,
    }
    assert refimpl.evaluate(element | {"operator": "E––"}).contains("1/2")


@pytest.mark.parametrize("sites", ["8,000", "1,024"])
def test_a_thousands_separator_is_no_decimal_comma(cli, sites):
    rows = [
        "quantity jx jy jz sites state",
        f"spin_energy 1 1 1 {sites} ground=0",
        "spin_energy 1 1 1/2 21 quantum_numbers=2,5",
    ]
    Path("requests").write_text("\n".join(rows).replace(" ", "\t"))
    first, second = (reply["error"]["message"] for reply in json.loads(cli("eval", "requests")[1]))
    assert sites in first and "ambiguous" in second


@pytest.mark.parametrize("xi", ["0,1 (1,2)", "0,05,1"])
def test_other_ambiguous_lists(cli, xi):
    Path("requests").write_text(f"quantity;eta;tau;xi;u\nbracket;1/3;0,5j;{xi};1")
    assert "ambiguous" in json.loads(cli("eval", "requests")[1])[0]["error"]["message"]


@pytest.mark.parametrize("column", ["axis", "momentum", "observable", "hz", "moment", "bound"])
def test_a_column_of_the_users_own_may_be_named_like_another_quantitys_field(cli, column):
    Path("table.csv").write_text(f"quantity,z,tau,{column}\ntheta1,0.5,1j,my remark\n")
    status, output, notes = cli("eval", "table.csv")
    assert status == 0 and json.loads(output)[0]["value"]["re"].startswith("0.913579138156")
    assert column in notes and "ignored" in notes


def test_a_column_is_a_field_only_in_the_rows_that_can_take_it(cli):
    Path("table.csv").write_text(
        "quantity,jx,jy,jz,sites,momentum,bound,boundry,kappa\n"
        "spin_energy,1,1,1,4,pi,1e-9,,\n"
        "spin_levels,1,1,1,4,1,1e-9,,\n"
        "spin_energy,1,1,1,4,,,open,\n"
        "spin_energy,1,1,1,4,,,,2\n"
    )
    energy, levels, misspelt, misplaced = json.loads(cli("eval", "table.csv")[1])
    assert float(energy["value"]["re"]) == -2 and len(levels["value"]) == 3
    assert "boundry" in misspelt["error"]["message"] and "kappa" in misplaced["error"]["message"]
