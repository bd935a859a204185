"""The definitions of the golden cases. An id, once released, keeps its request for ever."""

from ..record import Case
from . import (
    correlations,
    determinants,
    elliptic,
    heights,
    infinite_lattice,
    large,
    long_chains,
    normalised,
    operators,
    spectra,
    spin_chains,
)

_MODULES = (
    elliptic,
    operators,
    determinants,
    heights,
    spectra,
    correlations,
    large,
    long_chains,
    normalised,
    spin_chains,
    infinite_lattice,
)


def built_in_cases() -> list[Case]:
    return [case for module in _MODULES for case in module.cases()]
