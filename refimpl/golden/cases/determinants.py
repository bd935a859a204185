"""Cases for roots, eigenvalues, norms, scalar products and form factors on small chains."""

from collections.abc import Iterator

from ..record import Case
from .chains import OPERATOR_NAMES, Chain, Homogeneous, Json, U, case, chains, read_eta, twist_tags

SMALL_HOMOGENEOUS_CHAINS = (
    Homogeneous("1/3", "0.75", 6),
    Homogeneous("2/5", "0.5", 6),
    Homogeneous("1/4", "0.625", 4),
    Homogeneous("1/4", "1", 6),
    Homogeneous("3/5", "1", 8),
    Homogeneous("4/5", "2", 4),
    Homogeneous("1/2", "0.5", 6),
    Homogeneous("1/5", "0.0625", 4),
    Homogeneous("1/3", "8", 8),
)


def cases() -> Iterator[Case]:
    for chain in chains().values():
        for label in ("a", "b", "p"):
            if label in chain.all_states:
                yield from _one_state(chain, label)
        yield from _scalar_products(chain)
        yield from _form_factors(chain)
    for homogeneous in SMALL_HOMOGENEOUS_CHAINS:
        yield from _ground_states(homogeneous)


def _one_state(chain: Chain, label: str) -> Iterator[Case]:
    def catches(mistake: str) -> str:
        if label in chain.twisted:
            return chain.catches(f"{mistake}; a misplaced twist")
        return chain.catches(mistake)

    name = f"{chain.name}/{label}"
    state = chain.all_states[label]
    shared: Json = {"tags": twist_tags(state), "model": chain.model, "state": state}
    yield case("bethe_roots", name, catches("omega^2 in place of omega^-2 in the Bethe equations"), **shared)
    yield case("eigenvalue", name, catches("omega and 1/omega swapped"), **shared, u=U)
    yield case("norm", name, catches("a missing eta in [0]', or a conjugated bra"), **shared)


def _scalar_products(chain: Chain) -> Iterator[Case]:
    states = chain.all_states
    for bra in ("a", "p"):
        if bra in states:
            yield case(
                "scalar_product",
                f"{chain.name}/{bra}-free",
                chain.catches("a conjugated bra, a missing 1/L, or another branch of omega^s"),
                tags=twist_tags(states[bra]),
                model=chain.model,
                bra=states[bra],
                ket=chain.free_state,
            )


def _form_factors(chain: Chain) -> Iterator[Case]:
    states = chain.all_states
    for bra, ket, operator, site, mistake in (
        ("a", "b", "sigma_z", 2, "a site off by one"),
        ("b", "a", "E++", 1, "bra and ket swapped"),
        ("a", "c", "E--", chain.sites, "a wrong product of eigenvalue ratios at the last site"),
        ("p", "q", "sigma_z", 2, "the twist left out of the inverse problem"),
    ):
        if bra in states and ket in states:
            yield case(
                "form_factor",
                f"{chain.name}/{bra}-{ket}/{OPERATOR_NAMES[operator]}-site{site}",
                chain.catches(mistake),
                tags=twist_tags(states[bra]),
                model=chain.model,
                bra=states[bra],
                ket=states[ket],
                operator=operator,
                site=site,
            )
    yield case(
        "form_factor",
        f"{chain.name}/diagonal",
        chain.catches("0/0 in the printed formula when bra and ket agree"),
        tags=("singular",),
        model=chain.model,
        bra=chain.first,
        ket=chain.first,
        operator="sigma_z",
        site=2,
    )


def _ground_states(chain: Homogeneous) -> Iterator[Case]:
    """The first two and the last of the 2(L − r) ground states."""
    r, L = read_eta(chain.eta)
    last = 2 * (L - r) - 1
    for index in sorted({0, 1, last}):
        name = f"{chain.name}/ground{index}"
        shared: Json = {"tags": ("ground",), "model": chain.model, "state": {"ground": index}}
        mistake = "a solver that lands on another state, or another numbering of ground states"
        yield case("bethe_roots", name, mistake, **shared)
        mistake = "a ground state with the wrong omega; 0/0 where a root is -1/2"
        yield case("eigenvalue", name, mistake, **shared, u="-0.5")
        yield case("norm", name, "the Gaudin kernel with the wrong sign", **shared)
    for bra, ket in ((0, 1), (last, 0)):
        yield case(
            "form_factor",
            f"{chain.name}/ground{bra}-ground{ket}",
            "a wrong momentum phase between ground states",
            tags=("ground",),
            model=chain.model,
            bra={"ground": bra},
            ket={"ground": ket},
            operator="sigma_z",
            site=3,
        )
