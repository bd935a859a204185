"""The lowest energy of an open XY chain without its modes, at any length: part 6 of the proof.

E = −(1/2π) ∫ ln det(1 + MᵀM/t²) dt, over t > 0
"""

from math import ceil, log, pi

from flint import arb, arb_mat, fmpq

from ...balls.error_terms import error_term
from ...runtime.precision import precision, working_precision
from .chain import XYChain

_SPARE_BITS = 56  # tuning: any rule gives an enclosure


def rule() -> tuple[fmpq, int]:
    """Tuning: the step in ln t, and the number of nodes on each side of t = 1."""
    nats = max(precision() - _SPARE_BITS, _SPARE_BITS) * log(2)
    step = fmpq(1, ceil(nats / pi**2))
    return step, ceil((nats + 2 * log(nats)) / float(step))


def _determinant(t: arb, h: arb, alpha: arb, beta: arb, sites: int) -> arb:
    """Step 6.2: det(t² + MᵀM), for h on the diagonal of M and α and β next to it."""
    mixed = alpha * beta
    transfer = arb_mat(
        [
            [t * t + h * h, t * beta * beta, -2 * h * mixed, t * alpha * alpha, mixed * mixed],
            [t, beta * beta, 0, 0, 0],
            [h, 0, -mixed, 0, 0],
            [t, 0, 0, alpha * alpha, 0],
            [1, 0, 0, 0, 0],
        ]
    )
    return (transfer**sites)[0, 0]


def lowest_energy(chain: XYChain) -> arb:
    N = chain.sites
    # In this unit every |ε_m| is at most 1.
    unit = (abs(chain.orientation.field()) + (abs(chain.a) + abs(chain.b)) / 2).upper()
    if unit.is_zero():
        return unit
    step, count = rule()
    total = arb(0)
    for node in range(-count, count + 1):
        # Tuning: far from t = 1, the determinant or its logarithm cancels.
        with working_precision(precision() + int(2 * abs(node * step)) + 4 * N.bit_length()):
            t = arb(node * step).exp()
            entries = (chain.orientation.field() / unit, chain.a / unit / 2, chain.b / unit / 2)
            total += t * (_determinant(t, *entries, N) / t ** (2 * N)).log()
    # Step 6.3: past x = count·step, the nodes add at most N·exp(−x) above and N·(2x + 3)·exp(−x) below.
    end = arb(count * step)
    tails = arb(0, error_term("fermion-determinant-tails", N * (2 * end + 4) * (-end).exp()).upper())
    # Step 6.4: for each mode the rule is off by a share of at most 4q/(1 − q), with q = exp(−π²/step).
    q = (-(arb.pi() ** 2) / step).exp()
    aliasing = arb(0, error_term("fermion-determinant-aliasing", 4 * q / (1 - q)).upper())
    integral = (step * total + tails) / (1 + aliasing)
    return -unit * integral / (2 * arb.pi())
