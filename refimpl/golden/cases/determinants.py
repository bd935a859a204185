"""Cases for roots, eigenvalues, norms, scalar products and form factors on small chains."""

from collections.abc import Iterator

from ..record import Case
from .chains import Chain, case, chains, homogeneous
from .operators import U

OPERATOR_NAMES = {"sigma_z": "sigma-z", "E++": "up", "E--": "down"}
GROUND_CHAINS = (
    ("1/3", "0.75", 6), ("2/5", "0.5", 6), ("1/4", "0.625", 4), ("1/4", "1", 6), ("3/5", "1", 8),
    ("4/5", "2", 4), ("1/2", "0.5", 6), ("1/5", "0.0625", 4), ("1/3", "8", 8),
)  # fmt: skip


def cases() -> Iterator[Case]:
    for chain in chains().values():
        yield from _one_state(chain)
        yield from _two_states(chain)
    for eta, tau, sites in GROUND_CHAINS:
        yield from _ground(eta, tau, sites)


def _one_state(chain: Chain) -> Iterator[Case]:
    for label, state in (chain.states | chain.twisted).items():
        if label in "cq":
            continue
        tags = ("twisted",) if "kappa" in state else ()
        name, fields = f"{chain.name}/{label}", {"model": chain.model, "state": state}
        twist = "; a misplaced twist" if tags else ""
        for quantity, trap, more in (
            ("bethe_roots", "omega^2 in place of omega^-2 in the Bethe equations", {}),
            ("eigenvalue", "omega and 1/omega swapped", {"u": U}),
            ("norm", "a missing eta in [0]', or a conjugated bra", {}),
        ):
            yield case(quantity, name, chain.trap(trap + twist), *tags, methods=(), **fields, **more)


def _two_states(chain: Chain) -> Iterator[Case]:
    states, model = chain.states | chain.twisted, chain.model
    for label, state in states.items():
        if label in "ap":
            yield case(
                "scalar_product",
                f"{chain.name}/{label}-free",
                chain.trap("a conjugated bra, a missing 1/L, or another branch of omega^s"),
                *(("twisted",) if "kappa" in state else ()),
                model=model,
                bra=state,
                ket=chain.parameters(),
            )
    for bra, ket, operator, site, trap in (
        ("a", "b", "sigma_z", 2, "a site off by one"),
        ("b", "a", "E++", 1, "bra and ket swapped"),
        ("a", "c", "E--", chain.sites, "a wrong product of eigenvalue ratios at the last site"),
        ("p", "q", "sigma_z", 2, "the twist left out of the inverse problem"),
    ):
        if bra in states and ket in states:
            yield case(
                "form_factor",
                f"{chain.name}/{bra}-{ket}/{OPERATOR_NAMES[operator]}-site{site}",
                chain.trap(trap),
                *(("twisted",) if bra == "p" else ()),
                model=model,
                bra=states[bra],
                ket=states[ket],
                operator=operator,
                site=site,
            )
    yield case(
        "form_factor",
        f"{chain.name}/diagonal",
        chain.trap("0/0 in the printed formula when bra and ket agree"),
        "singular",
        model=model,
        bra=chain.first,
        ket=chain.first,
        operator="sigma_z",
        site=2,
    )


def _ground(eta: str, tau: str, sites: int) -> Iterator[Case]:
    name, model = homogeneous(eta, tau, sites)
    r, L = map(int, eta.split("/"))
    last = 2 * (L - r) - 1
    for index in sorted({0, 1, last}):
        fields = {"model": model, "state": {"ground": index}}
        label = f"{name}/ground{index}"
        for quantity, trap, more in (
            (
                "bethe_roots",
                "a solver that lands on another state, or another numbering of ground states",
                {},
            ),
            ("eigenvalue", "a ground state with the wrong omega; 0/0 where a root is -1/2", {"u": "-0.5"}),
            ("norm", "the Gaudin kernel with the wrong sign", {}),
        ):
            yield case(quantity, label, trap, "ground", methods=(), **fields, **more)
    for bra, ket in sorted({(0, 1), (last, 0)}):
        yield case(
            "form_factor",
            f"{name}/ground{bra}-ground{ket}",
            "a wrong momentum phase between ground states",
            "ground",
            model=model,
            bra={"ground": bra},
            ket={"ground": ket},
            operator="sigma_z",
            site=3,
        )
