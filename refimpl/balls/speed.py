"""What ball arithmetic costs on the machine of docs/reference/performance.md. Never part of a bound."""

from math import sqrt


def multiplication_seconds(bits: float) -> float:
    """The time to multiply two complex balls, called from Python. It is a fit to measurements."""
    return float(5e-7 + 1.2e-6 * (bits / 1024) ** 1.45)


def exponential_seconds(bits: float) -> float:
    """The time for the exponential of a complex ball."""
    return multiplication_seconds(bits) * sqrt(bits) / 4
