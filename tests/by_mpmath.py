"""θ1 and the lattice in plain mpmath, straight from the paper. It shares no code with the package."""

from fractions import Fraction
from itertools import product

import mpmath


def number(real, imag=0):
    real, imag = Fraction(real), Fraction(imag)
    return mpmath.mpc(
        mpmath.mpf(real.numerator) / real.denominator, mpmath.mpf(imag.numerator) / imag.denominator
    )


def theta1(z, tau, derivative=0):
    """(A.1), summed around its largest term. The caller supplies precision for the cancellation."""
    centre = int(-z.imag / tau.imag)
    width = int(mpmath.sqrt(mpmath.mp.dps / tau.imag)) + derivative + 3
    return -1j * mpmath.fsum(
        (-1) ** (k % 2)
        * (1j * mpmath.pi * (2 * k + 1)) ** derivative
        * mpmath.expjpi(tau * (k + mpmath.mpf(0.5)) ** 2 + (2 * k + 1) * z)
        for k in range(centre - width, centre + width)
    )


def r_matrix(bracket, u, s):
    """{(outgoing spins, incoming spins): weight}, from (2.2)."""

    def b(s):
        return bracket(s + 1) * bracket(u) / (bracket(s) * bracket(u + 1))

    def c(s):
        return bracket(s + u) * bracket(1) / (bracket(s) * bracket(u + 1))

    pp, pm, mp, mm = product((1, -1), repeat=2)
    return {(pp, pp): 1, (mm, mm): 1, (pm, pm): b(s), (pm, mp): c(s), (mp, pm): c(-s), (mp, mp): b(-s)}


def monodromy_element(bracket, xi, u, s, outgoing, incoming, auxiliary_out, auxiliary_in):
    weight, auxiliary = 1, auxiliary_in
    for j, (after, before) in enumerate(zip(outgoing, incoming)):
        following = auxiliary + before - after
        weights = r_matrix(bracket, u - xi[j], s + sum(outgoing[:j]))
        weight *= weights.get(((following, after), (auxiliary, before)), 0)
        auxiliary = following
    return weight if auxiliary == auxiliary_out else 0
