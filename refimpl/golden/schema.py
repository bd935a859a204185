"""The JSON Schema of a golden file, from the catalogue. record_types.py has its shapes as Python types."""

import json
from typing import Any

from ..catalogue import CATALOGUE
from ..catalogue.declaration import REQUIRED, Quantity
from ..model.spin_chain import BOUNDARIES, COUPLING_NAMES, FIELD_NAMES

FORMAT_VERSION = 1
TITLE = "A refimpl golden file"
DECIMAL = r"^-?[0-9]+(\.[0-9]+)?(e-?[0-9]+)?$"
_HEXADECIMAL = r"^-?(inf|0x[01]\.[0-9a-f]+p[+-][0-9]+)$"

_Schema = dict[str, Any]


def _ref(name: str) -> _Schema:
    return {"$ref": f"#/$defs/{name}"}


def _list(item: _Schema) -> _Schema:
    return {"type": "array", "items": item}


def _object(required: dict[str, _Schema], optional: dict[str, _Schema] | None = None) -> _Schema:
    """An object with these properties and no others."""
    properties = required | (optional or {})
    return {
        "type": "object",
        "properties": properties,
        "required": list(required),
        "additionalProperties": False,
    }


def _nested(name: str, leaf: _Schema) -> _Schema:
    """The definition `name`: a leaf, or lists of them to any depth."""
    return {"anyOf": [leaf, _list(_ref(name))]}


def _request(quantity: type[Quantity]) -> _Schema:
    """What a request must look like if it names this quantity."""
    required: dict[str, _Schema] = {"quantity": {"const": quantity.name}, "digits": _ref("integer")}
    optional: dict[str, _Schema] = {
        "method": {"enum": list(quantity.methods)},
        "max_seconds": _ref("integer"),
    }
    for field in quantity.fields:
        if field.default is REQUIRED:
            required[field.name] = _ref(field.kind)
        else:
            optional[field.name] = _ref(field.kind)
    return {"if": {"properties": {"quantity": required["quantity"]}}, "then": _object(required, optional)}


def _input_definitions() -> dict[str, _Schema]:
    """One for each kind of field in the catalogue, and the request."""
    text = _ref("text")
    integer = _ref("integer")
    number = _ref("number")
    numbers = _ref("numbers")
    of_a_chain: dict[str, Any] = {"sites": integer, "boundary": {"enum": list(BOUNDARIES)}}
    of_a_chain |= dict.fromkeys(FIELD_NAMES, number) | {"pauli": {"type": "boolean"}}
    levels = {"ground": integer, "sz": number, "quantum_numbers": numbers, "roots": numbers}
    omega = _omega_properties()
    return {
        "text": {"type": "string"},
        "integer": {"type": "integer"},
        "integers": _list(integer),
        "flag": {"type": "boolean"},
        "number": {"type": ["string", "integer"], "description": "An exact complex number."},
        "numbers": _list(number),
        "texts": _list(text),
        "sites": {"anyOf": [integer, _list(integer), {"const": "all"}]},
        "model": _object(
            {
                "eta": {"anyOf": [number, _object({"r1": integer, "r2": integer, "L": integer})]},
                "tau": number,
            },
            {"s0": number, "xi": numbers, "sites": integer},
        ),
        "state": {
            "anyOf": [
                _object({"roots": numbers}, omega | {"kappa": number, "within": number}),
                _object({"ground": integer}),
                _object({"parameters": numbers}, omega),
                _object({"certificate": {"type": "object"}}),
            ]
        },
        "spin_chain": _object(dict.fromkeys(COUPLING_NAMES, number), of_a_chain),
        "half_integer": number,
        "phase": _object({"t": integer, "parity": integer}),
        "level": {"anyOf": [_object({name: kind}) for name, kind in levels.items()]},
        "request": {
            "type": "object",
            "required": ["quantity"],
            "properties": {"quantity": {"enum": list(CATALOGUE)}},
            "allOf": [_request(quantity) for quantity in CATALOGUE.values()],
        },
    }


def _omega_properties() -> dict[str, _Schema]:
    return {"omega": _ref("integer"), "omega_value": _ref("number")}


def _record_definitions() -> dict[str, _Schema]:
    text = _ref("text")
    integer = _ref("integer")
    decimal = {"type": "string", "pattern": DECIMAL}
    hexadecimal = {"type": "string", "pattern": _HEXADECIMAL}
    certified = _object({"roots": _list(_ref("ball")), "kappa": _ref("number")}, _omega_properties())
    return {
        "ball": _object({"re": decimal, "im": decimal, "rad": decimal}, {"zero": {"const": True}}),
        "value": _nested("value", _ref("ball")),
        "binary64": _nested("binary64", _object({"re": hexadecimal, "im": hexadecimal})),
        "case": _object(
            {
                "id": text,
                "catches": text,
                "tags": _list(text),
                "request": _ref("request"),
                "methods": _list(text) | {"minItems": 1},
                "value": _ref("value"),
                "binary64": _ref("binary64"),
                "scale": decimal,
                "condition_estimate": decimal | {"description": "An estimate, not a bound."},
                "tolerance": decimal | {"description": "Absolute; what a sound binary64 code stays within."},
            },
            {"states": {"type": "object", "additionalProperties": certified}, "nodes": _list(integer)},
        ),
    }


def schema_text() -> str:
    """The contents of schema.json."""
    file = _object(
        {
            "$schema": _ref("text"),
            "format_version": {"const": FORMAT_VERSION},
            "set": {"enum": ["refimpl", "user"]},
            "family": {"enum": list(CATALOGUE)},
            "cases": _list(_ref("case")),
        }
    )
    heading = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": TITLE}
    definitions = _input_definitions() | _record_definitions()
    return json.dumps(heading | file | {"$defs": definitions}, indent=1) + "\n"
