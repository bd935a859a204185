"""Refusing roots that belong to another ω, before Newton's method slides them to a state nobody meant."""

from fractions import Fraction

import numpy as np

from .. import limits
from ..elliptic.floating import Array, principal
from ..errors import NotCertified
from ..model.model import Model
from ..model.state import Omega

_FAR_BETTER = 30
_NOISE = 1e-6


def refuse_other_label(omega: Omega, log_ratio: Array, tolerance: float, *, may_move: bool = False) -> None:
    """`log_ratio` is log ρ at the guess. Raises if another label fits to within tolerance/L, or far better.

    With `may_move`, the user has said how far the roots may go, and only the first reason counts.
    """
    mismatch = principal(log_ratio)
    if omega.label is None or not np.all(np.isfinite(mismatch)):
        return
    L = omega.model.periods.L
    own = np.abs(mismatch).max()
    _refuse_label_of_the_fraction(omega, omega.label, mismatch)
    common = mismatch[0].imag + principal(mismatch - mismatch[0]).imag.mean()
    # Raising the label by one lowers arg ρ by 4π/L.
    turns = round(Fraction(common / (2 * np.pi)) * L)
    if L % 2 == 0 and turns % 2 and L > limits.HEIGHTS:
        turns += 1
    rest = np.abs(principal(mismatch - 2j * np.pi * float(Fraction(turns, L)))).max()
    far_better = len(mismatch) > 1 and not may_move and own > max(_NOISE, _FAR_BETTER * rest)
    if turns % L == 0 or not (far_better or (L <= limits.HEIGHTS and rest <= tolerance / L)):
        return
    if L > limits.HEIGHTS:
        raise NotCertified(
            f"these roots fit the Bethe equations for an ω whose argument differs by {common / 2:.6g} "
            f"mod π from that of `omega`. {advice_on_eta(omega) or 'Check `omega`, or give `omega_value`.'}"
        )
    if labels := [k for k in range(L) if (2 * (k - omega.label) - turns) % L == 0]:
        raise NotCertified(f"these roots fit the Bethe equations for omega = {labels[0]}, not {omega.label}")


def _refuse_label_of_the_fraction(omega: Omega, label: int, mismatch: Array) -> None:
    """The label k of η = 2/5 names another ω at the float 0.4. That may be −ω, with the same roots."""
    L, meant = omega.model.periods.L, omega.model.periods.fraction_meant()
    small = label if 2 * label < L else label - L
    if meant is None or abs(small) > limits.HEIGHTS or small % meant.denominator == 0:
        return
    change = 4j * np.pi * float(Fraction(small, meant.denominator) - Fraction(small, L))
    if np.abs(principal(mismatch - change)).max() <= np.abs(mismatch).max() + _NOISE:
        raise NotCertified(f"these roots fit omega = {small} at eta = {meant}. {advice_on_eta(omega)}")


def advice_on_eta(omega: Omega) -> str:
    if not isinstance(omega.chain, Model) or (meant := omega.model.periods.fraction_meant()) is None:
        return ""
    return (
        f"This eta is near {meant} but has another L, so `omega` names another ω: pass the string '{meant}'."
    )
