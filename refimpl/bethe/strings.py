"""Newton's method near strings: roots with v_l very close to v_j + 1. It only proposes.

There ρ_j is proportional to the gap v_j − v_l + 1 and ρ_l to its inverse, so a plain step works only from
within the gap's own size, which can be 1e-15 or less. Instead let P_j be the product of the ρ from the start
of the string up to j. Each P_j is linear in one gap, and the last is free of them all. Newton's method on
the P_j has the same Jacobian as on log ρ, with the right side W_l − W_j, where W = 1 − 1/P.
"""

from collections.abc import Sequence

import numpy as np
from flint import acb

from ..balls.linear import product
from ..elliptic.floating import Array, principal

_LINK = 2e-3
SMALLEST_DOUBLE_GAP = 1e-7


def find_links(gaps: Array) -> Array:
    """links[…, j, l] is 1 where l follows j in a string. Strings that branch or close are left unlinked."""
    links = (~(gaps >= _LINK)).astype(float)
    beyond = np.linalg.matrix_power(links, links.shape[-1])
    tangled = (links.sum(-1) > 1).any(-1) | (links.sum(-2) > 1).any(-1) | beyond.any((-1, -2))
    return np.where(tangled[..., None, None], 0.0, links)


def _upstream(links: Array) -> Array:
    """[…, i, j] is 1 if i is j or comes before it in its string."""
    return np.round(np.linalg.inv(np.eye(links.shape[-1]) - links))


def float_right_side(log_ratios: Array, gaps: Array) -> tuple[Array, Array]:
    """The right side for a stack of points, and the mismatch of the equations that have no gap in them.

    Gaps are kept from closing further than doubles can follow, which moves the roots by as little.
    """
    links = find_links(gaps)
    sums = principal(np.einsum("...i,...ij->...j", log_ratios, _upstream(links)))
    linked, gap = links.any(-1), np.where(links > 0, gaps, 0).sum(-1)
    shrinking = np.exp(-sums)
    shrinking = np.where(gap * np.abs(shrinking) < SMALLEST_DOUBLE_GAP, SMALLEST_DOUBLE_GAP / gap, shrinking)
    w = np.where(linked, 1 - shrinking, sums)
    return w - np.einsum("...j,...jl->...l", w, links), np.where(linked, 0, sums)


def ball_right_side(residuals: Sequence[acb], links: Array) -> list[acb]:
    """For the Jacobian of ρ. Without links it is the residual ρ − 1 itself."""
    ratios = [residual + 1 for residual in residuals]
    w = [1 - 1 / product(ratios[i] for i in np.flatnonzero(column)) for column in _upstream(links).T]
    return [
        ratio * (own - sum(w[j] for j in np.flatnonzero(column)))
        for ratio, own, column in zip(ratios, w, links.T)
    ]
