"""Checks that GitHub shows each formula of the manual as it is written: python .ci/check_formulas.py

GitHub renders a page with cmark-gfm first, and looks for formulas in what is left. So between plain dollar
signs, Markdown takes a backslash before punctuation, a pair of underscores or a `<` for its own.
"""

import re
import sys
from difflib import SequenceMatcher
from html.parser import HTMLParser
from pathlib import Path
from typing import NamedTuple

import cmarkgfm

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "golden/README.md", *sorted((ROOT / "docs").rglob("*.md"))]

REFUSED = re.compile(
    r"\\(operatorname|DeclareMathOperator|DeclarePairedDelimiters|[hv]?phantom|f?colorbox|definecolor"
    r"|mathchoice|unicode|mmlToken|(re)?newtagform|Newextarrow)(?![A-Za-z])"
)
LIKE_A_TAG = re.compile(r"<[A-Za-z/!?]")
IN_THE_SOURCE = re.compile(
    r"^ *```math\n(?P<fence>.*?)\n *```|^ *```.*?^ *```"
    r"|\$`(?P<quoted>[^`]+)`\$|`[^`]*`|\$(?P<plain>[^$]+)\$",
    re.MULTILINE | re.DOTALL,
)
IN_TEXT = re.compile(r"(?<![^\s(])\$(?!\s)([^$\n]+)(?<!\s)\$(?!\w)")
"""An opening dollar sign follows a space or a bracket, and no letter follows the closing one."""

SAMPLES_THAT_BREAK = [
    r"$a\,b$",
    r"$\{a\}$",
    r"$\hat{a}_1$ and $b_{2}$",
    "$a<b$",
    "$`a<b`$",
    "```math\n\\operatorname{Im} z\n```",
    "the $n$th",
    "half-$a$",
    "$a +\nb$",
    "[$a$](page.md)",
    "| x |\n|---|\n| $|a|$ |",
]
SAMPLE_THAT_WORKS = "$a_1$, ($`a\\,b`$), `$HOME` and\n\n```math\n\\{a \\lt b\\}\n```"


class Formula(NamedTuple):
    start: int
    form: str
    text: str


def written(page):
    found = (match for match in IN_THE_SOURCE.finditer(page) if match.lastgroup)
    return [Formula(match.start(), match.lastgroup, match[match.lastgroup]) for match in found]


def squeezed(text):
    return " ".join(text.split())


class Shown(HTMLParser):
    """Collects the formulas that GitHub finds in the HTML of a page."""

    def __init__(self):
        super().__init__()
        self.formulas = []
        self.open_tags = []
        self.text_before = ""
        self.is_a_fence = False

    def handle_starttag(self, tag, attributes):
        if tag in ("a", "code", "em", "pre"):
            self.open_tags.append(tag)
        if tag == "pre":
            self.is_a_fence = ("lang", "math") in attributes

    def handle_endtag(self, tag):
        if self.open_tags[-1:] == [tag]:
            self.open_tags.pop()

    def handle_data(self, text):
        is_fenced = self.open_tags == ["pre", "code"] and self.is_a_fence
        is_quoted = self.open_tags == ["code"] and re.search(r"(?<![^\s(])\$\Z", self.text_before)
        if is_fenced or is_quoted:
            self.formulas.append(text)
        elif not self.open_tags:  # there are no formulas in links and in italics
            self.formulas += IN_TEXT.findall(text)
        self.text_before = text


def faults(page):
    """(formula, reason) for each formula that would not be shown."""
    parser = Shown()
    parser.feed(cmarkgfm.github_flavored_markdown_to_html(page))
    formulas = written(page)
    texts = [squeezed(formula.text) for formula in formulas]
    runs = SequenceMatcher(None, texts, list(map(squeezed, parser.formulas)), autojunk=False)
    shown = {run.a + offset for run in runs.get_matching_blocks() for offset in range(run.size)}
    for index, formula in enumerate(formulas):
        if refused := REFUSED.search(formula.text):
            yield formula, f"GitHub refuses {refused[0]}"
        elif LIKE_A_TAG.search(formula.text):
            yield formula, r"`<` reads as a tag; write \lt"
        elif index not in shown:
            yield formula, "Markdown hides this; write $`…`$, after a space and outside links"


def main():
    assert all(list(faults(sample)) for sample in SAMPLES_THAT_BREAK) and not list(faults(SAMPLE_THAT_WORKS))
    count = broken = 0
    for path in PAGES:
        page = path.read_text(encoding="utf-8")
        count += len(written(page))
        for formula, reason in faults(page):
            broken += 1
            line = page.count("\n", 0, formula.start) + 1
            print(f"{path.relative_to(ROOT)}:{line}: {squeezed(formula.text)[:60]}: {reason}")
    print(f"{count - broken} of {count} formulas are shown as written")
    return int(broken > 0)


if __name__ == "__main__":
    sys.exit(main())
