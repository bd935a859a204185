"""Cases for the operators and vectors of the lattice."""

from collections.abc import Iterator

from ..record import Case
from .chains import KAPPA, U, case, chains


def cases() -> Iterator[Case]:
    yield from _monodromy_entries()
    yield from _transfer_matrices()
    yield from _bethe_vectors()


def _monodromy_entries() -> Iterator[Case]:
    mistake = "heights shifted by the spins before, not after, the action"
    for name, n in (("L3-N2", 1), ("L5-r2-N4", 2), ("L5-r1r2-N4", 1)):
        model = chains()[name].model
        for entry in "ABCD":
            yield case(
                "monodromy", f"{name}/{entry}", mistake, model=model, entry=entry, u=U, s="0.4375-0.25j", n=n
            )


def _transfer_matrices() -> Iterator[Case]:
    mistake = "the shifts of A and D swapped, or the twist put on A"
    for name, n in (("L3-N2", 1), ("L2-N4", 2), ("L3-N5-aleph1", 1)):
        model = chains()[name].model
        for label, kappa in (("untwisted", "1"), ("twisted", KAPPA)):
            yield case("transfer_matrix", f"{name}/{label}", mistake, model=model, u=U, kappa=kappa, n=n)


def _bethe_vectors() -> Iterator[Case]:
    for chain in chains().values():
        if chain.sites > 6:
            continue
        for label, dual in (("ket", False), ("dual", True)):
            yield case(
                "bethe_vector",
                f"{chain.name}/{label}",
                chain.catches("another branch of omega^s, or the B or C operators in the wrong order"),
                model=chain.model,
                state=chain.free_state,
                height=1,
                dual=dual,
            )
