"""A certified solution of the Bethe equations.

docs/proofs/eigenstates.md says what that means, and box.py proves it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from flint import acb

from ..balls.acceptance import acceptance_check
from ..balls.exact import Number, all_exact, to_number
from ..balls.magnitude import largest, log2_above, power_of_two
from ..balls.rounding import round_ball
from ..errors import InvalidInput, NotCertified
from ..former_modules import names_of
from ..model.state import State
from ..runtime import memory
from ..runtime.precision import AMPLE_BITS, ROUGH_BITS, one_turn, precision, working_precision
from .box import ProvedBox, prove_box
from .equations import Equations

CERTIFICATE_VERSION = 1

# Tuning: cannot affect correctness.
ROOT_GUARD_BITS = 52  # the last bits of the working precision only absorb rounding, and roots are dear
_PROOF_BYTES = 1_200  # for each entry of the Jacobian
_PROOF_ATTEMPTS = 4  # on a stored box, each at twice the precision of the last
_LEAST_DIGITS = 20  # of a root as text


@dataclass(frozen=True, repr=False)
class Eigenstate(State):
    """A state whose roots are proved to solve the Bethe equations.

    `eigenstate`, `ground_state` and `load_certificate` make one. It is the one solution in the box of
    half-width 2^-depth around `centre`, admissible and off-diagonal. Only the box is stored. However the
    object came about, the proof is run before its roots are used.
    """

    kappa: Number
    centre: tuple[Number, ...]
    depth: int
    moved: float = field(default=0.0, compare=False)
    """About how far the roots are from the guess that they were certified from."""

    @cached_property
    def _hash(self) -> int:
        """Two roots tell most states apart, and a long chain has very many."""
        return hash((self.chain, self.exact_omega.label or 0, self.kappa, self.centre[:2]))

    def __hash__(self) -> int:
        return self._hash

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Eigenstate, (self.exact_omega, self.kappa, self.centre, self.depth, self.moved)

    @property
    def equations(self) -> Equations:
        return Equations(self.exact_omega, self.kappa)

    @property
    def is_exact(self) -> bool:
        return all_exact((self.chain, self.kappa, self.exact_omega.value))

    @property
    def is_alone_in_its_box(self) -> bool:
        """Whether its proof excludes every other solution there."""
        return True

    @cached_property
    def _proof(self) -> ProvedBox:
        """Of the stored box. Raises NotCertified if it fails."""
        # Tuning: enough bits to hold the centre, and to see well inside the box.
        bits_of_centre = max(c.height_bits for c in self.centre)
        bits = max(bits_of_centre, self.depth + 64) + 16
        for attempt in range(_PROOF_ATTEMPTS):
            with working_precision(bits * 2**attempt):
                centre = [c.ball() for c in self.centre]
                if not acceptance_check("stored-centre-is-exact", all(c.is_exact() for c in centre)):
                    raise InvalidInput("the centre of a certificate must be a list of binary fractions")
                proof = prove_box(self.equations, centre, self.depth)
            if proof is not None:
                return proof
        raise NotCertified(
            "the certificate does not hold: its box was not proved to contain exactly one admissible "
            "solution. Pass its centre as `roots` to certify afresh."
        )

    def balls(self) -> list[acb]:
        if not self.n:
            return []
        roots = self._proof.narrowed(precision() - ROOT_GUARD_BITS)
        return [+root for root in roots]  # rounded outwards to the working precision

    def first_enclosure(self) -> list[acb]:
        """The roots as the proof left them, with no further narrowing."""
        return self._proof.isolation.enclosure

    @one_turn
    def recheck(self) -> None:
        """Run the proof again from the stored box. Raises NotCertified if it fails."""
        with_no_proof_yet = Eigenstate(self.exact_omega, self.kappa, self.centre, self.depth)
        with working_precision(ROUGH_BITS):
            with_no_proof_yet.balls()

    @one_turn
    def to_json(self, digits: int = _LEAST_DIGITS) -> dict[str, Any]:
        """The state as a request writes it, with enough digits to name it."""
        digits_of_the_box = self.depth // 3 + 4  # a digit is over 3 bits
        digits = max(digits, _LEAST_DIGITS, digits_of_the_box)
        with working_precision(4 * digits + AMPLE_BITS):
            roots = [_root_text(root, digits) for root in self.balls()]
        return {"roots": roots, **self.exact_omega.to_json(), "kappa": str(self.kappa)}

    def certificate(self) -> dict[str, Any]:
        """Plain JSON data from which `load_certificate` proves the state again."""
        if not self.is_exact:
            raise InvalidInput("a certificate cannot hold inputs that are balls; pickle the state instead")
        return {
            "format_version": CERTIFICATE_VERSION,
            "model": self.model.to_json(),
            **self.exact_omega.to_json(),
            "kappa": str(self.kappa),
            "centre": list(map(str, self.centre)),
            "log2_radius": -self.depth,
        }


def _root_text(root: acb, digits: int) -> str:
    """To a fixed number of decimal places, so that a root at 0 prints the same at every precision."""
    # Significant digits of root + offset are such places, for an offset well above the root.
    # The 1.3 keeps common roots, such as −1/2 and −1, away from the sizes at which the offset jumps.
    offset = 2 ** max(2, int(log2_above(abs(root) + 1.3)) + 1)
    text = round_ball(root.mid() + offset, digits).to_json()
    return str(to_number(text["re"]) - offset + to_number(text["im"] + "j"))


def without_roots(equations: Equations) -> Eigenstate:
    """The state with n = 0, which has no equations to solve."""
    return Eigenstate(equations.omega, equations.kappa, centre=(), depth=0)


def state_in_box(equations: Equations, centre: list[acb], depth: int) -> Eigenstate | None:
    """The state that this box holds, if that is proved at the working precision. The centre is exact."""
    proof = prove_box(equations, centre, depth)
    if proof is None:
        return None
    state = Eigenstate(equations.omega, equations.kappa, tuple(map(to_number, centre)), depth)
    vars(state)["_proof"] = proof  # so that it is not run twice
    return state


def from_guess(state: Eigenstate, guess: Sequence[Number]) -> Eigenstate:
    """The same state and proof, with `moved` measured from this guess."""
    with working_precision(ROUGH_BITS):
        moved = max(abs(complex(c - entry)) for c, entry in zip(state.centre, guess))
    marked = replace(state, moved=moved)
    vars(marked)["_proof"] = state._proof
    return marked


def is_same_state(first: Eigenstate, second: Eigenstate) -> bool:
    """True only if they are proved to have the same ω, κ and roots, in the same order: part 7."""
    if not acceptance_check("same-state-has-one-system", first.equations == second.equations):
        return False
    return first == second or _is_the_solution_in(first, second) or _is_the_solution_in(second, first)


def _is_the_solution_in(state: Eigenstate, box: Eigenstate) -> bool:
    """Whether the state's roots lie in that box, and it holds no other solution."""
    if not acceptance_check("same-state-is-alone-in-the-box", box.is_alone_in_its_box):
        return False
    # Step 7.2: max_j |v_j − c_j| ≤ 2^-depth
    distance = largest(root - c.ball() for root, c in zip(state.balls(), box.centre))
    if not acceptance_check("same-state-is-in-the-box", distance <= power_of_two(-box.depth)):
        return False
    if box.n:
        box.first_enclosure()  # a stored box counts only once its proof has run, and this raises if it fails
    return True


def log2_sensitivity(state: Eigenstate) -> int:
    """About log2 of how far the roots move for a unit change in their equations, or 0 if that is less."""
    if not state.n:
        return 0
    near_the_inverse_jacobian = state._proof.isolation.preconditioner
    return int(max(0, log2_above(largest(near_the_inverse_jacobian.entries()))))


def require_memory_for_proof(n: int) -> None:
    size = _PROOF_BYTES * n * n
    if not memory.fits(size):
        raise memory.shortage(f"certifying {n} roots", size, "use a shorter chain")


if not TYPE_CHECKING:  # released pickles look here for `load_certificate`
    __getattr__ = names_of("refimpl")
