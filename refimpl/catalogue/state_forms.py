"""States as requests write them. Reading is quick; certifying waits until the request is accepted."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from flint import acb, fmpq

from ..balls.exact import ONE, Number, to_integer, to_named_number, to_numbers
from ..bethe.certificates import proved, read_certificate
from ..bethe.certify import near_guess
from ..bethe.eigenstate import Eigenstate
from ..bethe.equations import Equations
from ..bethe.ground import ground_state, is_long, quantum_numbers
from ..bethe.real_states import RealState
from ..elliptic.floating import Array
from ..errors import InvalidInput
from ..formulas.root_products import MANY_ROOTS
from ..model.model import Model
from ..model.state import FreeState, Omega, State, read_omega, read_twist
from ..text.named_fields import read_fields

STATE_FORMS = {
    "roots": ("omega", "omega_value", "kappa", "within"),
    "ground": (),
    "parameters": ("omega", "omega_value"),
    "certificate": (),
}
"""The field that names each form, and the others that may come with it."""

STATE_FIELDS = tuple(dict.fromkeys(name for form, rest in STATE_FORMS.items() for name in (form, *rest)))

_LARGEST_REACH = 10**6


class GroundSummary(NamedTuple):
    """What is known of a ground state before its roots are found."""

    J: Fraction
    momentum_parity: int
    """Two ground states of one chain have about the same momentum if it is the same."""


@dataclass(frozen=True, repr=False)
class PendingState(State):
    """An eigenstate that is described but not yet certified."""

    kappa: Number
    certify: Callable[[], Eigenstate]
    guess: tuple[Number, ...] = ()
    ground: GroundSummary | None = None

    @property
    def is_exact(self) -> bool:
        return self.certify().is_exact

    def balls(self) -> list[acb]:
        return self.certify().balls()

    def to_json(self) -> dict[str, Any]:
        return self.certify().to_json()


def twist_of(state: State) -> Number | None:
    """κ of an eigenstate; None for free parameters."""
    return state.kappa if isinstance(state, PendingState | Eigenstate) else None


def share_a_twist(bra: State, ket: State) -> bool:
    """Whether both are eigenstates, of one transfer matrix."""
    return twist_of(bra) is not None and twist_of(bra) == twist_of(ket)


def needs_no_matrix(state: State) -> bool:
    """Whether it is proved, or is likely to be, by sums over its real roots."""
    if isinstance(state, PendingState):
        return state.ground is not None and is_long(state.model)
    return isinstance(state, RealState)


def have_low_rank(*states: State) -> bool:
    """Whether their determinants are likely to need no n × n matrix either."""
    return all(needs_no_matrix(state) and state.n >= MANY_ROOTS for state in states)


def approximate_roots(state: State) -> Array:
    """What is known with no work: nothing of a ground state that is not yet certified."""
    known: tuple[Number, ...] = ()
    if isinstance(state, PendingState):
        known = state.guess
    elif isinstance(state, Eigenstate):
        known = state.centre
    elif isinstance(state, FreeState):
        known = state.parameters
    return np.array(list(map(complex, known)))


def settled(state: State) -> State:
    """The state itself, or if it is pending its certified form, which may take long."""
    return state.certify() if isinstance(state, PendingState) else state


def read_state(model: Model, value: object, what: str) -> State:
    """The state that the field `what` describes. An eigenstate that needs a proof comes back pending."""
    if isinstance(value, State):
        _require_model(value, model, what)
        return value
    fields = read_fields(value, f"`{what}`", STATE_FIELDS)
    form = _form_of(fields, what)
    if form == "certificate":
        saved = read_certificate(fields[form])
        _require_model(saved, model, what)
        return PendingState(saved.exact_omega, saved.kappa, lambda: proved(saved), guess=saved.centre)
    if form == "ground":
        return _pending_ground_state(model, to_integer(fields[form], "ground"))
    numbers = to_numbers(fields[form], form)
    omega = read_omega(model, len(numbers), fields)
    if form == "parameters":
        return FreeState(omega, numbers)
    omega.ball()  # fails now if no integer can name ω
    equations = Equations(omega, read_twist(fields.get("kappa", 1)))
    within = _read_reach(fields.get("within"))
    return PendingState(omega, equations.kappa, lambda: near_guess(equations, numbers, within), guess=numbers)


def _require_model(state: State, model: Model, what: str) -> None:
    if state.model != model:
        raise InvalidInput(f"`{what}` is a state of another model")


def _form_of(fields: Mapping[str, object], what: str) -> str:
    """The one key of STATE_FORMS among the fields. Raises if the others do not go with it."""
    forms = [form for form in STATE_FORMS if form in fields]
    if len(forms) != 1:
        raise InvalidInput(f"`{what}` needs exactly one of the fields {', '.join(STATE_FORMS)}")
    (form,) = forms
    extra = set(fields) - {form, *STATE_FORMS[form]}
    if extra:
        raise InvalidInput(f"`{what}` is given by `{form}`, which does not go with `{min(extra)}`")
    return form


def _pending_ground_state(model: Model, index: int) -> PendingState:
    J, label = quantum_numbers(model, index)
    n = model.sites // 2
    # By the choice of the labels, J + (rn + 2k)/L is an integer.
    half_turns = int(J + Fraction(model.periods.r * n + 2 * label, model.periods.L))
    summary = GroundSummary(J, momentum_parity=half_turns % 2)
    omega = Omega.labelled(model, n, label)
    return PendingState(omega, ONE, lambda: ground_state(model, index), ground=summary)


def _read_reach(value: object) -> fmpq | None:
    """How far the roots may be from their guess; None if the request does not say."""
    if value is None:
        return None
    reach = to_named_number(value, "within")
    is_in_range = reach.is_real and 0 < reach.real < _LARGEST_REACH
    if not is_in_range or float(reach.real) == 0:
        raise InvalidInput("`within` must be a distance between 1e-300 and 1e6")
    return reach.real
