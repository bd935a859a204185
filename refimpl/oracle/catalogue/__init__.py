"""Every quantity, declared once. Requests, the command line, the schema and the reference page follow."""

from . import determinants, elliptic, heights, identities, operators, spectrum
from .declaration import Quantity

CATALOGUE: dict[str, Quantity] = {
    quantity.name: quantity
    for module in (elliptic, operators, determinants, spectrum, heights, identities)
    for quantity in module.QUANTITIES
}
