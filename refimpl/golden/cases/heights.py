"""Cases for the partition function, partial scalar products and the paper's identities."""

from collections.abc import Iterator

from ...balls.exact import to_number
from ..record import Case
from .chains import Json, case, chains, homogeneous
from .elliptic import BRACKETS
from .operators import U

S = "0.40625-0.046875j"
PARAMETERS = [
    "0.265625+0.375j", "0.328125-0.21875j", "-0.171875-0.453125j", "0.15625+0.046875j", "-0.59375+0.421875j",
    "0.734375+0.265625j", "-0.3125+0.140625j", "0.546875-0.390625j", "0.0625+0.578125j",
]  # fmt: skip
NEARBY = "1e-40"


def shifted(number: str, by: str | int) -> str:
    return str(to_number(number) + to_number(by))


def cases() -> Iterator[Case]:
    yield from _partition_functions()
    yield from _partial_scalar_products()
    yield from _identities()


def _partition(
    name: str, trap: str, model: Json, u: list[str], *tags: str, s: str = S, cyclic: bool = True
) -> Case:
    methods = (
        "shift_u",
        "shift_xi",
        *(("cyclic",) if cyclic else ()),
        *(("lattice",) if len(u) < 11 else ()),
    )
    return case("partition_function", name, trap, *tags, methods=methods, model=model, u=u, s=s)


def _partition_functions() -> Iterator[Case]:
    for chain in chains().values():
        if "xi" in chain.model and chain.sites < 9:
            trap = "u - delta for u + delta in (Z-1), or heights counted from the other corner"
            yield _partition(chain.name, trap, chain.model, PARAMETERS[: chain.sites])
    model, u = chains()["L5-r2-N4"].model, PARAMETERS[:4]
    xi, tau = model["xi"], to_number(model["tau"])
    for name, changed, trap in (
        ("u-at-xi", [*u[:3], xi[3]], "0/0 at u = xi, where the recursion lowers N and raises s"),
        (
            "u-next-to-pole",
            [*u[:3], shifted(xi[3], "-0.99999904632568359375")],
            "a wrong residue at u = xi - 1",
        ),
        ("equal-u", [u[0], u[0], *u[2:]], "0/0 when two spectral parameters agree"),
        ("nearly-equal-u", [u[0], shifted(u[0], NEARBY), *u[2:]], "cancellation between close parameters"),
        ("u-plus-real-period", [shifted(u[0], "2.5"), *u[1:]], "a sign under u -> u + 1/eta"),
        (
            "u-plus-tau-period",
            [shifted(u[0], str(tau * to_number("2.5"))), *u[1:]],
            "the misprinted multiplier",
        ),
    ):
        yield _partition(f"L5-r2-N4/{name}", trap, model, changed, "singular")
    yield _partition(
        "complex-eta-N4", "an L-term sum at generic eta", model | {"eta": "0.3125+0.125j"}, u, cyclic=False
    )
    for sites in (1, 2, 3, 4, 6, 12):
        name, model = homogeneous("2/7", "1", sites)
        yield _partition(
            f"{name}/equal-u", "0/0 in the homogeneous limit", model, ["-0.5"] * sites, "singular"
        )
    for eta, s in (("2/3", "6j"), ("1/2", "8j"), ("1/3", "12j")):
        name, model = homogeneous(eta, "12", 4)
        trap = "a wrong trigonometric limit: this is near an enumeration of alternating sign matrices"
        yield _partition(f"{name}/ice-point", trap, model, ["-0.5"] * 4, "singular", s=s)


