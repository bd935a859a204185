"""The pieces of the master equation, for those who test a quadrature of their own."""

import re
from functools import lru_cache, partial
from math import ceil
from typing import Any, ClassVar

from flint import acb

from ... import limits
from ...balls.containers import to_list
from ...contours import integrals
from ...errors import InvalidInput, quoted
from ...formulas import contour_roots, form_factor_sum, master_pieces, master_torus
from ...formulas.contour_poles import Centre
from ...formulas.generating import Window
from ...formulas.master_integrand import Integrand
from ...lattice import normalised
from ...runtime.precision import working_precision
from .. import correlation_costs, costs, kinds, lattice_costs
from ..declaration import Field, Plan, Subject, method
from ..families import GROUND, PINCHED, SMALL_CHAIN, Average
from .correlations import WINDOW

_master_torus = lru_cache(maxsize=4)(master_torus.MasterTorus)  # it keeps its samples

# Tuning: a golden case records the nodes that a rule in doubles needs.
_BITS_OF_A_DOUBLE = 53
_BITS_TO_FIND_THE_RULE = 128
_NODES_ARE_A_MULTIPLE_OF = 8

_MOST_SECONDS_OF_A_RULE = 4 * limits.SECONDS  # tuning: its length is known only once the work has begun


class _Piece(Average):
    has_norms = False  # no sum over the lattice gives a piece
    m = WINDOW
    returns: ClassVar[str | None] = None

    def window(self) -> Window:
        return tuple(range(1, self.m + 1))

    def require_one_for_each_root(self, name: str, count: int) -> None:
        self.state.require_cyclic()
        if not 0 < count == self.state.n:
            raise InvalidInput(
                f"`{name}` needs one entry for each of the {self.state.n} roots, and at least one"
            )


class _OfOneTwist(_Piece):
    kappa = kinds.twist("the twist κ, not zero")
    omega = kinds.integer("the label of the ω that the master equation sums over")

    def integrand(self, *, by_frobenius: bool = False) -> Integrand:
        return master_pieces.integrand(
            self.state, self.window(), self.kappa, self.omega, by_frobenius=by_frobenius
        )


_EXAMPLE = GROUND | {"m": 2, "kappa": "0.5", "omega": 1}


class MasterIntegrand(_OfOneTwist, name="master_integrand"):
    """the corrected integrand F(z) of (6.12) for one ω, with every constant but 1/n! and (2πi)^-n"""

    subject = Subject.MASTER_EQUATION
    latex = (
        r"F(z) = ([0]')^{2n} \prod_{i=1}^m \frac{Λ_κ(ξ_i; z, ω)}{Λ(ξ_i; u, ω_u)} M(γ; ω/ω_u) M(-γ; ω_u/ω) "
        r"D(z)",
        r"D(z) = \frac{\det Ω_γ(u; z) \det Ω^κ_{-γ}(z; u)}{\det ∂Y_1(u) \prod_j Y_κ(z_j; z)}",
        r"M(γ; x) = \frac{1}{L} \sum_s x^s [γ+s] / [s], \quad γ = \sum_j (z_j - u_j)",
    )
    z = kinds.numbers("the n variables")
    routes = (("determinant", "frobenius"),)
    example = _EXAMPLE | {"z": ["0.25", "0.5j"]}

    def check(self) -> None:
        self.require_one_for_each_root("z", len(self.z))
        for j, z in enumerate(self.z, 1):
            self.model.require_regular_argument(z, f"z_{j}")
            for site in self.window():
                self.model.periods.require_nonzero(z - self.model.xi[site - 1], f"[z_{j} − xi_{site}]")

    def _at_z(self, *, by_frobenius: bool) -> Plan:
        def compute() -> acb:
            return self.integrand(by_frobenius=by_frobenius).at(self.z)

        return correlation_costs.of_nodes(
            compute, self.state, self.m, per_variable=1, by_frobenius=by_frobenius
        )

    @method("as printed", singular=PINCHED)
    def determinant(self) -> Plan:
        return self._at_z(by_frobenius=False)

    @method("each determinant as a sum of 3^n products, by (A.8)", for_checking=True, singular=PINCHED)
    def frobenius(self) -> Plan:
        return self._at_z(by_frobenius=True)


def _read_pole(name: object) -> str:
    """The name in its normal form, such as `xi1` or `u2`."""
    text = name.strip().lower() if isinstance(name, str) else ""
    match = re.fullmatch(r"(?P<kind>u|xi)_?(?P<index>[0-9]{1,5})", text)
    if not match:
        raise InvalidInput(f"a pole is one of xi1, xi2, … and u1, u2, …, got {quoted(name)}")
    return f"{match['kind']}{int(match['index'])}"


def _read_poles(value: object, name: str, _: object) -> tuple[str, ...]:
    return tuple(_read_pole(pole) for pole in to_list(value, name))


