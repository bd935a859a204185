"""Refusing roots that belong to another ω, before Newton's method slides them to a state nobody meant.

These tests are in doubles. They can refuse a guess and never accept one, so no proof rests on them. Part 5
of docs/proofs/eigenstates.md says how the equations depend on the label.
"""

from fractions import Fraction

import numpy as np

from .. import limits
from ..elliptic.floating import Array, principal
from ..errors import NotCertified
from ..model.model import Model
from ..model.state import Omega

# Tuning: cannot affect correctness. A misfit is the largest |log W_j|.
CLOSE_FIT = 0.03  # L times the misfit of another label, below which a guess is not even tried
LOOSE_FIT = 1.0  # the same, for naming that label once the guess has failed
_FAR_BETTER = 30  # the ratio of two misfits
_NOISE = 1e-6  # a misfit that rounding may explain


def refuse_other_label(omega: Omega, log_ratio: Array, tolerance: float, *, may_move: bool = False) -> None:
    """Raises NotCertified if another label fits to within tolerance/L, or far better than that of ω.

    `log_ratio` is log W at the guess. With `may_move`, the user has said how far the roots may go, and only
    the first reason counts.
    """
    mismatch = principal(log_ratio)
    if omega.label is None or not np.all(np.isfinite(mismatch)):
        return
    _refuse_label_of_the_fraction(omega, omega.label, mismatch)

    L = omega.model.periods.L
    has_few_labels = L <= limits.HEIGHTS
    phase = _common_phase(mismatch)
    # Step 5.1: the label k' takes 2(k' − k) turns of 2π/L off every arg W_j.
    turns = round(Fraction(phase / (2 * np.pi)) * L)
    no_label_has_these_turns = L % 2 == 0 and turns % 2 == 1
    if no_label_has_these_turns and not has_few_labels:
        turns += 1  # among so many labels, the next is as good
    if turns % L == 0:
        return

    own_misfit = _misfit(mismatch)
    other_misfit = _misfit(principal(mismatch - 2j * np.pi * float(Fraction(turns, L))))
    fits_closely = has_few_labels and other_misfit <= tolerance / L
    # The phase of a single equation always fits some ω, so that is no evidence.
    may_compare = len(mismatch) > 1 and not may_move
    fits_far_better = may_compare and own_misfit > max(_NOISE, _FAR_BETTER * other_misfit)
    if not (fits_closely or fits_far_better):
        return

    if not has_few_labels:
        raise NotCertified(
            f"these roots fit the Bethe equations for an ω whose argument differs by {phase / 2:.6g} "
            f"mod π from that of `omega`. {advice_on_eta(omega) or 'Check `omega`, or give `omega_value`.'}"
        )
    for label in range(L):
        if (2 * (label - omega.label) - turns) % L == 0:
            raise NotCertified(f"these roots fit the Bethe equations for omega = {label}, not {omega.label}")


def _misfit(mismatch: Array) -> float:
    return float(np.abs(mismatch).max())


def _common_phase(mismatch: Array) -> float:
    """The mean of the arg W_j, each on the branch nearest to the first."""
    first = mismatch[0]
    return float(first.imag + principal(mismatch - first).imag.mean())


def _refuse_label_of_the_fraction(omega: Omega, label: int, mismatch: Array) -> None:
    """The label k of η = 2/5 names another ω at the float 0.4. That may be −ω, with the same roots."""
    L = omega.model.periods.L
    meant = omega.model.periods.fraction_meant()
    if meant is None:
        return
    signed_label = label if 2 * label < L else label - L
    if abs(signed_label) > limits.HEIGHTS:
        return  # too large to have been meant for the fraction
    if signed_label % meant.denominator == 0:
        return  # it names nearly the same ω at both
    # Step 5.1: the label k takes 4πk/L off every arg W_j, and the two η differ in their L.
    change = 4j * np.pi * float(Fraction(signed_label, meant.denominator) - Fraction(signed_label, L))
    if _misfit(principal(mismatch - change)) <= _misfit(mismatch) + _NOISE:
        raise NotCertified(f"these roots fit omega = {signed_label} at eta = {meant}. {advice_on_eta(omega)}")


def advice_on_eta(omega: Omega) -> str:
    """A sentence for an error, if η looks like a rounded fraction. Otherwise it is empty."""
    if not isinstance(omega.chain, Model):
        return ""
    meant = omega.chain.periods.fraction_meant()
    if meant is None:
        return ""
    return (
        f"This eta is near {meant} but has another L, so `omega` names another ω: pass the string '{meant}'."
    )
