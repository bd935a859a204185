"""The one difference between the tags of released sets, which selections and `verify` must bridge.

Sets with the tag `unique-ground` also tag a level that is named by `sz` as `ground` or `excited`. Sets
without that tag do not, and programs have been written against each.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from .tags import UNIQUE_GROUND

SZ_TAGS = "sz-tags"
"""What a selection includes to have `ground` and `excited` select the levels that are named by `sz`."""


def original_tags(request: Mapping[str, Any], tags: Iterable[str]) -> tuple[str, ...]:
    """A case's tags as they stand in a set that has no tag `unique-ground`."""
    absent = {UNIQUE_GROUND}
    if "sz" in request.get("state", {}):
        absent |= {"ground", "excited"}
    return tuple(tag for tag in tags if tag not in absent)
