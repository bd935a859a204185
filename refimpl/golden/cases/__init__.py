"""The definitions of the golden cases. An id, once released, keeps its request for ever.

Each module's `cases` yields its own. The files store them in the order in which they come here.
"""

from ..record import Case
from . import (
    correlations,
    determinants,
    elliptic,
    fermion_chains,
    identities,
    infinite_lattice,
    large,
    normalised,
    operators,
    partial_products,
    residues_and_heights,
    short_spin_chains,
    spectra,
    spin_chains,
    tori,
    xxz_chains,
)

_MODULES = (
    elliptic,
    operators,
    determinants,
    partial_products,
    identities,
    spectra,
    correlations,
    large,
    residues_and_heights,
    normalised,
    spin_chains,
    xxz_chains,
    fermion_chains,
    short_spin_chains,
    infinite_lattice,
    tori,
)


def built_in_cases() -> list[Case]:
    return [case for module in _MODULES for case in module.cases()]
