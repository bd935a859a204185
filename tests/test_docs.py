"""The manual's examples run, and say what the manual says they do."""

import re
import runpy
from pathlib import Path

import pytest
from flint import ctx

ROOT = Path(__file__).parents[1]
MISPRINTS = runpy.run_path(ROOT / "docs/examples/misprints.py")["COUNTEREXAMPLES"]


@pytest.mark.parametrize("counterexample", MISPRINTS, ids=lambda function: function.__name__)
def test_each_misprint_has_a_counterexample(counterexample):
    with ctx.workprec(512):
        true, printed, corrected = counterexample()
        assert all(value.rad() < 1e-30 * abs(true) for value in (true, printed, corrected))
    assert corrected.overlaps(true) and not printed.overlaps(true)
    assert counterexample.__name__ in (ROOT / "docs/misprints.md").read_text(encoding="utf-8")


PAGES = [ROOT / "README.md", ROOT / "golden/README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


def python_blocks(page):
    return re.findall(r"```python\n(.*?)```", text(page), re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if python_blocks(page)], ids=lambda page: page.name)
def test_python_examples_run(page):
    for block in python_blocks(page):
        names = {}
        exec(block, names)
        assert {"refimpl", "assert_close"} & set(names)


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
    names = re.findall(r"`(test_\w+)`", text("docs/paper.md"))
    assert names and [name for name in names if f"def {name}(" not in sources] == []


def test_the_worked_example(tmp_path, capsys):
    runpy.run_path(ROOT / "docs/examples/staggered.py")["main"](tmp_path / "picture.png", 32)
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == 4 and all(line in text("docs/example.md") for line in lines)
    assert (tmp_path / "picture.png").stat().st_size > 5000
