"""Where released pickles look for names that are now elsewhere. A pickle names each class by its module."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_NOW_IN = {
    "refimpl.balls.integrate": "refimpl",
    "refimpl.lattice.model": "refimpl",
    "refimpl.lattice.state": "refimpl.model.state",
    "refimpl.oracle": "refimpl",
    "refimpl.oracle.assertion": "refimpl",
    "refimpl.oracle.catalogue": "refimpl",
    "refimpl.oracle.catalogue.spectrum": "refimpl",
    "refimpl.oracle.compare": "refimpl",
    "refimpl.oracle.golden": "refimpl",
    "refimpl.oracle.golden.client": "refimpl",
}
"""For each module that is gone, and for the packages above it, the module that has its names."""


def names_of(home: str) -> Callable[[str], Any]:
    """A `__getattr__` for a module, which finds the names that have left it in the module `home`."""

    def attribute(name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(import_module(home), name)

    return attribute


class _Finder:
    """Python asks it last, so it never hides a module that exists."""

    def find_spec(self, name: str, *_: object) -> Any:
        return ModuleSpec(name, self, is_package=True) if name in _NOW_IN else None  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        """None leaves the creating to Python."""

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = names_of(_NOW_IN[module.__name__])


def make_importable() -> None:
    sys.meta_path.append(_Finder())
