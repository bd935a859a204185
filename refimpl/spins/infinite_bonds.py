"""Correlations of the infinite chain from its energy per site: docs/proofs/spin_chains.md, part 6."""

from flint import arb, fmpq

from ..balls.concave import slope_of_concave
from ..model.spin_chain import COUPLING_NAMES, SpinChain, Z
from ..runtime.precision import precision, working_precision
from .energy_density import energy_density, has_closed_form
from .frame import Frame
from .solutions import Multiplet

_SPARE_BITS = 64  # tuning: any step gives an enclosure


def correlation(frame: Frame, axis: int, distance: int, *, by_modes: bool) -> arb:
    """Along one of the user's axes. The distance is 1, unless the chain has a closed form."""
    shares = frame.orientation.shares(axis).items()
    in_frame = (
        (share, _in_frame(frame, own, distance, by_modes) * frame.sign_at(own, distance))
        for own, share in shares
    )
    return sum((share * value for share, value in in_frame), arb(0))


def _in_frame(frame: Frame, axis: int, distance: int, by_modes: bool) -> arb:
    if has_closed_form(frame):  # a product state along the frame's z
        is_alternating = not (frame.is_ferromagnet or frame.is_saturated)
        return arb(0) if axis != Z else arb(-0.25 if is_alternating and distance % 2 else 0.25)
    jx, _, jz = frame.couplings
    if not frame.is_axial:
        return _derivative(frame, axis, by_modes)
    energy = energy_density(frame, by_modes=by_modes)
    # e = 2·jx·⟨xx⟩ + jz·⟨zz⟩, and the three terms are equal if |jx| = jz.
    zz = energy / (3 * jz) if jz == abs(jx) else _derivative(frame, Z, by_modes)
    return zz if axis == Z else (energy - jz * zz) / (2 * jx)


def _derivative(frame: Frame, axis: int, by_modes: bool) -> arb:
    """e is concave in each coupling j, so (e(j + δ) − e(j))/δ ≤ ⟨aa⟩ ≤ (e(j) − e(j − δ))/δ."""
    chain = SpinChain(*frame.couplings)
    bits = max(1, precision() - _SPARE_BITS)
    step = max(map(abs, frame.couplings)) * fmpq(1, 2**bits)
    with working_precision(precision() + bits):
        moved = (
            chain.changed(**{COUPLING_NAMES[axis]: frame.couplings[axis] + k * step}) for k in (-1, 0, 1)
        )
        before, here, after = (energy_density(Frame.of(near), by_modes=by_modes) for near in moved)
        return slope_of_concave(before, here, after, step)


def choice(frame: Frame) -> str | None:
    """Which state of a degenerate lowest level the correlations belong to, where they depend on that."""
    is_isotropic_ferromagnet = frame.is_ferromagnet and frame.couplings.jz == -abs(frame.couplings.jx)
    if is_isotropic_ferromagnet and not frame.spin_chain.has_field:
        return Multiplet(frame, down=0).choice()
    return None
