"""A lower bound for the eigenvalues of a Hermitian matrix past its lowest few, without finding them.

If H − c + WW* is positive for a W of m columns, then at most m eigenvalues are below c. Doubles propose a
Cholesky factor, and integers check it: docs/proofs/eigenvalues.md, part 5.
"""

from math import ceil, inf, log2
from typing import Any

import numpy as np
from flint import arb

from .acceptance import acceptance_check
from .error_terms import error_term
from .fixed_point import LIMB_BITS, norm_bound, products_of_rows
from .hermitian_proposals import PairsInDoubles
from .magnitude import Indeterminate, power_of_two
from .sparse import to_real_form, with_multiples_of_i

# Part of the proof: in units of 2^-48, H̃ and c are at most about 2^60, so E fits 64 bits (step 5.5).
_PLACES = 2
_LARGEST_ENTRY = 2**12
_LARGEST_LEVEL = 2**60

_BITS_OF_A_PRODUCT = 50  # tuning: `products_of_rows` checks its own limit
_SHARE_OF_THE_GAP = 0.75  # tuning


def floor_of_the_rest(doubles: PairsInDoubles) -> arb:
    """No more eigenvalues are below it than were proposed. Raises Indeterminate if some were missed."""
    from scipy.linalg import LinAlgError, cholesky

    matrix = doubles.matrix
    rounded = matrix.rounded(_PLACES)
    # Step 5.4: |H̃_ij| ≤ Σ_place max|limb|·2^(24·place) < 2^12
    entry_bound = sum(abs(limb).max() * 2.0 ** (LIMB_BITS * place) for place, limb in rounded.limbs.items())
    if not acceptance_check("floor-entries-fit-64-bits", entry_bound < _LARGEST_ENTRY):
        raise Indeterminate
    # Step 5.1: each column of W may hide one eigenvalue.
    if not acceptance_check("floor-one-column-a-value", doubles.vectors.shape[1] == len(doubles.values)):
        raise Indeterminate
    # The proposals c and W. Everything is then counted in units of 4^-shift.
    highest = doubles.values[-1]
    level = highest + _SHARE_OF_THE_GAP * (doubles.next_value - highest)
    W = with_multiples_of_i(to_real_form(doubles.vectors, is_real=matrix.is_real), is_real=matrix.is_real)
    largest_diagonal = matrix.in_doubles.diagonal().real.max() - level + doubles.lift
    if not 0 < largest_diagonal < inf:
        raise Indeterminate  # the values propose no unit
    shift = min(LIMB_BITS, (_BITS_OF_A_PRODUCT - ceil(log2(largest_diagonal))) // 2)
    c = round(float(np.clip(level * 4.0**shift, -_LARGEST_LEVEL, _LARGEST_LEVEL)))

    # A = ⌊H̃⌋ − c + WWᵀ
    in_limbs: Any = sum(
        limb * (1 << (LIMB_BITS * (place + _PLACES))) for place, limb in rounded.limbs.items()
    )
    A = products_of_rows(np.rint(W * doubles.lift**0.5 * 2.0**shift))
    A += in_limbs.toarray() >> (LIMB_BITS * _PLACES - 2 * shift)
    A[np.diag_indices_from(A)] -= c
    try:
        factor = cholesky(A.astype(float), lower=True, overwrite_a=True, check_finite=False)
    except LinAlgError:
        raise Indeterminate from None
    A -= products_of_rows(np.rint(factor, out=factor))

    # H − c + WWᵀ ≥ −‖A − LLᵀ‖ − ‖H̃ − ⌊H̃⌋‖ − ‖H − H̃‖, and rounding down moves each entry by less than 1.
    unit = power_of_two(-2 * shift)
    left_over = error_term("residual-of-the-cholesky-factor", (norm_bound(A) + rounded.terms) * unit)
    return (c * unit - left_over - rounded.error).lower()
