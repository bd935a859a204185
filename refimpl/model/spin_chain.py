"""A chain of spins 1/2 with uniform couplings and a uniform field, and the names of its levels."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeAlias

from flint import fmpq

from .. import limits
from ..balls.containers import to_flag, to_list
from ..balls.exact import Number, to_integer, to_named_number, to_numbers
from ..errors import InvalidInput, quoted
from ..text.named_fields import pick, read_fields

X, Y, Z = AXES = range(3)
COUPLING_NAMES = ("jx", "jy", "jz")
FIELD_NAMES = ("hx", "hy", "hz")
CHAIN_FIELDS = (*COUPLING_NAMES, "sites", "boundary", *FIELD_NAMES, "pauli")
BOUNDARIES = ("periodic", "open")
LEVEL_FIELDS = ("ground", "sz", "quantum_numbers", "roots")

Triple: TypeAlias = tuple[fmpq, ...]
"""One number for each axis."""
_NO_FIELD = (fmpq(0),) * 3


def exact_real(value: object, name: str) -> fmpq:
    number = to_named_number(value, name)
    if not number.is_real:
        raise InvalidInput(f"`{name}` must be an exact real number, got {quoted(value)}")
    return number.real


def _as_fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


@dataclass(frozen=True, init=False, repr=False)
class SpinChain:
    r"""A chain of spins S = σ/2, with exact couplings and fields.

    .. math::

        H = \sum_{⟨i,j⟩} (j_x S^x_i S^x_j + j_y S^y_i S^y_j + j_z S^z_i S^z_j)
            + \sum_i (h_x S^x_i + h_y S^y_i + h_z S^z_i)

    Parameters
    ----------
    jx, jy, jz : number
        The couplings. Each is real and exact: the string "0.1" is one tenth, and a float is its binary value.
    sites : int, optional
        The length, at least 2. Leave it out for the infinite chain.
    boundary : {"periodic", "open"}
        A ring has the bond from site N to site 1 as well.
    hx, hy, hz : number
        The field.
    pauli : bool
        Whether σ stands for S in H and in every observable. The label `sz` of a state stays that of S.

    Notes
    -----
    None stands for an argument's default, as null does in a request.

    Examples
    --------
    >>> SpinChain(1, 1, "1/2", sites=64)
    SpinChain(jx='1', jy='1', jz='0.5', sites=64)
    >>> SpinChain(0, 0, -1, sites=10, boundary="open", hx="-1/2", pauli=True).hx
    Fraction(-1, 2)
    """

    couplings: Triple
    sites: int
    """0 for the infinite chain."""
    # A pickle may lack these three, and then finds the defaults on the class.
    boundary: str = "periodic"
    field: Triple = _NO_FIELD
    pauli: bool = False

    def __init__(
        self,
        jx: object,
        jy: object,
        jz: object,
        sites: object = None,
        *,
        boundary: object = "periodic",
        hx: object = 0,
        hy: object = 0,
        hz: object = 0,
        pauli: object = False,
    ) -> None:
        count = 0 if sites is None else to_integer(sites, "sites")
        if sites is not None and count < 2:
            raise InvalidInput("a chain needs at least two sites")
        limits.require_within("the number of sites", count, limits.SITES)
        vars(self).update(
            couplings=tuple(map(exact_real, (jx, jy, jz), COUPLING_NAMES)),
            sites=count,
            boundary="periodic" if boundary is None else pick(boundary, "boundary", BOUNDARIES),
            field=tuple(
                exact_real(0 if h is None else h, name) for h, name in zip((hx, hy, hz), FIELD_NAMES)
            ),
            pauli=False if pauli is None else to_flag(pauli, "pauli"),
        )

    @property
    def jx(self) -> Fraction:
        """The coupling of S^x S^x."""
        return _as_fraction(self.couplings[X])

    @property
    def jy(self) -> Fraction:
        """The coupling of S^y S^y."""
        return _as_fraction(self.couplings[Y])

    @property
    def jz(self) -> Fraction:
        """The coupling of S^z S^z."""
        return _as_fraction(self.couplings[Z])

    @property
    def hx(self) -> Fraction:
        """The field on S^x."""
        return _as_fraction(self.field[X])

    @property
    def hy(self) -> Fraction:
        """The field on S^y."""
        return _as_fraction(self.field[Y])

    @property
    def hz(self) -> Fraction:
        """The field on S^z."""
        return _as_fraction(self.field[Z])

    @property
    def is_open(self) -> bool:
        return self.boundary == "open"

    @property
    def has_field(self) -> bool:
        return any(self.field)

    @property
    def bonds(self) -> int:
        """How many a finite chain has."""
        return self.sites - 1 if self.is_open else self.sites

    def conserves(self, axis: int) -> bool:
        """Whether H commutes with the total spin along this axis (0, 1 or 2)."""
        first, second = (other for other in AXES if other != axis)
        return bool(self.couplings[first] == self.couplings[second]) and not (
            self.field[first] or self.field[second]
        )

    @property
    def conserves_sz(self) -> bool:
        return self.conserves(Z)

    @property
    def spin_factor(self) -> int:
        """The user's operator over S."""
        return 2 if self.pauli else 1

    def in_spins(self) -> SpinChain:
        """The same H, written with S. Every solver takes this form."""
        if not self.pauli:
            return self
        couplings = {name: 4 * j for name, j in zip(COUPLING_NAMES, self.couplings)}
        field = {name: 2 * h for name, h in zip(FIELD_NAMES, self.field)}
        return self.changed(**couplings, **field, pauli=False)

    def changed(self, **fields: object) -> SpinChain:
        """A chain that differs in these fields."""
        own: dict[str, object] = dict(zip((*COUPLING_NAMES, *FIELD_NAMES), (*self.couplings, *self.field)))
        own |= {"sites": self.sites or None, "boundary": self.boundary, "pauli": self.pauli}
        return SpinChain(**(own | fields))

    @property
    def energy_scale(self) -> fmpq:
        """The largest energy that one term of H can have."""
        chain = self.in_spins()
        return max(*(abs(j) / 4 for j in chain.couplings), *(abs(h) / 2 for h in chain.field))

    def to_json(self) -> dict[str, Any]:
        """The `spin_chain` of a request. Fields that have their defaults are left out."""
        fields: dict[str, Any] = {name: str(Number(j)) for name, j in zip(COUPLING_NAMES, self.couplings)}
        if self.sites:
            fields["sites"] = self.sites
        if self.is_open:
            fields["boundary"] = self.boundary
        fields |= {name: str(Number(h)) for name, h in zip(FIELD_NAMES, self.field) if h}
        if self.pauli:
            fields["pauli"] = True
        return fields

    def __repr__(self) -> str:
        return f"SpinChain({', '.join(f'{name}={value!r}' for name, value in self.to_json().items())})"


