"""Three ways to multiply real points t by the factors (t − t_l)^e_l of a block of points t_l.

Each gives an enclosure. They are proved in docs/proofs/tree_code.md, and differences.py chooses among them.
"""

from collections.abc import Mapping, Sequence

from flint import arb, arb_poly

from .error_terms import error_term
from .magnitude import Indeterminate, largest
from .power_sums import chebyshev_sums

# The proof needs r ≥ |t_l − c|, so this is at least 1. The excess is tuning: it keeps the d_l away from ±1.
_MARGIN = 1 + 2.0**-10


class BlockProducts:
    """The product so far at each point. A place is an index of a point, and a block is a range of places."""

    def __init__(self, points: Sequence[arb], exponents: Sequence[int], partners: Sequence[int]) -> None:
        """Each exponent is ±1. A point with no partner is its own."""
        self._points = points
        self._exponents = exponents
        self._partners = partners
        # The product in each place is factor·exp(logarithm).
        self._factors = [arb(1)] * len(points)
        self._logarithms = [arb(0)] * len(points)

    def values(self) -> list[arb]:
        return [factor * logarithm.exp() for factor, logarithm in zip(self._factors, self._logarithms)]

    def factor_by_factor(self, places: Sequence[int], block: range) -> None:
        """Give each place the block's factors, but for its own and its partner's."""
        for place in places:
            omitted = (place, self._partners[place])
            for other in block:
                if other in omitted:
                    continue
                difference = self._points[place] - self._points[other]
                if self._exponents[other] > 0:
                    self._factors[place] *= difference
                else:
                    self._factors[place] /= difference

    def by_polynomials(self, places: Sequence[int], block: range, nearer_end: int) -> None:
        """Give each place all the block's factors. No digits cancel if all lie beyond that end of it."""
        origin = self._points[nearer_end].mid()
        # Π_l (t − t_l)^e_l = P₊(t − o)/P₋(t − o)  (tree_code.md, part 2)
        zeros = [self._points[other] - origin for other in block if self._exponents[other] > 0]
        poles = [self._points[other] - origin for other in block if self._exponents[other] < 0]
        numerator = arb_poly.from_roots(zeros)
        denominator = arb_poly.from_roots(poles)
        for place in places:
            z = self._points[place] - origin
            self._factors[place] *= numerator(z) / denominator(z)

    def by_series(self, places_by_terms: Mapping[int, Sequence[int]], block: range) -> None:
        """Give each place all the block's factors, with as many terms K as its key says.

        Raises Indeterminate unless each is proved to be outside the block's interval.
        """
        m = len(block)
        points = self._points[block.start : block.stop]
        exponents = self._exponents[block.start : block.stop]
        # t_l = c + r·d_l, with |d_l| ≤ 1
        c = ((points[0] + points[-1]) / 2).mid()
        r = (_MARGIN * largest(point - c for point in points)).upper()
        d = [(point - c) / r for point in points]
        # Π_l (t − t_l)^e_l = (r/(2w))^p_0·exp(−2 Σ_{k≥1} p_k·w^k/k)  (tree_code.md, step 3.4)
        p = chebyshev_sums(d, list(map(arb, exponents)), max(places_by_terms))
        p_0 = sum(exponents)
        coefficients = [-2 * p[k] / k for k in range(1, len(p))]
        for K, places in places_by_terms.items():
            # w = q/(1 + √(1 − q²)), with q = r/(t − c)  (tree_code.md, step 3.1)
            ratios = (r / (self._points[place] - c) for place in places)
            arguments = [q / (1 + (1 - q * q).sqrt()) for q in ratios]
            x = largest(arguments)
            if not x < 1:
                raise Indeterminate
            # |E| ≤ 2m·x^(K+1)/(1 − x)  (tree_code.md, step 3.5)
            tail = 2 * m * x ** (K + 1) / (1 - x)
            left_out = arb(0, error_term("series-of-a-far-block", tail).abs_upper())
            series = arb_poly([left_out, *coefficients[:K]])
            for place, w in zip(places, arguments):
                self._logarithms[place] += series(w)
                if p_0 != 0:
                    self._factors[place] *= (r / (2 * w)) ** p_0
