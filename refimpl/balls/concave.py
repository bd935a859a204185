"""The slope of a concave function from three of its values."""

from flint import arb, fmpq

from .error_terms import error_term


def slope_of_concave(before: arb, here: arb, after: arb, step: fmpq) -> arb:
    """An enclosure of all that lies between (after − here)/step and (here − before)/step."""
    half_width = (2 * here - before - after) / (2 * step)
    spread = arb(0, error_term("difference-of-a-concave-energy", half_width).abs_upper())
    return (after - before) / (2 * step) + spread
