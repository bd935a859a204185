"""Certified algebraic Bethe Ansatz for the cyclic eight-vertex SOS model.

The names in `__all__` are the public interface; every other module is private and may change. They are
listed in __init__.pyi and imported on first use, so that importing the package alone costs nothing.
"""

import lazy_loader

from .former_modules import make_importable

make_importable()

__version__ = "1.1.0"
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
