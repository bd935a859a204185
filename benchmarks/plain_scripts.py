"""What a careful user would write without refimpl: ground state 0 and its norm at η = 1/5, τ = i/2.

Both scripts start from Newton's method in doubles, use the symmetry of the kernel, and certify nothing.
"""

import mpmath
import numpy as np
from flint import acb, acb_mat, acb_series, arb, ctx, fmpq

DIGITS = 50


def double_start(sites):
    """y_j of the roots −1/2 + i·y_j, from the logarithmic equations."""
    n, k = sites // 2, np.arange(8)
    coefficients, odd = (-1.0) ** k * np.exp(-np.pi / 2 * (k + 0.5) ** 2), np.pi * (2 * k + 1) / 5

    def phase(u):
        angles = u[..., None] * odd
        value = np.sin(angles) @ coefficients
        return np.angle(value), (np.cos(angles) @ (odd * coefficients) / value).real

    y = np.linspace(-0.8, 0.8, n)
    for _ in range(30):
        (own, own_slope), (pairs, kernel) = phase(0.5 + 1j * y), phase(1 + 1j * (y[:, None] - y))
        mismatch = sites * own - pairs.sum(1) - np.pi * (np.arange(n) - (n - 1) / 2)
        step = np.linalg.solve(np.diag(sites * own_slope - kernel.sum(1)) + kernel, mismatch)
        y -= step
        if np.abs(step).max() < 1e-9:
            return y
    raise RuntimeError("no convergence")


def plain_norm(sites, number, bracket, with_slope, solve, det):
    """Two Newton steps take 15 digits past 50; a third pass gives the Gaudin matrix at the final roots."""
    n, v = sites // 2, [number(-0.5, y) for y in double_start(sites).tolist()]
    for newton_step in range(3):
        ratios, gaudin, product = (
            [number(1, 0)] * n,
            [[number(0, 0)] * n for _ in v],
            bracket(number(1, 0)) ** n,
        )
        for j in range(n):
            (low, low_slope), (high, high_slope) = with_slope(v[j]), with_slope(v[j] + 1)
            ratios[j] *= (low / high) ** sites
            product *= (low / high) ** sites
            gaudin[j][j] += sites * (high_slope / high - low_slope / low)
            for k in range(j):
                (down, down_slope), (up, up_slope) = with_slope(v[j] - v[k] - 1), with_slope(v[j] - v[k] + 1)
                kernel = down_slope / down - up_slope / up
                gaudin[j][k] = gaudin[k][j] = -kernel
                gaudin[j][j] += kernel
                gaudin[k][k] += kernel
                ratios[j] *= up / down
                ratios[k] *= down / up
                if newton_step == 2:
                    product *= up * down / bracket(v[j] - v[k]) ** 2
        if newton_step < 2:
            v = [root + step for root, step in zip(v, solve(gaudin, [ratio - 1 for ratio in ratios]))]
    return product * det(gaudin) / (-with_slope(number(0, 0))[1]) ** n


def mpmath_norm(sites):
    assert mpmath.libmp.BACKEND == "gmpy"
    with mpmath.workdps(DIGITS + 10):
        nome, scale = mpmath.exp(-mpmath.pi / 2), mpmath.pi / 5

        def bracket(u):
            return mpmath.jtheta(1, scale * u, nome)

        return plain_norm(
            sites,
            mpmath.mpc,
            bracket,
            lambda u: (bracket(u), scale * mpmath.jtheta(1, scale * u, nome, 1)),
            mpmath.lu_solve,
            lambda rows: mpmath.det(mpmath.matrix(rows)),
        )


def flint_norm(sites):
    with ctx.workprec(256):
        eta, tau = arb(fmpq(1, 5)), acb(0, 0.5)

        def with_slope(u):
            return acb_series([eta * u, eta], prec=2).modular_theta(tau)[0].coeffs()

        def solve(rows, sides):
            return acb_mat(rows).solve(acb_mat(len(sides), 1, sides), algorithm="approx").mid().entries()

        def bracket(u):
            return (eta * u).modular_theta(tau)[0]

        return plain_norm(sites, acb, bracket, with_slope, solve, lambda rows: acb_mat(rows).det()).mid()


