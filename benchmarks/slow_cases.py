"""The 0/0 points and zeros of the determinants, against their regular neighbours, at 30 digits."""

import sys
from functools import partial
from itertools import product
from statistics import median

from timing import cold, missed, report

import refimpl
from refimpl.balls.exact import to_number

SITES = 128
HOMOGENEOUS = refimpl.Model("1/5", "0.5j", "0.37+0.21j", sites=SITES)
STAGGERED = refimpl.Model("1/5", "0.5j", "0.37+0.21j", xi=[1j / 1024, -1j / 1024] * (SITES // 2))
INHOMOGENEOUS = refimpl.Model(
    "1/5", "0.5j", "0.37+0.21j", xi=[1j * (j * j % 131 - 65) / 2**16 for j in range(SITES)]
)


def symmetric_ket(near, omega):
    """Exact parameters in pairs v, −1 − v."""
    heights = [round(complex(to_number(root)).imag * 4096) / 4096 for root in near["roots"][: SITES // 4]]
    return {
        "parameters": [-0.5 + sign * (1j * y + 1 / 64) for y in heights for sign in (1, -1)],
        "omega": omega,
    }


def matrix_elements(name, model):
    ground = [refimpl.ground_state(HOMOGENEOUS, index).to_json() for index in range(8)]
    state = [{"ground": index} for index in range(8)] if model is HOMOGENEOUS else ground

    def element(bra, ket, operator):
        return partial(refimpl.form_factor, model, state[bra], state[ket], operator, 1)

    def with_parameters(total_move):
        """The roots of state 0, moved so that γ is the given number to 70 digits."""
        roots = [root.to_json() for root in refimpl.bethe_roots(model, state[0], digits=70)]
        moves = [(-1) ** j / 256 + total_move * (j == 0) for j in range(len(roots))]
        exact = [
            to_number(root["re"]) + to_number(root["im"] + "j") + to_number(x)
            for root, x in zip(roots, moves)
        ]
        return partial(refimpl.scalar_product, model, state[0], {"parameters": exact, "omega": 1})

    reordered = ground[0] | {"roots": ground[0]["roots"][::-1]}
    regular, _ = cold(element(0, 1, "sigma_z"), 3)
    report(f"a regular form factor, N = {SITES}, {name}", regular, "s")
    for label, work in {
        "⟨0|E++|0⟩": element(0, 0, "E++"),
        "⟨1|σz|1⟩": element(1, 1, "sigma_z"),
        "⟨0|σz|0⟩": element(0, 0, "sigma_z"),
        "… with the ket's roots reversed": partial(
            refimpl.form_factor, model, state[0], reordered, "sigma_z", 1
        ),
        "⟨0|σz|7⟩": element(0, 7, "sigma_z"),
        "⟨1|σz|2⟩": element(1, 2, "sigma_z"),
        "the expectation of σz in state 1": partial(refimpl.expectation, model, state[1], "sigma_z", 1),
        "⟨0|0⟩": partial(refimpl.scalar_product, model, state[0], state[0]),
        "⟨1|2⟩": partial(refimpl.scalar_product, model, state[1], state[2]),
        "a scalar product with γ = 0": with_parameters(0),
        "… with γ = τ/η": with_parameters(2.5j),
        "… with a symmetric ket": partial(
            refimpl.scalar_product, model, state[1], symmetric_ket(ground[1], 3)
        ),
    }.items():
        seconds, value = cold(work)
        report(f"  {label}{', zero' * value.zero}", seconds / regular, "times", at_most=5)


def rows_of_a_spectrum(eta, xi):
    """The slowest zeros in some rows of the matrix of σz, against the median of the other elements."""
    model = refimpl.Model(eta, "0.75j", "0.375+0.21875j", xi=xi)
    states = [state.to_json() for state in refimpl.spectrum(model, 0.3).states]
    runs = [
        cold(partial(refimpl.form_factor, model, bra, ket, "sigma_z", 1, method="determinant"), 3)
        for bra, ket in product(states[:: len(states) // 4], states)
    ]
    regular = median(seconds for seconds, value in runs if not value.zero)
    for kind, is_exact in (("proved", True), ("followed", False)):
        if zeros := [seconds for seconds, value in runs if value.zero and value.acb().is_zero() == is_exact]:
            label = (
                f"η = {eta}, N = {len(xi)}: the slowest of {len(zeros)} {kind} zeros in {len(runs)} elements"
            )
            report(label, max(zeros) / regular, "times", at_most=5 if is_exact else None)


def a_long_zero_with_no_rule():
    """At η = 1/3, ground state 1 is orthogonal to every ket with ω = 1 whose parameters add up to −n/2."""
    model = refimpl.Model("1/3", "0.5j", "0.37+0.21j", sites=SITES)
    a, b, *others = symmetric_ket(refimpl.ground_state(model, 1).to_json(), 1)["parameters"]
    others[0] += 1 / 256
    (regular, _), (seconds, value) = (
        cold(
            partial(
                refimpl.scalar_product,
                model,
                {"ground": 1},
                {"parameters": [a + move, b, *others], "omega": 1},
            ),
            2,
        )
        for move in (0, -1 / 256)
    )
    assert value.zero
    report(f"a followed zero, N = {SITES}", seconds / regular, "times")


def partition_function(xi, u):
    return cold(
        partial(refimpl.partition_function, refimpl.Model("1/5", "0.5j", xi=xi), u, "0.3j"),
        1 + 2 * (len(u) < 20),
    )[0]


if __name__ == "__main__":
    matrix_elements("homogeneous", HOMOGENEOUS)
    matrix_elements("staggered", STAGGERED)
    matrix_elements("inhomogeneous", INHOMOGENEOUS)
    rows_of_a_spectrum("1/3", [0.1, 0.2j, -0.15, 0.05j, 0.07 + 0.03j, -0.11j])
    rows_of_a_spectrum("2/5", [0.125, -0.125] * 3)
    rows_of_a_spectrum("1/4", [0] * 6)
    a_long_zero_with_no_rule()
    spread = [j / 16 for j in range(16)]
    regular = partition_function(spread, [x + 0.3j for x in spread])
    report("a partition function at N = 16", regular, "s")
    for label, u in (
        ("all ξ equal", [x + 0.3j for x in spread]),
        ("all ξ equal and all u equal", [-0.5] * 16),
        ("all ξ equal, and one u equal to them", spread),
    ):
        report(f"  with {label}", partition_function([0] * 16, u) / regular, "times", at_most=10)
    report("  … at N = 64", partition_function([0] * 64, [-0.5] * 64), "s", at_most=60)
    seconds, _ = cold(
        partial(
            refimpl.norm,
            refimpl.Model("1/5", "0.5j", "0.37+0.21j", sites=12),
            {"ground": 0},
            method="lattice",
        )
    )
    report("a norm by the lattice at N = 12", seconds, "s")
    sys.exit(bool(missed))
