"""Products of the differences of n real points, in about n·log n steps: a tree code.

Each point t_l has an exponent e_l = ±1, and gives the factor (t − t_l)^e_l to another point t. The points are
sorted, and halved again and again into blocks. A point takes a block whole if it can, and otherwise its
halves. It can take a block in two ways:

- A short block to one side of it is a ratio of two polynomials. Written about the block's nearer end, each
  has terms of one sign, so no digits cancel.
- A long block of m points c + r·d_l, with |d_l| < 1, is a series. Write (t − c)/r = (w + 1/w)/2, with
  |w| ≤ x < 1. Then t − t_l = r/(2w)·(1 − 2w·d_l + w²), and the logarithm of the last factor generates
  Chebyshev's polynomials T_k:

      Π_l (t − t_l)^e_l = (r/(2w))^p_0 · exp(−2 Σ_{k≥1} p_k·w^k/k),     p_k = Σ_l e_l·T_k(d_l).

  As |p_k| ≤ m, the terms past k = K add up to at most 2m·x^(K+1)/(1 − x).

Doubles choose among these ways. Each gives an enclosure, whatever they choose.
"""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
from flint import acb, arb, arb_poly
from numpy.typing import NDArray

from ..runtime.precision import precision
from .error_terms import error_term
from .linear import product
from .magnitude import Indeterminate, largest
from .power_sums import chebyshev_sums

_Places: TypeAlias = NDArray[np.intp]
"""Among the sorted points."""

# Tuning. Any values give an enclosure.
_FACTOR_BY_FACTOR = 8  # points in a block that is not halved
_WORTH_A_POLYNOMIAL = 8  # points at which it is evaluated
_LONGEST_POLYNOMIAL = 128
_FAR = 1.6  # a block is a series for the points with |t − c|/r above this
_MARGIN = 1 + 2.0**-10  # of r, which keeps the d_l away from ±1
_WORTH_A_SERIES = 4  # far points for each point of the block; fewer use the series of its halves
_SPARE_BITS = 48


def products_of_differences(
    points: Sequence[arb], exponents: Sequence[int], partners: Mapping[int, int]
) -> list[arb]:
    """Entry j is the product of (t_j − t_l)^e_l over all l but j itself and partners[j]."""
    order = sorted(range(len(points)), key=lambda j: points[j].mid())
    place_of = {j: place for place, j in enumerate(order)}
    tree = _Tree(
        [points[j] for j in order],
        [exponents[j] for j in order],
        [place_of[partners.get(j, j)] for j in order],
    )
    everything = range(len(points))
    tree.multiply(np.array(everything), by=everything)
    products = tree.products()
    return [products[place_of[j]] for j in everything]


def vandermonde(points: Sequence[arb]) -> arb:
    """The modulus of the product of t_j − t_l over the pairs l < j."""
    everything = range(len(points))
    tree = _Tree(sorted(points, key=arb.mid), [1] * len(points), everything)

    def take_pairs_within(block: range) -> None:
        if len(block) > 1:
            left, right = _halves(block)
            tree.multiply(np.array(right), by=left)
            take_pairs_within(left)
            take_pairs_within(right)

    take_pairs_within(everything)
    return abs(product(map(acb, tree.products())).real)


