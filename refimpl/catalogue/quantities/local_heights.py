"""The height at the reference vertex."""

from operator import mul

from flint import acb

from ..balls.linear import total
from ..errors import InvalidInput
from ..formulas import local_heights
from ..formulas.generating import checked_to_sum_to_one
from ..lattice import observables
from . import costs
from . import field_kinds as fields
from .correlations import check_cyclic
from .declaration import Inputs, Quantity
from .determinants import (
    BY_CONTRACTION,
    GROUND,
    check_pairing,
    determinant_operations,
    lattice_operations,
    matrix_element_scale,
)
from .heights import HeightSum
from .operators import SMALL_CHAIN, Contraction


def _probabilities_on_the_lattice(a: Inputs) -> list[acb]:
    values = observables.height_projections(a.state, a.state)
    return [value / total(values) for value in values]


def _weights_operations(a: Inputs) -> float:
    return 4 * costs.bracket() * a.model.cycle() ** 2


def _probability_operations(a: Inputs) -> float:
    return (a.model.cycle() + 1) * costs.determinant(a.model, a.state.n, 0) / 2 + _weights_operations(a)


PROBABILITIES = Quantity(
    "local_height_probabilities",
    "for h = 0 … L − 1, the normalised weight of the height s0 + h at the reference vertex",
    (fields.CHAIN, fields.eigenstate()),
    {
        "cyclic": HeightSum(
            lambda a: local_heights.probabilities(a.state),
            "(result-spL) at v = u",
            _probability_operations,
            stored=lambda a: costs.matrices(a, 8 + a.model.cycle()) + 2 * a.model.cycle() ** 2,
        ),
        "lattice": Contraction(
            _probabilities_on_the_lattice, BY_CONTRACTION, lambda a: costs.pairing(a.state, a.state)
        ),
        "circle": HeightSum(
            lambda a: checked_to_sum_to_one(local_heights.probabilities_by_projection(a.state)),
            "(result-spL) as a mean over a circle, divided by (gaudin)",
            lambda a: costs.CIRCLE * _probability_operations(a),
            stored=lambda a: costs.matrices(a, 40),
            for_checking=True,
        ),
    },
    routes=(("cyclic", "lattice"), ("cyclic", "circle")),
    example=GROUND,
    check=check_cyclic,
    cancels=True,
)


def _check_function(a: Inputs) -> None:
    check_pairing(a)
    if len(a.function) != a.model.cycle():
        raise InvalidInput(f"`function` needs its L = {a.model.cycle()} values, got {len(a.function)}")


def _with_circle(a: Inputs, operations: float) -> float:
    return operations * determinant_operations(a) / costs.determinant(a.model, a.bra.n)


def _weighted(a: Inputs, projections: list[acb]) -> acb:
    return total(map(mul, (value.ball() for value in a.function), projections))


MATRIX_ELEMENT = Quantity(
    "height_matrix_element",
    "⟨bra|a function of the height at the reference vertex|ket⟩, not normalised",
    (
        fields.CHAIN,
        fields.BRA,
        fields.KET,
        fields.numbers("function", "its values at s0, s0 + 1, …, s0 + L − 1"),
    ),
    {
        "cyclic": HeightSum(
            lambda a: _weighted(a, local_heights.projections(a.bra, a.ket, cyclic=True)),
            "(result-spL): L determinants serve all heights",
            lambda a: _with_circle(
                a, a.model.cycle() * costs.determinant(a.model, a.bra.n, 2) + _weights_operations(a)
            ),
        ),
        "subsets": HeightSum(
            lambda a: _weighted(a, local_heights.projections(a.bra, a.ket, cyclic=False)),
            "(result-sp): 2n + 1 determinants",
            lambda a: _with_circle(
                a,
                (a.bra.n + 1)
                * (
                    costs.determinant(a.model, a.bra.n, 2) + 8 * a.model.cycle() * (a.bra.n + costs.bracket())
                ),
            ),
        ),
        "lattice": Contraction(
            lambda a: _weighted(a, observables.height_projections(a.bra, a.ket)),
            BY_CONTRACTION,
            lattice_operations,
        ),
    },
    routes=(("cyclic", "lattice"), ("cyclic", "subsets")),
    example={"model": SMALL_CHAIN, "bra": {"ground": 0}, "ket": {"ground": 1}, "function": ["1", "0", "-1"]},
    check=_check_function,
    scale=matrix_element_scale,
    cancels=True,
)

QUANTITIES = (PROBABILITIES, MATRIX_ELEMENT)
