"""The axes in which a solver works, with the field along their z: docs/proofs/spin_chains.md, part 1."""

from __future__ import annotations

from dataclasses import dataclass

from flint import arb, fmpq

from ..model.spin_chain import AXES, Triple, X, Y, Z


@dataclass(frozen=True)
class Orientation:
    """Our z points along `direction`, and the field is `multiple` times that vector."""

    axes: tuple[int, ...]
    """The user's axis for each of ours. If the direction is oblique, only the first counts."""
    direction: Triple
    multiple: fmpq

    @staticmethod
    def of(axes: tuple[int, ...], field: Triple) -> Orientation:
        """For a field along the last of these axes, or among axes that the couplings do not tell apart."""
        if field[axes[X]] or field[axes[Y]]:
            return Orientation(axes, field, multiple=fmpq(1))
        unit_vector = tuple(fmpq(1) if axis == axes[Z] else fmpq(0) for axis in AXES)
        return Orientation(axes, unit_vector, multiple=field[axes[Z]])

    @property
    def is_oblique(self) -> bool:
        return bool(self.direction[self.axes[X]] or self.direction[self.axes[Y]])

    @property
    def _length_squared(self) -> fmpq:
        return sum((part * part for part in self.direction), fmpq(0))

    @property
    def field_squared(self) -> fmpq:
        return self.multiple**2 * self._length_squared

    def field(self) -> arb:
        """Along our z."""
        return self.multiple * arb(self._length_squared).sqrt()

    def cosine(self, users_axis: int) -> arb:
        """Of the angle between that axis and our z."""
        return self.direction[users_axis] / arb(self._length_squared).sqrt()

    def shares(self, users_axis: int) -> dict[int, fmpq]:
        """A correlation along the user's axis is the sum of those along ours, with these weights."""
        if not self.is_oblique or (users_axis == self.axes[X] and not self.direction[users_axis]):
            return {self.axes.index(users_axis): fmpq(1)}
        along = self.direction[users_axis] ** 2 / self._length_squared
        return {axis: share for axis, share in ((Z, along), (Y, 1 - along)) if share}
