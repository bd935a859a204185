"""The requests that a spin code answers by mistake, each with its words. Nothing here is evaluated."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeAlias

from ..model.ensemble import OBSERVABLES
from ..model.spin_chain import COUPLING_NAMES, FIELD_NAMES, SpinChain, exact_real, read_spin_chain

_ENERGIES = ("spin_energy", "spin_levels", "spin_energy_density")
_SPINS_IN = {"spin_magnetisation": 1, "spin_correlation": 2, "spin_form_factor": 2}
"""How many spin operators each observable is a product of."""
QUANTITIES = (*_ENERGIES, *_SPINS_IN, "spin_thermal")
_NOT_INHERITED = ("quantity", "spin_chain", "digits", "method", "max_seconds", "timeout")
_LOWEST = {"ground": 0}

# Tuning: these choose what is tried, and cannot affect a verdict.
_LONGEST_WITH_ALL_SECTORS = 16
_TYPICAL_MULTIPLICITY = 6
_SAME_LEVEL = 1e-12  # relative to the largest energy


def _whole(values: Sequence[float]) -> Sequence[float]:
    return values


def _distinct(levels: Sequence[float]) -> Sequence[float]:
    least_gap = _SAME_LEVEL * max(map(abs, levels))
    return [levels[0], *(upper for lower, upper in pairwise(levels) if upper - lower > least_gap)]


def _second_distinct(levels: Sequence[float]) -> Sequence[float]:
    return _distinct(levels)[1:2]


def _without_the_first(levels: Sequence[float]) -> Sequence[float]:
    return levels[1:]


@dataclass(frozen=True)
class Neighbour:
    """A request, and what a mistaken code makes of its value: factor·x + shift for each x that is picked."""

    quantity: str
    chain: SpinChain
    fields: Mapping[str, Any]
    """The request's other fields, as JSON."""
    sites_summed: int
    """The length of the chain if the value is a total energy, and 1 otherwise."""
    mistakes: tuple[str, ...] = ()
    pick: Callable[[Sequence[float]], Sequence[float]] = _whole
    factor: Fraction = Fraction(1)
    shift: Fraction = Fraction(0)
    is_likely: bool = True

    @staticmethod
    def of(request: Mapping[str, Any]) -> Neighbour:
        """A request in normal form, with no mistake yet."""
        chain = read_spin_chain(request["spin_chain"])
        fields = {name: value for name, value in request.items() if name not in _NOT_INHERITED}
        is_total = request["quantity"] in ("spin_energy", "spin_levels")
        return Neighbour(request["quantity"], chain, fields, chain.sites if is_total else 1)

    @property
    def request(self) -> dict[str, Any]:
        given = {name: value for name, value in self.fields.items() if value is not None}
        return {"quantity": self.quantity, "spin_chain": self.chain.to_json(), **given}

    @property
    def is_energy(self) -> bool:
        return self.quantity in _ENERGIES or self.fields.get("observable") in ("energy", "free_energy")

    def asks_the_same_as(self, other: Neighbour) -> bool:
        return (self.quantity, self.chain, self.fields) == (other.quantity, other.chain, other.fields)

    def entries(self, values: Sequence[float]) -> list[float]:
        """What the mistaken code returns, given the value of the request."""
        factor = float(self.factor)
        shift = float(self.shift)
        return [factor * value + shift for value in self.pick(values)]

    def but(self, mistake: str, **changes: Any) -> Neighbour:
        return replace(self, mistakes=(*self.mistakes, mistake), **changes)

    def with_chain(self, mistake: str, **changes: object) -> Neighbour:
        return self.but(mistake, chain=self.chain.changed(**changes))

    def with_fields(self, mistake: str, **changes: object) -> Neighbour:
        return self.but(mistake, fields={**self.fields, **changes})

    def times(self, mistake: str, factor: Fraction) -> Neighbour:
        return self.but(mistake, factor=self.factor * factor, shift=self.shift * factor)

    def unlikely(self) -> Neighbour:
        return replace(self, is_likely=False)


