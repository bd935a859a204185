"""Cases for whole spectra, and for the pairs of states in them on which the printed formulas are 0/0."""

from collections.abc import Iterator

from ..record import Case
from .chains import KAPPA, Json, case, chains, homogeneous
from .operators import U

# States of the chain L4-N4 at κ = 1. Their roots sum to the same value modulo the periods.
ON_LATTICE: list[Json] = [
    {"roots": ["-2.127197265625+1.328125j", "-0.130615234375+1.328125j"], "omega": 0},
    {"roots": ["-2.382568359375-0.64306640625j", "-0.437744140625+0.17431640625j"], "omega": 1},
]
GENERIC_ETA_STATE = {
    "roots": ["-0.409423828125-0.045166015625j", "-0.334716796875-0.631591796875j"],
    "omega_value": "0.75+0.5j",
}


def cases() -> Iterator[Case]:
    yield from _bethe_states()
    yield from _all_eigenvalues()


def _all_eigenvalues() -> Iterator[Case]:
    for name in ("L3-N2", "L3-N4", "L4-N4", "L5-r2-N4", "L3-N5-aleph1", "L5-r1r2-N4"):
        chain = chains()[name]
        fields: Json = {"model": chain.model, "u": U, "n": len(chain.free)}
        trap = chain.trap("a multiple eigenvalue that is listed once")
        yield case("transfer_eigenvalues", f"{name}/untwisted", trap, **fields, kappa="1")
        trap = chain.trap("the twist on A in place of D")
        routes = ("lattice", "bethe")
        yield case(
            "transfer_eigenvalues", f"{name}/twisted", trap, "twisted", methods=routes, **fields, kappa=KAPPA
        )
    for eta, sites, u, trap in (
        ("1/3", 4, "0", "a translation, whose eigenvalues are multiple roots of unity"),
        ("1/3", 6, U, "the nine eigenvalues that no admissible Bethe state has"),
        ("1/3", 6, "-0.5", "the nine eigenvalues that no admissible Bethe state has"),
        ("2/3", 4, "-0.5", "an eigenvalue that is exactly zero"),
        ("1/2", 6, U, "the high multiplicities of free fermions"),
        ("2/5", 4, "-0.5", "code that assumes r = 1"),
    ):
        name, model = homogeneous(eta, "0.75", sites)
        yield case("transfer_eigenvalues", f"{name}/u{u}", trap, model=model, u=u, kappa="1", n=sites // 2)


def _bethe_states() -> Iterator[Case]:
    for name in (
        "L3-N2",
        "L3-N4",
        "L4-N4",
        "L5-r2-N4",
        "L3-N5-aleph1",
        "L3-N7-aleph1",
        "L5-r1r2-N4",
        "L5-N6",
    ):
        chain = chains()[name]
        for label, kappa in (("untwisted", "1"), ("twisted", KAPPA)):
            trap = chain.trap("a state that is missed, or counted twice modulo the periods")
            yield case(
                "spectrum", f"{name}/{label}", trap, model=chain.model, u=U, kappa=kappa, n=len(chain.free)
            )
    name, model = homogeneous("1/3", "0.75", 4)
    yield case(
        "spectrum", f"{name}/twisted", "paths that collide as the xi meet", model=model, u=U, kappa=KAPPA, n=2
    )
    model = chains()["L4-N4"].model
    for label, bra, ket, trap in (
        ("gamma-on-lattice", ON_LATTICE[0], ON_LATTICE[1], "0/0 when gamma is a period"),
        (
            "opposite-omega",
            ON_LATTICE[0],
            ON_LATTICE[0] | {"omega": (ON_LATTICE[0]["omega"] + 2) % 4},
            "0/0 when the roots agree and omega does not",
        ),
    ):
        for site in (1, 4):
            yield case(
                "form_factor",
                f"L4-N4/{label}/site{site}",
                trap,
                "singular",
                model=model,
                bra=bra,
                ket=ket,
                operator="sigma_z",
                site=site,
            )
        yield case("scalar_product", f"L4-N4/{label}", trap, "singular", model=model, bra=bra, ket=ket)
    model, state = model | {"eta": "0.3125+0.125j"}, GENERIC_ETA_STATE
    trap = "code that needs eta to be rational"
    yield case("norm", "complex-eta-N4", trap, model=model, state=state)
    yield case("eigenvalue", "complex-eta-N4", trap, model=model, state=state, u=U)
    ket = {"parameters": chains()["L4-N4"].free, "omega_value": "1"}
    yield case("partial_scalar_product", "complex-eta-N4", trap, model=model, bra=state, ket=ket, height=1)
