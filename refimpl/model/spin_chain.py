"""A ring of spins 1/2 with H = Σ (jx S^x S^x + jy S^y S^y + jz S^z S^z), and the names of its levels."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

from flint import fmpq

from .. import limits
from ..balls.containers import to_list
from ..balls.exact import Number, to_integer, to_named_number, to_numbers
from ..errors import InvalidInput, quoted
from ..text.named_fields import read_fields

CHAIN_FIELDS = ("jx", "jy", "jz", "sites")
LEVEL_FIELDS = ("ground", "sz", "quantum_numbers", "roots")


def _exact_real(value: object, name: str) -> fmpq:
    number = to_named_number(value, name)
    if not number.is_real:
        raise InvalidInput(f"`{name}` must be an exact real number, got {quoted(value)}")
    return number.real


@dataclass(frozen=True, init=False, repr=False)
class SpinChain:
    """Leave out `sites` for the infinite chain.

    >>> SpinChain(1, 1, "1/2", sites=64)
    SpinChain(jx='1', jy='1', jz='0.5', sites=64)
    """

    couplings: tuple[fmpq, fmpq, fmpq]
    sites: int
    """0 for the infinite chain."""

    def __init__(self, jx: object, jy: object, jz: object, sites: object = None) -> None:
        count = 0 if sites is None else to_integer(sites, "sites")
        if sites is not None and count < 2:
            raise InvalidInput("a ring needs at least two sites")
        limits.require_within("the number of sites", count, limits.SITES)
        object.__setattr__(self, "couplings", tuple(map(_exact_real, (jx, jy, jz), CHAIN_FIELDS)))
        object.__setattr__(self, "sites", count)

    @property
    def conserves_sz(self) -> bool:
        return bool(self.couplings[0] == self.couplings[1])

    @property
    def largest_coupling(self) -> fmpq:
        return max(abs(j) for j in self.couplings)

    def to_json(self) -> dict[str, Any]:
        """The `spin_chain` of a request."""
        fields: dict[str, Any] = {name: str(Number(j)) for name, j in zip(CHAIN_FIELDS, self.couplings)}
        return fields | {"sites": self.sites} if self.sites else fields

    def __repr__(self) -> str:
        return f"SpinChain({', '.join(f'{name}={value!r}' for name, value in self.to_json().items())})"


def read_spin_chain(value: object) -> SpinChain:
    if isinstance(value, SpinChain):
        return value
    return SpinChain(**read_fields(value, "`spin_chain`", CHAIN_FIELDS, required=CHAIN_FIELDS[:3]))


@dataclass(frozen=True)
class Level:
    """A state of a ring as a request names it. Exactly one field is not None."""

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

    def to_json(self) -> dict[str, Any]:
        if self.sz is not None:
            return {"sz": str(self.sz)}
        if self.quantum_numbers is not None:
            return {"quantum_numbers": list(map(str, self.quantum_numbers))}
        if self.roots is not None:
            return {"roots": list(map(str, self.roots))}
        return {"ground": self.ground}


def _half_integer(value: object, name: str) -> Fraction:
    doubled = 2 * _exact_real(value, name)
    if doubled.q != 1 or abs(doubled) > 4 * limits.SITES:
        raise InvalidInput(
            f"`{name}` must be a whole or half number within the ring's size, got {quoted(value)}"
        )
    return Fraction(int(doubled), 2)


def read_level(chain: SpinChain, value: object, what: str) -> Level:
    fields, N = read_fields({"ground": 0} if value is None else value, f"`{what}`", LEVEL_FIELDS), chain.sites
    if len(fields) != 1:
        raise InvalidInput(f"`{what}` needs exactly one of the fields {', '.join(LEVEL_FIELDS)}")
    ((form, given),) = fields.items()
    if form == "ground":
        index = to_integer(given, form)
        if index != 0 and (index != 1 or len({abs(j) for j in chain.couplings}) < 3):
            raise InvalidInput(
                "`ground` is 0 for the lowest level, or 1 for the next where the three |j| differ; with "
                "jx = jy name other levels by `sz`, `quantum_numbers` or `roots`"
            )
        return Level(ground=index)
    if not chain.conserves_sz:
        raise InvalidInput(f"`{form}` needs jx = jy; otherwise S^z is not conserved")
    if form == "sz":
        sz = _half_integer(given, form)
        if abs(2 * sz) > N or (2 * sz - N) % 2:
            raise InvalidInput(f"`sz` must be one of N/2, N/2 − 1, …, −N/2 for N = {N}, got {sz}")
        return Level(sz=sz)
    if 2 * len(to_list(given, form)) > N:
        raise InvalidInput(
            f"`{form}` has at most N/2 entries: states of negative S^z are their mirror images"
        )
    if form == "roots":
        return Level(roots=to_numbers(given, form))
    numbers = sorted(_half_integer(number, form) for number in to_list(given, form))
    if any(a == b for a, b in pairwise(numbers)):
        raise InvalidInput("`quantum_numbers` must all differ")
    return Level(quantum_numbers=tuple(numbers))
