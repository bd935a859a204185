"""A certified counterexample to each misprint of the paper. Run: python docs/examples/misprints.py

Each function returns three Arb balls: the true value, the printed formula, and the corrected formula.
"""

import sys
from itertools import product
from math import prod

from flint import acb, arb, ctx

import refimpl

DIGITS = 40
TAU, S0, S = 0.125 + 1j, 0.375 + 0.25j, 0.5 - 0.125j
XI = [0.25 + 0.125j, -0.125 - 0.25j, 0.375 - 0.125j, -0.25 + 0.375j]
U = [0.5 + 0.25j, -0.375 + 0.125j]
PAIR = refimpl.Model("2/5", TAU, S0, XI[:2])


def ball(request, **fields):
    return refimpl.evaluate({"quantity": request, "digits": DIGITS, **fields}).acb()


def bracket(u, model=PAIR):
    return ball("bracket", model=model, u=u)


def square_in_the_master_equation():
    """(6.12) squares one sum over heights, where (6.11) has two different ones. Here n = m = 1."""
    state, kappa = refimpl.spectrum(PAIR, 0).states[0], 0.625 + 0.25j

    def root_and_log_omega(eigenstate):
        m = (2 + 2 * eigenstate.to_json()["omega"] + 4) % 10 - 4  # rn + 2k, brought into (−L, L]
        return refimpl.bethe_roots(PAIR, eigenstate, digits=2 * DIGITS)[0].acb(), acb(m) / 5

    def height_sum(phase, gamma):
        return sum(
            (phase * (S0 + h)).exp_pi_i() * bracket(gamma + S0 + h) / bracket(S0 + h) for h in range(5)
        )

    printed = corrected = 0
    for twisted in refimpl.spectrum(PAIR, 0, kappa).states:
        (u, log_u), (v, log_v) = root_and_log_omega(state), root_and_log_omega(twisted)
        integral = ball("root_torus", model=PAIR, state=state, m=1, twisted=twisted, method="quadrature")
        corrected += integral
        # Both sums are holomorphic around the simple pole, so the square changes the integral by their ratio.
        printed += integral * height_sum(log_v - log_u, v - u) / height_sum(log_u - log_v, u - v)
    true = ball("generating_function", model=PAIR, state=state, m=1, kappa=kappa, method="lattice")
    return true, printed, corrected


def subset_shift_in_z1():
    """After (B.5), {u + δ} is defined with the wrong sign."""
    gamma, top = 0.25 + 0.5j, S + 2

    def formula(sign):
        total = 0
        for delta in product((0, 1), repeat=2):
            x = [[u + sign * d - xi for xi in XI[:2]] for u, d in zip(U, delta)]
            (a, b), (c, d) = ([bracket(entry + gamma) / bracket(entry) for entry in row] for row in x)
            k = sum(delta)
            total += (-1) ** k * bracket(gamma + top - k) / bracket(top - k) * (a * d - b * c)
        total *= bracket(top) * prod(bracket(u - xi) for u in U for xi in XI[:2]) / bracket(gamma) ** 2
        return total / (
            bracket(sum(U) - sum(XI[:2]) + gamma + top) * bracket(U[0] - U[1]) * bracket(XI[1] - XI[0])
        )

    return ball("partition_function", model=PAIR, u=U, s=S, method="lattice"), formula(-1), formula(+1)


def phase_of_the_first_order_root():
    """(E.6) has a phase too many. It is a limit: κ is 1e-60, and the formulas get a radius of 1e-40."""
    state = refimpl.spectrum(PAIR, 0, "1e-60").states[0]
    assert state.to_json()["omega"] == 0  # so ω = exp(iπ·rn/L), which the paper labels ℓ = 0
    root = refimpl.bethe_roots(PAIR, state, digits=120)[0].acb()
    own, other = sorted(XI[:2], key=lambda xi: abs(complex(root) + 1 - xi))
    slope = ball("bracket", model=PAIR, u=0, derivative=1)
    phase_free = bracket(-1) / slope * bracket(own - other - 1) / bracket(own - other)
    phase_free += acb(arb(0, 1e-40), arb(0, 1e-40))
    phase = (acb(2 * 2) / 5).exp_pi_i()  # exp(2πi·rn/L) = ω²
    return (root - own + 1) * 10**60, phase * phase_free, phase_free / phase


