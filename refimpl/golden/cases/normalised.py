"""Cases that fit in doubles on chains of any length."""

import json
from collections.abc import Iterator
from pathlib import Path

from ..record import Case
from ..selection import OPT_IN
from .chains import Json, case, chains, homogeneous
from .determinants import GROUND_CHAINS, OPERATOR_NAMES
from .large import CHAINS
from .operators import U

_SLOPE = "a derivative in eta*u instead of u"


def cases() -> Iterator[Case]:
    yield from _small()
    for eta, tau, sites in (*GROUND_CHAINS, *CHAINS):
        yield from _ground(eta, tau, sites)
    yield from _staggered()


def _small() -> Iterator[Case]:
    for chain in chains().values():
        states = chain.states | chain.twisted
        for label, other, operator, site in (("a", "b", "sigma_z", 2), ("p", "q", "E--", chain.sites)):
            if label not in states:
                continue
            tags, name = ("twisted",) * (label == "p"), f"{chain.name}/{label}"
            one: Json = {"model": chain.model, "state": states[label]}
            at: Json = {"operator": operator, "site": site}
            place = f"{OPERATOR_NAMES[operator]}-site{site}"
            yield case("log_norm", name, chain.trap("a missing eta in [0]'"), *tags, **one)
            trap = chain.trap("up and down swapped, or a site off by one")
            yield case("expectation", f"{name}/{place}", trap, *tags, **one, **at)
            order = 1 + len(tags)
            tagged = (*tags, "derivative", OPT_IN)
            yield case(
                "eigenvalue", f"{name}/derivative{order}", _SLOPE, *tagged, **one, u=U, derivative=order
            )
            for ket in (key for key in (other, label) if key in states):
                trap = "0/0 on the diagonal" if ket == label else "a squared modulus in place of the product"
                pair: Json = {"model": chain.model, "bra": states[label], "ket": states[ket]}
                yield case(
                    "transition_weight", f"{name}-{ket}/{place}", chain.trap(trap), *tags, **pair, **at
                )


def _ground(eta: str, tau: str, sites: int) -> Iterator[Case]:
    name, model = homogeneous(eta, tau, sites)
    large, other = sites >= 16, 3 if eta == "1/4" else 1 if eta in ("1/2", "4/5") else 2

    def ground_case(
        quantity: str, label: str, trap: str, routes: tuple[str, str], *tags: str, **more: object
    ) -> Case:
        tags = ("ground", *("large",) * large, *tags)
        return case(
            quantity, f"{name}/{label}", trap, *tags, methods=routes if large else (), model=model, **more
        )

    state, site = {"ground": 0}, sites // 2
    yield ground_case("log_norm", "ground0", "overflow in a product", ("gaudin", "jacobian"), state=state)
    trap, routes = "lost digits in the limit of equal roots", ("derivative", "translation")
    yield ground_case("expectation", "ground0", trap, routes, state=state, operator="E--", site=site)
    routes, slope = ("formula", "interpolation"), {"state": state, "u": "-0.375+0.125j", "derivative": 1}
    yield ground_case("eigenvalue", "ground0/derivative1", _SLOPE, routes, "derivative", OPT_IN, **slope)
    trap, routes = "overflow, or a norm left out", ("determinant", "rank_one")
    pair: Json = {"bra": state, "ket": {"ground": other}, "operator": "sigma_z", "site": site}
    yield ground_case("transition_weight", f"ground0-ground{other}", trap, routes, **pair)
    if sites <= 48:
        pair |= {"ket": state, "operator": "E++"}
        trap, routes = "0/0 on the diagonal", ("determinant", "circle")
        yield ground_case("transition_weight", "ground0-ground0", trap, routes, **pair)


def _staggered() -> Iterator[Case]:
    """With alternating ξ no symmetry gives the expectation away."""
    guesses = json.loads(Path(__file__).with_name("staggered_roots.json").read_text(encoding="utf-8"))
    for sites, state in guesses.items():
        name, model = homogeneous("1/3", "0.75", int(sites))
        model["xi"] = ["0.125", "-0.125"] * (model.pop("sites") // 2)
        fields: Json = {"methods": ("derivative", "circle"), "model": model, "state": state}
        trap = "the value of the homogeneous chain, or of the other sublattice"
        yield case("expectation", f"{name}-staggered", trap, "large", **fields, operator="sigma_z", site=2)
