"""Golden cases as one JSON list, or as flat CSV. golden/README.md describes the columns."""

import csv
import io
import json
from collections.abc import Iterator

from ..balls.exact import Number, to_number
from ..balls.result import leaves
from ..model.model import read_model
from ..runtime.precision import AMPLE_BITS, working_precision
from ..text.csv_tables import as_text_cell
from .record_types import Record, RequestFields
from .selection import sites_of

_COMPLEX_INPUTS = ("eta", "tau", "s0", "z", "u", "s", "kappa")
COLUMNS = (
    *("id", "quantity", "index", "re", "im", "rad", "re_hex", "im_hex", "tolerance", "condition_estimate"),
    *("tags", "sites", "r1", "r2", "L", "derivative"),
    *(f"{name}_{part}" for name in _COMPLEX_INPUTS for part in ("re", "im")),
    "request",
)

_Cells = dict[str, object]


def as_json(records: list[Record]) -> str:
    """A JSON list with one case on each line."""
    return "[\n" + ",\n".join(map(json.dumps, records)) + "\n]\n"


def as_csv(records: list[Record]) -> str:
    """One row for each entry of each value. Only the last column, the request, holds commas."""
    output = io.StringIO()
    writer = csv.DictWriter(output, COLUMNS, lineterminator="\n")
    writer.writeheader()
    for record in records:
        of_the_case = _input_cells(record["request"]) | _case_cells(record)
        for of_the_entry in _entry_cells(record):
            writer.writerow(of_the_case | of_the_entry)
    return output.getvalue()


def _case_cells(record: Record) -> _Cells:
    return {
        "id": as_text_cell(record["id"]),
        "quantity": record["request"]["quantity"],
        "tolerance": record["tolerance"],
        "condition_estimate": record["condition_estimate"],
        "tags": as_text_cell(" ".join(record["tags"])),
        "sites": sites_of(record),
        "request": json.dumps(record["request"], separators=(",", ":")),
    }


def _entry_cells(record: Record) -> Iterator[_Cells]:
    for index, (ball, double) in enumerate(zip(leaves(record["value"]), leaves(record["binary64"]))):
        yield {
            "index": index,
            "re": ball["re"],
            "im": ball["im"],
            "rad": ball["rad"],
            "re_hex": float.fromhex(double["re"]).hex(),
            "im_hex": float.fromhex(double["im"]).hex(),
        }


def _input_cells(request: RequestFields) -> _Cells:
    """The inputs that are single numbers, as the shortest decimals of the nearest doubles."""
    cells: _Cells = {"derivative": request.get("derivative")}
    numbers: dict[str, Number | None] = {
        name: to_number(request[name]) for name in _COMPLEX_INPUTS if isinstance(request.get(name), str | int)
    }
    if "model" in request:
        model = read_model(request["model"])
        periods = model.periods
        numbers |= {"eta": periods.eta, "tau": periods.tau, "s0": model.s0}
        if periods.L:
            cells |= {"r1": periods.r1, "r2": periods.r2, "L": periods.L}
    with working_precision(2 * AMPLE_BITS):
        for name, number in numbers.items():
            if number is not None:
                double = complex(number)
                cells[f"{name}_re"] = repr(double.real)
                cells[f"{name}_im"] = repr(double.imag)
    return cells
