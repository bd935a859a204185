"""Cases for the method of residues and for local heights."""

from collections.abc import Iterator

from ..record import Case
from .chains import KAPPA, Json, case, chains, homogeneous

RESIDUES = ("residues", "lattice")
FUNCTION = ["1", "-0.5", "0.25j", "2", "0", "-1+1j", "0.75"]


def cases() -> Iterator[Case]:
    yield from _correlations()
    yield from _local_heights()


def _correlations() -> Iterator[Case]:
    for name in ("L5-N6", "L7-r3-N6", "L6-N8", "L5-r3-N9-aleph1", "L5-r1r2-N4", "L5-r2-N6-homogeneous"):
        chain = chains()[name]
        trap = chain.trap("a lost term in which one transfer matrix replaces the xi of another")
        fields: Json = {"methods": RESIDUES, "model": chain.model, "state": chain.first}
        yield case("generating_function", f"{name}/m3", trap, **fields, m=3, kappa=KAPPA)
        yield case("height_probabilities", f"{name}/m4", trap, **fields, m=4)
        yield case("two_point", f"{name}/sites2-4", trap, **fields, sites=[2, 4])
        trap = chain.trap("a window that does not wrap round the ring")
        yield case("two_point", f"{name}/first-and-last", trap, **fields, sites=[1, chain.sites])
        trap = chain.trap("the twist of the state left out")
        fields["state"] = chain.twisted["p"]
        yield case("two_point", f"{name}/twisted", trap, "twisted", **fields, sites=[1, 2])
    for eta, tau, sites, s0 in (
        ("1/3", "0.75", 8, "0.375+0.21875j"),
        ("2/5", "0.75", 10, "0.375+0.21875j"),
        ("1/4", "0.625", 10, "0.375+0.21875j"),
        ("1/3", "0.75", 12, "0.375+0.21875j"),
        ("1/3", "30", 8, "45j"),
    ):
        name, model = homogeneous(eta, tau, sites, s0)
        trap = "a wrong Razumov-Stroganov limit" if tau == "30" else "0/0 between the equal xi of the window"
        fields = {"methods": RESIDUES, "model": model, "state": {"ground": 1}}
        for last in (2, 3, 4):
            yield case(
                "two_point",
                f"{name}/ground1-sites1-{last}",
                trap,
                "ground",
                "singular",
                **fields,
                sites=[1, last],
            )
        yield case("height_probabilities", f"{name}/ground1-m3", trap, "ground", "singular", **fields, m=3)


def _local_heights() -> Iterator[Case]:
    for chain in chains().values():
        eta = chain.model["eta"]
        L = eta["L"] if isinstance(eta, dict) else int(eta.split("/")[1])
        trap = chain.trap("heights in the reverse order, or the factors phi left out")
        yield case("local_height_probabilities", chain.name, trap, model=chain.model, state=chain.first)
        if "b" in chain.states:
            states: Json = {"bra": chain.states["a"], "ket": chain.states["b"]}
            trap = chain.trap("the phase (omega_v/omega_u)^s left out")
            yield case(
                "height_matrix_element", chain.name, trap, model=chain.model, **states, function=FUNCTION[:L]
            )
    for sites in (16, 32, 64, 128):
        name, model = homogeneous("1/3", "0.75", sites)
        trap = "lost digits where the L determinants cancel"
        yield case(
            "local_height_probabilities",
            f"{name}/ground0",
            trap,
            "ground",
            "large",
            methods=("cyclic", "circle"),
            model=model,
            state={"ground": 0},
        )
        if sites <= 64:
            yield case(
                "height_matrix_element",
                f"{name}/ground0-ground1",
                trap,
                "ground",
                "large",
                methods=("cyclic", "subsets"),
                model=model,
                bra={"ground": 0},
                ket={"ground": 1},
                function=FUNCTION[:3],
            )
