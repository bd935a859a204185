"""The plot of `refimpl check`: each case's error against its condition estimate."""

import io
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from ..errors import InvalidInput
from ..evaluation.condition import ROUNDINGS
from ..text.writing import write_files
from .check import JudgedCase, Report

# Points are clipped to these, so that both coordinates fit in doubles.
_LARGEST_CONDITION = 1e300
_MOST_DIGITS = 300

_COLOURS = 10  # in matplotlib's cycle; when it starts again, the marker changes
_MARKERS = "os^"


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise InvalidInput(
            "plots need matplotlib: install refimpl with its extra, as in pip install '.[plot]'"
        )


def plot(report: Report, path: Path) -> None:
    """Write the picture in the format that the suffix names. A path without one gets ".png"."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    for index, family in enumerate(report.families()):
        members = [item for item in report.judged if item.case.quantity == family]
        marker = _MARKERS[index // _COLOURS % len(_MARKERS)]
        axes.scatter(_conditions(members), _errors(members), s=14, marker=marker, label=family)
    not_passing = [item for item in report.judged if item.result.verdict != "pass"]
    if not_passing:
        axes.scatter(
            _conditions(not_passing),
            _errors(not_passing),
            s=70,
            facecolors="none",
            edgecolors="red",
            label="does not pass",
        )
    ends = [1.0, max([10.0, *_conditions(report.judged)])]
    axes.plot(ends, [condition * ROUNDINGS for condition in ends], "k--", label="default tolerance")
    axes.set(xscale="log", yscale="log", xlabel="condition estimate", ylabel="relative error")
    figure.legend(loc="outside right upper", fontsize="small")

    picture = io.BytesIO()
    try:
        figure.savefig(picture, format=path.suffix.lstrip(".") or "png")
    except ValueError as error:
        raise InvalidInput(f"cannot write the plot {path}: {error}") from None
    destination = path if path.suffix else path.with_suffix(".png")
    write_files({destination: picture.getvalue()})


def _conditions(judged: Sequence[JudgedCase]) -> list[float]:
    return [min(item.case.condition_estimate, _LARGEST_CONDITION) for item in judged]


def _errors(judged: Sequence[JudgedCase]) -> list[float]:
    return [10.0 ** -min(item.result.digits, _MOST_DIGITS) for item in judged]
