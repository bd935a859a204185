"""Cases for the master equation on contours of ordinary size."""

from collections.abc import Iterator

from ..record import DIGITS, Case
from .chains import KAPPA, Homogeneous, Json, case


def cases() -> Iterator[Case]:
    two = Homogeneous("1/3", "0.75", 2)
    four = Homogeneous("1/3", "0.75", 4)
    ground = {"ground": 0}
    yield _torus(f"{two.name}/around-xi", two.model, ground, m=1, centres=["0"], radii=["0.25"])
    yield _torus(
        f"{two.name}/around-xi-and-the-root",
        two.model,
        ground,
        m=1,
        centres=["-0.25-0.25j"],
        radii=["0.390625"],
    )
    yield _torus(
        f"{two.name}-xi-apart/around-both-xi",
        two.model_with(xi=["0", "0.125j"]),
        {"roots": ["-0.5+0.0625j"], "omega": 1},
        m=2,
        centres=["0.0625j"],
        radii=["0.1875"],
    )
    yield _torus(
        f"{four.name}/around-xi-and-a-root",
        four.model,
        ground,
        m=2,
        centres=["0", "-0.5+0.28125j"],
        radii=["0.125", "0.0625"],
        digits=16,  # on two circles the nodes grow as the square of the digits
    )


def _torus(
    name: str, model: Json, state: Json, m: int, centres: list[str], radii: list[str], digits: int = DIGITS
) -> Case:
    return case(
        "master_torus",
        name,
        "too few nodes, or a lost factor 2 pi i",
        methods=("small_tori", "trapezoid"),
        digits=digits,
        model=model,
        state=state,
        m=m,
        kappa=KAPPA,
        omega=1,
        centres=centres,
        radii=radii,
    )
