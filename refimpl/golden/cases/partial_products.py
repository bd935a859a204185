"""Cases for the partition function and partial scalar products, with the points where formulas are 0/0."""

from collections.abc import Iterator

from ...balls.exact import to_number
from ..record import Case
from .chains import COMPLEX_ETA, PARAMETERS, Chain, Homogeneous, Json, S, case, chains, twist_tags

_NEARBY = "1e-40"
_MOST_SITES_ON_THE_LATTICE = 10


def cases() -> Iterator[Case]:
    yield from _generic_partition_functions()
    yield from _special_partition_functions()
    yield from _homogeneous_partition_functions()
    for chain in chains().values():
        yield from _generic_partial_scalar_products(chain)
    for name in ("L5-N6", "L3-N7-aleph1", "L5-r1r2-N4"):
        chain = chains()[name]
        yield from _g_functions(chain)
        yield from _coinciding_parameters(chain)
        yield from _two_eigenstates(chain)


def _shifted(number: str, by: str) -> str:
    """The exact sum."""
    return str(to_number(number) + to_number(by))


def _partition_function(
    name: str, catches: str, model: Json, u: list[str], tags: tuple[str, ...] = (), s: str = S
) -> Case:
    """A case that is confirmed by every method in reach."""
    methods = ["shift_u", "shift_xi"]
    if model["eta"] != COMPLEX_ETA:
        methods.append("cyclic")
    if len(u) <= _MOST_SITES_ON_THE_LATTICE:
        methods.append("lattice")
    return case("partition_function", name, catches, tags=tags, methods=tuple(methods), model=model, u=u, s=s)


def _generic_partition_functions() -> Iterator[Case]:
    mistake = "u - delta for u + delta in (Z-1), or heights counted from the other corner"
    for chain in chains().values():
        if "xi" in chain.model and chain.sites <= 8:
            yield _partition_function(chain.name, mistake, chain.model, PARAMETERS[: chain.sites])


def _special_partition_functions() -> Iterator[Case]:
    chain = chains()["L5-r2-N4"]
    u1, u2, u3, u4 = PARAMETERS[:4]
    xi4 = chain.model["xi"][-1]
    next_to_pole = _shifted(xi4, "-0.99999904632568359375")  # ξ − 1 + 2^-20
    real_period = "2.5"  # 1/η
    tau_period = str(to_number(chain.model["tau"]) * to_number(real_period))
    for label, u, mistake in (
        ("u-at-xi", [u1, u2, u3, xi4], "0/0 at u = xi, where the recursion lowers N and raises s"),
        ("u-next-to-pole", [u1, u2, u3, next_to_pole], "a wrong residue at u = xi - 1"),
        ("equal-u", [u1, u1, u3, u4], "0/0 when two spectral parameters agree"),
        ("nearly-equal-u", [u1, _shifted(u1, _NEARBY), u3, u4], "cancellation between close parameters"),
        ("u-plus-real-period", [_shifted(u1, real_period), u2, u3, u4], "a sign under u -> u + 1/eta"),
        ("u-plus-tau-period", [_shifted(u1, tau_period), u2, u3, u4], "the misprinted multiplier"),
    ):
        yield _partition_function(f"{chain.name}/{label}", mistake, chain.model, u, tags=("singular",))
    model = chain.model | {"eta": COMPLEX_ETA}
    yield _partition_function("complex-eta-N4", "an L-term sum at generic eta", model, [u1, u2, u3, u4])


def _homogeneous_partition_functions() -> Iterator[Case]:
    tags = ("singular",)
    mistake = "0/0 in the homogeneous limit"
    for sites in (1, 2, 3, 4, 6, 12):
        chain = Homogeneous("2/7", "1", sites)
        yield _partition_function(f"{chain.name}/equal-u", mistake, chain.model, ["-0.5"] * sites, tags)
    mistake = "a wrong trigonometric limit: this is near an enumeration of alternating sign matrices"
    for eta, s in (("2/3", "6j"), ("1/2", "8j"), ("1/3", "12j")):
        chain = Homogeneous(eta, "12", 4)
        yield _partition_function(f"{chain.name}/ice-point", mistake, chain.model, ["-0.5"] * 4, tags, s)


def _generic_partial_scalar_products(chain: Chain) -> Iterator[Case]:
    for label, bra, height in (("first", chain.first, 1), ("twisted", chain.twisted["q"], -2)):
        yield case(
            "partial_scalar_product",
            f"{chain.name}/{label}-height{height}",
            chain.catches("a height off by one, or the factors phi left in"),
            tags=twist_tags(bra),
            methods=("subsets", "cyclic", "f_basis", "lattice"),
            model=chain.model,
            bra=bra,
            ket=chain.free_state,
            height=height,
        )


def _g_functions(chain: Chain) -> Iterator[Case]:
    """With k parameters, and the last n − k spins down."""
    for k in range(chain.n + 1):
        yield case(
            "g_function",
            f"{chain.name}/k{k}",
            chain.catches("the h of B in the F-basis read before the flip, or xi_j for xi_(l_j)"),
            model=chain.model,
            bra=chain.first,
            v=chain.free[:k],
            down=[chain.sites - index for index in range(chain.n - k)],
            height=1,
        )


def _coinciding_parameters(chain: Chain) -> Iterator[Case]:
    """The ket's first parameter is at, or next to, the first ξ or the second parameter."""
    others = chain.free[1:]
    for label, point, mistake in (
        ("at-xi", chain.model["xi"][0], "0/0 at a zero of d"),
        ("equal", others[0], "0/0 when two parameters agree"),
    ):
        for suffix, first in (("", point), ("-nearly", _shifted(point, _NEARBY))):
            name = f"{chain.name}/{label}{suffix}"
            ket = {"parameters": [first, *others], "omega": 1}
            shared: Json = {"tags": ("singular",), "model": chain.model, "bra": chain.first, "ket": ket}
            yield case("scalar_product", name, mistake, **shared)
            yield case("partial_scalar_product", name, mistake, **shared, height=0)


def _two_eigenstates(chain: Chain) -> Iterator[Case]:
    equal: Json = {"tags": ("singular",), "model": chain.model, "bra": chain.first, "ket": chain.first}
    mistake = "0/0 when bra and ket share their roots"
    yield case("partial_scalar_product", f"{chain.name}/diagonal", mistake, **equal, height=2)
    yield case("scalar_product", f"{chain.name}/diagonal", mistake, **equal)

    distinct: Json = {"model": chain.model, "bra": chain.first, "ket": chain.states["b"]}
    yield case(
        "scalar_product", f"{chain.name}/orthogonal", "eigenstates that are not orthogonal", **distinct
    )
    if chain.name != "L5-r1r2-N4":  # there γ is a period, and the second route is 0/0
        yield case("null_vector", chain.name, "a Cauchy-like matrix that is transposed", **distinct)
