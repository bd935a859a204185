"""Spin correlations in a Gaussian state, by Wick's theorem: part 4 of the proof."""

from flint import acb, arb

from ...balls.linear import det
from ...model.spin_chain import X, Z
from .chain import XYChain
from .modes import Covariance


def _along_own_axis(G: Covariance, axis: int, first: int, last: int) -> arb:
    """⟨σ^a σ^a⟩ between two different sites."""
    if axis == Z:
        return G(first, first) * G(last, last) - G(first, last) * G(last, first)
    bonds = range(first, last)
    if axis == X:
        return det([[acb(-G(j + 1, k)) for k in bonds] for j in bonds]).real
    return det([[acb(-G(j, k + 1)) for k in bonds] for j in bonds]).real


def correlation(chain: XYChain, G: Covariance, axis: int, sites: range) -> arb:
    """Along one of the user's axes, between the ends of this range."""
    shares = chain.orientation.shares(axis).items()
    return sum((share * _along_own_axis(G, own, sites[0], sites[-1]) for own, share in shares), arb(0)) / 4


def magnetisation(chain: XYChain, G: Covariance, axis: int, site: int) -> arb:
    """In a state of one parity, where the spin points along our z."""
    if not chain.orientation.direction[axis]:
        return arb(0)
    return chain.orientation.cosine(axis) * G(site, site) / 2
