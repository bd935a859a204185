"""FLINT's adaptive integral of a Python function."""

from collections.abc import Callable
from typing import Any

from flint import acb

from ..runtime.signals import collecting_interrupts


def adaptive_integral(function: Callable[[acb], acb], end: int, **options: Any) -> acb:
    """From 0 to `end`, with the options of `acb.integral`.

    `function` must be holomorphic on every ball on which it is finite. What it raises, or a signal handler
    does meanwhile, is raised here: an exception inside FLINT would hang it, or come out as a SystemError.
    """
    with collecting_interrupts() as failures:

        def guarded(t: acb, _analytic: bool) -> acb:
            if failures:  # on zeros FLINT ends at once, and its value is discarded
                return acb(0)
            try:
                return function(t)
            except BaseException as failure:
                failures.append(failure)
                return acb(0)

        value = acb.integral(guarded, 0, end, **options)
    return value
