"""Cases for correlation functions on small chains, and for the pieces of the master equation."""

from collections.abc import Iterator

from ..record import Case
from .chains import KAPPA, PARAMETERS, Chain, Homogeneous, Json, case, chains

_SQUARED_SUM = "the squared sum over heights of the printed master equation"
_POLES_BY_NUMBER_OF_ROOTS = {
    1: [["xi2"], ["u1"]],
    2: [["xi1", "xi2"], ["xi1", "u2"], ["u1", "u2"]],
}


def cases() -> Iterator[Case]:
    yield from _generating_functions()
    yield from _special_twists()
    yield from _homogeneous_generating_functions()
    yield from _probabilities_and_two_point_functions()

    small_chains = [chains()[name] for name in ("L3-N2", "L3-N4", "L5-r2-N4", "L3-r2-N5-aleph1", "L5-N6")]
    for chain in small_chains:
        yield from _root_tori(chain)
    homogeneous = Homogeneous("1/3", "0.75", 4)
    yield from _integrands_and_pole_tori(homogeneous.name, homogeneous.model, {"ground": 1}, n=2)
    for chain in small_chains:
        yield from _integrands_and_pole_tori(chain.name, chain.model, chain.first, chain.n)


def _generating_functions() -> Iterator[Case]:
    for name in ("L3-N2", "L3-N4", "L4-N4", "L3-N5-aleph1", "L3-r2-N5-aleph1", "L3-r1r2-N5-aleph1"):
        chain = chains()[name]
        for m in (1, 2):
            yield case(
                "generating_function",
                f"{name}/m{m}",
                chain.catches(_SQUARED_SUM),
                methods=("lattice", "form_factors", "contour_roots", "contour_poles"),
                model=chain.model,
                state=chain.first,
                m=m,
                kappa=KAPPA,
            )


def _special_twists() -> Iterator[Case]:
    chain = chains()["L3-N4"]
    for label, kappa, mistake in (
        ("zero", "0", "division by kappa"),
        ("one", "1", "contours that pinch at kappa = 1"),
        ("minus-one", "-1", "the string of sigma^z, which cancels strongly"),
        ("large", "1024", "twisted roots that run into the xi"),
    ):
        yield case(
            "generating_function",
            f"{chain.name}/kappa-{label}",
            mistake,
            tags=("singular",),
            methods=("lattice", "contour_poles"),
            model=chain.model,
            state=chain.first,
            m=2,
            kappa=kappa,
        )


def _homogeneous_generating_functions() -> Iterator[Case]:
    for chain in (Homogeneous("1/3", "0.75", 4), Homogeneous("1/4", "0.625", 4)):
        for m in (2, 3):
            yield case(
                "generating_function",
                f"{chain.name}/ground1-m{m}",
                "poles of higher order on the homogeneous chain",
                tags=("ground", "singular"),
                methods=("lattice", "contour_poles"),
                model=chain.model,
                state={"ground": 1},
                m=m,
                kappa=KAPPA,
            )


def _probabilities_and_two_point_functions() -> Iterator[Case]:
    for name, m in (("L3-N4", 4), ("L5-r2-N4", 2), ("L4-N4", 3), ("L3-N7-aleph1", 3), ("L2-N4", 2)):
        chain = chains()[name]
        shared: Json = {"methods": ("lattice", "form_factors"), "model": chain.model, "state": chain.first}
        mistake = chain.catches("coefficients in the reverse order, or folded modulo L")
        yield case("height_probabilities", f"{name}/m{m}", mistake, **shared, m=m)
        mistake = chain.catches("translation invariance assumed on an inhomogeneous chain")
        yield case("two_point", f"{name}/sites2-3", mistake, **shared, sites=[2, 3])


def _root_tori(chain: Chain) -> Iterator[Case]:
    for label, twisted in chain.twisted.items():
        yield case(
            "root_torus",
            f"{chain.name}/{label}",
            "a plain torus in z, which is not the cycle around a solution",
            model=chain.model,
            state=chain.first,
            m=2,
            twisted=twisted,
        )


def _integrands_and_pole_tori(name: str, model: Json, state: Json, n: int) -> Iterator[Case]:
    """For a state with n roots."""
    for omega in (0, 1):
        prefix = f"{name}/omega{omega}"
        shared: Json = {"model": model, "state": state, "m": 2, "kappa": KAPPA, "omega": omega}
        for label, z in (("a", PARAMETERS[:n]), ("b", PARAMETERS[4 : 4 + n])):
            yield case("master_integrand", f"{prefix}-point-{label}", _SQUARED_SUM, **shared, z=z)
        mistake = "circles of equal radius, on which gamma vanishes; or too few nodes for the pole's order"
        for poles in _POLES_BY_NUMBER_OF_ROOTS.get(n, []):
            yield case("pole_torus", f"{prefix}-{'-'.join(poles)}", mistake, **shared, poles=poles)
