"""A pure phase, as it looks from another site."""

from dataclasses import replace

from .heights import Phase


def seen_from(phase: Phase, site: int) -> Phase:
    """The phase that is at site 1 what this one is at `site`. Each step along the row swaps the parities."""
    steps = site - 1
    return replace(phase, parity=(phase.parity + steps) % 2)
