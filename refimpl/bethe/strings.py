"""Newton's method near strings: roots with v_l very close to v_j + 1. It only proposes.

There W_j is proportional to the gap v_j − v_l + 1 and W_l to its inverse, so a plain step works only from
within the gap's own size, which can be 1e-15 or less. Instead let M_j be the product of the W from the start
of the string up to j. Each M_j is linear in one gap, and the last is free of them all.

Newton's method on M_j = 1 asks log M_j to fall by its "excess", 1 − 1/M_j. So it has the same Jacobian as on
log W, and its right side is each root's excess less that of the root before it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from flint import acb

from ..balls.linear import product
from ..elliptic.floating import Array, principal

# Tuning: cannot affect correctness.
_LINKED_GAP = 2e-3  # two roots with a smaller gap are in a string
SMALLEST_DOUBLE_GAP = 1e-7  # that doubles can follow


def find_links(gaps: Array) -> Array:
    """links[…, j, l] is 1 where l follows j in a string. Strings that branch or close are left unlinked."""
    links = np.where(gaps >= _LINKED_GAP, 0.0, 1.0)  # a gap of nan is a pole that was hit exactly
    branches = (links.sum(-1) > 1).any(-1)
    merges = (links.sum(-2) > 1).any(-1)
    # Among n roots, a walk of n links must go round a loop.
    closes = np.linalg.matrix_power(links, links.shape[-1]).any((-1, -2))
    is_tangled = branches | merges | closes
    return np.where(is_tangled[..., None, None], 0.0, links)


def _upstream(links: Array) -> Array:
    """[…, i, j] is 1 if i is j or comes before it in its string: the sum of the powers of `links`."""
    return np.round(np.linalg.inv(np.eye(links.shape[-1]) - links))


class RightSide(NamedTuple):
    values: Array
    """For the Jacobian of log W."""
    mismatch: Array
    """log M_j where it has no gap in it, and 0 for the other j."""


def float_right_side(log_ratios: Array, gaps: Array) -> RightSide:
    """For a stack of points. The last equation of a string, and that of a lone root, is log M_j = 0.

    Gaps are kept from closing further than doubles can follow, which moves the roots by as little.
    """
    links = find_links(gaps)
    log_products = principal(np.einsum("...i,...ij->...j", log_ratios, _upstream(links)))
    has_a_follower = links.any(-1)
    gap = np.where(links > 0, gaps, 0).sum(-1)

    # A full step multiplies the gap after root j by 1/M_j.
    shrinking = np.exp(-log_products)
    closes_too_far = gap * np.abs(shrinking) < SMALLEST_DOUBLE_GAP
    shrinking = np.where(closes_too_far, SMALLEST_DOUBLE_GAP / gap, shrinking)

    excess = np.where(has_a_follower, 1 - shrinking, log_products)
    excess_before = np.einsum("...j,...jl->...l", excess, links)
    return RightSide(excess - excess_before, mismatch=np.where(has_a_follower, 0, log_products))


def ball_right_side(residuals: Sequence[acb], links: Array) -> list[acb]:
    """For the Jacobian of W, which is W times that of log W. Without links it is the residual W − 1."""
    ratios = [residual + 1 for residual in residuals]
    products = [product(ratios[i] for i in np.flatnonzero(column)) for column in _upstream(links).T]
    excess = [1 - 1 / up_to_here for up_to_here in products]
    excess_before = [sum(excess[j] for j in np.flatnonzero(column)) for column in links.T]
    return [ratio * (own - before) for ratio, own, before in zip(ratios, excess, excess_before)]
