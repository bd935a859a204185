"""The pytest plugin. Every suite on the machine loads it, so it imports nothing until a test is marked."""

import pytest


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers",
        "refimpl(family, tags=, exclude_tags=, include=, match=, min_sites=, max_sites=, numbers=, "
        "directory=): run the test once for each golden case of refimpl, as its argument `case`",
    )


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """Give a marked test its golden cases. Stacked marks add theirs together, each case once."""
    marks = _marks_in_force(metafunc)
    if not marks:
        return
    from ..errors import RefimplError
    from .golden_case import GoldenCase, golden_cases

    cases: dict[object, GoldenCase] = {}
    for mark in marks:
        options = dict(mark.kwargs)
        if options.get("directory") is not None:
            options["directory"] = metafunc.config.rootpath / options["directory"]
        try:
            for case in golden_cases(*mark.args, **options):
                # The same id from another set, or with another kind of numbers, is another case.
                identity = (case.id, options.get("directory"), options.get("numbers"))
                cases[identity] = case
        except (RefimplError, TypeError) as error:
            raise pytest.fail.Exception(f"{metafunc.definition.name}: {error}", pytrace=False) from None
    metafunc.parametrize("case", list(cases.values()), ids=[case.id for case in cases.values()])


def _marks_in_force(metafunc: pytest.Metafunc) -> list[pytest.Mark]:
    """The test's marks, from the top one down. They replace those of its class or module."""
    closest_first = list(metafunc.definition.iter_markers_with_node("refimpl"))
    if not closest_first:
        return []
    closest_node, _ = closest_first[0]
    return [mark for node, mark in reversed(closest_first) if node is closest_node]
