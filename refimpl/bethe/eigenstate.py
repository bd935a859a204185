"""A certified solution of the Bethe equations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from flint import acb

from ..balls import krawczyk
from ..balls.exact import Number, all_exact, to_integer, to_named_number, to_number
from ..balls.krawczyk import Isolation
from ..balls.magnitude import Indeterminate, largest, log2_above, power_of_two
from ..balls.rounding import round_ball
from ..elliptic.coincidences import coincidences
from ..elliptic.regimes import Regime
from ..errors import InvalidInput, NotCertified
from ..model.model import Model
from ..model.state import Omega, State
from ..runtime import memory
from ..runtime.precision import one_turn, precision, working_precision
from .equations import Equations

CERTIFICATE_VERSION = 1
_SPARE_BITS = 88  # a precision that creeps up, as around a circle, would narrow the roots at every step
PROOF_BYTES = 1_200  # for each entry of the Jacobian
ROOT_GUARD_BITS = 52  # the last bits of the working precision only absorb rounding, and roots are dear


@dataclass
class _Proof:
    isolation: Isolation
    enclosure: list[acb]
    narrowed_to: int = 0


@dataclass(frozen=True, repr=False)
class Eigenstate(State):
    """The one solution in the box of half-width 2^-depth around `centre`; admissible and off-diagonal.

    Only the box is stored. However the object came about, the proof is run before its roots are used.
    """

    kappa: Number
    centre: tuple[Number, ...]
    depth: int
    moved: float = field(default=0.0, compare=False)
    """About how far the roots are from the guess that they were certified from."""

    @cached_property
    def _hash(self) -> int:
        return hash((self.chain, self.omega.label or 0, self.kappa, self.centre[:2]))

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return Eigenstate, (self.omega, self.kappa, self.centre, self.depth, self.moved)

    @property
    def equations(self) -> Equations:
        return Equations(self.omega, self.kappa)

    @property
    def is_exact(self) -> bool:
        return all_exact((self.chain, self.kappa, self.omega.value))

    @property
    def is_alone_in_its_box(self) -> bool:
        """Whether its proof excludes every other solution there."""
        return True

    @cached_property
    def _proof(self) -> _Proof:
        height = max(c.height_bits for c in self.centre)
        for doubling in range(4):
            with working_precision(max(height, self.depth + 64) + 16 << doubling):
                centre = [c.ball() for c in self.centre]
                if not all(c.is_exact() for c in centre):
                    raise InvalidInput("the centre of a certificate must be a list of binary fractions")
                if isolation := isolate(self.equations, centre, self.depth):
                    return _Proof(isolation, isolation.enclosure)
        raise NotCertified(
            "the certificate does not hold: its box was not proved to contain exactly one admissible "
            "solution. Pass its centre as `roots` to certify afresh."
        )

    def balls(self) -> list[acb]:
        if not self.n:
            return []
        bits = precision() - ROOT_GUARD_BITS
        proof = self._proof
        if proof.narrowed_to < bits:
            bits += _SPARE_BITS * (proof.narrowed_to > bits - _SPARE_BITS > 0)
            proof.enclosure = krawczyk.narrow(self.equations, proof.isolation, proof.enclosure, bits)
            proof.narrowed_to = bits
        return [+root for root in proof.enclosure]

    def first_enclosure(self) -> list[acb]:
        """The roots as the proof left them, with no further narrowing."""
        return self._proof.isolation.enclosure

    @one_turn
    def recheck(self) -> None:
        """Run the proof again from the stored box. Raises NotCertified if it fails."""
        with working_precision(64):
            Eigenstate(self.omega, self.kappa, self.centre, self.depth).balls()

    @one_turn
    def to_json(self, digits: int = 20) -> dict[str, Any]:
        """The state as a request writes it, with enough digits to name it."""
        digits = max(digits, 20, self.depth // 3 + 4)
        with working_precision(4 * digits + 128):
            roots = [_root_text(root, digits) for root in self.balls()]
        return {"roots": roots, **self.omega.to_json(), "kappa": str(self.kappa)}

    def certificate(self) -> dict[str, Any]:
        """Plain JSON data from which `load_certificate` proves the state again."""
        if not self.is_exact:
            raise InvalidInput("a certificate cannot hold inputs that are balls; pickle the state instead")
        return {
            "format_version": CERTIFICATE_VERSION,
            "model": self.model.to_json(),
            **self.omega.to_json(),
            "kappa": str(self.kappa),
            "centre": list(map(str, self.centre)),
            "log2_radius": -self.depth,
        }


def _root_text(root: acb, digits: int) -> str:
    """To a fixed number of decimal places, so that a root at 0 prints the same at every precision."""
    offset = 2 ** max(2, int(log2_above(abs(root) + 1.3)) + 1)
    text = round_ball(root.mid() + offset, digits).to_json()
    return str(to_number(text["re"]) - offset + to_number(text["im"] + "j"))


def isolate(equations: Equations, centre: list[acb], depth: int) -> Isolation | None:
    """Krawczyk's test, which also proves admissibility, and the proof that the roots are distinct."""
    isolation = krawczyk.isolate(equations, centre, power_of_two(-depth))
    regime = equations.omega.chain.regime
    return isolation if isolation and _off_diagonal(regime, isolation.enclosure) else None


