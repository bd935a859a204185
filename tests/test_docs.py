"""The manual's examples run, and say what the manual says they do."""

import re
import runpy
import shlex
from pathlib import Path

import pytest
from flint import ctx

import refimpl
from refimpl.cli import main
from refimpl.testing import neighbour_search

ROOT = Path(__file__).parents[1]
MISPRINTS = runpy.run_path(ROOT / "docs/examples/misprints.py")["COUNTEREXAMPLES"]


@pytest.mark.parametrize("counterexample", MISPRINTS, ids=lambda function: function.__name__)
def test_each_misprint_has_a_counterexample(counterexample):
    with ctx.workprec(512):
        true, printed, corrected = counterexample()
        assert all(value.rad() < 1e-30 * abs(true) for value in (true, printed, corrected))
    assert corrected.overlaps(true) and not printed.overlaps(true)
    assert counterexample.__name__ in (ROOT / "docs/reference/misprints.md").read_text(encoding="utf-8")


PAGES = [ROOT / "README.md", ROOT / "golden/README.md", *sorted((ROOT / "docs").rglob("*.md"))]
TUTORIALS = [page for page in PAGES if page.parent.name == "tutorials"]


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def python_blocks(page):
    return re.findall(r"```python\n(.*?)```", text(page), re.DOTALL)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if python_blocks(page) and page not in TUTORIALS],
    ids=lambda page: page.name,
)
def test_python_examples_run(page):
    for block in python_blocks(page):
        names = {}
        exec(block, names)
        assert {"refimpl", "assert_close"} & set(names)


@pytest.mark.parametrize("page", TUTORIALS, ids=lambda page: page.name)
def test_a_tutorial_can_be_followed(page, pytester, capsys, monkeypatch):
    """In an empty folder, save each file that it names, run the other blocks, and compare what they print."""
    monkeypatch.setattr(neighbour_search, "SECONDS", 60.0)  # so that a busy machine finds the hint too
    names = {}
    outputs = 0
    for prose, language, block in re.findall(r"(.*?)```(\w+)\n(.*?)```", text(page), re.DOTALL):
        if saved := re.search(r"Save [\w ]+ as `(.*?)`", prose):
            Path(saved[1]).write_text(block, encoding="utf-8")
        elif language == "text" and not prose.strip():
            assert capsys.readouterr().out == block
            outputs += 1
        elif language == "python":
            capsys.readouterr()
            exec(block, names)
        elif language == "sh":
            capsys.readouterr()
            program, *arguments = shlex.split(block)
            if program == "pytest":
                result = pytester.runpytest_subprocess(*arguments)
                assert result.ret == 0 and result.parseoutcomes()["passed"] > 10
            else:
                assert program == "refimpl" and main(arguments) == 0
    assert outputs >= 2


@pytest.mark.parametrize("page", ["README.md", "docs/reference/requests.md"])
def test_command_examples_run(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    shell = "".join(re.findall(r"```sh\n(.*?)```", text(page), re.DOTALL))
    commands = re.findall(r"^refimpl (.*)", shell, re.MULTILINE)
    assert commands and all(main(shlex.split(command, comments=True)) == 0 for command in commands)


def test_the_api_reference_lists_every_public_name():
    listed = re.findall(r"^   (\w+)$", text("docs/reference/api.rst"), re.MULTILINE)
    assert sorted(listed) == sorted(refimpl.__all__)


def test_the_readmes_oracle_example_runs_in_an_empty_project(pytester):
    (block,) = (block for block in python_blocks("README.md") if "pytest" in block)
    pytester.makepyfile(test_mine=block)
    result = pytester.runpytest_subprocess()
    assert result.ret == 0 and result.parseoutcomes()["passed"] > 10


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(
        r"\]\(([\w./-]*)(?:#([\w-]+))?\)", re.sub(r"`[^`]*`|\$[^$]*\$|\n    .*", "", text(page))
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", text(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_reference_page_and_the_stubs_are_current():
    for path, expected in runpy.run_path(ROOT / ".ci/generate.py")["contents"]().items():
        assert text(path) == expected, "run python .ci/generate.py"


def test_the_map_of_the_paper_names_real_tests():
    sources = "".join(text(path) for path in (ROOT / "tests").rglob("test_*.py"))
    names = re.findall(r"`(test_\w+)`", text("docs/reference/paper.md"))
    assert names and [name for name in names if f"def {name}(" not in sources] == []


def test_the_worked_example(tmp_path, capsys):
    runpy.run_path(ROOT / "docs/examples/staggered.py")["main"](tmp_path / "picture.png", 32)
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == 4 and all(line in text("docs/how-to/long_chains.md") for line in lines)
    assert (tmp_path / "picture.png").stat().st_size > 5000
