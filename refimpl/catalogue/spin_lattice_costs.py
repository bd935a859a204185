"""What diagonalising a spin chain costs. Every constant is tuning."""

from collections.abc import Sequence
from typing import NamedTuple

from ..errors import LimitExceeded
from ..lattice.spins import kronecker
from ..lattice.spins.hamiltonian import Hamiltonian, Label, Sector
from ..model.spin_chain import Level, SpinChain
from ..runtime.precision import precision
from . import costs
from .declaration import Compute, Plan
from .spin_lattice import LatticeLevel, hamiltonian

_BYTES_OF_A_BALL = 200
_BITS_PER_STEP = 36
_MOST_KRONECKER_SITES = 8
_WIDEST_RATIO_OF_TERMS = 10**4  # past it, doubles do not tell most levels apart, and balls refine them


class _Block(NamedTuple):
    size: float
    parts: int
    """2 if it is complex, and otherwise 1."""


def _blocks(H: Hamiltonian, sectors: Sequence[Sector]) -> list[_Block]:
    N = H.chain.sites

    def block(label: Label) -> _Block:
        charge = label.charge
        configurations = costs.binomial(N, charge.down) if H.is_conserving else 2**N / charge.modulus
        symmetries = (2 if H.chain.is_open else N) * (1 if label.character.flip is None else 2)
        has_a_real_wave = H.chain.is_open or 2 * label.character.wave % N == 0
        return _Block(configurations / symmetries + 1, 1 if has_a_real_wave and not all(H.chain.field) else 2)

    return [block(label) for label in {sector.label for sector in sectors}]


def _has_a_tiny_term(H: Hamiltonian) -> bool:
    terms = H.chain.couplings if H.is_conserving else H.chain.couplings + H.chain.field
    return any(0 < abs(term) * _WIDEST_RATIO_OF_TERMS < H.unit for term in terms)


def of_levels(
    compute: Compute, H: Hamiltonian, sectors: Sequence[Sector], count: float, *, vectors: bool = False
) -> Plan:
    """The lowest `count` of these sectors. `vectors` is for a trace over all of theirs."""
    N = H.chain.sites
    steps = precision() / _BITS_PER_STEP
    blocks = _blocks(H, sectors)
    seconds = 0.3  # to import SciPy
    largest_bytes = 0.0
    for size, parts in blocks:
        rows = parts * size
        seconds += 4e-3 + 4e-9 * N * 2**N + 3e-6 * N * size
        if size > 400 and 16 * count <= size:
            seconds += 4e-11 * rows**3 + 3e-8 * rows**2 + 2e-6 * N * rows * (count + 6)
            largest_bytes = max(largest_bytes, 34 * rows**2)
        else:
            seconds += 1e-10 * rows**3 + 2e-8 * N * rows * size
            largest_bytes += 24 * rows * size
    columns = [min(size, count / len(blocks) ** 0.5) for size, _ in blocks]
    entries = sum(wanted * block.size * block.parts for wanted, block in zip(columns, blocks))
    if count > 4 and precision() < 4096 and not _has_a_tiny_term(H):
        seconds += entries * steps * (2e-8 * N + 8e-9 * steps**2 + (2e-7 if vectors else 0))
        entries = 0
    # One or two vectors are refined in balls, and a correlation lifts them to all configurations.
    in_balls = 4 * N * steps * (entries + max(block.size for block in blocks)) + 20 * 2**N
    return Plan(compute, in_balls, largest_bytes / _BYTES_OF_A_BALL + 4 * 2**N, fixed_seconds=seconds)


def of_level(compute: Compute, level: LatticeLevel, *others: LatticeLevel) -> Plan:
    H = hamiltonian(level.chain)
    sectors = [sector for item in (level, *others) for sector in item.sectors()]
    return of_levels(compute, H, sectors, level.name.rank + 1)


def of_kronecker(compute: Compute, chain: SpinChain, level: Level | None = None, passes: float = 1) -> Plan:
    """Also refuses what that method does not do."""
    if not 0 < chain.sites <= _MOST_KRONECKER_SITES or (level is not None and level.is_named_by_roots):
        raise LimitExceeded(
            f"the method `kronecker` needs at most {_MOST_KRONECKER_SITES} sites, and no roots"
        )
    down = None if level is None else level.down(chain.sites)
    sizes = [
        2**chain.sites if n is None else costs.binomial(chain.sites, n)
        for n in kronecker.sectors(chain, down)
    ]
    return Plan(compute, passes * sum(map(costs.eigenvalues, sizes)), 8 * max(sizes) ** 2, fixed_seconds=0.1)
