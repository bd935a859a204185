"""Spin operators in a level of H: part 4 of the proof. A value holds for every state of the level."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from flint import acb, acb_mat, arb
from numpy.typing import NDArray

from ...balls.acceptance import acceptance_check
from ...balls.error_terms import error_term
from ...balls.fixed_point import Integers
from ...balls.hermitian import compressed
from ...balls.linear import adjoint
from ...balls.magnitude import Indeterminate, common_value
from ...model.spin_chain import X, Y, Z
from .hamiltonian import Hamiltonian
from .levels import Eigenvalue, Level

Columns: TypeAlias = NDArray[np.object_]
"""Of balls, with one row for each of the 2^N configurations."""

_MOST_STATES = 64  # tuning: a level with more is refused as degenerate


class Spin(NamedTuple):
    axis: int
    """One of the user's."""
    site: int
    """From 1. On a ring it may be past N."""


def _columns(members: Sequence[Eigenvalue]) -> Columns:
    """A basis of the eigenspaces that these belong to."""
    if len(members) > _MOST_STATES:
        raise Indeterminate
    hamiltonian = members[0].hamiltonian
    N = hamiltonian.chain.sites
    spaces = {(item.sector, item.eigenspace().indices): item.eigenspace() for item in members}
    parts = []
    for (sector, _), space in spaces.items():
        configurations, rows = hamiltonian.block(sector.label).on_configurations(space.basis)
        if sector.is_flipped:
            configurations = configurations ^ (2**N - 1)
        part = np.full((2**N, len(space.indices)), acb(0), dtype=object)
        part[configurations] = rows
        parts.append(part)
    return np.hstack(parts)


def _applied(hamiltonian: Hamiltonian, spin: Spin, columns: Columns) -> Columns:
    """S^a on each column. Its factor depends on whether the row's configuration has that spin down."""
    N = hamiltonian.chain.sites
    bit = 1 << ((spin.site - 1) % N)
    configurations: Integers = np.arange(2**N)
    is_down = configurations & bit != 0
    axis = hamiltonian.axes.index(spin.axis)
    if_down, if_up = {X: (0.5, 0.5), Y: (0.5j, -0.5j), Z: (-0.5, 0.5)}[axis]
    factors = np.where(is_down, np.array(acb(if_down), dtype=object), np.array(acb(if_up), dtype=object))
    sources = columns if axis == Z else columns[configurations ^ bit]
    return np.asarray(sources * factors[:, None])


def _as_matrix(columns: Columns) -> acb_mat:
    return acb_mat(columns.tolist())


def expectation(level: Level, spins: Sequence[Spin]) -> arb:
    """Of a product of spins that commute. On a ring, in the states that have a momentum.

    Raises Indeterminate while it may depend on the state.
    """
    hamiltonian = level.members[0].hamiltonian
    if hamiltonian.chain.is_open:
        groups = [level.members]
    else:
        groups = [[item for item in level.members if item.sector.momentum == p] for p in level.momenta]
    discs = []
    for members in groups:
        image = basis = _columns(members)
        for spin in spins:
            image = _applied(hamiltonian, spin, image)
        # Step 4.2: each expectation lies between two eigenvalues of this matrix, and so between Gershgorin's
        # discs.
        for k, row in enumerate(compressed(_as_matrix(basis), _as_matrix(image)).tolist()):
            radius = sum(map(abs, row[:k] + row[k + 1 :]), arb(0))
            discs.append(row[k].real + arb(0, error_term("mixing-within-a-level", radius).upper()))
    return common_value(discs)


def weight(bra: Eigenvalue, ket: Eigenvalue, spin: Spin) -> arb:
    """|⟨bra|S|ket⟩|² between their unit vectors. Raises Indeterminate unless each is simple in its sector."""
    are_simple = all(len(item.eigenspace().indices) == 1 for item in (bra, ket))
    if not acceptance_check("weight-is-between-simple-eigenvalues", are_simple):
        raise Indeterminate
    left = _as_matrix(_columns([bra]))
    columns = _columns([ket])
    right = _as_matrix(columns)
    element = (adjoint(left) * _as_matrix(_applied(bra.hamiltonian, spin, columns)))[0, 0]
    norms = (adjoint(left) * left)[0, 0] * (adjoint(right) * right)[0, 0]
    return (element * element.conjugate() / norms).real