def multiplier_of_the_partition_function():
    """Property 5 of Z_N: the multiplier under u → u + τ/η is inverted."""
    value = ball("partition_function", model=PAIR, u=U, s=S, method="lattice")
    shifted = ball("partition_function", model=PAIR, u=[U[0] + 2.5 * TAU, U[1]], s=S, method="lattice")
    multiplier = (acb(S + 2) * 2 * 2 / 5).exp_pi_i()
    return shifted, value / multiplier, value * multiplier


def multiplier_of_a_modified_theta_function():
    """After (A.13): the multiplier of f(x) = [x − t] under x → x + τ/η is inverted."""
    model, x, t = refimpl.Model({"r1": 2, "r2": 1, "L": 5}, TAU), U[0], U[1]
    period = 5 * acb(TAU) / (2 + acb(TAU))
    value, multiplier = -bracket(x - t, model), (2 * (2 * x - 2 * t + period) / 5).exp_pi_i()
    return bracket(x - t + period, model), value * multiplier, value / multiplier


def down_spins_of_the_g_function():
    """After (3.6): the ket has n − k down spins. With N − k = 4 of them, two C give zero."""
    model = refimpl.Model("1/4", TAU, S0, XI)
    bra = refimpl.spectrum(model, 0).states[0]
    u = [root.acb() for root in refimpl.bethe_roots(model, bra, digits=2 * DIGITS)]
    initial = ball("partition_function", model=refimpl.Model("1/4", TAU, xi=XI[:2]), u=u, s=S0 - 2)
    for xi in XI[2:]:
        initial *= prod(bracket(root - xi, model) / bracket(root - xi + 1, model) for root in u)
        initial *= prod(bracket(own - xi + 1, model) / bracket(own - xi, model) for own in XI[:2])
    all_down = {"parameters": XI, "omega": 0}
    printed = ball("partial_scalar_product", model=model, bra=bra, ket=all_down, height=0, method="lattice")
    return (
        initial,
        printed,
        ball("g_function", model=model, bra=bra, v=[], down=[1, 2], height=0, method="f_basis"),
    )


def sum_of_inhomogeneities_in_the_g_function():
    """After (C.1): |ξ_ℓ| adds the ξ of the down sites. Here n = 1, k = 0, and the down site is 2."""
    bra, gamma = refimpl.spectrum(PAIR, 0).states[0], 0.25 + 0.5j
    u = refimpl.bethe_roots(PAIR, bra, digits=2 * DIGITS)[0].acb()
    x, step = u - XI[1], XI[1] - XI[0]
    common = bracket(S0) / bracket(gamma) * bracket(step + 1) / bracket(step) * bracket(x + 1)
    common *= prod(bracket(u - xi) / bracket(u - xi + 1) for xi in XI[:2])
    common *= sum(
        (-1) ** k * bracket(gamma + S0 - k) / bracket(S0 - k) * bracket(x + k + gamma) / bracket(x + k)
        for k in (0, 1)
    )
    true = ball("g_function", model=PAIR, bra=bra, v=[], down=[2], height=0, method="f_basis")
    return true, common / bracket(u - XI[0] + gamma + S0), common / bracket(x + gamma + S0)


COUNTEREXAMPLES = (
    square_in_the_master_equation,
    subset_shift_in_z1,
    phase_of_the_first_order_root,
    multiplier_of_the_partition_function,
    multiplier_of_a_modified_theta_function,
    down_spins_of_the_g_function,
    sum_of_inhomogeneities_in_the_g_function,
)


def main():
    failures = 0
    for counterexample in COUNTEREXAMPLES:
        with ctx.workprec(512):
            true, printed, corrected = counterexample()
            tight = all(value.rad() < 1e-30 * abs(true) for value in (true, printed, corrected))
        print(counterexample.__name__)
        for label, value in (("true", true), ("printed", printed), ("corrected", corrected)):
            verdict = "" if value is true else "overlaps" if value.overlaps(true) else "DISJOINT"
            print(f"  {label:9} {value.str(20, radius=False):58} {verdict}")
        failures += not (tight and corrected.overlaps(true) and not printed.overlaps(true))
    return failures


if __name__ == "__main__":
    sys.exit(main())
