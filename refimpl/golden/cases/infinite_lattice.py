"""The infinite lattice, and contours of ordinary size."""

from collections.abc import Iterator

from ..record import Case
from .chains import KAPPA, Json, case, homogeneous

MODELS = (
    ("1/3", "0.75", "0.25+1.125j"), ("2/3", "1.5", "0.25+1.125j"), ("2/5", "0.5", "0.375+0.21875j"),
    ("3/4", "0.375", "0.125+0.25j"), ("1/2", "0.25", "0.375+0.5j"), ("3/8", "1", "-0.625+1.25j"),
    ("1/5", "0.0625", "0.375+0.15625j"), ("4/7", "8", "0.25+7j"), ("1/3", "60", "0.25+45j"),
)  # fmt: skip


def cases() -> Iterator[Case]:
    for eta, tau, s0 in MODELS:
        name, model = f"eta{eta.replace('/', 'over')}-tau{tau}i", {"eta": eta, "tau": f"{tau}j", "s0": s0}
        r, L = map(int, eta.split("/"))
        for t, parity in sorted({(0, 0), (L - r - 1, 1)}):
            label, fields = (
                f"{name}/t{t}-parity{parity}",
                {"model": model, "phase": {"t": t, "parity": parity}},
            )
            trap = "s0 in place of s0 - tau/(2 eta), or code that assumes r = 1"
            yield case("infinite_height_probabilities", label, trap, methods=(), **fields)
            yield case(
                "infinite_polarisation", label, "the other sublattice", methods=(), **fields, site=1 + parity
            )
        for u in ("-0.25", "-0.5", "-0.875"):
            trap = "a series cut short, or another normalisation of the weights"
            yield case("free_energy", f"{name}/u{u}", trap, model={"eta": eta, "tau": f"{tau}j"}, u=u)
    yield from _tori()


def _tori() -> Iterator[Case]:
    two, four = homogeneous("1/3", "0.75", 2), homogeneous("1/3", "0.75", 4)
    apart = f"{two[0]}-xi-apart", {key: two[1][key] for key in ("eta", "tau", "s0")} | {"xi": ["0", "0.125j"]}
    for (name, model), m, label, centres, radii in (
        (two, 1, "around-xi", ["0"], ["0.25"]),
        (two, 1, "around-xi-and-the-root", ["-0.25-0.25j"], ["0.390625"]),
        (apart, 2, "around-both-xi", ["0.0625j"], ["0.1875"]),
        (four, 2, "around-xi-and-a-root", ["0", "-0.5+0.28125j"], ["0.125", "0.0625"]),
    ):
        state = {"roots": ["-0.5+0.0625j"], "omega": 1} if "xi" in model else {"ground": 0}
        fields: Json = {"model": model, "state": state, "m": m, "kappa": KAPPA, "omega": 1}
        fields |= {"centres": centres, "radii": radii, "digits": 50 if len(radii) == 1 else 16}
        trap, routes = "too few nodes, or a lost factor 2 pi i", ("small_tori", "trapezoid")
        yield case("master_torus", f"{name}/{label}", trap, methods=routes, **fields)
