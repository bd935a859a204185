"""Exact reduction of z and τ: parts 4 and 6 of docs/proofs/theta.md."""

from typing import NamedTuple

from flint import acb, fmpq, fmpz

from ..balls.exact import Number
from ..errors import InvalidInput

# Step 6.2: below this, |τ|² ≤ (1/2)² + (4/5)² = 0.89, so τ → −1/τ raises Im τ by a fixed factor.
_REDUCED_IMAGINARY_PART = fmpq(4, 5)


class Split(NamedTuple):
    """z = remainder + real_steps + tau_steps·τ, exactly."""

    remainder: Number
    real_steps: int
    tau_steps: int


class ModularMap(NamedTuple):
    """τ → (aτ + b)/(cτ + d), with ad − bc = 1."""

    a: int
    b: int
    c: int
    d: int


def require_upper_half_plane(tau: Number) -> None:
    if not tau.imag > tau.imag_radius:
        raise InvalidInput(f"tau must have a positive imaginary part, got {str(tau)[:60]}")


def nearest_integer(x: fmpq) -> int:
    """A tie goes up."""
    return int((x + fmpq(1, 2)).floor())


def split_periods(z: Number, tau: Number) -> Split:
    """Take periods off z, until its midpoint has |Re| ≤ 1/2 and |Im| ≤ Im τ/2."""
    remainder = z
    tau_steps = nearest_integer(z.imag / tau.imag)
    if tau_steps:
        remainder = remainder - tau * tau_steps
    real_steps = nearest_integer(remainder.real)
    if real_steps:
        remainder = remainder - real_steps
    return Split(remainder, real_steps, tau_steps)


def to_fundamental_domain(tau: Number) -> ModularMap:
    """A map that takes the midpoint of τ to a point with |Re| ≤ 1/2 and Im > 4/5."""
    # Step 6.1: throughout, real + i·imag = (aτ + b)/(cτ + d).
    a, b, c, d = 1, 0, 0, 1
    real, imag = tau.real, tau.imag
    while True:
        # τ → τ − shift
        shift = nearest_integer(real)
        real = real - shift
        a, b = a - shift * c, b - shift * d
        if imag > _REDUCED_IMAGINARY_PART:
            return ModularMap(a, b, c, d)
        # τ → −1/τ
        modulus_squared = real * real + imag * imag
        real, imag = -real / modulus_squared, imag / modulus_squared
        a, b, c, d = -c, -d, a, b


def quasi_period_factor(w: acb, m: int | fmpz, tau: acb) -> acb:
    """θ1(w + mτ) / θ1(w)."""
    # Step 4.2: exp(−iπm(mτ + 2w + 1))
    return (-(m * (m * tau + 2 * w + 1))).exp_pi_i()