def _partial_scalar_products() -> Iterator[Case]:
    every = ("subsets", "cyclic", "f_basis", "lattice")
    for chain in chains().values():
        for label, bra, height in (("first", chain.first, 1), ("twisted", chain.twisted["q"], -2)):
            yield case(
                "partial_scalar_product",
                f"{chain.name}/{label}-height{height}",
                chain.trap("a height off by one, or the factors phi left in"),
                *(("twisted",) if "kappa" in bra else ()),
                methods=every,
                model=chain.model,
                bra=bra,
                ket=chain.parameters(),
                height=height,
            )
    for name in ("L5-N6", "L3-N7-aleph1", "L5-r1r2-N4"):
        chain = chains()[name]
        fields: Json = {"model": chain.model, "bra": chain.first}
        n = len(chain.free)
        for k in range(n + 1):
            trap = chain.trap("the h of B in the F-basis read before the flip, or xi_j for xi_(l_j)")
            down = list(range(chain.sites, chain.sites - n + k, -1))
            yield case("g_function", f"{name}/k{k}", trap, **fields, v=chain.free[:k], down=down, height=1)
        for label, first in (("at-xi", chain.model["xi"][0]), ("equal", chain.free[1])):
            for distance, value in (("", first), ("-nearly", shifted(first, NEARBY))):
                ket = {"parameters": [value, *chain.free[1:]], "omega": 1}
                trap = "0/0 at a zero of d" if label == "at-xi" else "0/0 when two parameters agree"
                yield case("scalar_product", f"{name}/{label}{distance}", trap, "singular", **fields, ket=ket)
                yield case(
                    "partial_scalar_product",
                    f"{name}/{label}{distance}",
                    trap,
                    "singular",
                    **fields,
                    ket=ket,
                    height=0,
                )
        trap = "0/0 when bra and ket share their roots"
        yield case(
            "partial_scalar_product",
            f"{name}/diagonal",
            trap,
            "singular",
            **fields,
            ket=chain.first,
            height=2,
        )
        yield case("scalar_product", f"{name}/diagonal", trap, "singular", **fields, ket=chain.first)
        other = chain.states["b"]
        yield case(
            "scalar_product", f"{name}/orthogonal", "eigenstates that are not orthogonal", **fields, ket=other
        )
        if name != "L5-r1r2-N4":  # there γ is a period, and the second route is 0/0
            yield case("null_vector", name, "a Cauchy-like matrix that is transposed", **fields, ket=other)


def _identities() -> Iterator[Case]:
    x, y, u, v = PARAMETERS[:4]
    for name, (model, trap) in BRACKETS.items():
        yield case(
            "addition_formula",
            name,
            f"a bracket that is no theta function; {trap}",
            model=model,
            x=x,
            y=y,
            u=u,
            v=v,
        )
        for terms in (1, 3):
            mistake = "the bracket at L tau, or the phase q^(k u), taken wrongly"
            yield case(
                "kronecker_function", f"{name}/terms{terms}", mistake, model=model, u=x, gamma=y, terms=terms
            )
        yield case(
            "frobenius_determinant",
            f"{name}/n4",
            "the order of the factors [y_j - y_i], or a determinant without pivoting",
            model=model,
            x=PARAMETERS[:4],
            y=PARAMETERS[4:8],
            t=PARAMETERS[8],
        )
        if isinstance(model["eta"], dict):
            mistake = "a reduction to eta = r/L with the wrong tau or constant"
            yield case(
                "bracket",
                f"{name}/reduction",
                mistake,
                methods=("modular", "reduced"),
                model=model,
                u=v,
                derivative=0,
            )
    for name in ("L5-r2-N4", "L3-N5-aleph1", "L4-N4"):
        chain = chains()[name]
        for label, site, operators in (
            ("down", 3, ["E--"]),
            ("hop-left", 2, ["E+-", "E-+"]),
            ("hop-right", 1, ["E-+", "E++", "E+-"]),
        ):
            yield case(
                "local_operators",
                f"{name}/{label}",
                chain.trap("the shift of the height left out of the inverse problem"),
                model=chain.model,
                bra=chain.first,
                ket=chain.parameters(),
                site=site,
                operators=operators,
            )
    model = chains()["L5-r2-N4"].model
    for label, count, last, spins in (
        ("first-lemma", 2, U, "+-++-+"),
        ("second-lemma", 3, model["xi"][2], "-++++-+"),
    ):
        trap = "a dynamical shift by the wrong auxiliary space"
        yield case("monodromy_product", label, trap, model=model, count=count, u=last, s=S, spins=spins)
