"""The command's help."""

import re
import shlex

import pytest

from refimpl.catalogue import CATALOGUE
from refimpl.cli.commands import build_parser

TOOLS = ["eval", "check", "golden", "golden regenerate", "golden verify", "golden export"]


def test_the_overview_fits_a_screen_and_starts_with_spin_chains(cli):
    status, output, _ = cli("--help")
    lines = output.splitlines()
    assert status == 0 and len(lines) <= 35 and max(map(len, lines)) <= 100
    assert lines[4].split()[0] == "spin_energy"
    assert {*CATALOGUE, "eval", "check", "golden"} <= set(re.findall(r"\w+", output))
    example = shlex.split(lines[-1].removeprefix("Example: refimpl"))
    assert cli(*example)[1].startswith("-24.")


def test_a_flag_shows_one_value_under_its_subject(cli):
    output = cli("spin_correlation", "--help")[1]
    assert re.search(r"the chain:\n  --jx J  ", output) and re.search(r"--pauli +use", output)
    assert "--max-seconds SECONDS " in output and "...]" not in output
    assert "--xi XI,... " in cli("norm", "--help")[1]


def test_a_value_may_still_be_several_words(cli):
    spaced = cli("theta1", "--z", "0.1", "+", "0.2j", "--tau", "1j")
    assert spaced[0] == 0 and spaced == cli("theta1", "--z=0.1+0.2j", "--tau", "1j")


@pytest.mark.parametrize("command", TOOLS)
def test_each_tool_has_an_example_that_parses(cli, command):
    example = cli(*command.split(), "--help")[1].splitlines()[-1].strip()
    assert example.startswith(f"refimpl {command} ")
    assert callable(build_parser().parse_args(shlex.split(example)[1:]).run)
