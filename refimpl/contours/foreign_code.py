"""Noticing where NumPy would change an integrand without asking its variables.

NumPy keeps the variables in arrays of objects, and takes such an array for a real one: its `.imag` is zero,
and `norm` leaves out the conjugate. Other functions, such as `legval`, round constants of their own. None of
that reaches a method of the variables, so one call of the integrand is traced, and two rules are checked.

1. A function of NumPy or SciPy may be given a variable only if it is listed here.
2. An integrand that holds an array of variables may take real and imaginary parts only of named constants.
"""

import dis
import numbers
import sys
from collections.abc import Callable, Sequence
from types import CodeType, FrameType
from typing import Any

import numpy as np

_ARITHMETIC_ONLY = frozenset(
    {
        *("sum", "_sum", "prod", "_prod", "mean", "_mean", "cumsum", "cumprod", "diff", "trace"),
        *("dot", "inner", "outer", "kron", "tensordot", "einsum", "matrix_power"),
        *("polyval", "polyvalfromroots", "poly1d.__call__"),
        *("shape", "size", "ndim", "reshape", "ravel", "transpose", "squeeze", "atleast_1d", "atleast_2d"),
        *("concatenate", "stack", "hstack", "vstack", "append", "delete", "roll", "flip", "tile", "repeat"),
        *("diag", "diagonal", "triu", "tril", "where", "copy", "full", "full_like", "empty_like"),
        *("zeros_like", "ones_like"),
    }
)
"""They add, multiply or move the entries that they are given, and bring no constants but integers."""
_ARRAY_LIBRARIES = ("numpy", "scipy")
_PARTS = ("real", "imag")
_NAME_LOADS = ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_DEREF", "LOAD_FAST")
_OWN_PACKAGE = __name__.partition(".")[0]


class Watch:
    def __init__(self, variable_type: type) -> None:
        self._variable_type = variable_type
        self._is_in_a_library = False
        self._unlisted_function: str | None = None
        self._holds_an_array = False
        self._takes_parts = False
        self._saw_the_end = False

    def call(self, integrand: Callable[..., Any], *variables: object) -> Any:
        callers_tracer, tracer = sys.gettrace(), self._on_entry
        try:
            sys.settrace(tracer)
            value = integrand(*variables)
            self._saw_the_end = sys.gettrace() is tracer
            return value
        finally:
            sys.settrace(callers_tracer)

    def objection(self) -> str | None:
        """After the call: why its recording cannot be trusted, if so."""
        if self._unlisted_function:
            return f"`{self._unlisted_function}` cannot be recorded"
        if self._holds_an_array and self._takes_parts:
            return (
                "NumPy would take an array of the integrand's arguments for a real one, so take `.real` and "
                "`.imag` of constants outside the integrand"
            )
        if not self._saw_the_end:
            return "a debugger or an interrupt disturbed the recording"
        return None

    def _on_entry(self, frame: FrameType, _event: str, _value: object) -> Any:
        """Gives the function that Python then calls for the other events of this frame, if any."""
        if self._is_in_a_library:
            return None
        frame.f_trace_lines = False
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        name = frame.f_code.co_qualname
        if package == _OWN_PACKAGE:
            self._holds_an_array |= name.endswith(".__array_struct__")
        elif package in _ARRAY_LIBRARIES:
            is_listed = name in _ARITHMETIC_ONLY or name.endswith("_dispatcher")  # which only picks arguments
            if not is_listed and self._has_variables(list(frame.f_locals.values())):
                self._unlisted_function = self._unlisted_function or name
        else:
            self._takes_parts |= _takes_parts_of_unknowns(frame)
            return self._on_leaving_the_integrand
        self._is_in_a_library = True
        return self._on_leaving_a_library

    def _on_leaving_a_library(self, frame: FrameType, event: str, value: object) -> Any:
        if event == "return":
            self._is_in_a_library = False
            if not frame.f_code.co_name.endswith("_dispatcher"):
                self._note_arrays([value])
        return self._on_leaving_a_library

    def _on_leaving_the_integrand(self, frame: FrameType, event: str, _value: object) -> Any:
        """An array that was filled entry by entry shows only here."""
        if event == "return":
            self._note_arrays(list(frame.f_locals.values()))
        return self._on_leaving_the_integrand

    def _note_arrays(self, values: Sequence[object]) -> None:
        self._holds_an_array |= any(isinstance(x, np.ndarray) and self._has_variables(x) for x in values)

    def _has_variables(self, value: object) -> bool:
        if isinstance(value, np.ndarray):
            return value.dtype == object and any(map(self._has_variables, np.asarray(value).flat))
        if isinstance(value, dict):
            return any(map(self._has_variables, value.values()))
        if isinstance(value, list | tuple):
            return any(map(self._has_variables, value))
        return isinstance(value, self._variable_type)


def _takes_parts_of_unknowns(frame: FrameType) -> bool:
    """For a frame that is just starting."""
    code = frame.f_code
    if any(isinstance(constant, str) and constant in _PARTS for constant in code.co_consts):  # for getattr
        return True
    if not any(part in code.co_names for part in _PARTS):
        return False
    instructions = list(dis.get_instructions(code))
    return any(
        instruction.argval in _PARTS and not _ends_with_a_constant(instructions[: position + 1], frame)
        for position, instruction in enumerate(instructions)
        if instruction.opname in ("LOAD_ATTR", "LOAD_METHOD")
    )


def _ends_with_a_constant(instructions: list[dis.Instruction], frame: FrameType) -> bool:
    """Whether the last attribute is read from a number named `a` or `a.b.c`, which is not assigned here."""
    attributes: list[str] = []
    while instructions[-1].opname == "LOAD_ATTR" and not instructions[-1].is_jump_target:
        attributes.insert(0, instructions.pop().argval)
    start = instructions[-1]
    if not start.opname.startswith(_NAME_LOADS) or not isinstance(start.argval, str):
        return False
    if any(_assigns(frame.f_code, name) for name in (start.argval, *attributes)):
        return False
    value = (frame.f_globals | dict(frame.f_locals)).get(start.argval)
    for name in attributes[:-1]:
        value = getattr(value, name, None)
    return isinstance(value, numbers.Number) or (isinstance(value, np.ndarray) and value.dtype != object)


def _assigns(code: CodeType, name: str) -> bool:
    """One instruction may store two names."""
    stored = (step.argval for step in dis.get_instructions(code) if "STORE" in step.opname)
    return any(names == name or (isinstance(names, tuple) and name in names) for names in stored)
