"""The kinds of golden case that a program gets only if it says that it knows them."""

from collections.abc import Iterator

from ..model.spin_chain import SpinChain
from .record_types import Record

OPEN = "open"
FIELD = "field"
PAULI = "pauli"
INFINITE = "infinite"
"""On the infinite chain in a quantity that also takes finite ones, and so not in spin_energy_density."""
CHAIN_TAGS = (OPEN, FIELD, PAULI, INFINITE)
SPIN_FAMILIES = ("spin_levels", "spin_magnetisation", "spin_thermal")

OPT_IN = "opt-in"
"""On cases with a field that tests written for their family do not expect."""
LONG = "long"
"""On cases of the height model with more sites than codes that were written for the others provide for."""
TRANSFER_EIGENVALUES = "transfer_eigenvalues"

KINDS = (*CHAIN_TAGS, *SPIN_FAMILIES, OPT_IN, LONG, TRANSFER_EIGENVALUES)
ALL = "all"


def kinds_of(record: Record) -> list[str]:
    """Those of its tags and its family that are kinds."""
    labels = {*record["tags"], record["request"]["quantity"]}
    return [kind for kind in KINDS if kind in labels]


def chain_tags(chain: SpinChain) -> Iterator[str]:
    """The ways in which its Hamiltonian is not that of a ring of spins S with no field."""
    if chain.is_open:
        yield OPEN
    if chain.has_field:
        yield FIELD
    if chain.pauli:
        yield PAULI
