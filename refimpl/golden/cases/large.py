"""Ground states at research sizes, each confirmed by a second formula."""

from collections.abc import Iterator

from ..record import Case
from ..selection import LONG
from .chains import S0, Json, case, homogeneous

STAGGERED_S0 = "0.25+1.125j"
"""That of docs/example.md."""
CHAINS = (
    *(("1/5", "0.5", sites) for sites in (16, 32, 64, 128, 256, 512)),
    *(("1/3", "0.75", sites) for sites in (16, 30, 64, 128)),
    *(("3/5", "1", sites) for sites in (18, 48)),
    ("1/4", "0.625", 24),
    ("2/7", "0.125", 32),
    ("1/3", "8", 40),
)


def cases() -> Iterator[Case]:
    yield from _to_512_sites()
    yield from _long()


def _long() -> Iterator[Case]:
    """The paper's dense determinant would take minutes. It confirms the same formula up to 512 sites."""
    sigma_z: Json = {"operator": "sigma_z", "site": 1}
    pair: Json = {"bra": {"ground": 0}, "ket": {"ground": 1}}
    by_low_rank = ("determinant", "interpolation")
    of_heights = ("cyclic", "interpolation")
    for quantity, (eta, tau, sites, s0), routes, fields in (
        ("form_factor", ("1/5", "0.5", 1024, S0), by_low_rank, pair | sigma_z),
        ("transition_weight", ("1/5", "0.5", 1024, S0), by_low_rank, pair | sigma_z),
        ("transition_weight", ("2/3", "1.5", 1024, STAGGERED_S0), by_low_rank, pair | sigma_z),
        (
            "height_matrix_element",
            ("1/3", "0.75", 1024, S0),
            of_heights,
            pair | {"function": ["1", "0", "-1"]},
        ),
        ("local_height_probabilities", ("1/3", "0.75", 1024, S0), of_heights, {"state": {"ground": 0}}),
        ("form_factor", ("1/5", "0.5", 4096, S0), by_low_rank, pair | sigma_z),
        ("transition_weight", ("2/3", "1.5", 4096, STAGGERED_S0), by_low_rank, pair | sigma_z),
    ):
        name, model = homogeneous(eta, tau, sites, s0)
        label = "ground0" if "state" in fields else "ground0-ground1"
        trap = "a kernel cut to too low a rank, or lost digits in the products over the roots"
        yield case(
            quantity, f"{name}/{label}", trap, "ground", "large", LONG, methods=routes, model=model, **fields
        )


def _to_512_sites() -> Iterator[Case]:
    for eta, tau, sites in CHAINS:
        name, model = homogeneous(eta, tau, sites)
        for index in (0, 1) if sites <= 128 else (0,):
            label, fields = f"{name}/ground{index}", {"model": model, "state": {"ground": index}}
            yield _large(
                "bethe_roots", label, "a solver that skips a quantum number", "interval_newton", fields
            )
            yield _large(
                "norm", label, "overflow or lost digits in products of n^2 brackets", "jacobian", fields
            )
            trap = "a product of n ratios that drifts"
            yield _large("eigenvalue", label, trap, "interpolation", fields | {"u": "-0.375+0.125j"})
        other = 3 if eta == "1/4" else 2  # the element of σ^z is zero for half of the pairs
        for bra, ket, site in ((0, other, 1), (other, 0, sites // 2 + 1))[: 2 if sites <= 128 else 1]:
            yield _large(
                "form_factor",
                f"{name}/ground{bra}-ground{ket}-site{site}",
                "lost digits in a large Cauchy-like determinant",
                "rank_one",
                {
                    "model": model,
                    "bra": {"ground": bra},
                    "ket": {"ground": ket},
                    "operator": "sigma_z",
                    "site": site,
                },
            )


_FIRST = {"bethe_roots": "krawczyk", "norm": "gaudin", "eigenvalue": "formula", "form_factor": "determinant"}


def _large(quantity: str, name: str, trap: str, second: str, fields: Json) -> Case:
    return case(quantity, name, trap, "ground", "large", methods=(_FIRST[quantity], second), **fields)
