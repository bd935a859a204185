"""How a call ended, as data that can be sent from one process to another."""

from dataclasses import dataclass
from typing import Generic, NoReturn, TypeAlias, TypeVar

R = TypeVar("R")


@dataclass(frozen=True)
class Returned(Generic[R]):
    value: R

    def result(self) -> R:
        return self.value


@dataclass(frozen=True)
class Raised:
    error: Exception

    def result(self) -> NoReturn:
        raise self.error


Outcome: TypeAlias = Returned[R] | Raised
"""Its `result()` ends as the call did."""
