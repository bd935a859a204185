"""Which columns of a table of requests are the user's own remarks, and are ignored.

A misspelt or misplaced field must not be dropped in silence. But a table that was read once must stay
readable when a later quantity takes the name of one of its columns for a field.
"""

from collections.abc import Collection
from difflib import get_close_matches
from functools import lru_cache

from ..catalogue import CATALOGUE
from ..catalogue.declaration import Quantity
from ..model.spin_chain import LEVEL_FIELDS
from .flags_and_rows import INNER_FIELDS, LABELS
from .request import GENERAL_FIELDS

# A column that is named like one of these is a remark in no row. The list is released, and must not grow.
_RESERVED = frozenset(
    """
    id catches tags quantity digits method max_seconds timeout precision
    model eta tau s0 xi sites l r r1 r2 spin_chain jx jy jz
    state bra ket twisted roots omega omega_value kappa within ground parameters certificate
    sz quantum_numbers phase centres component count derivative distance down dual entry function gamma height
    m n operator operators poles radii s site spins t terms u v x y z
    """.split()  # noqa: SIM905
)

# Tuning: how much of a column's name is compared, and how alike, from 0 to 1, a misspelt field is.
_NAME_LENGTH = 50
_LIKENESS_TO_RESERVED = 0.75
_LIKENESS_TO_OTHERS = 0.8  # "bound" is a remark, and "boundry" is not


def _fields_of(quantity: type[Quantity]) -> set[str]:
    """The names that a row of this quantity may have, inner fields included."""
    names = {*LABELS, *GENERAL_FIELDS}
    for field in quantity.fields:
        names |= {field.name, *INNER_FIELDS.get(field.kind, ())}
        if field.kind == "level":
            names.update(LEVEL_FIELDS)
    return names


def _is_like(column: str, names: Collection[str], likeness: float) -> bool:
    return bool(get_close_matches(column[:_NAME_LENGTH], names, n=1, cutoff=likeness))


@lru_cache(maxsize=4096)
def is_a_remark(column: str, quantity_name: str) -> bool:
    """Whether the column is ignored in a row with this text for its quantity, which may be none."""
    quantity = CATALOGUE.get(quantity_name.strip().lower())
    if not column or "." in column or _is_like(column, _RESERVED, _LIKENESS_TO_RESERVED):
        return False
    return quantity is None or not _is_like(column, _fields_of(quantity), _LIKENESS_TO_OTHERS)
