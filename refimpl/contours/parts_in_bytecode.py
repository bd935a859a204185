"""Whether a user's function may take `.real` or `.imag` of an array. Only NumPy before 2.5 needs this.

Those versions give zero for `.imag` of an array of objects, and the array itself for `.real`, with no word to
the entries. So the reading of such an attribute shows only in the function's bytecode.
"""

import dis
import numbers
from types import CodeType, FrameType

import numpy as np

PARTS = ("real", "imag")
ARRAYS_HIDE_PARTS = bool(np.array([1j], dtype=object).imag[0] == 0)
"""Whether the NumPy in use is such a version."""

_ATTRIBUTE_LOADS = ("LOAD_ATTR", "LOAD_METHOD")
_NAME_LOADS = ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_DEREF", "LOAD_FAST")


def strings_in(code: CodeType) -> set[str]:
    return {constant for constant in code.co_consts if isinstance(constant, str)}


def takes_parts_of_unknowns(frame: FrameType) -> bool:
    """Whether a frame that is just starting may read `.real` or `.imag` of anything but a named number."""
    code = frame.f_code
    if not strings_in(code).isdisjoint(PARTS):  # such a string may go to getattr
        return True
    instructions = list(dis.get_instructions(code))
    for position, instruction in enumerate(instructions):
        reads_a_part = instruction.opname in _ATTRIBUTE_LOADS and instruction.argval in PARTS
        if reads_a_part and not _ends_with_a_constant(instructions[: position + 1], frame):
            return True
    return False


def _ends_with_a_constant(instructions: list[dis.Instruction], frame: FrameType) -> bool:
    """Whether the last attribute is read from a number named `a` or `a.b.c`, which is not assigned here.

    NumPy itself, as in `np.real`, counts as one: its functions are watched on entry.
    """
    # Walk back along the chain of attributes. Where a jump lands, the object may come from elsewhere.
    attributes: list[str] = []
    while instructions[-1].opname in _ATTRIBUTE_LOADS and not instructions[-1].is_jump_target:
        attributes.insert(0, instructions.pop().argval)
    start = instructions[-1]
    if not start.opname.startswith(_NAME_LOADS) or not isinstance(start.argval, str):
        return False
    if any(_assigns(frame.f_code, name) for name in (start.argval, *attributes)):
        return False
    # Follow the chain now, up to the part itself. A local name hides a global one.
    value = (frame.f_globals | dict(frame.f_locals)).get(start.argval)
    for name in attributes[:-1]:
        value = getattr(value, name, None)
    if isinstance(value, np.ndarray):
        return bool(value.dtype != object)
    return isinstance(value, numbers.Number) or value is np


def _assigns(code: CodeType, name: str) -> bool:
    """Whether the code stores to a variable or an attribute of this name."""
    for instruction in dis.get_instructions(code):
        if "STORE" not in instruction.opname:
            continue
        target = instruction.argval
        names = target if isinstance(target, tuple) else (target,)  # one instruction may store two names
        if name in names:
            return True
    return False