class PoleTorus(_OfOneTwist, name="pole_torus"):
    """(2πi)^-n ∮ F over small counterclockwise circles around the given poles

    F is `master_integrand`, and the p are the `poles`.
    """

    subject = Subject.MASTER_EQUATION
    latex = (r"(2πi)^{-n} \oint_{|z_j - p_j| = ϱ_j} F(z) d^n z",)
    poles = Field("texts", _read_poles, "for each variable its pole: `xi1` … or `u1` …")
    routes = (("quadrature", "frobenius"),)
    example = _EXAMPLE | {"poles": ["xi1", "u2"]}

    def check(self) -> None:
        for name in self.poles:
            centre = Centre.named(name)
            last = self.m if centre.kind == "xi" else self.state.n
            if not 1 <= centre.number <= last:
                raise InvalidInput(
                    f"a pole is one of xi1 … xi{self.m} and u1 … u{self.state.n}, got {name!r}"
                )
        self.require_one_for_each_root("poles", len(self.poles))

    def _around_poles(self, *, per_variable: int, by_frobenius: bool) -> Plan:
        def compute() -> acb:
            centres = [Centre.named(name) for name in self.poles]
            return master_pieces.around_poles(self.integrand(by_frobenius=by_frobenius), centres)

        return correlation_costs.of_nodes(
            compute, self.state, self.m, per_variable=per_variable, by_frobenius=by_frobenius
        )

    @method("the rule of `contour_poles`", singular=PINCHED)
    def quadrature(self) -> Plan:
        return self._around_poles(per_variable=self.m + 2, by_frobenius=False)

    @method("other nodes and radii, on the expanded integrand", for_checking=True, singular=PINCHED)
    def frobenius(self) -> Plan:
        return self._around_poles(per_variable=self.m + 3, by_frobenius=True)


class RootTorus(_Piece, name="root_torus"):
    """(2πi)^-n ∮ F around one twisted solution, which is its term of (6.11)

    F is `master_integrand`, v is the twisted solution, and the matrix B makes the Jacobian of its equations
    nearly diagonal.
    """

    subject = Subject.MASTER_EQUATION
    latex = (r"(2πi)^{-n} \oint_{z = v + Bw, |w_j| = ϱ} F(z) d^n z",)
    twisted = kinds.eigenstate("the twisted eigenstate; it gives κ and ω")
    routes = (("quadrature", "lattice"), ("quadrature", "form_factors"))
    example = GROUND | {
        "m": 2,
        "twisted": {"roots": ["-1.465-0.23j", "-0.375-0.267j"], "omega": 0, "kappa": "0.5"},
    }

    def check(self) -> None:
        self.twisted.require_cyclic()
        self.require_one_for_each_root("twisted", self.twisted.n)

    @method("the rule of `contour_roots`", singular=PINCHED)
    def quadrature(self) -> Plan:
        compute = partial(contour_roots.torus_integral, self.state, self.window(), self.twisted)
        return correlation_costs.of_nodes(compute, self.state, self.m, per_variable=contour_roots.NODES)

    @method("the term of (6.11)")
    def form_factors(self) -> Plan:
        compute = partial(form_factor_sum.term, self.state, self.window(), self.twisted)
        return correlation_costs.of_form_factor_term(compute, self.state)

    @method("the term of (6.6) by contraction")
    def lattice(self) -> Plan:
        self.require_transfer_matrices(self.window())
        u = self.state
        v = self.twisted
        compute = partial(normalised.term_of_average, u, u.kappa, v, v.kappa, self.m)
        return lattice_costs.of_term_of_average(compute, u, v, self.m)


class MasterTorus(_OfOneTwist, name="master_torus"):
    """(2πi)^-n ∮ F over the given counterclockwise circles, whatever lies inside them

    F is the quantity `master_integrand`: the corrected integrand of (6.12) for one ω, with every
    constant but 1/n! and (2πi)^-n. The c are the `centres` and the r the `radii`.
    """

    subject = Subject.MASTER_EQUATION
    latex = (r"(2πi)^{-n} \oint_{|z_j - c_j| = r_j} F(z) d^n z",)
    centres = kinds.numbers("for each variable the centre of its circle")
    radii = kinds.numbers("for each variable the radius of its circle")
    routes = (("trapezoid", "small_tori"),)
    example = _EXAMPLE | {"model": SMALL_CHAIN | {"sites": 2}, "m": 1, "centres": ["0"], "radii": ["0.25"]}
    returns = "Ball"
    parallel = True
    example_shows = "0.2322705779+0.04611083873j"

    def check(self) -> None:
        self.require_one_for_each_root("centres", len(self.centres))
        if len(self.radii) != len(self.centres) or not all(r.is_real and r.real > 0 for r in self.radii):
            raise InvalidInput("`radii` needs one positive number for each centre")

    def _torus(self) -> master_torus.MasterTorus:
        radii = tuple(radius.real for radius in self.radii)
        return _master_torus(self.integrand(), self.centres, radii)

    def zero_depth(self) -> int:
        return integrals.zero_depth(self.state.n)

    def recorded(self) -> dict[str, Any]:
        with working_precision(_BITS_TO_FIND_THE_RULE):
            rule = self._torus().rule(_BITS_OF_A_DOUBLE)
        step = _NODES_ARE_A_MULTIPLE_OF
        return {"nodes": [step * ceil(count / step) for count in rule.nodes]}

    @method("the trapezoid rule on that very torus", singular=PINCHED)
    def trapezoid(self) -> Plan:
        def compute() -> acb:
            bits = correlation_costs.trapezoid_bits(self.digits)
            node_seconds = costs.seconds(correlation_costs.trapezoid_node(self.state, self.m))
            return self._torus().integral(bits, node_seconds, _MOST_SECONDS_OF_A_RULE)

        return correlation_costs.of_trapezoid(compute, self.state, self.m, self.digits)

    @method(
        "the sum of `pole_torus` over the poles inside, which must all be roots or ξ",
        for_checking=True,
        singular=PINCHED,
    )
    def small_tori(self) -> Plan:
        return correlation_costs.of_nodes(
            lambda: self._torus().by_small_tori(), self.state, self.m, per_variable=2 * self.m + 4
        )
