"""Cases for θ1, the bracket and the weights."""

from collections.abc import Iterator

from ..record import Case
from .chains import COMPLEX_ETA, Json, case

# Each table takes a name to an input and to the mistake that this input exposes.
_TAUS = {
    "square": ("1j", "the radian convention for z, or the nome exp(2 pi i tau) in place of exp(pi i tau)"),
    "generic": ("0.25+0.75j", "a dropped real part of tau"),
    "past-one": ("1.25+3j", "the prefactor taken as a principal root of the nome"),
    "minus-one": ("-1+0.5j", "the principal root of the nome, on its branch cut"),
    "far-left": ("-6.625+0.875j", "tau reduced modulo 1 without its eighth root of unity"),
    "small": ("0.0625j", "a series cut at a fixed length"),
    "tiny": ("0.0029296875j", "cancellation in the series when there is no modular transformation"),
    "near-rational": ("0.375+0.015625j", "a wrong phase after several modular transformations"),
    "large": ("40j", "accuracy lost to the small prefactor"),
}
_POINTS = {
    "real": ("0.125", None),
    "complex": ("0.3125-0.1875j", None),
    "other-cell": ("3.625+0.03125j", "the sign of z -> z + 1"),
    "near-zero": ("0x1p-100", "relative accuracy next to the zero at 0"),
}
BRACKETS: dict[str, tuple[Json, str]] = {
    "eta1over3": ({"eta": "1/3", "tau": "0.75j"}, "theta1(u) in place of theta1(eta u)"),
    "eta2over5": ({"eta": "2/5", "tau": "0.125+1.125j"}, "code that assumes r = 1"),
    "eta1over4": ({"eta": "1/4", "tau": "0.5j"}, "a series cut short"),
    "eta5over7-tau-past-one": ({"eta": "5/7", "tau": "1.5+0.625j"}, "the principal root of the nome"),
    "eta1over5-small-tau": ({"eta": "1/5", "tau": "0.125j"}, "a series cut at a fixed length"),
    "complex-eta": ({"eta": COMPLEX_ETA, "tau": "-0.25+0.875j"}, "eta taken to be real"),
    "r1r2": ({"eta": {"r1": 1, "r2": 1, "L": 5}, "tau": "0.125+0.875j"}, "a missing Gaussian factor"),
    "r1r2-negative": ({"eta": {"r1": 2, "r2": -1, "L": 3}, "tau": "0.75j"}, "the sign of r2 in the Gaussian"),
}


def cases() -> Iterator[Case]:
    yield from _theta()
    yield from _extreme_theta()
    for name, (model, mistake) in BRACKETS.items():
        yield from _brackets(name, model, mistake)
        yield from _weights(name, model, mistake)
    model, _ = BRACKETS["eta2over5"]
    mistake = "a zero at u = 1/eta that is missed"
    yield case("bracket", "eta2over5/zero-at-period", mistake, model=model, u="2.5", derivative=0)


def _theta() -> Iterator[Case]:
    for tau_name, (tau, mistake_in_tau) in _TAUS.items():
        for z_name, (z, mistake_in_z) in _POINTS.items():
            catches = f"{mistake_in_tau}; {mistake_in_z}" if mistake_in_z else mistake_in_tau
            yield case("theta1", f"tau-{tau_name}/z-{z_name}", catches, z=z, tau=tau)
        for order in (1, 2, 5):
            yield case(
                "theta1",
                f"tau-{tau_name}/derivative-{order}",
                f"a missing factor pi^{order}; {mistake_in_tau}",
                tags=("derivative",),
                z="0.3125-0.1875j",
                tau=tau,
                derivative=order,
            )


def _extreme_theta() -> Iterator[Case]:
    for name, z, tau, order, mistake in (
        ("small-tau-decimal", "0.1", "0.003j", 0, "cancellation by 72 digits in the series"),
        ("tau-past-one-large-z", "1+1j", "1.25+3j", 0, "the principal root of the nome"),
        ("next-to-zero-decimal", "1e-30", "0.25+0.75j", 0, "absolute accuracy passed off as relative"),
        ("next-to-shifted-zero", "2.25+0.7500152587890625j", "0.25+0.75j", 0, "accuracy next to z = 2 + tau"),
        ("large-imaginary-z", "0.3125+40j", "0.125+0.75j", 0, "overflow, or a series centred at k = 0"),
        (
            "moderate-imaginary-z",
            "0.3125+6j",
            "0.125+0.75j",
            0,
            "a series that stops before its largest term",
        ),
        ("huge-tau", "0.25", "1024j", 0, "underflow of the nome"),
        ("huge-tau-half-period", "0.25+512j", "1024j", 0, "0 times infinity between the nome and the sine"),
        ("zero-at-origin", "0", "0.25+0.75j", 0, "a zero that is not exactly zero"),
        ("zero-at-integer", "-3", "1j", 0, "sin(pi z) without reduction of z"),
        ("zero-on-lattice", "1.5+1.5j", "0.25+0.75j", 0, "a zero at 1 + 2 tau that is missed"),
        ("slope-at-origin", "0", "0.25+0.75j", 1, "a wrong normalisation of theta1'(0)"),
        ("slope-at-half-period", "0.5", "1j", 1, "a derivative by finite differences"),
        ("third-derivative-at-origin", "0", "0.5j", 3, "the sign of the third derivative"),
        ("high-derivative", "0.25+0.125j", "1j", 24, "a power series cut at a fixed length"),
    ):
        yield case("theta1", name, mistake, tags=("extreme",), z=z, tau=tau, derivative=order)


def _brackets(name: str, model: Json, mistake_in_the_bracket: str) -> Iterator[Case]:
    for label, u in (("one", "1"), ("complex", "0.4375-0.3125j"), ("far", "7.25+1.5j"), ("small", "0x1p-40")):
        yield case("bracket", f"{name}/u-{label}", mistake_in_the_bracket, model=model, u=u, derivative=0)
    for label, u, order in (("slope-at-zero", "0", 1), ("slope", "0.625+0.25j", 1), ("second", "0.625", 2)):
        yield case(
            "bracket",
            f"{name}/{label}",
            "a derivative without its factor eta",
            tags=("derivative",),
            model=model,
            u=u,
            derivative=order,
        )


def _weights(name: str, model: Json, mistake_in_the_bracket: str) -> Iterator[Case]:
    for label, u, s, mistake in (
        ("generic", "0.3125+0.125j", "0.4375-0.25j", "b and b-bar, or c and c-bar, swapped"),
        ("symmetric-point", "-0.5", "0.375+0.21875j", "a transposed R-matrix"),
        ("permutation", "0", "0.375+0.21875j", "R(0) that is not the permutation"),
        ("vanishing-c", "-0.25", "0.25", "s + u and s - u swapped"),
        ("far-height", "0.25", "11.5+2j", "heights that are reduced wrongly"),
    ):
        yield case(
            "r_matrix", f"{name}/{label}", f"{mistake}; {mistake_in_the_bracket}", model=model, u=u, s=s
        )
