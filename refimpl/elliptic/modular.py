"""Exact reduction of z and τ."""

from flint import acb, fmpq, fmpz

from ..balls.exact import Number
from ..errors import InvalidInput


def require_upper_half_plane(tau: Number) -> None:
    if not tau.imag > tau.imag_radius:
        raise InvalidInput(f"tau must have a positive imaginary part, got {str(tau)[:60]}")


def nearest_integer(x: fmpq) -> int:
    return int((x + fmpq(1, 2)).floor())


def split_periods(z: Number, tau: Number) -> tuple[Number, int, int]:
    """(w, n, m) with z = w + n + mτ exactly and w in the cell around 0."""
    m = nearest_integer(z.imag / tau.imag)
    shifted = z - tau * m if m else z
    n = nearest_integer(shifted.real)
    return (shifted - n if n else shifted), n, m


def to_fundamental_domain(tau: Number) -> tuple[int, int, int, int]:
    """(a, b, c, d) in SL(2, Z) that takes the midpoint of τ to Im (aτ + b)/(cτ + d) > 0.8."""
    a, b, c, d = 1, 0, 0, 1
    x, y = tau.real, tau.imag
    while True:
        shift = nearest_integer(x)
        x, a, b = x - shift, a - shift * c, b - shift * d
        if y > fmpq(4, 5):
            return a, b, c, d
        modulus = x * x + y * y  # below 0.89, so y grows by a fixed factor and the loop ends
        x, y, a, b, c, d = -x / modulus, y / modulus, -c, -d, a, b


def quasi_period_factor(w: acb, m: int | fmpz, tau: acb) -> acb:
    """θ1(w + mτ) / θ1(w)."""
    return (-(m * (m * tau + 2 * w + 1))).exp_pi_i()
