"""Every quantity, declared once. Requests, the command line, the schema and the reference page follow."""

from . import (
    correlations,
    determinants,
    elliptic,
    heights,
    identities,
    local_heights,
    master_pieces,
    operators,
    spectrum,
)
from .declaration import Quantity

_MODULES = (
    elliptic,
    operators,
    determinants,
    spectrum,
    heights,
    correlations,
    local_heights,
    master_pieces,
    identities,
)
CATALOGUE: dict[str, Quantity] = {q.name: q for module in _MODULES for q in module.QUANTITIES}
