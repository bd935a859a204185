"""Products of the differences of n real points, in about n·log n steps: a tree code.

Each point t_l has an exponent e_l = ±1, and gives the factor (t − t_l)^e_l to another point t. The points are
sorted, and halved again and again into blocks. A point takes a block whole if it can, and otherwise its
halves. So it gets each factor once: docs/proofs/tree_code.md, part 1.

Doubles choose among the ways of block_products.py. Each gives an enclosure, whatever they choose.
"""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from ..runtime.precision import precision
from .block_products import BlockProducts
from .linear import product

_Places: TypeAlias = NDArray[np.intp]
"""Indices among the sorted points."""
_Mask: TypeAlias = NDArray[np.bool_]
"""A choice among some places."""

# All tuning: none can affect correctness.
_FACTOR_BY_FACTOR = 8  # points in a block that is not halved
_WORTH_A_POLYNOMIAL = 8  # points at which it is evaluated
_LONGEST_POLYNOMIAL = 128
_FAR = 1.6  # a block is a series for the points with |t − c|/r above this
_FARTHEST = 1e9  # a point that is further is given the terms for this distance
_WORTH_A_SERIES = 4  # far points for each point of the block; fewer use the series of its halves
_SPARE_BITS = 48  # how far the tail of a series may be above the rounding errors
_TERMS_AT_A_TIME = 8  # the length of a series is a multiple of this, so that many points share it


def products_of_differences(
    points: Sequence[arb], exponents: Sequence[int], partners: Mapping[int, int]
) -> list[arb]:
    """Entry j is the product of (t_j − t_l)^e_l over all l but j itself and partners[j]."""
    order = sorted(range(len(points)), key=lambda j: points[j].mid())
    place_of = {j: place for place, j in enumerate(order)}
    tree = _Tree(
        points=[points[j] for j in order],
        exponents=[exponents[j] for j in order],
        partners=[place_of[partners.get(j, j)] for j in order],
    )
    everything = range(len(points))
    tree.multiply(np.array(everything), block=everything)
    products = tree.products.values()
    return [products[place_of[j]] for j in everything]


def vandermonde(points: Sequence[arb]) -> arb:
    """The modulus of the product of t_j − t_l over the pairs l < j."""
    everything = range(len(points))
    tree = _Tree(sorted(points, key=arb.mid), exponents=[1] * len(points), partners=everything)

    def take_pairs_within(block: range) -> None:
        # Each pair is parted by exactly one halving.  (tree_code.md, step 1.4)
        if len(block) > 1:
            left, right = _halves(block)
            tree.multiply(np.array(right), block=left)
            take_pairs_within(left)
            take_pairs_within(right)

    take_pairs_within(everything)
    return abs(product(map(acb, tree.products.values())).real)


def _halves(block: range) -> tuple[range, range]:
    middle = len(block) // 2
    return block[:middle], block[middle:]


def _terms_needed(distances: NDArray[np.float64]) -> NDArray[np.intp]:
    """Tuning: the length K of the series for each |t − c|/r. A term gains the factor exp(arcosh of that)."""
    terms = (precision() - _SPARE_BITS) * np.log(2) / np.arccosh(np.minimum(distances, _FARTHEST))
    return np.array(_TERMS_AT_A_TIME * np.ceil(terms / _TERMS_AT_A_TIME), dtype=np.intp)


class _Tree:
    """The walk through the blocks of sorted points."""

    def __init__(self, points: Sequence[arb], exponents: Sequence[int], partners: Sequence[int]) -> None:
        self.products = BlockProducts(points, exponents, partners)
        self._partners = np.array(partners)
        self._rough = np.array(list(map(float, points)))

    def multiply(self, places: _Places, block: range) -> None:
        """Give the points in these places the factors of one block, but for their own and their partners'."""
        if len(places) == 0:
            return
        # A point may take the block whole only if it omits none of its factors.  (tree_code.md, step 1.1)
        partners = self._partners[places]
        is_outside = (places < block.start) | (places >= block.stop)
        has_partner_outside = (partners < block.start) | (partners >= block.stop)
        takes_whole = is_outside & has_partner_outside
        if len(block) <= _LONGEST_POLYNOMIAL:
            self._by_polynomials(places[takes_whole], block)
        else:
            distances = self._distances(places, block)
            takes_whole &= distances > _FAR
            if not _is_worth_a_series(takes_whole, block):
                takes_whole[:] = False
            self._by_series(places[takes_whole], block, distances[takes_whole])
        # Every other point goes on.  (tree_code.md, step 1.2)
        others = places[~takes_whole]
        if len(block) <= _FACTOR_BY_FACTOR:
            self.products.factor_by_factor(others.tolist(), block)
            return
        for half in _halves(block):
            self.multiply(others, half)

    def _distances(self, places: _Places, block: range) -> NDArray[np.float64]:
        """About |t − c|/r."""
        left_end = self._rough[block[0]]
        right_end = self._rough[block[-1]]
        # Tuning: a block that doubles cannot resolve must not look narrower than it is.
        rounding = 1e-12 * (abs(left_end) + abs(right_end)) + 1e-300
        width = right_end - left_end + rounding
        return np.array(np.abs(2 * self._rough[places] - left_end - right_end) / width)

    def _by_polynomials(self, places: _Places, block: range) -> None:
        """For places outside the block."""
        on_the_left = places < block.start
        for side, nearer_end in ((places[on_the_left], block[0]), (places[~on_the_left], block[-1])):
            if len(side) < _WORTH_A_POLYNOMIAL:
                self.products.factor_by_factor(side.tolist(), block)
            else:
                self.products.by_polynomials(side.tolist(), block, nearer_end)

    def _by_series(self, places: _Places, block: range, distances: NDArray[np.float64]) -> None:
        """For places far from the block."""
        if len(places) == 0:
            return
        terms = _terms_needed(distances)
        self.products.by_series({K: places[terms == K].tolist() for K in set(terms.tolist())}, block)


def _is_worth_a_series(is_far: _Mask, block: range) -> bool:
    """Tuning. If not, the far points are left to the halves, which are series too."""
    halves_are_polynomials = len(block) <= 2 * _LONGEST_POLYNOMIAL
    return halves_are_polynomials or int(np.count_nonzero(is_far)) >= _WORTH_A_SERIES * len(block)
