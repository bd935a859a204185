"""Thermal values from all the levels of H: part 5 of the proof."""

from collections import defaultdict
from collections.abc import Sequence

from flint import arb, fmpq

from ...balls.acceptance import acceptance_check
from ...balls.error_terms import error_term
from ...model.ensemble import Observable, Sums
from ...model.spin_chain import Z
from ...runtime.precision import precision
from .hamiltonian import Hamiltonian, Sector
from .levels import SPARE_BITS, Eigenvalue, in_bulk, known_eigenvalues


def thermal(hamiltonian: Hamiltonian, beta: fmpq, observable: Observable) -> arb:
    """Per site. For the magnetisation, our z must be the user's."""
    N = hamiltonian.chain.sites
    eigenvalues = known_eigenvalues(hamiltonian, hamiltonian.sectors(), None)
    lowest = min(eigenvalues, key=lambda item: item.rough().mid())
    origin = lowest.energy()
    # Tuning: a level whose weight is below the working precision keeps its rough energy. Weights are compared
    # with that of the lowest level that adds to the value, however light that is.
    adding = [item for item in eigenvalues if _adds_to(observable, item, lowest)]
    leading = min(item.rough().mid() for item in adding or [lowest])
    cutoff = (precision() + N) * arb(2).log()
    heavy = [item for item in eigenvalues if not beta * (item.rough() - leading) > cutoff]
    if observable == "magnetisation" and not hamiltonian.is_conserving:
        assert hamiltonian.axes[Z] == Z
        return _magnetisation(hamiltonian, arb(beta), origin.mid(), eigenvalues, heavy) / N
    energies = in_bulk(heavy, precision() - SPARE_BITS)
    sums = Sums.of_nothing()
    for item in eigenvalues:
        energy = energies[item] if item in energies else item.rough()
        # Step 5.1: an exact zero here keeps the variance from cancelling, however cold the chain is.
        excess = arb(0) if _have_one_energy(item, lowest) else energy - origin
        state = Sums.of_state(arb(beta), excess, spin=arb(item.sector.spin or 0))
        for _ in range(item.sector.copies):
            sums += state
    return sums.value(observable, arb(beta), origin) / N


def _adds_to(observable: Observable, item: Eigenvalue, lowest: Eigenvalue) -> bool:
    """Whether the state has a share in the value that its weight alone measures."""
    if observable == "specific_heat":
        return bool(item.rough() > lowest.rough())
    if observable == "magnetisation" and item.hamiltonian.is_conserving:
        return bool(item.sector.spin)
    return True


def _have_one_energy(first: Eigenvalue, second: Eigenvalue) -> bool:
    """Whether the two are one eigenvalue of one block, which no field shifts apart."""
    is_one_eigenvalue = first.spectrum is second.spectrum and first.index == second.index
    if not acceptance_check("thermal-origin-is-this-eigenvalue", is_one_eigenvalue):
        return False
    is_unshifted = first.sector.spin == second.sector.spin or not first.hamiltonian.chain.has_field
    return acceptance_check("thermal-origin-is-unshifted", is_unshifted)


def _magnetisation(
    hamiltonian: Hamiltonian,
    beta: arb,
    origin: arb,
    eigenvalues: Sequence[Eigenvalue],
    heavy: Sequence[Eigenvalue],
) -> arb:
    """Where S^z is not conserved, so that it takes the eigenvectors."""
    largest_spin = arb(hamiltonian.chain.sites) / 2
    by_sector: dict[Sector, list[Eigenvalue]] = defaultdict(list)
    for item in heavy:
        by_sector[item.sector].append(item)
    partition_function = spin = arb(0)
    done = set()
    for sector, items in by_sector.items():
        total_sz = hamiltonian.block(sector.label).total_sz()
        for space in items[0].spectrum.eigenspaces(items[-1].index + 1, precision() - SPARE_BITS):
            energies = (hamiltonian.energy(sector, value) - origin for value in space.eigenvalues)
            weights = [sector.copies * (-beta * energy).exp() for energy in energies]
            partition_function += sum(weights, arb(0))
            spin += space.trace_of(total_sz, largest_spin, weights)
            done |= {(sector, index) for index in space.indices}
    light = (item for item in eigenvalues if (item.sector, item.index) not in done)
    rest = sum((item.sector.copies * (beta * (origin - item.rough())).exp() for item in light), arb(0))
    # Each of the other states has |S^z| ≤ N/2.
    spin += arb(0, error_term("spin-of-the-light-states", rest * largest_spin).upper())
    return spin / (partition_function + rest)
