"""A double-precision CSOS code, standing in for yours. It does not import refimpl."""

import numpy as np

TERMS = 9


def theta1(z, tau):
    """θ1 and its derivative, after reducing τ and z."""
    z = np.asarray(z, dtype=np.complex128)
    turns = round(tau.real)
    phase = np.exp(0.25j * np.pi * turns)
    tau = tau - turns
    if abs(tau) < 0.9:
        phase = phase * (-1.0) ** np.round(z.real)
        z = z - np.round(z.real)
        value, slope = theta1(z / tau, -1 / tau)
        factor = phase * 1j / np.sqrt(-1j * tau) * np.exp(-1j * np.pi * z * z / tau)
        return factor * value, factor * (slope - 2j * np.pi * z * value) / tau
    m = np.round(z.imag / tau.imag)
    w = z - m * tau
    n = np.round(w.real)
    w = w - n
    k = np.arange(min(TERMS, 1 + int(np.sqrt(12 / tau.imag))))
    coefficients = 2 * (-1.0) ** k * np.exp(1j * np.pi * tau * (k + 0.5) ** 2)
    angles = np.pi * (2 * k + 1) * w[..., None]
    value, slope = np.sin(angles) @ coefficients, np.cos(angles) @ (np.pi * (2 * k + 1) * coefficients)
    factor = phase * (-1.0) ** (m + n) * np.exp(-1j * np.pi * m * (m * tau + 2 * w))
    return factor * value, factor * (slope - 2j * np.pi * m * value)


class Chain:
    def __init__(self, model):
        self.eta, self.tau, self.s0, self.xi = model.eta, model.tau, model.s0, np.array(model.xi)
        self.L, self.r = model.L, model.r
        self.gaussian = 1j * np.pi * model.r2 * model.eta / model.L if model.r2 else 0

    def bracket(self, u):
        return theta1(self.eta * u, self.tau)[0] * np.exp(self.gaussian * u * u)

    def slope(self, u):
        value, derivative = theta1(self.eta * u, self.tau)
        return (self.eta * derivative + 2 * self.gaussian * u * value) * np.exp(self.gaussian * u * u)

    def log_slope(self, u):
        return self.slope(u) / self.bracket(u)

    def r_matrix(self, u, s):
        br = self.bracket
        b, b_bar = (br(s + step) * br(u) / (br(s) * br(u + 1)) for step in (1, -1))
        c, c_bar = (br(s + x) * br(1) / (br(s) * br(u + 1)) for x in (u, -u))
        return np.array([[1, 0, 0, 0], [0, b, c, 0], [0, c_bar, b_bar, 0], [0, 0, 0, 1]])

    def d(self, v):
        x = v[:, None] - self.xi
        return np.prod(self.bracket(x) / self.bracket(x + 1), axis=1)

    def sign(self, n):
        aleph = (len(self.xi) - 2 * n) // self.L if self.L else 0
        return (-1) ** (self.r * aleph % 2)

    def log_omega(self, state):
        m = (self.r * len(state.roots) + 2 * state.omega) % (2 * self.L)
        return 1j * np.pi * (m - 2 * self.L if m > self.L else m) / self.L

    def norm(self, state):
        u, n = np.array(state.roots), len(state.roots)
        x, y = u[:, None] - u, u[:, None] - self.xi
        kernel = self.log_slope(x - 1) - self.log_slope(x + 1)
        own = np.sum(self.log_slope(y + 1) - self.log_slope(y), axis=1)
        gaudin = np.diag(own + kernel.sum(axis=1)) - kernel
        ratios = self.bracket(x + 1) / (self.bracket(x) + np.eye(n))
        return (
            self.sign(n) ** n * np.prod(self.d(u) / -self.slope(0)) * np.prod(ratios) * np.linalg.det(gaudin)
        )

    def form_factor(self, bra, ket, operator, site):
        """(5.6), (5.8) and (5.9), which are 0/0 on the cases tagged `singular`."""
        br, u, v = self.bracket, np.array(bra.roots), np.array(ket.roots)
        n, gamma, xi = len(u), v.sum() - u.sum(), self.xi[site - 1]
        phase = self.log_omega(ket) - self.log_omega(bra)
        ratio, twist = np.exp(phase), bra.kappa * np.exp(-2 * self.log_omega(bra))

        def kernel(x, step):
            return (br(x + gamma) / br(x) - ratio**step * br(x + gamma + step) / br(x + step)) / br(gamma)

        x = u[:, None] - v
        omega = self.sign(n) * kernel(x, 1) * np.prod(br(x + 1), axis=0)
        omega = omega + twist * kernel(x, -1) * self.d(v) * np.prod(br(x - 1), axis=0)
        right = np.prod(br(v[:, None] - v + 1), axis=0) * np.prod(br(u - xi + 1) / br(v - xi + 1))
        rank_one = self.sign(n) * np.outer(kernel(u - xi, 1), right)
        up = np.linalg.det(omega - rank_one)
        down = np.linalg.det(omega) - up
        value = {"E++": up, "E--": down, "sigma_z": up - down}[operator]

        passed = self.xi[: site - 1, None]
        steps = br(u - passed + 1) * br(v - passed) / (br(u - passed) * br(v - passed + 1))
        s, pairs = self.s0 + np.arange(self.L), np.triu_indices(n, 1)
        value *= np.prod(np.prod(steps, axis=1) / ratio) * np.mean(np.exp(phase * s) * br(gamma + s) / br(s))
        return value * np.prod(self.d(u)) / np.prod(br((u[:, None] - u)[pairs]) * br((v - v[:, None])[pairs]))
