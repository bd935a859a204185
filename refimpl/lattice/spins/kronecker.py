"""H as a dense matrix of Kronecker products. It shares neither terms nor eigenvalues with the blocks.

So it confirms them, on a few sites: docs/proofs/spin_lattice.md, part 6.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np
from flint import acb_mat, arb, fmpq

from ...balls.acceptance import acceptance_check
from ...balls.concave import slope_of_concave
from ...balls.eigenvalues import eigenvalues
from ...balls.magnitude import Indeterminate, in_order
from ...model.ensemble import Observable, Sums
from ...model.spin_chain import AXES, SpinChain
from ...runtime.precision import precision, working_precision
from .observables import Spin

_PAULI = (np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1]))
_SPARE_BITS = 64  # tuning: any step gives an enclosure


class Term(NamedTuple):
    factor: fmpq
    spins: tuple[Spin, ...]


def _terms(chain: SpinChain) -> Iterator[Term]:
    for axis in AXES:
        for site in range(1, chain.bonds + 1):
            yield Term(chain.couplings[axis], (Spin(axis, site), Spin(axis, site + 1)))
        for site in range(1, chain.sites + 1):
            yield Term(chain.field[axis], (Spin(axis, site),))


def _matrix(sites: int, terms: Sequence[Term], down: int | None) -> acb_mat:
    """Between the configurations with so many down spins, or all. Products of Pauli matrices are exact."""
    kept = [c for c in range(2**sites) if down in (None, c.bit_count())]
    total = acb_mat(len(kept), len(kept))
    for factor, spins in terms:
        on_sites = [np.eye(2, dtype=complex)] * sites
        for axis, site in spins:
            on_sites[(site - 1) % sites] = on_sites[(site - 1) % sites] @ _PAULI[axis]
        if factor:
            total += acb_mat(reduce(np.kron, on_sites)[np.ix_(kept, kept)].tolist()) * (
                factor / 2 ** len(spins)
            )
    return total


def sectors(chain: SpinChain, down: int | None = None) -> list[int | None]:
    """The numbers of down spins, or None for all configurations at once."""
    return [n for n in range(chain.sites + 1) if down in (None, n)] if chain.conserves_sz else [None]


@lru_cache(maxsize=32)
def _energies(chain: SpinChain, down: int | None, extra: tuple[Term, ...], _bits: int) -> list[arb]:
    matrix = _matrix(chain.sites, [*_terms(chain), *extra], down)
    return [value.real for value in eigenvalues(matrix.tolist())]


def energies(chain: SpinChain, down: int | None, *extra: Term) -> list[arb]:
    """Of a chain that is written with S, increasing. Extra terms are kept only within each sector."""
    return in_order(
        [energy for n in sectors(chain, down) for energy in _energies(chain, n, extra, precision())]
    )


def thermal(chain: SpinChain, beta: fmpq, observable: Observable) -> arb:
    """Per site. The magnetisation needs a conserved S^z."""
    origin = energies(chain, None)[0].mid()
    sums = Sums.of_nothing()
    for down in sectors(chain):
        spin = arb(0) if down is None else arb(chain.sites) / 2 - down
        for energy in energies(chain, down):
            sums += Sums.of_state(arb(beta), energy - origin, spin)
    return sums.value(observable, arb(beta), origin) / chain.sites


def expectation(chain: SpinChain, down: int | None, spins: tuple[Spin, ...]) -> arb:
    """In the lowest level. Raises Indeterminate unless that is simple."""
    lowest, *others = energies(chain, down)
    if others and not acceptance_check("kronecker-level-is-simple", lowest < others[0]):
        raise Indeterminate
    bits = max(1, precision() - _SPARE_BITS)
    step = (chain.energy_scale or fmpq(1)) * fmpq(1, 2**bits)
    with working_precision(precision() + bits):
        # (E(δ) − E(0))/δ ≤ ⟨O⟩ ≤ (E(0) − E(−δ))/δ, for the lowest energy E(δ) of H + δ·O
        before, here, after = (energies(chain, down, Term(k * step, spins))[0] for k in (-1, 0, 1))
        return slope_of_concave(before, here, after, step)