def read_spin_chain(value: object) -> SpinChain:
    if isinstance(value, SpinChain):
        return value
    return SpinChain(**read_fields(value, "`spin_chain`", CHAIN_FIELDS, required=COUPLING_NAMES))


@dataclass(frozen=True)
class Level:
    """A state of a chain as a request names it. Exactly one field is not None."""

    ground: int | None = None
    sz: Fraction | None = None
    quantum_numbers: tuple[Fraction, ...] | None = None
    roots: tuple[Number, ...] | None = None

    @property
    def is_named_by_roots(self) -> bool:
        """By its roots or their quantum numbers, and not by its place in the spectrum."""
        return self.ground is None and self.sz is None

    @property
    def rank(self) -> int:
        """How many levels of its sector lie below it, if it is named by its place in the spectrum."""
        return 0 if self.ground is None else self.ground

    def down(self, sites: int) -> int | None:
        """The number of down spins, where the name fixes it."""
        if self.ground is not None:
            return None
        if self.sz is not None:
            return int(Fraction(sites, 2) - self.sz)
        return len(self.roots or self.quantum_numbers or ())

    def to_json(self) -> dict[str, Any]:
        if self.sz is not None:
            return {"sz": str(self.sz)}
        if self.quantum_numbers is not None:
            return {"quantum_numbers": list(map(str, self.quantum_numbers))}
        if self.roots is not None:
            return {"roots": list(map(str, self.roots))}
        return {"ground": self.ground}


def _half_integer(value: object, name: str) -> Fraction:
    doubled = 2 * exact_real(value, name)
    if doubled.q != 1 or abs(doubled) > 4 * limits.SITES:
        raise InvalidInput(
            f"`{name}` must be a whole or half number within the chain's size, got {quoted(value)}"
        )
    return Fraction(int(doubled), 2)


def read_sz(chain: SpinChain, value: object) -> Fraction:
    _require_conservation(chain, "sz")
    sz = _half_integer(value, "sz")
    N = chain.sites
    if abs(2 * sz) > N or (2 * sz - N) % 2:
        raise InvalidInput(f"`sz` must be one of N/2, N/2 − 1, …, −N/2 for N = {N}, got {sz}")
    return sz


def _require_conservation(chain: SpinChain, form: str) -> None:
    if not chain.conserves_sz:
        raise InvalidInput(f"`{form}` needs jx = jy and hx = hy = 0; otherwise S^z is not conserved")


def _read_ground(chain: SpinChain, value: object) -> Level:
    index = to_integer(value, "ground")
    moduli_differ = len({abs(j) for j in chain.couplings}) == 3
    has_a_next = moduli_differ or chain.is_open or chain.has_field
    if index == 0 or (index == 1 and has_a_next):
        return Level(ground=index)
    raise InvalidInput(
        "`ground` is 0 for the lowest level, or 1 for the next where the three |j| differ, the ends are open "
        "or there is a field; with jx = jy name other levels by `sz`, `quantum_numbers` or `roots`. "
        "spin_levels lists the lowest energies"
    )


def read_level(chain: SpinChain, value: object, what: str) -> Level:
    fields = read_fields({"ground": 0} if value is None else value, f"`{what}`", LEVEL_FIELDS)
    if len(fields) != 1:
        raise InvalidInput(f"`{what}` needs exactly one of the fields {', '.join(LEVEL_FIELDS)}")
    ((form, given),) = fields.items()
    if not chain.sites and (form != "ground" or to_integer(given, form)):
        raise InvalidInput(
            "the infinite chain has only its lowest level here; give `sites`, or leave out the state"
        )
    if form == "ground":
        return _read_ground(chain, given)
    if form == "sz":
        return Level(sz=read_sz(chain, given))
    _require_conservation(chain, form)
    if chain.is_open:
        raise InvalidInput(f"`{form}` names a level of a ring; on an open chain use `sz`, or spin_levels")
    if 2 * len(to_list(given, form)) > chain.sites:
        raise InvalidInput(
            f"`{form}` has at most N/2 entries: states of negative S^z are their mirror images"
        )
    if form == "roots":
        return Level(roots=to_numbers(given, form))
    numbers = sorted(_half_integer(number, form) for number in to_list(given, form))
    if any(a == b for a, b in pairwise(numbers)):
        raise InvalidInput("`quantum_numbers` must all differ")
    return Level(quantum_numbers=tuple(numbers))
