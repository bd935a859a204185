"""FLINT's adaptive integral of a Python function."""

from collections.abc import Callable
from typing import Any

from flint import acb

from ..runtime.signals import collecting_interrupts


def adaptive_integral(function: Callable[[acb], acb], end: int, **options: Any) -> acb:
    """An enclosure of the integral from 0 to `end`. The options of `acb.integral` affect only its width.

    `function` must be holomorphic on every ball on which it is finite: docs/proofs/rounding.md, part 6. What
    it raises, or a signal handler does meanwhile, is raised here. An exception inside FLINT would hang it, or
    come out as a SystemError.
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

        return acb.integral(guarded, 0, end, **options)
