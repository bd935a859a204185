"""Exact arithmetic on large arrays of dyadic numbers, in NumPy's integers. It is far quicker than balls.

docs/proofs/eigenvalues.md says in part 6 why nothing here overflows or rounds.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import ceil, frexp
from operator import mul
from typing import Any, TypeAlias

import numpy as np
from flint import arb, fmpz_mat
from numpy.typing import NDArray

from .acceptance import acceptance_check
from .magnitude import Indeterminate

Integers: TypeAlias = NDArray[np.int64]
Doubles: TypeAlias = NDArray[np.float64]

# Part of the proof. A limb is at most 2^23, so 2^16 products of two add up to at most 2^62.
LIMB_BITS = 24
_HALF_LIMB = 2 ** (LIMB_BITS - 1)
_MOST_PRODUCTS = 2**16
_EXACT_IN_DOUBLES = 2**52

# Tuning.
_LIMBS_OF_A_DOUBLE = 3
_ROWS_AT_ONCE = 256


@dataclass(frozen=True)
class Fixed:
    """The array Σ limbs[place]·2^(24·place). There is at least one limb."""

    limbs: Mapping[int, Integers]

    @staticmethod
    def near_doubles(values: Doubles, place: int = 0) -> Fixed:
        """About values·2^(24·place), to 48 bits of the largest entry or more."""
        _, exponent = frexp(float(np.abs(values).max()))
        top = ceil((exponent + 1) / LIMB_BITS) - 1
        rest = np.ldexp(values, -LIMB_BITS * top)
        limbs = {}
        for step in range(_LIMBS_OF_A_DOUBLE):
            whole = np.rint(rest)
            limbs[place + top - step] = whole.astype(np.int64)
            rest = np.ldexp(rest - whole, LIMB_BITS)
        return _carried(limbs)

    @staticmethod
    def near_balls(values: Sequence[arb], places: int) -> Fixed:
        """The midpoints, cut off after so many limbs past the point."""
        rest = np.array([floor_of(value, LIMB_BITS * places) for value in values], dtype=object)
        limbs: dict[int, Integers] = {}
        while not limbs or rest.any():
            carry = (rest + _HALF_LIMB) >> LIMB_BITS
            limbs[len(limbs) - places] = (rest - (carry << LIMB_BITS)).astype(np.int64)
            rest = carry
        return _carried(limbs)

    def __getitem__(self, index: Any) -> Fixed:
        return _without_zeros({place: limb[index] for place, limb in self.limbs.items()})

    def __add__(self, other: Fixed) -> Fixed:
        places = self.limbs.keys() | other.limbs.keys()
        return _carried(
            {place: np.add(self.limbs.get(place, 0), other.limbs.get(place, 0)) for place in places}
        )

    def __neg__(self) -> Fixed:
        return Fixed({place: -limb for place, limb in self.limbs.items()})

    def __mul__(self, other: Fixed) -> Fixed:
        """Entry by entry, with NumPy's broadcasting."""
        return product(self.limbs, other, mul, terms=1)

    def inner_products(self, other: Fixed) -> Fixed:
        """Of each column with the same column of the other."""

        def by_runs_of_rows(left: Integers, right: Integers) -> Integers:
            return np.add.reduceat(left * right, range(0, len(left), _ROWS_AT_ONCE))

        runs = product(self.limbs, other, by_runs_of_rows, terms=_ROWS_AT_ONCE)
        return _carried({place: limb.sum(axis=0) for place, limb in runs.limbs.items()})

    @property
    def top(self) -> int:
        return max(self.limbs)

    def in_doubles(self, place: int = 0) -> Doubles:
        """About the array over 2^(24·place)."""
        terms = (np.ldexp(limb, LIMB_BITS * (own - place)) for own, limb in sorted(self.limbs.items()))
        return np.asarray(sum(terms))

    def column_bounds(self) -> list[arb]:
        """For each column, a bound for the moduli of its entries."""
        maxima = {place: np.abs(limb).max(axis=0) for place, limb in self.limbs.items()}
        return Fixed(maxima).balls()

    def balls(self) -> list[arb]:
        """The entries in reading order, as exact balls."""
        lowest = min(self.limbs)
        integers = fmpz_mat(1, self.limbs[lowest].size)
        for place, limb in self.limbs.items():
            integers += fmpz_mat([limb.ravel().tolist()]) * (1 << (LIMB_BITS * (place - lowest)))
        return [arb((entry, LIMB_BITS * lowest)) for entry in integers.entries()]


def floor_of(value: arb, shift: int) -> int:
    """Of the midpoint times 2^shift."""
    mantissa, exponent = map(int, value.mid().man_exp())
    exponent += shift
    return mantissa << exponent if exponent >= 0 else mantissa >> -exponent


def _without_zeros(limbs: dict[int, Integers]) -> Fixed:
    nonzero = {place: limb for place, limb in limbs.items() if limb.any()}
    return Fixed(nonzero or {min(limbs): limbs[min(limbs)]})


def _carried(sums: dict[int, Integers]) -> Fixed:
    """The same array, with every limb at most 2^23 in modulus."""
    limbs = {}
    place = min(sums)
    carry = np.zeros_like(sums[place])
    while place <= max(sums) or carry.any():
        total = carry + sums.get(place, 0)
        carry = (total + _HALF_LIMB) >> LIMB_BITS
        limbs[place] = total - (carry << LIMB_BITS)
        place += 1
    return _without_zeros(limbs)


def product(
    left: Mapping[int, Any], right: Fixed, multiply: Callable[[Any, Integers], Integers], terms: int
) -> Fixed:
    """For a bilinear `multiply`, each of whose entries is a sum of at most `terms` products of two limbs."""
    products_in_a_sum = terms * min(len(left), len(right.limbs))
    if not acceptance_check("limbs-products-fit-64-bits", products_in_a_sum <= _MOST_PRODUCTS):
        raise Indeterminate
    sums: dict[int, Integers] = {}
    for left_place, left_limb in left.items():
        for right_place, right_limb in right.limbs.items():
            place = left_place + right_place
            if place in sums:
                sums[place] += multiply(left_limb, right_limb)
            else:
                sums[place] = multiply(left_limb, right_limb)
    return _carried(sums)


def products_of_rows(whole_numbers: Doubles) -> Integers:
    """A·Aᵀ, exactly, for a matrix of whole numbers whose rows are at most 2^26 long.

    BLAS must multiply classically: each entry is a sum of its own products, in any order.
    """
    A = np.asarray(whole_numbers, dtype=np.float64)  # a proposal may come in a shorter type
    # |Σ_k A_ik·A_jk| ≤ max_i Σ_k A_ik² ≤ 2^52, over any set of k  (eigenvalues.md, step 6.2)
    squared_lengths = np.einsum("ij,ij->i", A, A)
    if not acceptance_check("doubles-products-are-exact", squared_lengths.max() <= _EXACT_IN_DOUBLES):
        raise Indeterminate
    return (A @ A.T).astype(np.int64)


def norm_bound(matrix: Integers) -> int:
    """Of the spectral norm of a square matrix: the largest sum of moduli in a row or a column."""
    moduli = np.abs(matrix)
    if not acceptance_check("norm-sums-fit-64-bits", int(moduli.max()) * len(matrix) < 2**63):
        raise Indeterminate
    return int(max(moduli.sum(axis=0).max(), moduli.sum(axis=1).max()))
