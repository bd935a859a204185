"""Cases for the identities that the paper's formulas are built from."""

from collections.abc import Iterator

from ..record import Case
from .chains import PARAMETERS, Json, S, U, case, chains
from .elliptic import BRACKETS


def cases() -> Iterator[Case]:
    for name, (model, mistake) in BRACKETS.items():
        yield from _of_a_bracket(name, model, mistake)
    yield from _local_operators()
    yield from _monodromy_products()


def _of_a_bracket(name: str, model: Json, mistake_in_the_bracket: str) -> Iterator[Case]:
    x, y, u, v = PARAMETERS[:4]
    mistake = f"a bracket that is no theta function; {mistake_in_the_bracket}"
    yield case("addition_formula", name, mistake, model=model, x=x, y=y, u=u, v=v)
    mistake = "the bracket at L tau, or the phase q^(k u), taken wrongly"
    for terms in (1, 3):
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
    has_a_gaussian_factor = isinstance(model["eta"], dict)
    if has_a_gaussian_factor:
        yield case(
            "bracket",
            f"{name}/reduction",
            "a reduction to eta = r/L with the wrong tau or constant",
            methods=("modular", "reduced"),
            model=model,
            u=v,
            derivative=0,
        )


def _local_operators() -> Iterator[Case]:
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
                chain.catches("the shift of the height left out of the inverse problem"),
                model=chain.model,
                bra=chain.first,
                ket=chain.free_state,
                site=site,
                operators=operators,
            )


def _monodromy_products() -> Iterator[Case]:
    model = chains()["L5-r2-N4"].model
    mistake = "a dynamical shift by the wrong auxiliary space"
    for name, count, u, spins in (
        ("first-lemma", 2, U, "+-++-+"),
        ("second-lemma", 3, model["xi"][2], "-++++-+"),
    ):
        yield case("monodromy_product", name, mistake, model=model, count=count, u=u, s=S, spins=spins)
