"""Looking for the states of a sector, from their limits at κ = 0.

Each state that comes back is certified. Nothing here claims that they differ, or that none is left out.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from flint import acb

from ..balls.magnitude import log2_above, power_of_two
from ..elliptic.floating import Array
from ..model.state import Omega
from ..runtime.precision import AMPLE_BITS, ROUGH_BITS, precision, working_precision
from ..runtime.workers import ordered_map
from .certify import PRECISIONS, certify_candidate
from .continuation import follow
from .eigenstate import Eigenstate
from .equations import Equations

# Tuning: cannot affect correctness.
PATHS_PER_TASK = 128
_TINY_TWIST_BITS = 24  # at a smaller |κ| than 2^-this, the first attempt does without doubles
_PRECISIONS_FOR_A_PATH = PRECISIONS[:4]

# Conventions: they choose the representatives and the order of the roots, and so the golden files.
# They are irregular, so that no symmetry of a model puts a root on a cell's edge or two roots in a tie.
_CELL_CENTRE = -0.4871 + 0.0137j
_SORT_DIRECTION = 0.9553 - 0.2955j
_SORT_OFFSET = 0.1 / 3
_SORT_PLACES = 8  # of a key, so that the rounding errors of a route do not decide the order


def sort_key(root: complex) -> float:
    """The place of a root in the conventional order."""
    return round((root * _SORT_DIRECTION).real + _SORT_OFFSET, _SORT_PLACES)


class _Paths(NamedTuple):
    """One task for a worker."""

    equations: Equations
    subsets: Sequence[Sequence[int]]
    """For each path, the n sites that its roots start from."""
    attempt: int


def states_of_attempt(systems: Sequence[Equations], attempt: int, seconds: float) -> Iterator[Eigenstate]:
    """What one route finds from every subset of n sites, for each system. A state may come twice.

    The systems differ only in the label of ω. `seconds` is the estimated time.
    """
    omega = systems[0].omega
    subsets = list(combinations(range(omega.chain.sites), omega.n))
    batches = [subsets[i : i + PATHS_PER_TASK] for i in range(0, len(subsets), PATHS_PER_TASK)]
    tasks = [_Paths(system, batch, attempt) for system in systems for batch in batches]
    for states in ordered_map(_states_of_paths, tasks, seconds, "batches of paths"):
        yield from states


def _states_of_paths(paths: _Paths) -> list[Eigenstate]:
    equations = paths.equations
    with working_precision(ROUGH_BITS):
        bits_below_one = -log2_above(equations.kappa.ball())
    if paths.attempt == 0 and bits_below_one > _TINY_TWIST_BITS:
        states = [_near_poles(equations, subset, int(bits_below_one)) for subset in paths.subsets]
    else:
        ends = follow(equations, paths.subsets, paths.attempt)
        states = [_certify_in_cell(equations, v) for v in ends if np.isfinite(v).all()]
    return [state for state in states if state is not None]


def _certify_in_cell(equations: Equations, v: Array) -> Eigenstate | None:
    """The state of these roots, once they are moved into one period cell and sorted."""
    omega = equations.omega
    assert omega.label is not None
    plain = omega.model.periods.reduced()
    with working_precision(ROUGH_BITS):
        eta = complex(plain.eta)
        tau = complex(plain.tau)
    z = eta * (v - _CELL_CENTRE)
    tau_steps = np.round(z.imag / tau.imag)
    real_steps = np.round((z - tau_steps * tau).real)
    in_cell = v - (tau_steps * tau + real_steps) / eta
    # Each step of a root by −τ/η lowers the label by r (docs/proofs/eigenstates.md, step 5.2).
    label = omega.label - plain.r * int(tau_steps.sum())
    moved = Equations(Omega.labelled(omega.model, omega.n, label), equations.kappa)
    roots = sorted(in_cell.tolist(), key=sort_key)
    return certify_candidate(
        moved, lambda: list(map(acb, roots)), converged=True, precisions=_PRECISIONS_FOR_A_PATH
    )


def _near_poles(equations: Equations, subset: Sequence[int], bits_below_one: int) -> Eigenstate | None:
    """The state of (E.5) itself, for a twist so small that doubles cannot tell a root from its pole."""

    def start() -> list[acb]:
        poles = [equations.omega.model.xi[site].ball() - 1 for site in subset]
        # Next to its pole, W_j is a constant over v_j − ξ + 1. That constant is the solution's offset.
        probe = power_of_two(-precision() // 3)
        residuals = equations.residual([pole + probe for pole in poles])
        return [pole + probe * (residual + 1) for pole, residual in zip(poles, residuals)]

    return certify_candidate(equations, start, converged=False, precisions=(4 * bits_below_one + AMPLE_BITS,))
