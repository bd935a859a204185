"""Shows that every error term is needed: python tests/error_terms/switch_off.py [NAME ...]

Each test that is marked `error_term(NAME)` runs twice. It must pass as the code stands, and fail an assertion
when that one term is zero. The exit status is 1 if any term has no such test.
"""

import ast
import os
import sys
from collections import defaultdict
from contextlib import redirect_stdout
from importlib import import_module
from operator import itemgetter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def sources():
    """(path from the root, syntax tree) of each module of the package."""
    for path in sorted((ROOT / "refimpl").rglob("*.py")):
        yield path.relative_to(ROOT), ast.parse(path.read_text(encoding="utf-8"))


def is_a_mark(node):
    return isinstance(node, ast.Call) and ast.unparse(node.func) == "error_term"


def marked_terms():
    """(name, path, line) of each."""
    marks = [(path, node) for path, tree in sources() for node in ast.walk(tree) if is_a_mark(node)]
    return sorted(((node.args[0].value, path, node.lineno) for path, node in marks), key=itemgetter(1, 2))


def empty_the_caches():
    """Nothing that was computed with a term may serve a run without it, nor the reverse."""
    for name, module in list(sys.modules.items()):
        for item in vars(module).values() if name.startswith("refimpl.") else ():
            if hasattr(item, "cache_clear"):
                item.cache_clear()


class Switch:
    """A plugin for pytest."""

    def __init__(self, paths):
        self.paths = paths
        self.outcomes = defaultdict(dict)
        """By term and test: {whether the term was on: "passes", "fails" or "breaks"}."""

    def pytest_generate_tests(self, metafunc):
        metafunc.parametrize("term_is_on", [True, False], indirect=True, ids=["with", "without"])

    def pytest_collection_modifyitems(self, items):
        items[:] = [item for item in items if term_of(item) in self.paths]

    @pytest.fixture(autouse=True)
    def term_is_on(self, request):
        term = term_of(request.node)
        module = import_module(".".join(self.paths[term].with_suffix("").parts))
        empty_the_caches()
        with pytest.MonkeyPatch.context() as patch:
            if not request.param:
                patch.setattr(module, "error_term", lambda name, bound: bound * 0 if name == term else bound)
            yield
        empty_the_caches()

    def pytest_runtest_makereport(self, item, call):
        if call.when == "call" or call.excinfo:
            outcome = "passes"
            if call.excinfo:
                outcome = "fails" if call.excinfo.errisinstance(AssertionError) else "breaks"
            parameters = dict(item.callspec.params)
            is_on = parameters.pop("term_is_on")
            self.outcomes[term_of(item), (item.originalname, repr(parameters))][is_on] = outcome


def term_of(item):
    mark = item.get_closest_marker("error_term")
    return mark and mark.args[0]


def main(names):
    terms = marked_terms()
    if unknown := set(names) - {name for name, _, _ in terms}:
        sys.exit(f"no error term is named {min(unknown)}")
    terms = [term for term in terms if not names or term[0] in names]
    switch = Switch({name: path for name, path, _ in terms})
    with open(os.devnull, "w") as nowhere, redirect_stdout(nowhere):
        pytest.main([str(Path(__file__).parent), "--tb=no", "-p", "no:cacheprovider"], plugins=[switch])
    unguarded = 0
    for name, path, line in terms:
        runs = [outcomes for (term, _), outcomes in switch.outcomes.items() if term == name]
        is_guarded = bool(runs) and all(run == {True: "passes", False: "fails"} for run in runs)
        unguarded += not is_guarded
        failures = sum(run.get(False) == "fails" for run in runs)
        verdict = f"{failures} of {len(runs)} tests fail without it"
        if not all(run.get(True) == "passes" for run in runs):
            verdict = "a test does not pass with it"
        print(f"{'ok' if is_guarded else 'UNGUARDED':10}{name:36}{f'{path}:{line}':42}{verdict}")
    print(f"{len(terms) - unguarded} of {len(terms)} error terms have a test that fails without them")
    return int(unguarded > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