def _halves(block: range) -> tuple[range, range]:
    return block[: len(block) // 2], block[len(block) // 2 :]


def _terms_needed(distances: NDArray[np.float64]) -> _Places:
    """Tuning: K for each |t − c|/r. It is a multiple of 8, so that many points share a polynomial."""
    terms = (precision() - _SPARE_BITS) * np.log(2) / np.arccosh(np.minimum(distances, 1e9))
    return np.array(8 * np.ceil(terms / 8), dtype=np.intp)


class _Tree:
    """The product so far, at the point in each place, is factor·exp(exponent)."""

    def __init__(self, points: Sequence[arb], signs: Sequence[int], partners: Sequence[int]) -> None:
        self._points = points
        self._signs = signs
        self._partners = np.array(partners)
        self._rough = np.array(list(map(float, points)))
        self._factors = [arb(1)] * len(points)
        self._exponents = [arb(0)] * len(points)

    def products(self) -> list[arb]:
        return [factor * exponent.exp() for factor, exponent in zip(self._factors, self._exponents)]

    def multiply(self, places: _Places, by: range) -> None:
        """Give the points in these places the factors of one block."""
        block = by
        if not len(places):
            return
        partners = self._partners[places]
        omits_none = (partners < block.start) | (partners >= block.stop)
        on_the_left = omits_none & (places < block.start)
        on_the_right = omits_none & (places >= block.stop)
        done = on_the_left | on_the_right
        if len(block) <= _LONGEST_POLYNOMIAL:
            self._by_polynomials(places[on_the_left], block, origin=self._points[block[0]].mid())
            self._by_polynomials(places[on_the_right], block, origin=self._points[block[-1]].mid())
        else:
            distances = self._distances(places, block)
            done &= distances > _FAR
            if done.sum() < _WORTH_A_SERIES * len(block) and len(block) > 2 * _LONGEST_POLYNOMIAL:
                done[:] = False
            self._by_series(places[done], block, _terms_needed(distances[done]))
        if len(block) <= _FACTOR_BY_FACTOR:
            self._factor_by_factor(places[~done], block)
            return
        for half in _halves(block):
            self.multiply(places[~done], by=half)

    def _distances(self, places: _Places, block: range) -> NDArray[np.float64]:
        """About |t − c|/r."""
        left_end = self._rough[block[0]]
        right_end = self._rough[block[-1]]
        rounding = 1e-12 * (abs(left_end) + abs(right_end)) + 1e-300
        width = right_end - left_end + rounding
        return np.array(np.abs(2 * self._rough[places] - left_end - right_end) / width)

    def _factor_by_factor(self, places: _Places, block: range) -> None:
        for place, partner in zip(places.tolist(), self._partners[places].tolist()):
            for other in block:
                if other in (place, partner):
                    continue
                difference = self._points[place] - self._points[other]
                if self._signs[other] > 0:
                    self._factors[place] *= difference
                else:
                    self._factors[place] /= difference

    def _by_polynomials(self, places: _Places, block: range, origin: arb) -> None:
        if len(places) < _WORTH_A_POLYNOMIAL:
            self._factor_by_factor(places, block)
            return
        numerator, denominator = (
            arb_poly.from_roots(
                [self._points[other] - origin for other in block if self._signs[other] == sign]
            )
            for sign in (1, -1)
        )
        for place in places.tolist():
            t = self._points[place] - origin
            self._factors[place] *= numerator(t) / denominator(t)

    def _by_series(self, places: _Places, block: range, terms: _Places) -> None:
        if not len(places):
            return
        m = len(block)
        points = self._points[block.start : block.stop]
        signs = self._signs[block.start : block.stop]
        centre = ((points[0] + points[-1]) / 2).mid()
        r = (_MARGIN * largest(point - centre for point in points)).upper()
        p = chebyshev_sums(
            [(point - centre) / r for point in points], list(map(arb, signs)), int(terms.max())
        )
        coefficients = [-2 * p[k] / k for k in range(1, len(p))]
        degree = sum(signs)
        for K in set(terms.tolist()):
            group = places[terms == K].tolist()
            ratios = (r / (self._points[place] - centre) for place in group)
            arguments = [ratio / (1 + (1 - ratio * ratio).sqrt()) for ratio in ratios]
            x = largest(arguments)
            if not x < 1:
                raise Indeterminate
            # tail ≤ 2m·x^(K+1)/(1 − x)
            tail = 2 * m * x ** (K + 1) / (1 - x)
            left_out = arb(0, error_term("series-of-a-far-block", tail).abs_upper())
            series = arb_poly([left_out, *coefficients[:K]])
            for place, w in zip(group, arguments):
                self._exponents[place] += series(w)
                if degree:
                    self._factors[place] *= (r / (2 * w)) ** degree
