import json
from pathlib import Path

import numpy as np
import pytest

import refimpl

FAMILY = ("--family", "r_matrix", "--family", "theta1", "--match", "*generic*")
CASES = refimpl.golden_cases(["r_matrix", "theta1"], match="*generic*")
CLEAN = {case.id: case.binary64 for case in CASES}


def rows(spell):
    for name, value in CLEAN.items():
        for index, z in enumerate([z for row in value for z in row] if isinstance(value, list) else [value]):
            yield [name, str(index), *spell(z)]


def table(header, spell, delimiter=","):
    return "\n".join(map(delimiter.join, [header, *rows(spell)])) + "\n"


def parts(z):
    return repr(z.real), repr(z.imag)


def fortran(x):
    return f"{x:.17E}".replace("E", "D")


def mathematica(x):
    return f"{x:.17e}".replace("e+", "*^").replace("e", "*^")


PLAIN = table(["id", "index", "re", "im"], parts)
VALUE = ["id", "index", "value"]
SAVED = {
    "json pairs": json.dumps(CLEAN, default=lambda z: [z.real, z.imag]).encode(),
    "json strings in utf-16": json.dumps(CLEAN, default=str).encode("utf-16"),
    "csv": PLAIN.encode(),
    "bom and crlf": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "title and blank rows": ("Run 7, double\n\n" + PLAIN.replace("\n", "\n,,,\n")).encode(),
    "other headers": table([" ID", "Index", "Real", "IMAG"], parts, "\t").encode("utf-16"),
    "decimal commas": table(
        ["id", "index", "re", "im"], lambda z: [p.replace(".", ",") for p in parts(z)], ";"
    ).encode(),
    "fortran": table(VALUE, lambda z: [f"( {fortran(z.real)},{fortran(z.imag)})"]).encode(),
    "fortran list-directed": table(
        [" id", " index", "value "], lambda z: [f"  ( {z.real!r} , {z.imag!r} )"], " "
    ).encode(),
    "julia": table(VALUE, lambda z: [f"{z.real!r} {'+-'[z.imag < 0]} {abs(z.imag)!r}im"]).encode(),
    "mathematica": table(VALUE, lambda z: [f"{mathematica(z.real)} + {mathematica(z.imag)}*I"]).encode(),
}


def check(cli, content, *flags):
    Path("results").write_bytes(content if isinstance(content, bytes) else content.encode())
    status, output, _ = cli("check", "results", "--json", *flags)
    return status, json.loads(output)


@pytest.mark.parametrize("form", SAVED)
def test_results_as_people_save_them(cli, form):
    status, report = check(cli, SAVED[form], *FAMILY, "--ulps", 2)
    assert (status, report["passed"], len(report["cases"])) == (0, True, len(CASES))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("id,re,im\nx,1,5,2,5\n", "semicolons"),
        ("id;re;im\nx;1,5;2\ny;1.234;0\n", "ambiguous"),
        ("id;value\nx;1,5\ny;(1,5)\n", "ambiguous"),
        ("id,re,imm\nx,1,2\n", "Did you mean 'im'"),
        ("idd,re,im\nx,1,2\n", "Did you mean 'id'"),
        ("x,1,2\n", "header"),
    ],
)
def test_ambiguous_files_are_not_guessed_at(cli, content, words):
    status, report = check(cli, content, "--subset")
    assert status == 2 and words in report["error"]["message"]


def test_a_subset_is_an_explicit_choice(cli):
    status, report = check(cli, PLAIN)
    assert status == 1 and len(report["missing"]) > 500
    assert check(cli, PLAIN, "--subset")[0] == 0
    assert check(cli, "{}", "--subset")[0] == 2


def test_duplicate_unknown_and_wrong_results_are_reported(cli):
    first, last = PLAIN.splitlines()[1], PLAIN.splitlines()[-1]
    assert check(cli, f"{PLAIN}{first}\n", *FAMILY)[1]["duplicate"] == [CASES[0].id]
    assert check(cli, '{"a": 1, "a": 2}', *FAMILY)[1]["duplicate"] == ["a"]
    assert check(cli, PLAIN + "theta1/nonsense,0,1,2\n", *FAMILY)[1]["unknown"] == ["theta1/nonsense"]
    for spoiled in (
        "",
        last.rsplit(",", 1)[0] + ",nan",
        last.rsplit(",", 1)[0] + ",1e-9",
        last.rsplit(",", 1)[0] + ",",
    ):
        status, report = check(cli, PLAIN.replace(last, spoiled), *FAMILY)
        assert (status, report["cases"][0]["id"], report["cases"][0]["verdict"]) == (1, CASES[-1].id, "fail")


def test_the_readable_report_rtol_and_the_plot(cli):
    Path("results").write_text(table(["id", "index", "re", "im"], lambda z: parts(z * (1 + 1e-7))))
    status, output, _ = cli("check", "results", *FAMILY, "--plot", "errors.png")
    assert (
        status == 1
        and "7.0" in output
        and "reproduce:" in output
        and output.splitlines()[-1].startswith("FAIL")
    )
    assert Path("errors.png").read_bytes().startswith(b"\x89PNG")
    assert cli("check", "results", *FAMILY, "--rtol", "2e-7")[0] == 0


@pytest.mark.parametrize("name", ["all.json", "all.csv"])
def test_an_export_is_a_results_file_that_passes(cli, name):
    assert cli("golden", "export", "-o", name)[0] == cli("check", name)[0] == 0


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_numpys_header_and_footer(cli, delimiter):
    header = delimiter.join(["id", "index", "re", "im"])
    np.savetxt("saved", list(rows(parts)), "%s", delimiter, header=header, footer="written by my code, v2")
    assert check(cli, Path("saved").read_bytes(), *FAMILY)[0] == 0


@pytest.mark.parametrize("last", ["Total,,1,2", ",Total,1,2", "# the end"])
def test_a_last_row_that_is_no_result(cli, last):
    assert check(cli, PLAIN + last, *FAMILY)[0] == 0


def test_fortrans_dropped_e(cli):
    Path("requests").write_text('{"id": "x", "quantity": "theta1", "z": "1.327-101", "tau": "1j"}')
    cli("golden", "regenerate", "--requests", "requests", "--dir", "set")
    assert check(cli, "id re im\nx 3.78-101 0.0", "--dir", "set", "--rtol", "1e-3")[0] == 0
    assert check(cli, "id value\nx (3.8-101,1.-200)", "--dir", "set", "--rtol", "1e-2")[0] == 0


def test_equivalent_roots(cli):
    (case,) = refimpl.golden_cases(match="bethe_roots/L5-N6/a")
    content = json.dumps({case.id: list(map(str, case.binary64[::-1]))})
    assert "--equivalent" in check(cli, content, "--subset")[1]["cases"][0]["message"]
    assert check(cli, content, "--subset", "--equivalent")[0] == 0
