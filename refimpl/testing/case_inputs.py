"""A golden case's inputs as plain attributes, in the kind of numbers that a test asks for."""

from collections.abc import Callable
from fractions import Fraction
from types import SimpleNamespace
from typing import Any

from ..balls.exact import Exact, Number, to_number
from ..balls.result import freeze
from ..golden.kinds import chain_tags
from ..golden.record_types import Record, StoredBall, StoredState
from ..golden.stated_fields import SAME_ON_EVERY_SITE_OF_A_RING, stated_fields
from ..infinite.heights import Phase
from ..model.model import Model
from ..model.spin_chain import COUPLING_NAMES, FIELD_NAMES, Level, SpinChain
from ..model.state import FreeState, Omega, State
from ..runtime.precision import working_precision

_Converter = Callable[[Number], Any]


# A test may pass `**vars(...)` to its code, so what code for rings cannot know stands on the class.
class _Ring(SimpleNamespace):
    """A ring, or the infinite chain, of spins S with no field."""

    boundary = "periodic"
    hx = 0
    hy = 0
    hz = 0
    pauli = False


class _AtAnySite(SimpleNamespace):
    """The inputs of a case whose value is the same on every site."""

    site = 1


def _as_mpmath(number: Number) -> Any:
    return freeze(number.ball(), 0).mpc()


def _as_exact(number: Number) -> Exact:
    real = Fraction(int(number.real.p), int(number.real.q))
    imag = Fraction(int(number.imag.p), int(number.imag.q))
    return Exact(real, imag)


CONVERTERS: dict[str, _Converter] = {"float": complex, "mpmath": _as_mpmath, "exact": _as_exact}


def precision_for(digits: int) -> working_precision:
    """A precision at which rounding is negligible beside the last of so many digits."""
    # Tuning: a digit is under 4 bits.
    return working_precision(4 * digits + 256)


def inputs_of(record: Record, numbers: str) -> SimpleNamespace:
    """The request's fields as attributes. `numbers` is a key of CONVERTERS."""
    request = record["request"]
    values = stated_fields(request)
    stored_states = record.get("states", {})
    with precision_for(request["digits"]):
        fields: dict[str, Any] = {
            name: _converted(value, CONVERTERS[numbers], stored_states.get(name))
            for name, value in values.items()
        }
        if "beta" in fields:
            fields["beta"] = fields["beta"].real
    if request["quantity"] in SAME_ON_EVERY_SITE_OF_A_RING and "site" not in fields:
        return _AtAnySite(**fields)
    return SimpleNamespace(**fields)


def _converted(value: object, convert: _Converter, stored: StoredState | None) -> object:
    """One field. `stored` is what the record holds for it, if it is an eigenstate."""
    if isinstance(value, tuple):
        return [_converted(item, convert, stored) for item in value]
    if isinstance(value, Model):
        return _model(value, convert)
    if isinstance(value, SpinChain):
        return _chain(value, convert)
    if isinstance(value, Level | Phase):
        parts = {name: _converted(item, convert, stored) for name, item in vars(value).items()}
        return SimpleNamespace(**parts)
    if isinstance(value, Fraction):
        return convert(to_number(value)).real
    if isinstance(value, State):
        return _state(value, convert, stored)
    if isinstance(value, Number):
        return convert(value)
    return value


def _chain(chain: SpinChain, convert: _Converter) -> SimpleNamespace:
    couplings = {name: convert(Number(j)).real for name, j in zip(COUPLING_NAMES, chain.couplings)}
    sites = chain.sites or None
    if not any(chain_tags(chain)):
        return _Ring(**couplings, sites=sites)
    field = {name: convert(Number(h)).real for name, h in zip(FIELD_NAMES, chain.field)}
    return SimpleNamespace(**couplings, sites=sites, boundary=chain.boundary, **field, pauli=chain.pauli)


def _model(model: Model, convert: _Converter) -> SimpleNamespace:
    periods = model.periods
    return SimpleNamespace(
        eta=convert(periods.eta),
        tau=convert(periods.tau),
        s0=None if model.s0 is None else convert(model.s0),
        xi=[convert(xi) for xi in model.xi],
        r=periods.r,
        L=periods.L,
        r1=periods.r1,
        r2=periods.r2,
        sites=model.sites,
    )


def _state(state: State, convert: _Converter, stored: StoredState | None) -> SimpleNamespace:
    """An eigenstate gets the certified roots of the record, since its request has only a guess."""
    if isinstance(state, FreeState):
        roots = list(state.parameters)
        kappa = None
    else:
        assert stored is not None, "a record holds the roots of each of its eigenstates"
        roots = [_midpoint(root) for root in stored["roots"]]
        kappa = convert(to_number(stored["kappa"]))
    omega_value = None
    if state.exact_omega.value or state.model.periods.L:  # at generic η a label gives no value
        omega_value = convert(_omega_value(state.exact_omega))
    return SimpleNamespace(
        roots=[convert(root) for root in roots],
        omega=state.exact_omega.label,
        omega_value=omega_value,
        kappa=kappa,
    )


def _midpoint(ball: StoredBall) -> Number:
    return Number(to_number(ball["re"]).real, to_number(ball["im"]).real)


def _omega_value(omega: Omega) -> Number:
    """ω as it was given, or else rounded to the working precision."""
    return omega.value or to_number(omega.ball().mid())
