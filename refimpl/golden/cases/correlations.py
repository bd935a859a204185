"""Cases for correlation functions and for the pieces of the master equation."""

from collections.abc import Iterator

from ..record import Case
from .chains import KAPPA, Json, case, chains, homogeneous
from .heights import PARAMETERS

ALL_METHODS = ("lattice", "form_factors", "contour_roots", "contour_poles")
SQUARE = "the squared sum over heights of the printed master equation"


def cases() -> Iterator[Case]:
    yield from _small_chains()
    yield from _pieces()


def _small_chains() -> Iterator[Case]:
    for name in ("L3-N2", "L3-N4", "L4-N4", "L3-N5-aleph1", "L3-r2-N5-aleph1", "L3-r1r2-N5-aleph1"):
        chain = chains()[name]
        fields: Json = {"model": chain.model, "state": chain.first}
        for m in (1, 2):
            yield case(
                "generating_function",
                f"{name}/m{m}",
                chain.trap(SQUARE),
                methods=ALL_METHODS,
                **fields,
                m=m,
                kappa=KAPPA,
            )
    chain = chains()["L3-N4"]
    for label, kappa, trap in (
        ("zero", "0", "division by kappa"),
        ("one", "1", "contours that pinch at kappa = 1"),
        ("minus-one", "-1", "the string of sigma^z, which cancels strongly"),
        ("large", "1024", "twisted roots that run into the xi"),
    ):
        yield case(
            "generating_function",
            f"L3-N4/kappa-{label}",
            trap,
            "singular",
            methods=("lattice", "contour_poles"),
            model=chain.model,
            state=chain.first,
            m=2,
            kappa=kappa,
        )
    for eta, tau in (("1/3", "0.75"), ("1/4", "0.625")):
        name, model = homogeneous(eta, tau, 4)
        for m in (2, 3):
            yield case(
                "generating_function",
                f"{name}/ground1-m{m}",
                "poles of higher order on the homogeneous chain",
                "ground",
                "singular",
                methods=("lattice", "contour_poles"),
                model=model,
                state={"ground": 1},
                m=m,
                kappa=KAPPA,
            )
    for name, m in (("L3-N4", 4), ("L5-r2-N4", 2), ("L4-N4", 3), ("L3-N7-aleph1", 3), ("L2-N4", 2)):
        chain = chains()[name]
        fields = {"model": chain.model, "state": chain.first}
        trap = chain.trap("coefficients in the reverse order, or folded modulo L")
        yield case(
            "height_probabilities", f"{name}/m{m}", trap, methods=("lattice", "form_factors"), **fields, m=m
        )
        trap = chain.trap("translation invariance assumed on an inhomogeneous chain")
        yield case(
            "two_point", f"{name}/sites2-3", trap, methods=("lattice", "form_factors"), **fields, sites=[2, 3]
        )


def _pieces() -> Iterator[Case]:
    ground_name, ground_model = homogeneous("1/3", "0.75", 4)
    settings: dict[str, tuple[Json, Json, int]] = {ground_name: (ground_model, {"ground": 1}, 2)}
    for name in ("L3-N2", "L3-N4", "L5-r2-N4", "L3-r2-N5-aleph1", "L5-N6"):
        chain = chains()[name]
        settings[name] = chain.model, chain.first, len(chain.free)
        for label, twisted in chain.twisted.items():
            trap = "a plain torus in z, which is not the cycle around a solution"
            yield case(
                "root_torus",
                f"{name}/{label}",
                trap,
                model=chain.model,
                state=chain.first,
                m=2,
                twisted=twisted,
            )
    for name, (model, state, n) in settings.items():
        for omega in (0, 1):
            fields: Json = {"model": model, "state": state, "m": 2, "kappa": KAPPA, "omega": omega}
            for label, z in (("a", PARAMETERS[:n]), ("b", PARAMETERS[4 : 4 + n])):
                yield case("master_integrand", f"{name}/omega{omega}-point-{label}", SQUARE, **fields, z=z)
            for poles in {1: (["xi2"], ["u1"]), 2: (["xi1", "xi2"], ["xi1", "u2"], ["u1", "u2"])}.get(n, ()):
                trap = (
                    "circles of equal radius, on which gamma vanishes; or too few nodes for the pole's order"
                )
                yield case(
                    "pole_torus", f"{name}/omega{omega}-{'-'.join(poles)}", trap, **fields, poles=poles
                )
