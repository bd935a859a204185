"""The Gaudin determinant of real roots as one of the kernel's rank. Proved in docs/certified.md."""

from flint import acb, arb, arb_mat

from ..balls.error_terms import error_term
from ..balls.linear import product
from ..balls.magnitude import square
from ..bethe.real_roots import RealRoots
from ..elliptic.modes import Modes


def gaudin_determinant(roots: RealRoots, modes: Modes, y: list[arb]) -> acb:
    """The Gaudin matrix is twice the J of real_roots.py."""
    M, diagonal, coefficients = modes.count, roots.diagonal(modes.line, y), modes.slope_coefficients()
    power_sums = modes.mirrored_sums if roots.counting.is_symmetric else modes.power_sums
    sums = power_sums(y, [1 / entry for entry in diagonal], 2 * M)
    sums += [x.conjugate() for x in sums[:0:-1]]
    indices = range(-M, M + 1)
    rows = [
        [coefficients[abs(k)] * (sums[m - k].real + sums[m + k].imag) + (m == k) for m in indices]
        for k in indices
    ]
    left_out = 2 * len(y) * modes.unit * modes.tail
    # |det(J − E)/det J − 1| ≤ exp(2ε/μ) − 1, where ε is `left_out`
    error = square(error_term("modes-of-the-gaudin-determinant", (2 * left_out / roots.least_slope).expm1()))
    return product(acb(2 * entry) for entry in diagonal) * arb_mat(rows).det() / (1 + error)
