"""Choosing golden cases."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from ..catalogue import CATALOGUE
from ..errors import InvalidInput, unknown_name
from ..text.named_fields import pick
from .record_types import Record
from .store import family_paths, read_families, read_family
from .tags import AUTOMATIC_TAGS, UNIQUE_GROUND

OPT_IN = "opt-in"
"""On cases with a field that tests written for their family do not expect."""
LONG = "long"
"""On cases of the height model with more sites than codes that were written for the others provide for."""
ON_REQUEST = ("transfer_eigenvalues",)
"""Families that a selection by tags or sizes does not expect."""
KNOWN_TAGS = (
    *AUTOMATIC_TAGS,
    OPT_IN,
    LONG,
    UNIQUE_GROUND,
    "derivative",
    "extreme",
    "ground",
    "large",
    "excited",
    "edge",
    "singular",
    "twisted",
)


def sites_of(record: Record) -> int:
    """The length of the case's chain, or 0 if it has none."""
    request = record["request"]
    chain = request.get("model") or request.get("spin_chain", {})
    return int(chain.get("sites") or len(chain.get("xi", ())))


@dataclass(frozen=True)
class Selection:
    """Filters on golden cases. One that is left at its default lets every case through."""

    families: Sequence[str] = ()
    tags: Sequence[str] = ()
    """A case needs all of them."""
    exclude_tags: Sequence[str] = ()
    match: str | None = None
    """An id, or a shell-style pattern for ids."""
    min_sites: int = 0
    max_sites: int | None = None

    def apply(self, records: Sequence[Record], *, every_kind: bool = False) -> list[Record]:
        """The selected records. A selection of nothing is an error, so that no test passes on nothing.

        `every_kind` also lets through the cases that must otherwise be asked for.
        """
        families = [pick(name, "family", CATALOGUE) for name in self.families]
        known_tags = {*KNOWN_TAGS, *(tag for record in records for tag in record["tags"])}
        for tag in (*self.tags, *self.exclude_tags):
            if tag not in known_tags:
                raise unknown_name("tag", tag, sorted(known_tags))
        passing = [record for record in records if self._passes_the_filters(record, families)]
        chosen = [record for record in passing if every_kind or self._is_asked_for(record, families)]
        if passing and not chosen:
            raise InvalidInput(
                f"the selection holds only cases that must be asked for, such as {passing[0]['id']}; "
                f"name their family, or their tag `{OPT_IN}` or `{LONG}`"
            )
        if not chosen:
            raise InvalidInput("the selection holds no golden case; loosen its filters")
        return chosen

    def _passes_the_filters(self, record: Record, families: Sequence[str]) -> bool:
        return (
            (not families or record["request"]["quantity"] in families)
            and set(self.tags) <= set(record["tags"])
            and not set(self.exclude_tags) & set(record["tags"])
            and self._matches(record["id"])
            and self.min_sites <= sites_of(record)
            and (self.max_sites is None or sites_of(record) <= self.max_sites)
        )

    def _matches(self, case_id: str) -> bool:
        if self.match is None:
            return True
        # An id of a user's may hold characters that mean something in a pattern.
        return case_id == self.match or fnmatchcase(case_id, self.match)

    def _is_asked_for(self, record: Record, families: Sequence[str]) -> bool:
        """False for a kind of case that the user's program cannot know, unless the selection names it."""
        if self.match == record["id"] or not self._has_a_filter():
            return True
        family = record["request"]["quantity"]
        pattern_names_the_family = self.match is not None and self.match.startswith(family)
        if family in ON_REQUEST and family not in families and not pattern_names_the_family:
            return False
        if LONG in record["tags"]:
            return LONG in self.tags
        if OPT_IN in record["tags"] and families:
            return OPT_IN in self.tags or "derivative" in self.tags
        return True

    def _has_a_filter(self) -> bool:
        by_name = self.families or self.tags or self.exclude_tags or self.match is not None
        return bool(by_name or self.min_sites or self.max_sites is not None)

    def read(self, directory: Path) -> list[Record]:
        """The selected records of a folder. If families are named, only their files are opened."""
        names = {pick(name, "family", CATALOGUE) for name in self.families}
        paths = [path for path in family_paths(directory) if path.stem in names]
        families = map(read_family, paths) if paths else read_families(directory)
        return self.apply([record for family in families for record in family.records])
