"""The mark on every bound for what a computation leaves out: a tail, a quadrature error, a root's error.

Search the package for `error_term(` to list them. Each has a test that fails without it, which
tests/switch_off.py shows. The package itself has no way to switch one off.
"""

from typing import TypeVar

from flint import acb, acb_mat, arb

Bound = TypeVar("Bound", arb, acb, acb_mat)


def error_term(name: str, bound: Bound) -> Bound:
    """The bound, unchanged. The name is that of the term in the tests."""
    return bound
