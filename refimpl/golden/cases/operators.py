"""Cases for the operators and vectors of the lattice."""

from collections.abc import Iterator

from ..record import Case
from .chains import KAPPA, case, chains

U = "0.3125+0.125j"


def cases() -> Iterator[Case]:
    for name, n in (("L3-N2", 1), ("L5-r2-N4", 2), ("L5-r1r2-N4", 1)):
        for entry in "ABCD":
            yield case(
                "monodromy", f"{name}/{entry}", "heights shifted by the spins before, not after, the action",
                model=chains()[name].model, entry=entry, u=U, s="0.4375-0.25j", n=n,
            )  # fmt: skip
    for name, n in (("L3-N2", 1), ("L2-N4", 2), ("L3-N5-aleph1", 1)):
        for label, kappa in (("untwisted", "1"), ("twisted", KAPPA)):
            yield case(
                "transfer_matrix", f"{name}/{label}", "the shifts of A and D swapped, or the twist put on A",
                model=chains()[name].model, u=U, kappa=kappa, n=n,
            )  # fmt: skip
    for chain in chains().values():
        if chain.sites <= 6:
            for dual in (False, True):
                yield case(
                    "bethe_vector", f"{chain.name}/{'dual' if dual else 'ket'}",
                    chain.trap("another branch of omega^s, or the B or C operators in the wrong order"),
                    model=chain.model, state=chain.parameters(), height=1, dual=dual,
                )  # fmt: skip
