"""The pytest plugin. Every suite on the machine loads it, so it imports nothing until a test is marked."""

import pytest


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers",
        "refimpl(family, tags=, exclude_tags=, match=, min_sites=, max_sites=, numbers=, directory=): "
        "run the test once for each golden case of refimpl, as its argument `case`",
    )


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    marks = list(metafunc.definition.iter_markers_with_node("refimpl"))
    if not marks:
        return
    from ..errors import RefimplError
    from .golden_case import GoldenCase, golden_cases

    cases: dict[object, GoldenCase] = {}
    for node, mark in reversed(marks):
        if node is not marks[0][0]:  # the marks of a test replace those of its class or module
            continue
        options = dict(mark.kwargs)
        if options.get("directory") is not None:
            options["directory"] = metafunc.config.rootpath / options["directory"]
        try:
            cases |= {
                (case.id, options.get("directory"), options.get("numbers")): case
                for case in golden_cases(*mark.args, **options)
            }
        except (RefimplError, TypeError) as error:
            raise pytest.fail.Exception(f"{metafunc.definition.name}: {error}", pytrace=False) from None
    metafunc.parametrize("case", list(cases.values()), ids=[case.id for case in cases.values()])
