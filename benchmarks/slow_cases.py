"""The 0/0 points and zeros of the determinants, against their regular neighbours, at 30 digits."""

import sys
from functools import partial
from statistics import median

from timing import cold, missed, report

import refimpl
from refimpl.balls.exact import to_number

SITES = 128
HOMOGENEOUS = refimpl.Model("1/5", "0.5j", "0.37+0.21j", sites=SITES)
INHOMOGENEOUS = refimpl.Model(
    "1/5", "0.5j", "0.37+0.21j", xi=[1j * (j * j % 131 - 65) / 2**16 for j in range(SITES)]
)


def matrix_elements(name, model):
    ground = [refimpl.ground_state(HOMOGENEOUS, index).to_json() for index in range(8)]
    state = ground if model is INHOMOGENEOUS else [{"ground": index} for index in range(8)]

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

    regular, _ = cold(element(0, 1, "sigma_z"), 3)
    report(f"a regular form factor, N = {SITES}, {name}", regular, "s")
    for label, work in {
        "⟨0|E++|0⟩": element(0, 0, "E++"),
        "⟨1|σz|1⟩": element(1, 1, "sigma_z"),
        "⟨0|σz|0⟩": element(0, 0, "sigma_z"),
        "⟨0|σz|7⟩": element(0, 7, "sigma_z"),
        "⟨1|σz|2⟩": element(1, 2, "sigma_z"),
        "the expectation of σz in state 1": partial(refimpl.expectation, model, state[1], "sigma_z", 1),
        "⟨0|0⟩": partial(refimpl.scalar_product, model, state[0], state[0]),
        "⟨1|2⟩": partial(refimpl.scalar_product, model, state[1], state[2]),
        "a scalar product with γ = 0": with_parameters(0),
        "… with γ = τ/η": with_parameters(2.5j),
    }.items():
        seconds, value = cold(work)
        report(f"  {label}{', zero' * value.zero}", seconds / regular, "times", at_most=5)


def a_zero_with_no_rule():
    """The slowest in one row of the matrix of σz, against the regular elements of that row."""
    model = refimpl.Model("1/3", "0.75j", "0.375+0.21875j", xi=[0.1, 0.2j, -0.15, 0.05j])
    first, *others = (state.to_json() for state in refimpl.spectrum(model, 0.3).states)
    runs = [
        cold(partial(refimpl.form_factor, model, first, ket, "sigma_z", 1, method="determinant"), 3)
        for ket in others
    ]
    regular = median(seconds for seconds, value in runs if not value.zero)
    followed = [seconds for seconds, value in runs if value.zero and value.acb().rad() > 0]
    report("a zero that no rule proves, N = 4", max(followed) / regular, "times", at_most=5)


def partition_function(xi, u):
    return cold(
        partial(refimpl.partition_function, refimpl.Model("1/5", "0.5j", xi=xi), u, "0.3j"),
        1 + 2 * (len(u) < 20),
    )[0]


if __name__ == "__main__":
    matrix_elements("homogeneous", HOMOGENEOUS)
    matrix_elements("inhomogeneous", INHOMOGENEOUS)
    a_zero_with_no_rule()
    spread = [j / 16 for j in range(16)]
    regular = partition_function(spread, [x + 0.3j for x in spread])
    report("a partition function at N = 16", regular, "s")
    for label, u in (
        ("all ξ equal", [x + 0.3j for x in spread]),
        ("all ξ equal and all u equal", [-0.5] * 16),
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
