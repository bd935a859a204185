"""What ball arithmetic costs, on the machine of docs/performance.md. It is never part of a bound."""

from math import sqrt


def multiplication_seconds(bits: float) -> float:
    """Of two complex balls, called from Python."""
    return float(5e-7 + 1.2e-6 * (bits / 1024) ** 1.45)


def exponential_seconds(bits: float) -> float:
    return multiplication_seconds(bits) * sqrt(bits) / 4