class NumpyChain:
    """In doubles, with dense matrices. Tables of θ1 are matrix products."""

    def __init__(self, sites):
        k = np.arange(-5, 5)
        self.sites, self.rates = sites, np.pi * (2 * k + 1) / 5
        self.terms = (-1.0) ** k * np.exp(-np.pi / 2 * (k + 0.5) ** 2) / 1j
        self.slope = (1j * self.rates @ self.terms).real

    def bracket(self, u):
        return np.exp(1j * np.multiply.outer(u, self.rates)) @ self.terms

    def table(self, c, y, others, order=0):
        left = np.exp(1j * np.outer(c + 1j * y, self.rates)) * self.terms * (1j * self.rates) ** order
        return left @ np.exp(np.outer(self.rates, others))

    def solve(self, J):
        """The roots, their table of [1 + i(y_j − y_l)], and the Jacobian.

        It starts from the infinite chain.
        """
        sites, table, n = self.sites, self.table, self.sites // 2
        grid, numbers, origin = np.linspace(-1.25, 1.25, 20001), np.arange(n) - (n - 1) / 2, np.zeros(1)
        counted = np.arctan(np.tanh(np.pi / 2 * (grid[:, None] + 2.5 * np.arange(-6, 7)))).sum(1) / np.pi
        y = np.interp((numbers + J / 1.6) / sites, counted, grid)
        for _ in range(30):
            own, pairs = table(0.5, y, origin)[:, 0], table(1, y, y)
            jacobian = (table(1, y, y, 1) / pairs).real
            own_slopes = sites * (table(0.5, y, origin, 1)[:, 0] / own).real
            jacobian[np.diag_indices(n)] += own_slopes - jacobian.sum(1)
            step = np.linalg.solve(
                jacobian, sites * np.angle(own) - np.angle(pairs).sum(1) - np.pi * (numbers + J)
            )
            y -= step
            if np.abs(step).max() < 1e-13:
                break
        return y, pairs, jacobian


def numpy_norm(sites):
    """ln|norm|."""
    chain = NumpyChain(sites)
    y, pairs, jacobian = chain.solve(0)
    differences = np.abs(chain.table(0, y, y))
    np.fill_diagonal(differences, chain.slope)
    return np.log(np.abs(pairs) / differences).sum() + np.linalg.slogdet(2 * jacobian)[1]


def numpy_weight(sites):
    """The weight of σ^z between ground states 0 and 1, from the paper's dense determinant (5.9)."""
    chain = NumpyChain(sites)
    L, n, s = 5, sites // 2, 0.37 + 0.21j + np.arange(5)
    states = []
    for J in (0, -1):  # in fifths
        y, _, jacobian = chain.solve(J / L)
        omega = np.exp(
            1j * np.pi * next(m for m in range(1 - L, L + 1) if (m + J) % L == 0 == (m - n) % 2) / L
        )
        states.append((y, omega, np.linalg.slogdet(2 * jacobian)[1]))

    def log_element(bra, ket):
        """Over the ket's norm."""
        (a, omega_u, _), (y, omega_v, log_gaudin) = bra, ket
        x, gamma, origin = omega_v / omega_u, 1j * (y.sum() - a.sum()), np.zeros(1)
        plain, raised = chain.table(0, a, y), chain.table(1, a, y)
        lowered = -raised.conj()
        middle = chain.table(gamma, a, y) / plain
        S = np.exp(np.log(raised / chain.table(1, y, y)).sum(0))
        matrix = (middle - x * chain.table(gamma + 1, a, y) / raised) * S
        matrix -= (x * x * middle - x * chain.table(gamma - 1, a, y) / lowered) * S.conj()
        at_xi = [chain.table(c, a, origin)[:, 0] for c in (gamma - 0.5, -0.5, gamma + 0.5, 0.5)]
        column = (at_xi[0] / at_xi[1] - x * at_xi[2] / at_xi[3]) * np.prod(
            at_xi[3] / chain.table(0.5, y, origin)[:, 0]
        )
        sign, log_modulus = np.linalg.slogdet((matrix - 2 * column[:, None]) / chain.bracket(gamma))
        mean = np.mean(np.exp(np.log(x) * s) * chain.bracket(gamma + s) / chain.bracket(s))
        return np.log(mean * sign) + log_modulus - log_gaudin + n * np.log(chain.slope)

    return np.exp(log_element(*states) + log_element(*states[::-1]))
