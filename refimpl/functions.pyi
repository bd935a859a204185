# From here on, written by .ci/generate.py.
from collections.abc import Sequence
from typing import Any, overload

from .api import ChainLike, LevelLike, ModelLike, Row, StateLike, Table, Workers
from .balls.result import Ball
from .catalogue.quantities.spectrum import Spectrum

def theta1(z: object, tau: object, derivative: int = 0, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives θ1(z; τ) with period-one argument, or a z-derivative of it."""
def bracket(model: ModelLike, u: object, derivative: int = 0, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives [u], or a u-derivative of it."""
def r_matrix(model: ModelLike, u: object, s: object, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Table:
    """Gives R(u; s) as 4 rows of 4, in the order ++, +-, -+, --."""
def monodromy(model: ModelLike, entry: str, u: object, s: object, n: int, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Table:
    """Gives the block of A, B, C or D at (u; s) whose columns have n down spins."""
def transfer_matrix(model: ModelLike, u: object, kappa: object = 1, n: int | None = None, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Table:
    """Gives the twisted transfer matrix on the sector of n down spins, indexed by height and then configuration."""
def bethe_vector(model: ModelLike, state: StateLike, height: int, dual: bool = False, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Row:
    """Gives the components of a state, or of its dual, at one height."""
def bethe_roots(model: ModelLike, state: StateLike, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Row:
    """Gives the roots of an eigenstate; the JSON answer also has its `certificate`."""
def eigenvalue(model: ModelLike, state: StateLike, u: object, derivative: int = 0, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives the eigenvalue of the (twisted) transfer matrix at u, or a u-derivative of it."""
def norm(model: ModelLike, state: StateLike, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives the pairing of a state with its own dual: bilinear, so complex in general."""
def scalar_product(model: ModelLike, bra: StateLike, ket: StateLike, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives ⟨bra|ket⟩: bilinear, with the factor 1/L."""
@overload
def form_factor(model: ModelLike, bra: StateLike, ket: StateLike, operator: str, site: int, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives ⟨bra|operator at site|ket⟩, not normalised."""
@overload
def form_factor(model: ModelLike, bra: StateLike, ket: StateLike, operator: str, site: Sequence[int] | str, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Row:
    """Gives ⟨bra|operator at site|ket⟩, not normalised."""
def spectrum(model: ModelLike, u: object, kappa: object = 1, n: int | None = None, *, digits: int = 30, method: str | None = None, timeout: float | None = None, executor: Workers | None = None) -> Spectrum:
    """Gives the eigenvalues at u of all Bethe states of a sector, with `states`, `complete` and `missing`."""
def transfer_eigenvalues(model: ModelLike, u: object, kappa: object = 1, n: int | None = None, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Row:
    """Gives all eigenvalues of the transfer matrix in a sector, each as often as it occurs, by decreasing modulus."""
def partition_function(model: ModelLike, u: Any, s: object, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives Z_N with domain wall boundary conditions; the model needs no `s0`."""
def partial_scalar_product(model: ModelLike, bra: StateLike, ket: StateLike, height: int, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives S_n of (Sn) at s = s0 + height: no factor φ and no 1/L, so the ket's ω does not matter."""
def generating_function(model: ModelLike, state: StateLike, m: int, kappa: object, *, digits: int = 30, method: str | None = None, timeout: float | None = None, executor: Workers | None = None) -> Ball:
    """Gives ⟨Π_{j≤m} (E++ + κ E--)⟩ of (generating), normalised; any κ."""
def height_probabilities(model: ModelLike, state: StateLike, m: int, *, digits: int = 30, method: str | None = None, timeout: float | None = None, executor: Workers | None = None) -> Row:
    """Gives the coefficients of κ^0 … κ^m: entry k is the weight of the height difference m − 2k."""
def two_point(model: ModelLike, state: StateLike, sites: Sequence[int], *, digits: int = 30, method: str | None = None, timeout: float | None = None, executor: Workers | None = None) -> Ball:
    """Gives ⟨σ^z_i σ^z_j⟩, normalised."""
def local_height_probabilities(model: ModelLike, state: StateLike, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Row:
    """Gives for h = 0 … L − 1, the normalised weight of the height s0 + h at the reference vertex."""
def height_matrix_element(model: ModelLike, bra: StateLike, ket: StateLike, function: Any, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives ⟨bra|a function of the height at the reference vertex|ket⟩, not normalised."""
def master_torus(model: ModelLike, state: StateLike, m: int, kappa: object, omega: int, centres: Any, radii: Any, *, digits: int = 30, method: str | None = None, timeout: float | None = None, executor: Workers | None = None) -> Ball:
    """Gives (2πi)^-n ∮ F over the given counterclockwise circles, whatever lies inside them."""
def infinite_height_probabilities(model: ModelLike, phase: LevelLike, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Row:
    """Gives for h = 0 … L − 1, the weight of the height s0 + h in one pure phase of the infinite lattice."""
def infinite_polarisation(model: ModelLike, phase: LevelLike, site: int = 1, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives ⟨σ^z⟩ at a site, in one pure phase of the infinite lattice."""
def free_energy(model: ModelLike, u: object, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives lim (1/N) ln|Λ(u)| for the largest eigenvalue Λ of the transfer matrix."""
def log_norm(model: ModelLike, state: StateLike, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives ln of the modulus of the norm."""
@overload
def expectation(model: ModelLike, state: StateLike, operator: str, site: int, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives ⟨state|operator at site|state⟩/⟨state|state⟩."""
@overload
def expectation(model: ModelLike, state: StateLike, operator: str, site: Sequence[int] | str, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Row:
    """Gives ⟨state|operator at site|state⟩/⟨state|state⟩."""
@overload
def transition_weight(model: ModelLike, bra: StateLike, ket: StateLike, operator: str, site: int, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives ⟨bra|O|ket⟩⟨ket|O|bra⟩/(⟨bra|bra⟩⟨ket|ket⟩), for O the operator at the site."""
@overload
def transition_weight(model: ModelLike, bra: StateLike, ket: StateLike, operator: str, site: Sequence[int] | str, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Row:
    """Gives ⟨bra|O|ket⟩⟨ket|O|bra⟩/(⟨bra|bra⟩⟨ket|ket⟩), for O the operator at the site."""
def spin_energy(spin_chain: ChainLike, state: LevelLike | None = None, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives the total energy of a level of a spin chain."""
def spin_roots(spin_chain: ChainLike, state: LevelLike | None = None, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Row:
    """Gives the Bethe roots v of a level of a ring; a real rapidity y is v = −1/2 + iy."""
def spin_momentum(spin_chain: ChainLike, state: LevelLike | None = None, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives the momentum of a level of a ring, from 0 to below 2π."""
def spin_correlation(spin_chain: ChainLike, state: LevelLike | None = None, component: str | None = None, distance: int = 1, site: int = 1, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives ⟨S^a_site S^a_(site+distance)⟩ in a level."""
def spin_form_factor(spin_chain: ChainLike, bra: LevelLike | None = None, ket: LevelLike | None = None, site: int = 1, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives |⟨bra|S^z_site|ket⟩|² between normalised levels."""
def spin_magnetisation(spin_chain: ChainLike, state: LevelLike | None = None, axis: str | None = None, site: int = 1, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives ⟨S^a_site⟩ in a level."""
def spin_levels(spin_chain: ChainLike, count: int | None = None, sz: object | None = None, momentum: int | None = None, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Row:
    """Gives the lowest energies of a spin chain, increasing, each as often as it occurs."""
def spin_thermal(spin_chain: ChainLike, beta: object, observable: str, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives a canonical mean per site of a spin chain, with Boltzmann's constant 1."""
def spin_energy_density(spin_chain: ChainLike, *, digits: int = 30, method: str | None = None, timeout: float | None = None) -> Ball:
    """Gives the lowest energy per site of the infinite chain."""
