"""The pytest plugin. Every suite on the machine loads it, so it imports nothing until a test is marked."""

import pytest


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers",
        "refimpl(family, tags=, exclude_tags=, match=, min_sites=, max_sites=, numbers=, directory=): "
        "run the test once for each golden case of refimpl, as its argument `case`",
    )


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    marker = metafunc.definition.get_closest_marker("refimpl")
    if marker is None:
        return
    from ..errors import RefimplError
    from .golden_case import golden_cases

    options = dict(marker.kwargs)
    if options.get("directory") is not None:
        options["directory"] = metafunc.config.rootpath / options["directory"]
    try:
        cases = golden_cases(*marker.args, **options)
    except (RefimplError, TypeError) as error:
        raise pytest.fail.Exception(f"{metafunc.definition.name}: {error}", pytrace=False) from None
    metafunc.parametrize("case", cases, ids=[case.id for case in cases])
