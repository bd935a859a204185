"""Cases for the method of residues and for local heights."""

from collections.abc import Iterator

from ..record import Case
from .chains import KAPPA, Chain, Homogeneous, Json, case, chains

_RESIDUES = ("residues", "lattice")
_FUNCTION_OF_THE_HEIGHT = ["1", "-0.5", "0.25j", "2", "0", "-1+1j", "0.75"]
"""A model takes the first L values."""


def cases() -> Iterator[Case]:
    for name in ("L5-N6", "L7-r3-N6", "L6-N8", "L5-r3-N9-aleph1", "L5-r1r2-N4", "L5-r2-N6-homogeneous"):
        yield from _correlations(chains()[name])
    for homogeneous in (
        Homogeneous("1/3", "0.75", 8),
        Homogeneous("2/5", "0.75", 10),
        Homogeneous("1/4", "0.625", 10),
        Homogeneous("1/3", "0.75", 12),
    ):
        yield from _ground_state_correlations(homogeneous, "0/0 between the equal xi of the window")
    nearly_trigonometric = Homogeneous("1/3", "30", 8, s0="45j")
    yield from _ground_state_correlations(nearly_trigonometric, "a wrong Razumov-Stroganov limit")

    for chain in chains().values():
        yield from _local_heights(chain)
    for sites in (16, 32, 64, 128):
        yield from _ground_state_heights(Homogeneous("1/3", "0.75", sites))


def _correlations(chain: Chain) -> Iterator[Case]:
    name = chain.name
    shared: Json = {"methods": _RESIDUES, "model": chain.model, "state": chain.first}
    mistake = chain.catches("a lost term in which one transfer matrix replaces the xi of another")
    yield case("generating_function", f"{name}/m3", mistake, **shared, m=3, kappa=KAPPA)
    yield case("height_probabilities", f"{name}/m4", mistake, **shared, m=4)
    yield case("two_point", f"{name}/sites2-4", mistake, **shared, sites=[2, 4])
    mistake = chain.catches("a window that does not wrap round the ring")
    yield case("two_point", f"{name}/first-and-last", mistake, **shared, sites=[1, chain.sites])
    yield case(
        "two_point",
        f"{name}/twisted",
        chain.catches("the twist of the state left out"),
        tags=("twisted",),
        methods=_RESIDUES,
        model=chain.model,
        state=chain.twisted["p"],
        sites=[1, 2],
    )


def _ground_state_correlations(chain: Homogeneous, mistake: str) -> Iterator[Case]:
    shared: Json = {
        "tags": ("ground", "singular"),
        "methods": _RESIDUES,
        "model": chain.model,
        "state": {"ground": 1},
    }
    for last in (2, 3, 4):
        yield case("two_point", f"{chain.name}/ground1-sites1-{last}", mistake, **shared, sites=[1, last])
    yield case("height_probabilities", f"{chain.name}/ground1-m3", mistake, **shared, m=3)


def _local_heights(chain: Chain) -> Iterator[Case]:
    mistake = chain.catches("heights in the reverse order, or the factors phi left out")
    yield case("local_height_probabilities", chain.name, mistake, model=chain.model, state=chain.first)
    if "b" in chain.states:
        yield case(
            "height_matrix_element",
            chain.name,
            chain.catches("the phase (omega_v/omega_u)^s left out"),
            model=chain.model,
            bra=chain.states["a"],
            ket=chain.states["b"],
            function=_FUNCTION_OF_THE_HEIGHT[: chain.L],
        )


def _ground_state_heights(chain: Homogeneous) -> Iterator[Case]:
    """On a chain with L = 3."""
    mistake = "lost digits where the L determinants cancel"
    yield case(
        "local_height_probabilities",
        f"{chain.name}/ground0",
        mistake,
        tags=("ground", "large"),
        methods=("cyclic", "circle"),
        model=chain.model,
        state={"ground": 0},
    )
    if chain.sites <= 64:
        yield case(
            "height_matrix_element",
            f"{chain.name}/ground0-ground1",
            mistake,
            tags=("ground", "large"),
            methods=("cyclic", "subsets"),
            model=chain.model,
            bra={"ground": 0},
            ket={"ground": 1},
            function=_FUNCTION_OF_THE_HEIGHT[:3],
        )