def _other_ends(asked: Neighbour) -> Iterator[Neighbour]:
    N = asked.chain.sites
    if not N:
        return
    if asked.chain.is_open:
        bond = "the bond counted twice" if N == 2 else f"a wrap bond from site {N} to site 1"
        yield asked.with_chain(f"with {bond} (a ring, boundary=periodic)", boundary="periodic")
    elif N == 2:
        yield asked.with_chain(
            "with a single bond, where a ring of 2 sites has it twice (open ends, boundary=open)",
            boundary="open",
        )
    else:
        yield asked.with_chain(
            f"with the wrap bond from site {N} to site 1 dropped (open ends, boundary=open)", boundary="open"
        )


def _nonzero(chain: SpinChain, names: Sequence[str]) -> dict[str, Fraction]:
    return {name: getattr(chain, name) for name in names if getattr(chain, name)}


def _negated(numbers: Mapping[str, Fraction]) -> dict[str, Fraction]:
    return {name: -number for name, number in numbers.items()}


def _other_couplings(asked: Neighbour) -> Iterator[Neighbour]:
    couplings = _nonzero(asked.chain, COUPLING_NAMES)
    if couplings:
        yield asked.with_chain("with the opposite sign of J, in every coupling", **_negated(couplings))
    for names in (("jz",), ("jx", "jy")):
        part = _nonzero(asked.chain, names)
        if part and part != couplings:
            mistake = f"with the opposite sign of {' and '.join(part)} alone"
            yield asked.with_chain(mistake, **_negated(part)).unlikely()


def _other_field(asked: Neighbour) -> Iterator[Neighbour]:
    field = _nonzero(asked.chain, FIELD_NAMES)
    if len(field) > 1:
        yield asked.with_chain("with the whole field lost", **dict.fromkeys(field, 0))
        yield asked.with_chain("with the opposite sign of the whole field", **_negated(field))
    for name, strength in field.items():
        yield asked.with_chain(f"with the field {name} lost ({name} = 0)", **{name: 0})
        yield asked.with_chain(f"with the opposite sign of the field {name}", **{name: -strength})
        for other in FIELD_NAMES:
            if other not in field:
                mistake = f"with the field on another axis ({other} in place of {name})"
                yield asked.with_chain(mistake, **{name: 0, other: strength}).unlikely()


def _other_sectors(asked: Neighbour, own: Fraction | None) -> list[Fraction]:
    """The values of S^z to try, the nearest first."""
    chain = asked.chain
    if not (chain.sites and chain.conserves_sz):
        return []
    highest = Fraction(chain.sites, 2)
    least = highest % 1
    centre = least if own is None else own
    sectors = {least, centre - 1, centre + 1, -centre, 2 * centre, centre / 2, highest}
    if chain.sites <= _LONGEST_WITH_ALL_SECTORS:
        sectors |= {highest - down for down in range(chain.sites + 1)}
    if not chain.has_field and asked.quantity != "spin_magnetisation":  # then ±S^z have the same value
        centre = abs(centre)
        sectors = {abs(sz) for sz in sectors}
    possible = [sz for sz in sectors if abs(sz) <= highest and sz % 1 == least and sz != own]
    return sorted(possible, key=lambda sz: (abs(sz - centre), sz))


def _other_state(asked: Neighbour) -> Iterator[Neighbour]:
    state = asked.fields.get("state")
    if state is None or not asked.chain.sites:
        return
    sz = Fraction(state["sz"]) if "sz" in state else None
    if sz is not None:
        yield asked.with_fields(
            f"with the sector S^z = {sz} ignored (the lowest level of all)", state=_LOWEST
        )
    elif state != _LOWEST:
        yield asked.with_fields("for the lowest level, with `state` ignored", state=_LOWEST)
    for other in _other_sectors(asked, sz):
        mistake = f"for the lowest level of the sector S^z = {other}"
        yield asked.with_fields(mistake, state={"sz": str(other)}).unlikely()

    chain = asked.chain
    has_ground_1 = chain.is_open or chain.has_field or len(set(map(abs, chain.couplings))) == 3
    if state == _LOWEST and has_ground_1:
        yield asked.with_fields("for the next level up (ground=1)", state={"ground": 1}).unlikely()
    elif asked.quantity == "spin_energy" and (state == _LOWEST or sz is not None):
        yield asked.but(
            "for the next level up" if sz is None else "for the next level up in that sector",
            quantity="spin_levels",
            fields={"count": _TYPICAL_MULTIPLICITY, "sz": state.get("sz")},
            pick=_second_distinct,
        ).unlikely()


