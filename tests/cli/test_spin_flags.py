"""`sz` and the other usual symbols of spin chains, as flags, columns and fields."""

import json

import pytest

import refimpl

RING = ("--jx", 1, "--jy", 1, "--jz", 1, "--sites", 4)
CHAIN = {"jx": 1, "jy": 1, "jz": 1, "sites": 4}


@pytest.mark.parametrize("command", [("spin_energy",), ("spin_magnetisation", "--axis", "z")])
@pytest.mark.parametrize("sz", [1, -2])
def test_sz_is_short_for_a_state(cli, command, sz):
    short = cli(*command, *RING, "--sz", sz)
    assert short[0] == 0 and short == cli(*command, *RING, "--state", f"sz={sz}")


def test_sz_beside_a_state_is_refused(cli):
    status, _, error = cli("spin_energy", *RING, "--sz", 1, "--state", "ground=0")
    assert status != 0 and "only one of `sz` and `state`" in error


def test_sz_as_a_column(cli, tmp_path):
    rows = [
        "quantity,jx,jy,jz,sites,sz",
        "spin_energy,1,1,1,4,1",
        "spin_energy,1,1,1,4,",
        "spin_levels,1,1,1,4,2",
    ]
    (tmp_path / "requests.csv").write_text("\n".join(rows))
    triplet, singlet, polarised = (reply["value"] for reply in json.loads(cli("eval", "requests.csv")[1]))
    # E = [S(S + 1) − 4]/2 where both sublattices have spin 1.
    assert [float(ball["re"]) for ball in (triplet, singlet, *polarised)] == [-1, -2, 1]


@pytest.mark.parametrize(
    ("command", "flag", "advice"),
    [
        ("spin_form_factor", "--sz", "--bra sz=1"),
        ("spin_thermal", "--sz", "over all sectors"),
        ("spin_energy_density", "--sz", "finite chain"),
        ("spin_energy", "--h", "`hx`, `hy` or `hz`"),
        ("spin_energy", "--J", "`jx`, `jy` and `jz`"),
        ("spin_thermal", "--delta", "jz/jx"),
        ("spin_thermal", "--T", "1/T"),
        ("spin_energy", "--sx", "Choose from"),
        ("norm", "--delta", "Choose from"),
        ("norm", "--sz", "Choose from"),
    ],
)
def test_a_symbol_is_not_taken_for_a_misspelling(cli, command, flag, advice):
    status, _, error = cli(command, flag, 1)
    assert status != 0 and advice in error and "Did you mean" not in error


def test_a_symbol_in_the_wrong_case_is_recognised(cli):
    assert "Did you mean '--jz'?" in cli("spin_energy", "--Jz", 1)[2]


@pytest.mark.parametrize("fields", [{"spin_chain": CHAIN, "sz": 1}, {"spin_chain": CHAIN | {"sz": 1}}])
def test_a_misplaced_sz_is_sent_to_the_state(fields):
    with pytest.raises(refimpl.InvalidInput, match="belongs inside `state`"):
        refimpl.evaluate({"quantity": "spin_energy", **fields})
