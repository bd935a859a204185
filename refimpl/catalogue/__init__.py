"""Every quantity, declared once. Requests, commands, functions, the schema and the reference page follow."""

from importlib import import_module
from pkgutil import iter_modules

from . import quantities
from .declaration import Quantity

_FIRST = (
    "elliptic operators determinants spectrum heights correlations local_heights master_pieces identities"
)
_MODULES = [
    import_module(f"{quantities.__name__}.{name}").__name__
    for name in (*_FIRST.split(), *(module.name for module in iter_modules(quantities.__path__)))
]
CATALOGUE = {q.name: q for q in sorted(Quantity.declared, key=lambda q: _MODULES.index(q.__module__))}