def _other_levels(asked: Neighbour) -> Iterator[Neighbour]:
    if asked.quantity != "spin_levels" or asked.pick is not _whole:
        return
    sz = None if asked.fields.get("sz") is None else Fraction(asked.fields["sz"])
    momentum = asked.fields.get("momentum")
    if sz is not None:
        yield asked.with_fields(f"with the sector S^z = {sz} ignored", sz=None)
    if momentum is not None:
        yield asked.with_fields(f"with the sector of momentum {momentum} ignored", momentum=None)
    count = asked.fields.get("count")
    if count is not None:
        more = asked.with_fields(
            "with each degenerate level listed once", count=_TYPICAL_MULTIPLICITY * count
        )
        yield replace(more, pick=_distinct)
        more = asked.with_fields("from the next level up, with the lowest one missed", count=count + 1)
        yield replace(more, pick=_without_the_first).unlikely()
    for other in _other_sectors(asked, sz):
        yield asked.with_fields(f"for the sector S^z = {other}", sz=str(other)).unlikely()
    if momentum is not None:
        N = asked.chain.sites
        momenta = {k % N for k in (momentum - 1, momentum + 1, momentum + N // 2, 0)}
        for k in sorted(momenta - {momentum}):
            yield asked.with_fields(f"for the sector of momentum {k}", momentum=k).unlikely()


def _other_observable(asked: Neighbour) -> Iterator[Neighbour]:
    choices = {"component": ("xx", "yy", "zz"), "axis": ("x", "y", "z"), "observable": OBSERVABLES}
    for name, options in choices.items():
        own = asked.fields.get(name)
        for option in options:
            if own not in (None, option):
                yield asked.with_fields(f"for the {name} {option} in place of {own}", **{name: option})


def _other_place(asked: Neighbour) -> Iterator[Neighbour]:
    if asked.quantity == "spin_correlation":
        distance = asked.fields["distance"]
        for other in (distance - 1, distance + 1):
            yield asked.with_fields(f"at the distance {other} in place of {distance}", distance=other)
    if asked.quantity in _SPINS_IN and asked.chain.is_open:
        site = asked.fields.get("site", 1)
        yield asked.with_fields(f"at site {site + 1} in place of {site} (sites count from 1)", site=site + 1)
        yield asked.with_fields(f"at site {site - 1} in place of {site}", site=site - 1).unlikely()


def _other_temperature(asked: Neighbour) -> Iterator[Neighbour]:
    if "beta" not in asked.fields:
        return
    beta = exact_real(asked.fields["beta"], "beta")
    if beta not in (0, 1):
        mistake = f"with `beta` taken for the temperature (T = {beta}, beta = {1 / beta})"
        yield asked.with_fields(mistake, beta=str(1 / beta))


def _infinite_chain(asked: Neighbour) -> Iterator[Neighbour]:
    N = asked.chain.sites
    if not N or asked.quantity in ("spin_levels", "spin_form_factor"):
        return
    chain = asked.chain.changed(sites=None, boundary="periodic")
    if asked.quantity == "spin_energy":
        density = replace(asked, quantity="spin_energy_density", chain=chain, fields={})
        yield density.but("per site of the infinite chain (spin_energy_density)", sites_summed=1)
        yield density.times(f"per site of the infinite chain, times N = {N}", Fraction(N))
    else:
        yield asked.but("of the infinite chain", chain=chain, fields={**asked.fields, "state": None})


def _shifted(asked: Neighbour) -> Iterator[Neighbour]:
    """By the constant that S^z S^z ± 1/4 puts on each bond."""
    chain = asked.chain
    if not (asked.is_energy and chain.jz):
        return
    term = "jz" if chain.pauli else "jz/4"
    on_a_bond = chain.jz if chain.pauli else chain.jz / 4
    is_total = asked.sites_summed > 1
    shifts = {f"N·{term}" if is_total else term: asked.sites_summed * on_a_bond}
    if chain.is_open and chain.sites:
        name = f"(N − 1)·{term}" if is_total else f"(1 − 1/N)·{term}"
        shifts[name] = asked.sites_summed * on_a_bond * chain.bonds / chain.sites
    for name, shift in shifts.items():
        for sign, signed in (("−", -shift), ("+", shift)):
            yield asked.but(f"shifted by {sign}{name} = {signed}, a constant in H", shift=signed)


def _other_units(asked: Neighbour) -> Iterator[Neighbour]:
    pauli = asked.chain.pauli
    units = "S = σ/2 in place of Pauli matrices" if pauli else "Pauli matrices in place of S = σ/2"
    flag = "pauli=false" if pauli else "pauli=true"
    operator_ratio = Fraction(1, 2) if pauli else Fraction(2)

    def rescaled(where: str, spins: int) -> Neighbour:
        scaling = f"divided by {2**spins}" if pauli else f"times {2**spins}"
        return asked.times(f"with {units}{where}: {scaling}", operator_ratio**spins)

    if asked.chain.has_field or asked.quantity == "spin_thermal":
        changed = asked.with_chain(f"with {units} ({flag})", pauli=not pauli)
        yield replace(changed, shift=asked.shift * operator_ratio**2)
        if asked.quantity in _SPINS_IN:
            yield rescaled(" in the observable alone", _SPINS_IN[asked.quantity])
        elif asked.fields.get("observable") == "magnetisation":
            yield rescaled(" in the observable alone", 1)
    else:  # H is only multiplied by a constant, so its states stay the same
        yield rescaled(f" ({flag})", _SPINS_IN.get(asked.quantity, 2))


def _other_normalisation(asked: Neighbour) -> Iterator[Neighbour]:
    chain = asked.chain
    N = chain.sites
    if not N:
        return
    if asked.sites_summed > 1:
        yield asked.times(f"per site, not the total: divided by N = {N}", Fraction(1, N))
        if chain.is_open and chain.bonds > 1:
            mistake = f"per bond, not the total: divided by N − 1 = {chain.bonds}"
            yield asked.times(mistake, Fraction(1, chain.bonds))
    elif asked.quantity == "spin_thermal" or not chain.is_open:
        yield asked.times(f"as a total, not per site: times N = {N}", Fraction(N))
        if chain.is_open and chain.bonds > 1:
            yield asked.times("per bond, not per site: times N/(N − 1)", Fraction(N, chain.bonds))


def _other_sign(asked: Neighbour) -> Iterator[Neighbour]:
    yield asked.times("with the opposite sign", Fraction(-1))


_Kind: TypeAlias = Callable[[Neighbour], Iterator[Neighbour]]
_KINDS: tuple[_Kind, ...] = (
    _other_ends,
    _other_couplings,
    _other_field,
    _other_state,
    _other_levels,
    _other_observable,
    _other_place,
    _other_temperature,
    _infinite_chain,
    _shifted,
    _other_units,
    _other_normalisation,
    _other_sign,
)
"""In the order in which two mistakes are applied: first to the request, then to its value."""


def single_mistakes(asked: Neighbour) -> Iterator[Neighbour]:
    for kind in _KINDS:
        yield from kind(asked)


def pairs_of_mistakes(asked: Neighbour) -> Iterator[Neighbour]:
    """Two of different kinds. If each of them needs another request, then both are likely ones."""
    for index, kind in enumerate(_KINDS):
        for first in kind(asked):
            for later_kind in _KINDS[index + 1 :]:
                if later_kind is _infinite_chain and kind in (_other_ends, _other_state):
                    continue  # the infinite chain has neither, so this would be one mistake
                for both in later_kind(first):
                    if both.is_likely or both.asks_the_same_as(first):
                        yield both
