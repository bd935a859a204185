"""Certified algebraic Bethe Ansatz for the cyclic eight-vertex SOS model.

The names in `__all__` are the public interface; every other module is private and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import (
        bethe_roots,
        bethe_state,
        bethe_vector,
        bracket,
        eigenstate,
        eigenvalue,
        evaluate,
        form_factor,
        generating_function,
        ground_state,
        height_matrix_element,
        height_probabilities,
        local_height_probabilities,
        monodromy,
        norm,
        partial_scalar_product,
        partition_function,
        r_matrix,
        regenerate_golden,
        scalar_product,
        spectrum,
        theta1,
        transfer_matrix,
        two_point,
    )
    from .balls.exact import Exact
    from .balls.result import Ball
    from .bethe.eigenstate import Eigenstate, load_certificate
    from .catalogue.spectrum import Spectrum
    from .contours.torus_integral import torus_integral
    from .errors import InvalidInput, LimitExceeded, NotCertified, Pole, RefimplError
    from .model.model import Model
    from .model.state import State
    from .testing.assertion import assert_close, compare
    from .testing.golden_case import GoldenCase, golden_cases
    from .testing.verdicts import Comparison

__version__ = "1.0.0"
__all__ = [
    "Ball",
    "Comparison",
    "Eigenstate",
    "Exact",
    "GoldenCase",
    "InvalidInput",
    "LimitExceeded",
    "Model",
    "NotCertified",
    "Pole",
    "RefimplError",
    "Spectrum",
    "State",
    "assert_close",
    "bethe_roots",
    "bethe_state",
    "bethe_vector",
    "bracket",
    "compare",
    "eigenstate",
    "eigenvalue",
    "evaluate",
    "form_factor",
    "generating_function",
    "golden_cases",
    "ground_state",
    "height_matrix_element",
    "height_probabilities",
    "load_certificate",
    "local_height_probabilities",
    "monodromy",
    "norm",
    "partial_scalar_product",
    "partition_function",
    "r_matrix",
    "regenerate_golden",
    "scalar_product",
    "spectrum",
    "theta1",
    "torus_integral",
    "transfer_matrix",
    "two_point",
]
_HOMES = {
    "Exact": "balls.exact",
    "torus_integral": "balls.integrate",
    "Ball": "balls.result",
    "Eigenstate": "bethe.eigenstate",
    "load_certificate": "bethe.eigenstate",
    "InvalidInput": "errors",
    "LimitExceeded": "errors",
    "NotCertified": "errors",
    "Pole": "errors",
    "RefimplError": "errors",
    "Model": "lattice.model",
    "State": "lattice.state",
    "assert_close": "oracle.assertion",
    "compare": "oracle.assertion",
    "Spectrum": "oracle.catalogue.spectrum",
    "Comparison": "oracle.compare",
    "GoldenCase": "oracle.golden.client",
    "golden_cases": "oracle.golden.client",
}


def __getattr__(name: str) -> Any:
    """Import on first use, so that importing the package alone costs nothing."""
    if name not in __all__:
        raise AttributeError(f"module 'refimpl' has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(f".{_HOMES.get(name, 'api')}", __name__), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
