"""Certified algebraic Bethe Ansatz for the cyclic eight-vertex SOS model.

The names in `__all__` are the public interface; every other module is private and may change. They are
listed in __init__.pyi and imported on first use, so that importing the package alone costs nothing.
"""

import sys
from importlib.machinery import ModuleSpec

import lazy_loader

__version__ = "1.1.0"
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


class _FormerModules:
    """Finds the modules that only released pickles name. Python asks it last, so it hides no other."""

    @staticmethod
    def find_spec(name: str, *_: object) -> ModuleSpec | None:
        if not name.startswith("refimpl.") or name == "refimpl.former_modules":
            return None
        from .former_modules import spec_of

        return spec_of(name)


sys.meta_path.append(_FormerModules())
