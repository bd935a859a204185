"""Ground states at research sizes, each confirmed by a second formula."""

from collections.abc import Iterator
from typing import Any

from ..kinds import LONG
from ..record import Case
from .chains import Homogeneous, Json, case

LARGE_CHAINS = (
    *(Homogeneous("1/5", "0.5", sites) for sites in (16, 32, 64, 128, 256, 512)),
    *(Homogeneous("1/3", "0.75", sites) for sites in (16, 30, 64, 128)),
    *(Homogeneous("3/5", "1", sites) for sites in (18, 48)),
    Homogeneous("1/4", "0.625", 24),
    Homogeneous("2/7", "0.125", 32),
    Homogeneous("1/3", "8", 40),
)
_MOST_SITES_WITH_TWO_STATES = 128
_STAGGERED_S0 = "0.25+1.125j"
"""That of docs/how-to/long_chains.md."""


def cases() -> Iterator[Case]:
    for chain in LARGE_CHAINS:
        yield from _to_512_sites(chain)
    yield from _long()


def _to_512_sites(chain: Homogeneous) -> Iterator[Case]:
    other = 3 if chain.eta == "1/4" else 2  # the element of σ^z is zero for half of the pairs
    yield from _one_state(chain, ground=0)
    if chain.sites <= _MOST_SITES_WITH_TWO_STATES:
        yield from _one_state(chain, ground=1)
    yield _form_factor(chain, bra=0, ket=other, site=1)
    if chain.sites <= _MOST_SITES_WITH_TWO_STATES:
        yield _form_factor(chain, bra=other, ket=0, site=chain.sites // 2 + 1)


def _one_state(chain: Homogeneous, ground: int) -> Iterator[Case]:
    name = f"{chain.name}/ground{ground}"
    shared: Json = {"tags": ("ground", "large"), "model": chain.model, "state": {"ground": ground}}
    mistake = "a solver that skips a quantum number"
    yield case("bethe_roots", name, mistake, methods=("krawczyk", "interval_newton"), **shared)
    mistake = "overflow or lost digits in products of n^2 brackets"
    yield case("norm", name, mistake, methods=("gaudin", "jacobian"), **shared)
    mistake = "a product of n ratios that drifts"
    yield case("eigenvalue", name, mistake, methods=("formula", "interpolation"), **shared, u="-0.375+0.125j")


def _form_factor(chain: Homogeneous, bra: int, ket: int, site: int) -> Case:
    return case(
        "form_factor",
        f"{chain.name}/ground{bra}-ground{ket}-site{site}",
        "lost digits in a large Cauchy-like determinant",
        tags=("ground", "large"),
        methods=("determinant", "rank_one"),
        model=chain.model,
        bra={"ground": bra},
        ket={"ground": ket},
        operator="sigma_z",
        site=site,
    )


def _long() -> Iterator[Case]:
    """The paper's dense determinant would take minutes. It confirms the same formula up to 512 sites."""
    yield _long_spin_element("form_factor", Homogeneous("1/5", "0.5", 1024))
    yield _long_spin_element("transition_weight", Homogeneous("1/5", "0.5", 1024))
    yield _long_spin_element("transition_weight", Homogeneous("2/3", "1.5", 1024, _STAGGERED_S0))
    yield from _long_heights(Homogeneous("1/3", "0.75", 1024))
    yield _long_spin_element("form_factor", Homogeneous("1/5", "0.5", 4096))
    yield _long_spin_element("transition_weight", Homogeneous("2/3", "1.5", 4096, _STAGGERED_S0))


def _long_spin_element(quantity: str, chain: Homogeneous) -> Case:
    return _long_case(
        quantity,
        chain,
        "ground0-ground1",
        "determinant",
        bra={"ground": 0},
        ket={"ground": 1},
        operator="sigma_z",
        site=1,
    )


def _long_heights(chain: Homogeneous) -> Iterator[Case]:
    yield _long_case(
        "height_matrix_element",
        chain,
        "ground0-ground1",
        "cyclic",
        bra={"ground": 0},
        ket={"ground": 1},
        function=["1", "0", "-1"],
    )
    yield _long_case("local_height_probabilities", chain, "ground0", "cyclic", state={"ground": 0})


def _long_case(quantity: str, chain: Homogeneous, label: str, first_method: str, **fields: Any) -> Case:
    return case(
        quantity,
        f"{chain.name}/{label}",
        "a kernel cut to too low a rank, or lost digits in the products over the roots",
        tags=("ground", "large", LONG),
        methods=(first_method, "interpolation"),
        model=chain.model,
        **fields,
    )
