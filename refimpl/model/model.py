"""The model: exact, immutable, and checked once."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpz

from .. import limits
from ..balls.exact import ONE, ZERO, Number, all_exact, json_integer, to_integer, to_named_number, to_numbers
from ..elliptic.periods import Periods
from ..errors import InvalidInput, LimitExceeded, quoted
from ..text.named_fields import read_fields
from .chain import Chain

MODEL_FIELDS = ("eta", "tau", "s0", "xi", "sites")


@dataclass(frozen=True, init=False, repr=False)
class Model(Chain):
    """The cyclic SOS height model on a chain, with exact parameters.

    Each parameter is also an attribute, which can be passed to another Model or to a function.

    Parameters
    ----------
    eta : number or mapping
        The crossing parameter η. A fraction r/L gives L heights: write the string "2/5", since the float 0.4
        is another number. A mapping with `r1`, `r2` and `L` means Lη = r1 + r2·τ. An η that is not real
        allows only quantities with no sum over heights.
    tau : number
        The modular parameter τ of `theta1`, with Im τ > 0.
    s0 : number, optional
        The reference height. It may be left out where a quantity does not use it.
    xi : sequence of numbers, optional
        The inhomogeneities, one for each site.
    sites : int, optional
        The length of a homogeneous chain, in place of `xi`. With neither, the model has no chain.

    Raises
    ------
    InvalidInput
        If a parameter is malformed, η is zero, or Im τ is not positive.

    Examples
    --------
    >>> model = Model(eta="2/5", tau="0.5j", s0="0.37+0.21j", sites=6)
    >>> model.eta, complex(model.tau), model.sites
    (Fraction(2, 5), 0.5j, 6)
    >>> Model(model.eta, model.tau, model.s0, sites=8)
    Model(eta='2/5', tau='0.5j', s0='0.37+0.21j', sites=8)
    """

    periods: Periods
    s0: Number | None
    """The reference height, exact; `complex` rounds it. None if it was left out."""
    xi: tuple[Number, ...]
    """The inhomogeneities, exact. They are zero on a homogeneous chain."""

    def __init__(
        self, eta: object, tau: object, s0: object = None, xi: object = None, sites: object = None
    ) -> None:
        object.__setattr__(self, "periods", _read_periods(eta, to_named_number(tau, "tau")))
        object.__setattr__(self, "s0", None if s0 is None else to_named_number(s0, "s0"))
        object.__setattr__(self, "xi", _read_inhomogeneities(xi, sites))

    @property
    def eta(self) -> Fraction | Number | dict[str, int]:
        """η as it was given, which is the Fraction r/L, the mapping of `r1`, `r2` and `L`, or a number."""
        periods = self.periods
        if periods.is_modified:
            return {"r1": periods.r1, "r2": periods.r2, "L": periods.L}
        if periods.is_cyclic:
            return Fraction(periods.r1, periods.L)
        return periods.eta

    @property
    def tau(self) -> Number:
        """τ, with nothing rounded; `complex` rounds it."""
        return self.periods.tau

    @cached_property
    def _hash(self) -> int:
        return hash((self.periods, self.s0, tuple(self.multiplicities.items())))

    def __setstate__(self, fields: dict[str, object]) -> None:
        """A pickle may hold the hash of another release or process, which is left out."""
        vars(self).update({name: value for name, value in fields.items() if name != "_hash"})

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self.to_json().items())
        return f"Model({arguments})"

    def to_json(self) -> dict[str, Any]:
        """The `model` of a request."""
        fields: dict[str, Any] = {"eta": _eta_as_json(self.periods), "tau": str(self.periods.tau)}
        if self.s0 is not None:
            fields["s0"] = str(self.s0)
        if self.is_homogeneous:
            fields["sites"] = self.sites
        elif self.xi:
            fields["xi"] = list(map(str, self.xi))
        return fields

    @property
    def regime(self) -> Periods:
        return self.periods

    @cached_property
    def is_exact(self) -> bool:
        return all_exact((self.periods, self.s0, *self.multiplicities))

    def require_chain(self) -> None:
        """The conditions for the Bethe Ansatz: there are sites, and [1] ≠ 0."""
        if not self.xi:
            raise InvalidInput("this quantity needs a chain: give the model `sites` or `xi`")
        if self.periods.vanishes(ONE):
            raise InvalidInput("eta is a period of θ1, so [1] = 0 and the Bethe Ansatz is undefined")

    def sector_sign(self, n: int) -> int:
        """ε = (−1)^(rℵ), for N = 2n + ℵL. Raises InvalidInput if there is no such integer ℵ."""
        excess = self.sites - 2 * n
        if not self.periods.is_cyclic:
            if excess:
                raise self._no_sector(n, "N = 2n, since eta is not rational")
            return 1
        L = self.periods.L
        aleph, remainder = divmod(excess, L)
        if remainder or not 0 <= n <= self.sites:
            raise self._no_sector(n, f"N = 2n + ℵL with L = {quoted(L)} and an integer ℵ")
        return -1 if self.periods.r * aleph % 2 else 1

    def _no_sector(self, n: int, rule: str) -> InvalidInput:
        return InvalidInput(f"n = {n} roots do not fit N = {self.sites} sites: the space needs {rule}")

    def height(self, h: int) -> Number:
        """s0 + h."""
        if self.s0 is None:
            raise InvalidInput("this quantity depends on the heights: give the model `s0`")
        return self.s0 + h

    def require_regular_heights(self, offsets: Iterable[int]) -> None:
        """Raises Pole if [s0 + h] is exactly zero for one of these h."""
        self.periods.require_nonzero_heights(self.height(0), offsets, "s0")

    def cycle(self) -> int:
        """L, for a sum over all heights."""
        if not self.periods.is_cyclic:
            raise InvalidInput("this sums over the L heights, so eta must be r/L or {r1, r2, L}")
        L = self.periods.L
        if L > limits.HEIGHTS:
            meant = self.periods.fraction_meant()
            hint = f" It is near {meant} and not equal to it: pass the string '{meant}'." if meant else ""
            raise LimitExceeded(f"eta has more than {limits.HEIGHTS:,} heights to sum over.{hint}")
        return L

    def require_regular_cycle(self) -> None:
        """Raises Pole if [s] is exactly zero at one of the L heights."""
        self.require_regular_heights(range(self.cycle()))

    def require_regular_argument(self, u: Number, name: str) -> None:
        """Raises Pole if a denominator [u − ξ_k + 1] of the weights at u is exactly zero."""
        for xi in self.multiplicities:
            if self.periods.vanishes(u - xi + 1):
                site = self.xi.index(xi) + 1
                self.periods.require_nonzero(u - xi + 1, f"[{name} − xi_{site} + 1]")


def _eta_as_json(periods: Periods) -> str | dict[str, int | str]:
    if periods.is_modified:
        return {"r1": json_integer(periods.r1), "r2": json_integer(periods.r2), "L": json_integer(periods.L)}
    if periods.is_cyclic:
        return f"{fmpz(periods.r1)}/{fmpz(periods.L)}"
    return str(periods.eta)


def read_model(value: object) -> Model:
    """From the `model` of a request, or from a Model."""
    if isinstance(value, Model):
        return value
    return Model(**read_fields(value, "the model", MODEL_FIELDS, required=("eta", "tau")))


def _read_periods(eta: object, tau: Number) -> Periods:
    if isinstance(eta, Mapping):
        names = ("r1", "r2", "L")
        fields = read_fields(eta, "eta", names, required=names)
        r1, r2, L = (to_integer(fields[name], name) for name in names)
        periods = Periods.modified(r1, r2, L, tau)
    else:
        periods = Periods.plain(to_named_number(eta, "eta"), tau)
    if periods.eta.is_zero:
        raise InvalidInput("eta must not be zero")
    return periods


def _read_inhomogeneities(xi: object, sites: object) -> tuple[Number, ...]:
    """One ξ for each site, and none if the model has no chain."""
    if xi is None:
        if sites is None:
            return ()
        count = to_integer(sites, "sites")
        _require_chain_length(count)
        return (ZERO,) * count
    given = to_numbers(xi, "xi")
    if sites is not None and to_integer(sites, "sites") != len(given):
        raise InvalidInput(f"`xi` has {len(given)} entries, which is not `sites`; give one of the two")
    if given or sites is None:  # no ξ together with no sites is what a model without a chain shows
        _require_chain_length(len(given))
    return given


def _require_chain_length(sites: int) -> None:
    if sites < 1:
        raise InvalidInput("a chain needs at least one site")
    limits.require_within("the number of sites", sites, limits.SITES)
