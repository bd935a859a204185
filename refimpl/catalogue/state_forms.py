"""States as requests write them. Reading is quick; certifying waits until the request is accepted."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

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


@dataclass(frozen=True, repr=False)
class PendingState(State):
    """An eigenstate that is described but not yet certified."""

    kappa: Number
    certify: Callable[[], Eigenstate]
    guess: tuple[Number, ...] = ()
    ground: tuple[Fraction, int] | None = None
    """J, and the parity of the momentum."""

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
    known = (
        getattr(state, "guess", None) or getattr(state, "centre", None) or getattr(state, "parameters", ())
    )
    return np.array(list(map(complex, known)))


def settled(state: State) -> State:
    return state.certify() if isinstance(state, PendingState) else state


def read_state(model: Model, value: object, what: str) -> State:
    if isinstance(value, State):
        if value.model != model:
            raise InvalidInput(f"`{what}` is a state of another model")
        return value
    fields = read_fields(value, f"`{what}`", STATE_FIELDS)
    forms = [form for form in STATE_FORMS if form in fields]
    if len(forms) != 1:
        raise InvalidInput(f"`{what}` needs exactly one of the fields {', '.join(STATE_FORMS)}")
    form = forms[0]
    if extra := set(fields) - {form, *STATE_FORMS[form]}:
        raise InvalidInput(f"`{what}` is given by `{form}`, which does not go with `{min(extra)}`")
    if form == "certificate":
        saved = read_certificate(fields[form])
        read_state(model, saved, what)
        return PendingState(saved.omega, saved.kappa, lambda: proved(saved), saved.centre)
    if form == "ground":
        index = to_integer(fields[form], "ground")
        (J, label), n, p = quantum_numbers(model, index), model.sites // 2, model.periods
        parity = int(J + Fraction(p.r * n + 2 * label, p.L)) % 2
        return PendingState(
            Omega.labelled(model, n, label), ONE, lambda: ground_state(model, index), ground=(J, parity)
        )
    numbers = to_numbers(fields[form], form)
    omega = read_omega(model, len(numbers), fields)
    if form == "parameters":
        return FreeState(omega, numbers)
    omega.ball()  # fails now if no integer can name ω
    equations, within = (
        Equations(omega, read_twist(fields.get("kappa", 1))),
        _read_reach(fields.get("within")),
    )
    return PendingState(omega, equations.kappa, lambda: near_guess(equations, numbers, within), numbers)


def _read_reach(value: object) -> fmpq | None:
    if value is None:
        return None
    reach = to_named_number(value, "within")
    if not (reach.is_real and 0 < reach.real < 10**6 and float(reach.real)):
        raise InvalidInput("`within` must be a distance between 1e-300 and 1e6")
    return reach.real
