"""Tracing one call of an integrand, for what NumPy does with no word to the variables.

Before version 2.5, `.imag` of an array of objects is zero, and `.real` is the array itself. So an integrand
that holds such an array may take those parts only of numbers that have a name. NumPy may also round a long
integer that it is given.

Comparing the record with the integrand on complex numbers could not replace this. Doubles do not show a
rounded integer or a small part, and an array of objects hides the parts of complex numbers too.
"""

import operator
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from types import CodeType, FrameType
from typing import Any

import numpy as np

from ..balls.exact import Number, to_number
from .foreign_code import LIBRARIES, OWN_PACKAGE, package_of
from .parts_in_bytecode import ARRAYS_HIDE_PARTS, PARTS, strings_in, takes_parts_of_unknowns

_TAKE_OBJECTS_FOR_REAL = (*PARTS, "angle", "H", "isreal", "iscomplex", "isrealobj", "iscomplexobj")
_MAKE_OBJECT_ARRAYS = ("object", "object_", "O", "frompyfunc")
"""Names with which code gets such an array, and fills it, without NumPy asking the entries anything."""
_OVERFLOW_BITS = 1024  # an integer of this length may be too large for a double


class Watch:
    """What one call of an integrand was seen to do. It errs on the side of objecting."""

    def __init__(self) -> None:
        self._is_in_our_code = False
        """Nothing is traced until our outermost frame returns."""
        self._holds_an_array = False
        """The integrand may have put its variables into an array."""
        self._takes_parts = False
        """It may have taken the real or imaginary part of something that is not a known number."""
        self._long_integers: set[int] = set()
        """Those that it gave to a library, and that a double would round."""
        self._saw_the_end = False

    def call(self, integrand: Callable[..., Any], *variables: object) -> Any:
        """The integrand's value, computed under the trace."""
        callers_tracer = sys.gettrace()
        tracer = self._on_entry  # bound once, so that `is` can recognise it
        try:
            sys.settrace(tracer)
            value = integrand(*variables)
            self._saw_the_end = sys.gettrace() is tracer
            return value
        finally:
            sys.settrace(callers_tracer)

    def objection(self, constants: Sequence[Number]) -> str | None:
        """After the call, given the constants that it recorded: why the record cannot be trusted, if so."""
        if self._holds_an_array and self._takes_parts:
            return (
                "NumPy would take an array of the integrand's arguments for a real one; take the real and "
                "imaginary parts of constants outside the integrand"
            )
        rounded = {to_number(float(whole)) for whole in self._long_integers}
        if not rounded.isdisjoint(constants):
            return "NumPy rounded an integer to a double; give it an array of dtype object"
        if not self._saw_the_end:
            return "a debugger or an interrupt disturbed the recording"
        return None

    def _on_entry(self, frame: FrameType, _event: str, _value: object) -> Any:
        """Gives the function that Python then calls for the other events of this frame, if any."""
        package = package_of(frame)
        if self._is_in_our_code or package in sys.stdlib_module_names:
            return None
        is_called_by_a_library = frame.f_back is not None and package_of(frame.f_back) in LIBRARIES
        if package == OWN_PACKAGE:
            self._is_in_our_code = True
            # NumPy's compiled code, called by the user's, is putting a variable into an array.
            if frame.f_code.co_name == "__array_struct__" and not is_called_by_a_library:
                self._holds_an_array = True
        elif package not in LIBRARIES:
            if ARRAYS_HIDE_PARTS:
                self._enter_the_users_code(frame)
        elif is_called_by_a_library:  # only the way into a library is watched
            return None
        else:
            self._enter_a_library(frame)
        frame.f_trace_lines = False
        return self._on_event

    def _on_event(self, frame: FrameType, event: str, value: object) -> Any:
        """Looks at what each traced frame returns, unless that goes to a library."""
        if event == "return":
            self._is_in_our_code = False
            leaves_the_libraries = frame.f_back is not None and package_of(frame.f_back) not in LIBRARIES
            if leaves_the_libraries and _has_an_object_array(value, frame.f_code):
                self._holds_an_array = True
        return self._on_event

    def _enter_the_users_code(self, frame: FrameType) -> None:
        code = frame.f_code
        words = {*code.co_names, *strings_in(code)}
        named_values = [*frame.f_locals.values(), *(frame.f_globals.get(name) for name in code.co_names)]
        if not words.isdisjoint(_MAKE_OBJECT_ARRAYS):
            self._holds_an_array = True
        if any(_has_an_object_array(value, code) for value in named_values):
            self._holds_an_array = True
        if any(isinstance(value, operator.attrgetter) for value in named_values):  # it may get any attribute
            self._takes_parts = True
        if not words.isdisjoint(PARTS) and takes_parts_of_unknowns(frame):
            self._takes_parts = True

    def _enter_a_library(self, frame: FrameType) -> None:
        arguments = list(frame.f_locals.values())
        if package_of(frame) == "numpy" and frame.f_code.co_name in _TAKE_OBJECTS_FOR_REAL:
            with suppress(ValueError):  # a ragged list, which the function refuses too
                if np.asarray(arguments[0]).dtype == object:
                    self._holds_an_array = True
                    self._takes_parts = True
        self._long_integers.update(_rounded_by_doubles(arguments))


def _has_an_object_array(value: object, code: CodeType) -> bool:
    """Whether the value is an array of objects, or leads to one through containers and named attributes."""
    pending = [value]
    seen = {id(value)}
    while pending:
        item = pending.pop()
        if isinstance(item, np.ndarray) and item.dtype == object:
            return True
        for inner in _contents(item, code):
            if id(inner) not in seen:
                seen.add(id(inner))
                pending.append(inner)
    return False


def _contents(value: object, code: CodeType) -> list[object]:
    """The entries of a container, or else those attributes of an object that this code names."""
    if isinstance(value, dict):
        return list(value.values())
    if isinstance(value, list | tuple | deque):
        return list(value)
    attributes = getattr(value, "__dict__", {})
    return [attributes[name] for name in code.co_names if name in attributes]


def _rounded_by_doubles(value: object) -> Iterator[int]:
    """The integers among nested lists and arrays that a double holds only roughly."""
    if isinstance(value, np.ndarray) and value.dtype.kind in "iu":
        value = value.tolist()
    if isinstance(value, list | tuple):
        for item in value:
            yield from _rounded_by_doubles(item)
    elif isinstance(value, int) and value.bit_length() < _OVERFLOW_BITS and float(value) != value:
        yield value
