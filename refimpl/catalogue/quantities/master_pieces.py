"""The pieces of the master equation, for those who test a quadrature of their own."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, ClassVar

from flint import acb

from ... import limits
from ...balls.containers import to_list
from ...balls.linear import product
from ...balls.loop import starting_bits
from ...bethe.equations import Equations
from ...contours import integrals
from ...errors import InvalidInput, quoted
from ...formulas import contour_poles, contour_roots, form_factor_sum, master_torus
from ...formulas.generating import Window
from ...formulas.master_integrand import Integrand
from ...lattice import observables
from ...model.state import Omega
from ...runtime.precision import precision, working_precision
from .. import costs, kinds, losses
from ..declaration import Field, Plan, method
from ..families import GROUND, PINCHED, SMALL_CHAIN, Average
from .correlations import WINDOW

_master_torus = lru_cache(maxsize=4)(master_torus.MasterTorus)  # it keeps its samples


class _Piece(Average):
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

    def on_nodes(self, compute: Callable[[], acb], per_variable: int, by_frobenius: bool = False) -> Plan:
        n = self.state.n
        each = costs.master_integrand(self.state, self.m)
        each += by_frobenius * 4 * costs.power(3, n) * n * n * costs.bracket(self.model)
        return Plan(compute, costs.power(per_variable, n) * each, 24 * n * n, losses.Loss(1, 0.3))


class _OfOneTwist(_Piece):
    kappa = kinds.twist("κ, not zero")
    omega = kinds.integer("the label of the ω that the master equation sums over")

    def integrand(self, by_frobenius: bool) -> Integrand:
        twisted = Equations(
            Omega.labelled(self.model, self.state.n, self.omega), self.state.kappa * self.kappa
        )
        return Integrand(self.state, self.window(), twisted, by_frobenius)


_EXAMPLE = GROUND | {"m": 2, "kappa": "0.5", "omega": 1}


class MasterIntegrand(_OfOneTwist, name="master_integrand"):
    """the corrected integrand F(z) of (master-eq) for one ω, with every constant but 1/n! and (2πi)^-n"""

    z = kinds.numbers("the n variables")
    routes = (("determinant", "frobenius"),)
    example = _EXAMPLE | {"z": ["0.25", "0.5j"]}

    def check(self) -> None:
        self.require_one_for_each_root("z", len(self.z))
        for j, z in enumerate(self.z, 1):
            self.model.require_regular_argument(z, f"z_{j}")
            for site in self.window():
                self.model.periods.require_nonzero(z - self.model.xi[site - 1], f"[z_{j} − xi_{site}]")

    @method("as printed", singular=PINCHED)
    def determinant(self) -> Plan:
        return self.on_nodes(lambda: self.integrand(False).at(self.z), 1)

    @method("each determinant as a sum of 3^n products, by (Frob-det)", for_checking=True, singular=PINCHED)
    def frobenius(self) -> Plan:
        return self.on_nodes(lambda: self.integrand(True).at(self.z), 1, by_frobenius=True)


def _read_pole(name: object) -> str:
    match = re.fullmatch(r"(u|xi)_?([0-9]{1,5})", name.strip().lower()) if isinstance(name, str) else None
    if not match:
        raise InvalidInput(f"a pole is one of xi1, xi2, … and u1, u2, …, got {quoted(name)}")
    return f"{match[1]}{int(match[2])}"


class PoleTorus(_OfOneTwist, name="pole_torus"):
    """(2πi)^-n ∮ F over small counterclockwise circles around the given poles"""

    poles = Field(
        "texts",
        lambda value, name, _: tuple(map(_read_pole, to_list(value, name))),
        "for each variable its pole: `xi1` … or `u1` …",
    )
    routes = (("quadrature", "frobenius"),)
    example = _EXAMPLE | {"poles": ["xi1", "u2"]}

    def _centres(self) -> list[contour_poles.Centre]:
        return [contour_poles.Centre.named(name) for name in self.poles]

    def check(self) -> None:
        for name, (kind, index) in zip(self.poles, self._centres()):
            if not 1 <= index <= (self.m if kind == "xi" else self.state.n):
                raise InvalidInput(
                    f"a pole is one of xi1 … xi{self.m} and u1 … u{self.state.n}, got {name!r}"
                )
        self.require_one_for_each_root("poles", len(self.poles))

    def _integral(self, by_frobenius: bool) -> acb:
        torus = contour_poles.PoleTorus(self.integrand(by_frobenius), self._centres())
        return torus.integral(torus.rule(spare_nodes=1 + by_frobenius))

    @method("the rule of `contour_poles`", singular=PINCHED)
    def quadrature(self) -> Plan:
        return self.on_nodes(lambda: self._integral(False), self.m + 2)

    @method("other nodes and radii, on the expanded integrand", for_checking=True, singular=PINCHED)
    def frobenius(self) -> Plan:
        return self.on_nodes(lambda: self._integral(True), self.m + 3, by_frobenius=True)


class RootTorus(_Piece, name="root_torus"):
    """(2πi)^-n ∮ F around one twisted solution, which is its term of (sum-Q)"""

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
        arguments = self.state, self.window(), self.twisted
        return self.on_nodes(lambda: contour_roots.torus_integral(*arguments), contour_roots.NODES)

    @method("the term of (sum-Q)")
    def form_factors(self) -> Plan:
        n = self.state.n
        operations = 4 * (costs.determinant(self.model, n) + costs.heights(self.model))
        return Plan(
            lambda: form_factor_sum.term(self.state, self.window(), self.twisted), operations, 16 * n * n
        )

    @method("the term of (average) by contraction")
    def lattice(self) -> Plan:
        u, v, pairing, eigenvalue = (
            self.state,
            self.twisted,
            observables.scalar_product,
            observables.eigenvalue,
        )
        self.require_transfer_matrices(self.window())

        def compute() -> acb:
            growth = product(
                eigenvalue(v, v.kappa, x) / eigenvalue(u, u.kappa, x) for x in u.model.xi[: self.m]
            )
            return growth * pairing(u, v) * pairing(v, u) / (pairing(u, u) * pairing(v, v))

        return self.contraction(compute, (2 + self.m) * costs.pairing(u, v), 2 * self.model.cycle())


class MasterTorus(_OfOneTwist, name="master_torus"):
    """(2πi)^-n ∮ F over the given counterclockwise circles, whatever lies inside them"""

    centres = kinds.numbers("for each variable the centre of its circle")
    radii = kinds.numbers("and its radius")
    routes = (("trapezoid", "small_tori"),)
    example = _EXAMPLE | {"model": SMALL_CHAIN | {"sites": 2}, "m": 1, "centres": ["0"], "radii": ["0.25"]}
    returns, parallel = "Ball", True

    def check(self) -> None:
        self.require_one_for_each_root("centres", len(self.centres))
        if len(self.radii) != len(self.centres) or not all(r.is_real and r.real > 0 for r in self.radii):
            raise InvalidInput("`radii` needs one positive number for each centre")

    def _torus(self) -> master_torus.MasterTorus:
        return _master_torus(self.integrand(False), self.centres, tuple(r.real for r in self.radii))

    def zero_depth(self) -> int:
        return integrals.zero_depth(self.state.n)

    def recorded(self) -> dict[str, Any]:
        with working_precision(128):
            return {"nodes": [-(-count // 8) * 8 for count in self._torus().rule(53).nodes]}

    @method("the trapezoid rule on that very torus", singular=PINCHED)
    def trapezoid(self) -> Plan:
        def each() -> float:
            return costs.master_integrand(self.state, self.m) / 2

        def bits() -> int:
            """Every bit costs nodes, so the guard bits are left to the rounding."""
            return max(53, (precision() - starting_bits(self.digits)) // 2 + 10 * self.digits // 3 + 24)

        n = self.state.n
        return Plan(
            lambda: self._torus().integral(bits(), costs.seconds(each()), limits.SECONDS * 4),
            (20 * costs.power(16, n) + costs.power(1.5 * bits(), n)) * each(),
        )

    @method(
        "the sum of `pole_torus` over the poles inside, which must all be roots or ξ",
        for_checking=True,
        singular=PINCHED,
    )
    def small_tori(self) -> Plan:
        return self.on_nodes(lambda: self._torus().by_small_tori(), 2 * self.m + 4)
