"""Error against condition number."""

import io
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from ..errors import InvalidInput
from ..evaluation.condition import ROUNDINGS
from ..text.writing import write_files
from .check import Report


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise InvalidInput(
            "plots need matplotlib: install refimpl with its extra, as in pip install '.[plot]'"
        )


def plot(report: Report, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    points = [(case.quantity, min(case.condition_estimate, 1e300), result) for case, result in report.judged]
    for index, family in enumerate(report.families()):
        own = [(x, 10.0 ** -min(result.digits, 300)) for name, x, result in points if name == family]
        axes.scatter(
            np.array(own)[:, 0], np.array(own)[:, 1], s=14, marker="os^"[index // 10 % 3], label=family
        )
    if failed := [(x, 10.0 ** -min(result.digits, 300)) for _, x, result in points if not result]:
        axes.scatter(
            np.array(failed)[:, 0],
            np.array(failed)[:, 1],
            s=70,
            facecolors="none",
            edgecolors="red",
            label="does not pass",
        )
    ends = [1.0, max([10.0, *(x for _, x, _ in points)])]
    axes.plot(ends, [x * ROUNDINGS for x in ends], "k--", label="default tolerance")
    axes.set(xscale="log", yscale="log", xlabel="condition estimate", ylabel="relative error")
    figure.legend(loc="outside right upper", fontsize="small")
    picture = io.BytesIO()
    try:
        figure.savefig(picture, format=path.suffix.lstrip(".") or "png")
    except ValueError as error:
        raise InvalidInput(f"cannot write the plot {path}: {error}") from None
    write_files({path if path.suffix else path.with_suffix(".png"): picture.getvalue()})
