"""Golden cases for plain formatted input: names, counts and doubles. golden/README.md gives the layout."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..balls.exact import to_number
from ..balls.result import leaves
from ..catalogue.state_forms import PendingState
from ..infinite.heights import Phase
from ..lattice.inverse_problem import ELEMENTARY
from ..lattice.monodromy import ENTRIES
from ..lattice.observables import DIAGONAL_OPERATORS
from ..model.model import Model
from ..model.spin_chain import Level, SpinChain
from ..model.state import FreeState, State
from ..runtime.precision import AMPLE_BITS, one_turn, working_precision
from .record_types import Record, RequestFields, StoredBall, StoredState, StoredValue
from .stated_fields import stated_fields

# The numbers that stand for words.
_COMPONENTS = {"xx": 1, "yy": 2, "zz": 3}
_AXES = {"x": 1, "y": 2, "z": 3}
_OBSERVABLES = {"free_energy": 1, "energy": 2, "specific_heat": 3, "magnetisation": 4}
_CHOICES = {"component": _COMPONENTS, "axis": _AXES, "observable": _OBSERVABLES}
_OPEN_BOUNDARY = 1
_SPINS = {"+": 1, "-": -1}
_POLE_AT_A_ROOT = 0
_POLE_AT_A_XI = 1


class _Block(NamedTuple):
    name: str
    numbers: Sequence[Any]
    """Of any type that `complex` takes."""


@one_turn
def as_plain(records: list[Record]) -> str:
    """The whole export: the number of cases, then each case with its blocks."""
    lines = [str(len(records))]
    with working_precision(2 * AMPLE_BITS):
        for record in records:
            blocks = list(_blocks(record))
            lines.append(record["id"])
            lines.append(f"{record['request']['quantity']} {len(blocks)}")
            for block in blocks:
                lines.append(f"{block.name} {len(block.numbers)}")
                lines.extend(map(_line, block.numbers))
    return "\n".join(lines) + "\n"


def _line(number: Any) -> str:
    """The two parts as doubles."""
    if isinstance(number, int):
        # A flag is written as 0 or 1. As a Number, a huge integer gives inf where `complex` would raise.
        number = to_number(int(number))
    double = complex(number)
    return f"{double.real!r} {double.imag!r}"


def _blocks(record: Record) -> Iterator[_Block]:
    request = record["request"]
    for name, value in stated_fields(request).items():
        if value is not None:
            yield from _field_blocks(name, value, request)
    for key, state in record.get("states", {}).items():
        is_of_a_spectrum = key.isdigit()
        yield from _certified_state_blocks(f"state{key}" if is_of_a_spectrum else key, state)
    if "nodes" in record:
        yield _Block("nodes", record["nodes"])
    yield _Block("value", _doubles(record["value"]))
    yield _Block("tolerance", [float(record["tolerance"])])


def _field_blocks(name: str, value: object, request: RequestFields) -> Iterator[_Block]:
    if isinstance(value, Model):
        yield from _model_blocks(name, value)
    elif isinstance(value, SpinChain):
        yield from _chain_blocks(name, value)
    elif isinstance(value, Level | Phase):
        for key, item in value.to_json().items():
            yield _Block(f"{name}.{key}", [to_number(number) for number in leaves(item)])
    elif isinstance(value, State):
        yield from _state_blocks(name, value, request)
    else:
        numbers: list[object] = []
        for item in leaves(value):
            if isinstance(item, str):
                numbers.extend(_word_as_numbers(name, item))
            else:
                numbers.append(item)
        yield _Block(name, numbers)


def _model_blocks(name: str, model: Model) -> Iterator[_Block]:
    periods = model.periods
    scalars = {
        "eta": periods.eta,
        "tau": periods.tau,
        "s0": model.s0,
        "r": periods.r,
        "r1": periods.r1,
        "r2": periods.r2,
        "L": periods.L,
    }
    for key, number in scalars.items():
        if number is not None:
            yield _Block(f"{name}.{key}", [number])
    yield _Block(f"{name}.xi", model.xi)


def _chain_blocks(name: str, chain: SpinChain) -> Iterator[_Block]:
    """As in a request, what has its default is left out: the boundary of a ring, a field of 0, spin units."""
    for key, item in chain.to_json().items():
        if key == "boundary":
            yield _Block(f"{name}.{key}", [_OPEN_BOUNDARY])
        elif key == "pauli":
            yield _Block(f"{name}.{key}", [item])
        else:
            yield _Block(f"{name}.{key}", [to_number(item)])


def _state_blocks(name: str, state: State, request: RequestFields) -> Iterator[_Block]:
    """What the request says of a state. An eigenstate's roots, label and twist come from the record."""
    if state.exact_omega.value or state.model.periods.L:
        yield _Block(f"{name}.omega_value", [state.exact_omega.ball()])
    if isinstance(state, FreeState):
        yield _Block(f"{name}.roots", state.parameters)
        if state.exact_omega.label is not None:
            yield _Block(f"{name}.omega", [state.exact_omega.label])
    if isinstance(state, PendingState) and state.ground:
        yield _Block(f"{name}.ground", [request[name]["ground"]])
        yield _Block(f"{name}.J", [state.ground.J])


def _certified_state_blocks(name: str, state: StoredState) -> Iterator[_Block]:
    yield _Block(f"{name}.roots", _doubles(state["roots"]))
    if "omega" in state:
        yield _Block(f"{name}.omega", [to_number(state["omega"])])
    if "kappa" in state:
        yield _Block(f"{name}.kappa", [to_number(state["kappa"])])


def _doubles(balls: StoredValue | list[StoredBall]) -> list[complex]:
    return [complex(float(ball["re"]), float(ball["im"])) for ball in leaves(balls)]


def _word_as_numbers(field: str, word: str) -> Sequence[int]:
    if field == "operator":
        return DIAGONAL_OPERATORS[word]
    if field in _CHOICES:
        return [_CHOICES[field][word]]
    if field == "poles":  # such as "xi2" or "u1"
        kind = _POLE_AT_A_XI if word.startswith("xi") else _POLE_AT_A_ROOT
        return [kind, int(word.lstrip("uxi"))]
    if field == "spins":
        return [_SPINS[sign] for sign in word]
    # An entry of the monodromy matrix or an elementary operator: the outgoing spin, then the incoming.
    return [-1 if is_down else 1 for is_down in (ENTRIES | ELEMENTARY)[word]]
