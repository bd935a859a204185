"""Every quantity, declared once. Requests, commands, functions, the schema and the reference page follow.

`quantities/` holds the declarations: fields, routes, and for each method what it computes and one call of
a cost module. The cost modules, `losses` and `guesses` only foresee work, and cannot affect correctness.
"""

from importlib import import_module
from pkgutil import iter_modules

from . import quantities
from .declaration import Quantity

_LISTED_FIRST = (
    "elliptic",
    "operators",
    "determinants",
    "spectrum",
    "heights",
    "correlations",
    "local_heights",
    "master_pieces",
    "identities",
)
"""The modules of `quantities` that open the catalogue. The others follow in the order of their names."""


def _declared_in_order() -> list[type[Quantity]]:
    """Imports every module of `quantities`. Within a module, the order is that of its classes."""
    others = [found.name for found in iter_modules(quantities.__path__) if found.name not in _LISTED_FIRST]
    modules = [f"{quantities.__name__}.{name}" for name in (*_LISTED_FIRST, *others)]
    for module in modules:
        import_module(module)
    return sorted(Quantity.declared, key=lambda quantity: modules.index(quantity.__module__))


CATALOGUE = {quantity.name: quantity for quantity in _declared_in_order()}
