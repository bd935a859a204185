"""Where released pickles look for names that are now elsewhere. A pickle names each class by its module."""

from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader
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


class _Forwarding(Loader):
    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = names_of(_NOW_IN[module.__name__])


def spec_of(name: str) -> ModuleSpec | None:
    """How to import a former module; None for any other name."""
    return ModuleSpec(name, _Forwarding(), is_package=True) if name in _NOW_IN else None
