"""Shows that every error term and every acceptance check is needed: python tests/switch_off.py [NAME ...]

Each test that is marked `error_term(NAME)` or `acceptance_check(NAME)` runs twice. It must pass as the code
stands, and fail an assertion when that one term is zero, or that one check accepts everything. The exit
status is 1 if any of them has no such test.
"""

import ast
import os
import re
import sys
from collections import defaultdict
from contextlib import redirect_stdout
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parents[1]
SWITCHED_OFF = {"error_term": lambda bound: bound * 0, "acceptance_check": lambda verdict: True}
"""By the function that marks it in the package, which is also its marker in the tests."""


class Mark(NamedTuple):
    path: Path
    line: int
    kind: str
    name: str


def sources():
    """(path from the root, syntax tree) of each module of the package."""
    for path in sorted((ROOT / "refimpl").rglob("*.py")):
        yield path.relative_to(ROOT), ast.parse(path.read_text(encoding="utf-8"))


def outermost_functions(tree):
    """(name, syntax tree) of each function and method, and of each other statement as "<module>"."""
    for node in tree.body:
        for member in node.body if isinstance(node, ast.ClassDef) else [node]:
            yield getattr(member, "name", "<module>"), member


def is_a_mark(node, kind):
    return isinstance(node, ast.Call) and ast.unparse(node.func) == kind


def has_a_mark(tree, kind):
    return any(is_a_mark(node, kind) for node in ast.walk(tree))


def marks(*kinds):
    return sorted(
        Mark(path, node.lineno, kind, node.args[0].value)
        for path, tree in sources()
        for node in ast.walk(tree)
        for kind in kinds
        if is_a_mark(node, kind)
    )


def folder_of_tests(kind):
    return ROOT / "tests" / f"{kind}s"


def names_in_the_tests(kind):
    tests = "".join(path.read_text(encoding="utf-8") for path in folder_of_tests(kind).glob("test_*.py"))
    return set(re.findall(rf'mark\.{kind}\("([\w-]+)"\)', tests))


def empty_the_caches():
    """Nothing that was computed with a mark may serve a run without it, nor the reverse."""
    for name, module in list(sys.modules.items()):
        for item in vars(module).values() if name.startswith("refimpl.") else ():
            if hasattr(item, "cache_clear"):
                item.cache_clear()


class Switch:
    """A plugin for pytest."""

    def __init__(self, chosen):
        self.marks = {(mark.kind, mark.name): mark for mark in chosen}
        self.outcomes = defaultdict(dict)
        """By mark and test: {whether the mark was on: "passes", "fails" or "breaks"}."""

    def mark_of(self, item):
        keys = ((marker.name, *marker.args) for kind in SWITCHED_OFF for marker in item.iter_markers(kind))
        return self.marks.get(next(keys, None))

    def pytest_generate_tests(self, metafunc):
        metafunc.parametrize("mark_is_on", [True, False], indirect=True, ids=["with", "without"])

    def pytest_collection_modifyitems(self, items):
        items[:] = filter(self.mark_of, items)

    @pytest.fixture(autouse=True)
    def mark_is_on(self, request):
        mark = self.mark_of(request.node)

        def without_the_mark(name, value):
            return SWITCHED_OFF[mark.kind](value) if name == mark.name else value

        module = import_module(".".join(mark.path.with_suffix("").parts))
        empty_the_caches()
        with pytest.MonkeyPatch.context() as patch:
            if not request.param:
                patch.setattr(module, mark.kind, without_the_mark)
            yield
        empty_the_caches()

    def pytest_runtest_makereport(self, item, call):
        if call.when == "call" or call.excinfo:
            outcome = "passes"
            if call.excinfo:
                # The second is what `pytest.raises` gives when nothing is raised.
                has_failed = call.excinfo.errisinstance((AssertionError, pytest.fail.Exception))
                outcome = "fails" if has_failed else "breaks"
            parameters = dict(item.callspec.params)
            is_on = parameters.pop("mark_is_on")
            self.outcomes[self.mark_of(item), (item.originalname, repr(parameters))][is_on] = outcome


def main(names):
    every_mark = marks(*SWITCHED_OFF)
    if unknown := set(names) - {mark.name for mark in every_mark}:
        sys.exit(f"no error term or acceptance check is named {min(unknown)}")
    chosen = [mark for mark in every_mark if not names or mark.name in names]
    switch = Switch(chosen)
    folders = sorted({str(folder_of_tests(mark.kind)) for mark in chosen})
    with open(os.devnull, "w") as nowhere, redirect_stdout(nowhere):
        pytest.main([*folders, "--tb=no", "-p", "no:cacheprovider"], plugins=[switch])
    unguarded = 0
    for mark in chosen:
        runs = [outcomes for (tested, _), outcomes in switch.outcomes.items() if tested == mark]
        is_guarded = bool(runs) and all(run == {True: "passes", False: "fails"} for run in runs)
        unguarded += not is_guarded
        failures = sum(run.get(False) == "fails" for run in runs)
        verdict = f"{failures} of {len(runs)} tests fail without it"
        if not all(run.get(True) == "passes" for run in runs):
            verdict = "a test does not pass with it"
        place = f"{mark.path}:{mark.line}"
        print(f"{'ok' if is_guarded else 'UNGUARDED':10}{mark.name:40} {place:46} {verdict}")
    print(f"{len(chosen) - unguarded} of {len(chosen)} terms and checks have a test that fails without them")
    return int(unguarded > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
