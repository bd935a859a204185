"""Cases that fit in doubles on chains of any length."""

from collections.abc import Iterator
from typing import Any

from ..kinds import OPT_IN
from ..record import Case
from .chains import (
    LARGE_FROM,
    OPERATOR_NAMES,
    Chain,
    Homogeneous,
    Json,
    U,
    case,
    chains,
    read_data,
    twist_tags,
)
from .determinants import SMALL_HOMOGENEOUS_CHAINS
from .large import LARGE_CHAINS

_WRONG_VARIABLE = "a derivative in eta*u instead of u"
_ON_THE_DIAGONAL = "0/0 on the diagonal"

# The ground state that a transition weight pairs with ground state 0, by η.
_USUAL_PARTNER = 2
_PARTNERS = {"1/4": 3, "1/2": 1, "4/5": 1}


def cases() -> Iterator[Case]:
    for chain in chains().values():
        if "a" in chain.states:
            yield from _small(chain, "a", partner="b", operator="sigma_z", site=2, derivative=1)
        yield from _small(chain, "p", partner="q", operator="E--", site=chain.sites, derivative=2)
    for homogeneous in (*SMALL_HOMOGENEOUS_CHAINS, *LARGE_CHAINS):
        yield from _ground_state(homogeneous)
    yield from _staggered()


def _small(
    chain: Chain, label: str, partner: str, operator: str, site: int, derivative: int
) -> Iterator[Case]:
    """The cases of one state. `partner` is the label of the other state of a transition."""
    states = chain.all_states
    name = f"{chain.name}/{label}"
    place = f"{OPERATOR_NAMES[operator]}-site{site}"
    tags = twist_tags(states[label])
    shared: Json = {"model": chain.model, "state": states[label]}
    yield case("log_norm", name, chain.catches("a missing eta in [0]'"), tags=tags, **shared)
    mistake = chain.catches("up and down swapped, or a site off by one")
    yield case("expectation", f"{name}/{place}", mistake, tags=tags, **shared, operator=operator, site=site)
    yield case(
        "eigenvalue",
        f"{name}/derivative{derivative}",
        _WRONG_VARIABLE,
        tags=(*tags, "derivative", OPT_IN),
        **shared,
        u=U,
        derivative=derivative,
    )
    for ket, mistake in ((partner, "a squared modulus in place of the product"), (label, _ON_THE_DIAGONAL)):
        if ket in states:
            yield case(
                "transition_weight",
                f"{name}-{ket}/{place}",
                chain.catches(mistake),
                tags=tags,
                model=chain.model,
                bra=states[label],
                ket=states[ket],
                operator=operator,
                site=site,
            )


def _ground_state(chain: Homogeneous) -> Iterator[Case]:
    def ground_case(
        quantity: str,
        label: str,
        catches: str,
        *,
        methods_if_large: tuple[str, str],
        more_tags: tuple[str, ...] = (),
        **fields: Any,
    ) -> Case:
        is_large = chain.sites >= LARGE_FROM
        tags = ("ground", "large") if is_large else ("ground",)
        return case(
            quantity,
            f"{chain.name}/{label}",
            catches,
            tags=(*tags, *more_tags),
            methods=methods_if_large if is_large else (),
            model=chain.model,
            **fields,
        )

    state = {"ground": 0}
    site = chain.sites // 2
    partner = _PARTNERS.get(chain.eta, _USUAL_PARTNER)
    yield ground_case(
        "log_norm", "ground0", "overflow in a product", methods_if_large=("gaudin", "jacobian"), state=state
    )
    yield ground_case(
        "expectation",
        "ground0",
        "lost digits in the limit of equal roots",
        methods_if_large=("derivative", "translation"),
        state=state,
        operator="E--",
        site=site,
    )
    yield ground_case(
        "eigenvalue",
        "ground0/derivative1",
        _WRONG_VARIABLE,
        methods_if_large=("formula", "interpolation"),
        more_tags=("derivative", OPT_IN),
        state=state,
        u="-0.375+0.125j",
        derivative=1,
    )
    yield ground_case(
        "transition_weight",
        f"ground0-ground{partner}",
        "overflow, or a norm left out",
        methods_if_large=("determinant", "rank_one"),
        bra=state,
        ket={"ground": partner},
        operator="sigma_z",
        site=site,
    )
    if chain.sites <= 48:
        yield ground_case(
            "transition_weight",
            "ground0-ground0",
            _ON_THE_DIAGONAL,
            methods_if_large=("determinant", "circle"),
            bra=state,
            ket=state,
            operator="E++",
            site=site,
        )


def _staggered() -> Iterator[Case]:
    """With alternating ξ no symmetry gives the expectation away."""
    for sites, state in read_data("staggered_roots.json").items():
        chain = Homogeneous("1/3", "0.75", int(sites))
        yield case(
            "expectation",
            f"{chain.name}-staggered",
            "the value of the homogeneous chain, or of the other sublattice",
            tags=("large",),
            methods=("derivative", "circle"),
            model=chain.model_with(xi=["0.125", "-0.125"] * (chain.sites // 2)),
            state=state,
            operator="sigma_z",
            site=2,
        )
