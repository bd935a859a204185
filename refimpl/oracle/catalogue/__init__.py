"""Every quantity, declared once. Requests, the command line, the schema and the reference page follow."""

from . import correlations, determinants, elliptic, heights, identities, master_pieces, operators, spectrum
from .declaration import Quantity

CATALOGUE: dict[str, Quantity] = {
    quantity.name: quantity
    for module in (
        elliptic,
        operators,
        determinants,
        spectrum,
        heights,
        correlations,
        master_pieces,
        identities,
    )
    for quantity in module.QUANTITIES
}
