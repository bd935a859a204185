"""Cases for whole spectra, and for the pairs of states in them on which the printed formulas are 0/0."""

from collections.abc import Iterator

from ..record import Case
from .chains import COMPLEX_ETA, KAPPA, Homogeneous, Json, U, case, chains


def cases() -> Iterator[Case]:
    yield from _bethe_spectra()
    yield from _singular_pairs()
    yield from _generic_eta()
    yield from _transfer_eigenvalues()
    yield from _homogeneous_transfer_eigenvalues()


def _bethe_spectra() -> Iterator[Case]:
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
        mistake = chain.catches("a state that is missed, or counted twice modulo the periods")
        for label, kappa in (("untwisted", "1"), ("twisted", KAPPA)):
            yield case("spectrum", f"{name}/{label}", mistake, model=chain.model, u=U, kappa=kappa, n=chain.n)
    homogeneous = Homogeneous("1/3", "0.75", 4)
    yield case(
        "spectrum",
        f"{homogeneous.name}/twisted",
        "paths that collide as the xi meet",
        model=homogeneous.model,
        u=U,
        kappa=KAPPA,
        n=2,
    )


def _singular_pairs() -> Iterator[Case]:
    """States at κ = 1 whose roots sum to the same value modulo the periods."""
    chain = chains()["L4-N4"]
    bra: Json = {"roots": ["-2.127197265625+1.328125j", "-0.130615234375+1.328125j"], "omega": 0}
    other_roots = {"roots": ["-2.382568359375-0.64306640625j", "-0.437744140625+0.17431640625j"], "omega": 1}
    opposite_omega = bra | {"omega": chain.L // 2}
    for label, ket, mistake in (
        ("gamma-on-lattice", other_roots, "0/0 when gamma is a period"),
        ("opposite-omega", opposite_omega, "0/0 when the roots agree and omega does not"),
    ):
        name = f"{chain.name}/{label}"
        shared: Json = {"tags": ("singular",), "model": chain.model, "bra": bra, "ket": ket}
        for site in (1, 4):
            yield case("form_factor", f"{name}/site{site}", mistake, **shared, operator="sigma_z", site=site)
        yield case("scalar_product", name, mistake, **shared)


def _generic_eta() -> Iterator[Case]:
    chain = chains()["L4-N4"]
    name = "complex-eta-N4"
    mistake = "code that needs eta to be rational"
    model = chain.model | {"eta": COMPLEX_ETA}
    state = {
        "roots": ["-0.409423828125-0.045166015625j", "-0.334716796875-0.631591796875j"],
        "omega_value": "0.75+0.5j",
    }
    yield case("norm", name, mistake, model=model, state=state)
    yield case("eigenvalue", name, mistake, model=model, state=state, u=U)
    ket = {"parameters": chain.free, "omega_value": "1"}
    yield case("partial_scalar_product", name, mistake, model=model, bra=state, ket=ket, height=1)


def _transfer_eigenvalues() -> Iterator[Case]:
    for name in ("L3-N2", "L3-N4", "L4-N4", "L5-r2-N4", "L3-N5-aleph1", "L5-r1r2-N4"):
        chain = chains()[name]
        shared: Json = {"model": chain.model, "u": U, "n": chain.n}
        mistake = chain.catches("a multiple eigenvalue that is listed once")
        yield case("transfer_eigenvalues", f"{name}/untwisted", mistake, **shared, kappa="1")
        yield case(
            "transfer_eigenvalues",
            f"{name}/twisted",
            chain.catches("the twist on A in place of D"),
            tags=("twisted",),
            methods=("lattice", "bethe"),
            **shared,
            kappa=KAPPA,
        )


def _homogeneous_transfer_eigenvalues() -> Iterator[Case]:
    for eta, sites, u, mistake in (
        ("1/3", 4, "0", "a translation, whose eigenvalues are multiple roots of unity"),
        ("1/3", 6, U, "the nine eigenvalues that no admissible Bethe state has"),
        ("1/3", 6, "-0.5", "the nine eigenvalues that no admissible Bethe state has"),
        ("2/3", 4, "-0.5", "an eigenvalue that is exactly zero"),
        ("1/2", 6, U, "the high multiplicities of free fermions"),
        ("2/5", 4, "-0.5", "code that assumes r = 1"),
    ):
        chain = Homogeneous(eta, "0.75", sites)
        name = f"{chain.name}/u{u}"
        yield case("transfer_eigenvalues", name, mistake, model=chain.model, u=u, kappa="1", n=sites // 2)
