"""Choosing golden cases."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path

from ..catalogue import CATALOGUE
from ..errors import InvalidInput, unknown_name
from ..text.named_fields import pick
from .kinds import ALL, CHAIN_TAGS, KINDS, LONG, OPT_IN, kinds_of
from .level_tags import SZ_TAGS, original_tags
from .record_types import Record
from .store import USER, Family, family_paths, read_families, read_family
from .tags import AUTOMATIC_TAGS, UNIQUE_GROUND

INCLUDABLE = (*KINDS, SZ_TAGS, ALL)
_LATER_WORDS = {*KINDS, UNIQUE_GROUND} - {OPT_IN}
"""The tags and kinds that came with the tags of the levels named by `sz`, or after them."""
KNOWN_TAGS = (
    *AUTOMATIC_TAGS,
    *CHAIN_TAGS,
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
    """Filters on golden cases. One that is left at its default lets every case through.

    Of refimpl's own cases, those of a kind in kinds.py must also be asked for.
    """

    families: Sequence[str] = ()
    tags: Sequence[str] = ()
    """A case needs all of them."""
    exclude_tags: Sequence[str] = ()
    match: str | None = None
    """An id, or a shell-style pattern for ids."""
    min_sites: int = 0
    max_sites: int | None = None
    include: Sequence[str] = ()
    """The kinds of case that the user's program knows, or "all"."""

    def read(self, directory: Path) -> list[Record]:
        """The selected records of a folder. If families are named, only their files are opened."""
        names = self._family_names
        paths = [path for path in family_paths(directory) if path.stem in names]
        return self.apply(list(map(read_family, paths)) or read_families(directory))

    def apply(self, files: Sequence[Family], *, answered: Collection[str] = ()) -> list[Record]:
        """The selected records. A selection of nothing is an error, so that no test passes on nothing.

        `answered` holds the ids for which the user's program has given a result.
        """
        records = [record for file in files for record in file.records]
        self._require_known_tags(records)
        users_own = {record["id"] for file in files if file.origin == USER for record in file.records}

        families = self._family_names
        named = self._named_kinds
        chosen = []
        by_original_tags = []
        lacking: dict[str, list[str]] = {}
        for record in records:
            if not self._passes_the_other_filters(record, families):
                continue
            is_ours = record["id"] not in users_own
            kinds = [kind for kind in self._kinds_to_ask_for(record, answered) if kind not in named]
            passes = self._passes_the_tags(record["tags"])
            if kinds and is_ours:
                if passes:
                    lacking[record["id"]] = kinds
                continue
            if passes:
                chosen.append(record)
            earlier_tags = original_tags(record["request"], record["tags"]) if is_ours else record["tags"]
            if self._passes_the_tags(earlier_tags):
                by_original_tags.append(record)
        if self._names_a_later_tag:
            by_original_tags = []  # no program for that form can have named it
        if chosen or by_original_tags:
            return self._for_either_form(chosen, by_original_tags, answered)
        if lacking:
            raise _how_to_ask(lacking)
        raise InvalidInput("the selection holds no golden case; loosen its filters")

    def _for_either_form(
        self, by_stored_tags: list[Record], by_original_tags: list[Record], answered: Collection[str]
    ) -> list[Record]:
        """The cases for a program that may have been written for either form of the tags in level_tags.py.

        A case is due only if both forms select it, unless that leaves nothing.
        """
        by_both = {record["id"] for record in by_stored_tags} & {record["id"] for record in by_original_tags}
        if by_both and not self._knows_the_tags_of_sz:
            return [
                record for record in by_stored_tags if record["id"] in by_both or record["id"] in answered
            ]
        return by_stored_tags or by_original_tags

    def with_every_kind(self) -> Selection:
        """The same filters, with no case held back."""
        return replace(self, include=(*self.include, ALL))

    @property
    def _family_names(self) -> set[str]:
        return {pick(name, "family", CATALOGUE) for name in self.families}

    @property
    def _named_kinds(self) -> set[str]:
        """Those that are included, or named as a tag, as a family or at the start of the pattern."""
        included = {pick(kind, "kind to include", INCLUDABLE) for kind in self.include}
        if ALL in included:
            return set(KINDS)
        named = {*included, *self.tags, *self._family_names}
        if self.match is not None:
            named.update(family for family in CATALOGUE if self.match.startswith(family))
        if "derivative" in self.tags or not self.families:
            named.add(OPT_IN)
        return named.intersection(KINDS)

    @property
    def _names_a_later_tag(self) -> bool:
        return not _LATER_WORDS.isdisjoint((*self.tags, *self.exclude_tags))

    @property
    def _knows_the_tags_of_sz(self) -> bool:
        """Whether the selection asks for a kind, as only a program for the stored tags can."""
        return bool(self.include) or not _LATER_WORDS.isdisjoint(self._named_kinds)

    def _kinds_to_ask_for(self, record: Record, answered: Collection[str]) -> list[str]:
        if self.match == record["id"]:
            return []
        kinds = kinds_of(record)
        if record["id"] in answered:
            # A result shows that the program knows the case. OPT_IN must still be asked for: earlier
            # releases did not judge such results, and a file that passed there must still pass.
            return [kind for kind in kinds if kind == OPT_IN]
        return kinds

    def _require_known_tags(self, records: Sequence[Record]) -> None:
        known_tags = {*KNOWN_TAGS, *(tag for record in records for tag in record["tags"])}
        for tag in (*self.tags, *self.exclude_tags):
            if tag not in known_tags:
                raise unknown_name("tag", tag, sorted(known_tags))

    def _passes_the_tags(self, tags: Collection[str]) -> bool:
        return set(self.tags) <= set(tags) and set(self.exclude_tags).isdisjoint(tags)

    def _passes_the_other_filters(self, record: Record, families: Collection[str]) -> bool:
        return (
            (not families or record["request"]["quantity"] in families)
            and self._matches(record["id"])
            and self.min_sites <= sites_of(record)
            and (self.max_sites is None or sites_of(record) <= self.max_sites)
        )

    def _matches(self, case_id: str) -> bool:
        if self.match is None:
            return True
        # An id of a user's may hold characters that mean something in a pattern.
        return case_id == self.match or fnmatchcase(case_id, self.match)


def _how_to_ask(lacking: Mapping[str, Sequence[str]]) -> InvalidInput:
    """The error for a selection whose every case lacks some kinds. It names the case that lacks fewest."""
    case_id = min(lacking, key=lambda name: len(lacking[name]))
    kinds = list(lacking[case_id])
    flags = " ".join(f"--include {kind}" for kind in kinds)
    message = (
        f"the selection holds only cases that must be asked for, such as {case_id}; "
        f"if your code knows that kind, pass include={kinds} or {flags}"
    )
    others = [kind for kind in KINDS if kind not in kinds and any(kind in own for own in lacking.values())]
    if others:
        message += f". More of them come with {', '.join(others)}"
    return InvalidInput(message)
