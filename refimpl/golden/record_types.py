"""The types of what a golden file stores. golden/README.md gives the meaning of each field."""

from typing import Any, NotRequired, TypeAlias, TypedDict

RequestFields: TypeAlias = dict[str, Any]
"""A request in JSON's types. Which fields it has depends on its quantity."""


class StoredBall(TypedDict):
    """Decimals. Each part of the true value is within `rad` of the one written."""

    re: str
    im: str
    rad: str
    zero: NotRequired[bool]


class StoredDouble(TypedDict):
    """Hexadecimal floats."""

    re: str
    im: str


StoredValue: TypeAlias = StoredBall | list["StoredValue"]
StoredDoubles: TypeAlias = StoredDouble | list["StoredDoubles"]


class StoredState(TypedDict):
    """A certified eigenstate. It has either the label `omega` or the exact number `omega_value`."""

    roots: list[StoredBall]
    omega: NotRequired[int]
    omega_value: NotRequired[str]
    kappa: str


class Record(TypedDict):
    """One computed case: a line of a golden file."""

    id: str
    catches: str
    tags: list[str]
    request: RequestFields
    methods: list[str]
    value: StoredValue
    binary64: StoredDoubles
    scale: str
    condition_estimate: str
    tolerance: str
    nodes: NotRequired[list[int]]
    states: NotRequired[dict[str, StoredState]]