def _off_diagonal(regime: Regime, roots: list[acb]) -> bool:
    try:
        return all(j == k for j, k in coincidences(regime, roots, roots))
    except Indeterminate:
        return False


def without_roots(equations: Equations) -> Eigenstate:
    return Eigenstate(equations.omega, equations.kappa, centre=(), depth=0)


def from_isolation(equations: Equations, isolation: Isolation) -> Eigenstate:
    depth = 1 - int(log2_above(isolation.radius))
    state = Eigenstate(equations.omega, equations.kappa, tuple(map(to_number, isolation.centre)), depth)
    state.__dict__["_proof"] = _Proof(isolation, isolation.enclosure)
    return state


def from_guess(state: Eigenstate, guess: Sequence[Number]) -> Eigenstate:
    with working_precision(64):
        marked = replace(state, moved=max(abs(complex(c - v)) for c, v in zip(state.centre, guess)))
    marked.__dict__["_proof"] = state._proof
    return marked


def is_same_state(first: Eigenstate, second: Eigenstate) -> bool:
    """True only when that is proved: the roots of one lie in the box that holds only the other's."""
    if first.equations != second.equations:
        return False
    pairs = [(a, b) for a, b in ((first, second), (second, first)) if b.is_alone_in_its_box]
    return first == second or any(
        largest(v - c.ball() for v, c in zip(a.balls(), b.centre)) <= power_of_two(-b.depth) for a, b in pairs
    )


def log2_sensitivity(state: Eigenstate) -> int:
    """About log2 of how far the roots move for a unit change in their equations, or 0 if that is less."""
    return int(max(0, log2_above(largest(state._proof.isolation.preconditioner.entries())))) if state.n else 0


def read_omega(model: Model, n: int, fields: dict[str, Any]) -> Omega:
    model.require_chain()
    model.sector_sign(n)
    if isinstance(given := fields.get("omega"), Omega):  # another state's
        fields = {name: value for name, value in fields.items() if name != "omega"}
        fields |= {"omega_value": given.value} if given.label is None else {"omega": given.label}
    if ("omega" in fields) == ("omega_value" in fields):
        raise InvalidInput("a state needs the integer `omega`, or else the complex `omega_value`")
    if "omega" in fields:
        return Omega.labelled(model, n, to_integer(fields["omega"], "omega (for ω itself, use omega_value)"))
    value = to_named_number(fields["omega_value"], "omega_value")
    if value.is_zero or model.sites != 2 * n:
        raise InvalidInput("omega_value must not be zero, and needs N = 2n")
    return Omega(model, n, None, value)


def read_twist(value: object) -> Number:
    kappa = to_named_number(value, "kappa")
    if kappa.is_zero:
        raise InvalidInput("at kappa = 0 the roots sit on poles of the weights, so there is no Bethe state")
    return kappa


def require_memory_for_proof(n: int) -> None:
    if not memory.fits(size := PROOF_BYTES * n * n):
        raise memory.shortage(f"certifying {n} roots", size, "use a shorter chain")
