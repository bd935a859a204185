"""Correlations of nearest neighbours. By Hellmann and Feynman, ∂E/∂j_a = N·⟨S^a_i S^a_(i+1)⟩.

docs/proofs/spin_chains.md has the steps, in part 3.
"""

from operator import add, mul
from typing import NamedTuple

from flint import acb, acb_series, arb

from ..balls.acceptance import acceptance_check
from ..balls.linear import solve, total
from ..balls.magnitude import Indeterminate
from ..bethe.eigenstate import Eigenstate
from ..bethe.equations import solve_gaudin
from ..bethe.real_states import RealState
from ..elliptic.bracket import bracket_for
from ..elliptic.regimes import Elliptic, Rational
from ..runtime.precision import precision, working_precision
from .energy import energy, in_units_of_c, sum_of_zetas
from .frame import Frame
from .variations import Argument, OfCurvature, OfEta, OfTau, Variation

_FEW_ROOTS = 24  # tuning: up to this many, a matrix of balls is quicker


def bond_correlations(frame: Frame, state: Eigenstate) -> list[arb]:
    """⟨S^a_i S^a_(i+1)⟩ for the frame's three axes."""
    if isinstance(frame.regime, Elliptic):
        return _of_three_couplings(frame, frame.regime, state)
    return _of_an_axial_chain(frame, state)


class _OfRoot(NamedTuple):
    at_root: Argument
    at_root_plus_one: Argument


class _EnergyChanges:
    """The derivatives of E/(cN) along the state."""

    def __init__(self, state: Eigenstate) -> None:
        self._state = state
        self._bracket = bracket = bracket_for(state.chain.regime)
        self._zetas = sum_of_zetas(state)
        self._at_one = Argument.at(bracket, acb(1), offset=1)
        self._roots = [
            _OfRoot(Argument.at(bracket, v, offset=-0.5), Argument.at(bracket, v + 1, offset=0.5))
            for v in state.balls()
        ]
        # ∂Z/∂v_j = 2(ζ'(v_j) − ζ'(v_j + 1))
        gradient = [
            2 * (at_root.derivatives.zeta_slope - at_root_plus_one.derivatives.zeta_slope)
            for at_root, at_root_plus_one in self._roots
        ]
        self._response = _response(state, gradient)

    def under(self, variation: Variation) -> arb:
        N = self._state.chain.sites
        h = variation.of_logarithm
        h_slope = variation.of_zeta
        # Of the factor [1]/[0]': (h(1) − δ log [0]')·Z
        of_factor = (h(self._at_one) - variation.of_log_slope(self._bracket)) * self._zetas
        # Of Z at fixed roots: N·h'(1) + 2 Σ_j (h'(v_j) − h'(v_j + 1))
        at_fixed_roots = N * h_slope(self._at_one)
        at_fixed_roots += 2 * total(
            h_slope(root.at_root) - h_slope(root.at_root_plus_one) for root in self._roots
        )
        # The roots move by Φ^-1·δ log W, where δ log W_j = N·(h(v_j) − h(v_j + 1)) + the terms of the pairs.
        of_sites = [N * (h(root.at_root) - h(root.at_root_plus_one)) for root in self._roots]
        forces = map(add, of_sites, variation.of_pairs(self._state))
        of_roots = total(map(mul, self._response, forces))
        return in_units_of_c(self._bracket, of_factor + at_fixed_roots + of_roots) / N


def _response(state: Eigenstate, gradient: list[acb]) -> list[acb]:
    """Φ^-1·gradient, for the roots that are not pinned."""
    if isinstance(state, RealState) and (state.n > _FEW_ROOTS or state.counting.pinned):
        # On the line the gradient is imaginary, and Φ = 2F'.
        of_free_roots = gradient[: len(state.counting.numbers)]
        solution = state.real_roots.solve([entry.imag for entry in of_free_roots])
        return [acb(0, entry / 2) for entry in solution]
    return solve_gaudin(state.exact_omega, state.balls(), gradient)


def _of_an_axial_chain(frame: Frame, state: Eigenstate) -> list[arb]:
    """⟨zz⟩ is the derivative of E/(cN) in Δ, and E/N = 2·jx·⟨xx⟩ + jz·⟨zz⟩."""
    changes = _EnergyChanges(state)
    if isinstance(frame.regime, Rational):
        change_of_anisotropy = arb(-0.5)  # Δ = cos πη
        zz = changes.under(OfCurvature()) / change_of_anisotropy
    else:
        # Δ = [1]'/[0]', so η·∂Δ/∂η = [1]''/[0]'.
        bracket = bracket_for(frame.regime)
        change_of_anisotropy = (2 * bracket.jet(acb(1), 3)[2] / bracket.slope).real
        zz = changes.under(OfEta()) / change_of_anisotropy
    per_site = energy(frame, state) / frame.sites
    xx = (per_site - zz * frame.couplings.jz) / (2 * frame.couplings.jx)
    return [xx, xx, zz]


class _Coupling(NamedTuple):
    """j_a/c = θ_a(η)/θ_a(0), and its two variations."""

    value: acb
    of_eta: acb
    of_tau: acb


def _couplings(regime: Elliptic) -> list[_Coupling]:
    """jx, jy and jz have θ4, θ3 and θ2. The series are those of θ_a(η + ηt) and θ_a(ηt)."""
    eta, tau = regime.balls()
    with working_precision(precision(), series_length=3):
        _, *at_eta = acb_series([eta, eta], prec=3).modular_theta(tau)
        _, *at_zero = acb_series([0, eta], prec=3).modular_theta(tau)
    # Another thread may have changed ctx.cap.
    if not acceptance_check("series-of-couplings-are-whole", all(s.prec >= 3 for s in at_eta + at_zero)):
        raise Indeterminate
    couplings = []
    for top, bottom in zip(reversed(at_eta), reversed(at_zero)):
        value = top[0] / bottom[0]
        of_tau = 2 * (top[2] - value * bottom[2]) / bottom[0]
        couplings.append(_Coupling(value, of_eta=top[1] / bottom[0], of_tau=of_tau))
    return couplings


def _of_three_couplings(frame: Frame, regime: Elliptic, state: Eigenstate) -> list[arb]:
    """E/(cN) = Σ_a (j_a/c)·⟨aa⟩ and its two variations are three linear equations."""
    changes = _EnergyChanges(state)
    couplings = _couplings(regime)
    equations = [
        ([j.value for j in couplings], energy(frame, state) / frame.sites / frame.factor()),
        ([j.of_eta for j in couplings], changes.under(OfEta())),
        ([j.of_tau for j in couplings], changes.under(OfTau())),
    ]
    solution = solve([row for row, _ in equations], [[acb(side)] for _, side in equations])
    return [entry.real for (entry,) in solution]
