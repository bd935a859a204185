"""Single terms of (6.12): the integrand of one ω, and its integral around one choice of poles."""

from collections.abc import Sequence

from flint import acb

from ..balls.exact import Number
from ..bethe.eigenstate import Eigenstate
from ..bethe.equations import Equations
from ..model.state import Omega
from .contour_poles import Centre, PoleTorus
from .generating import Window
from .master_integrand import Integrand


def integrand(
    state: Eigenstate, window: Window, kappa: Number, label: int, *, by_frobenius: bool
) -> Integrand:
    """F for the ω with this label. Its Bethe equations have κ times the state's own twist."""
    omega = Omega.labelled(state.model, state.n, label)
    twisted = Equations(omega, state.kappa * kappa)
    return Integrand(state, window, twisted, by_frobenius)


def around_poles(integrand: Integrand, centres: Sequence[Centre]) -> acb:
    """(2πi)^-n ∮ F over small circles, one around each of the centres."""
    torus = PoleTorus(integrand, centres)
    # Tuning: the expanded integrand checks the other, so it gets other nodes and radii as well.
    spare_nodes = 2 if integrand.by_frobenius else 1
    return torus.integral(torus.rule(spare_nodes=spare_nodes))
