"""Golden cases as one JSON list, or as flat CSV."""

import csv
import io
import json
from typing import Any

from ..balls.exact import Number, to_number
from ..balls.result import leaves
from ..model.model import read_model
from ..runtime.precision import working_precision
from ..text.csv_tables import as_text_cell
from .selection import sites_of

_COMPLEX_INPUTS = ("eta", "tau", "s0", "z", "u", "s", "kappa")
COLUMNS = (
    *("id", "quantity", "index", "re", "im", "rad", "re_hex", "im_hex", "tolerance", "condition_estimate"),
    *("tags", "sites", "r1", "r2", "L", "derivative"),
    *(f"{name}_{part}" for name in _COMPLEX_INPUTS for part in ("re", "im")),
    "request",
)


def as_json(records: list[dict[str, Any]]) -> str:
    return "[\n" + ",\n".join(map(json.dumps, records)) + "\n]\n"


def _inputs(request: dict[str, Any]) -> dict[str, Any]:
    """The inputs that are single numbers, as the shortest decimals of the nearest doubles."""
    cells: dict[str, Any] = {"derivative": request.get("derivative")}
    numbers: dict[str, Number | None] = {
        name: to_number(request[name]) for name in _COMPLEX_INPUTS if isinstance(request.get(name), str | int)
    }
    if "model" in request:
        model = read_model(request["model"])
        numbers |= {"eta": model.periods.eta, "tau": model.periods.tau, "s0": model.s0}
        if model.periods.L:
            cells |= {"r1": model.periods.r1, "r2": model.periods.r2, "L": model.periods.L}
    with working_precision(256):
        for name, number in numbers.items():
            if number is not None:
                cells |= {f"{name}_re": repr(complex(number).real), f"{name}_im": repr(complex(number).imag)}
    return cells


def as_csv(records: list[dict[str, Any]]) -> str:
    """One row for each entry of each value. Only the last column, the request, holds commas."""
    output = io.StringIO()
    writer = csv.DictWriter(output, COLUMNS, lineterminator="\n")
    writer.writeheader()
    for record in records:
        common = _inputs(record["request"]) | {
            "id": as_text_cell(record["id"]),
            "quantity": record["request"]["quantity"],
            "tolerance": record["tolerance"],
            "condition_estimate": record["condition_estimate"],
            "tags": as_text_cell(" ".join(record["tags"])),
            "sites": sites_of(record),
            "request": json.dumps(record["request"], separators=(",", ":")),
        }
        for index, (ball, double) in enumerate(zip(leaves(record["value"]), leaves(record["binary64"]))):
            hexadecimal = {f"{part}_hex": float.fromhex(double[part]).hex() for part in ("re", "im")}
            writer.writerow(
                common | hexadecimal | {"index": index} | {k: ball[k] for k in ("re", "im", "rad")}
            )
    return output.getvalue()
