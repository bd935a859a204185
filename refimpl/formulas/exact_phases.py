"""From a ball to an exact value, for a number that is known to be a root of unity or a part of a period.

Each test is true only when proved, given its premise. See docs/proofs/symmetries.md, sections 4 and 5.
"""

from flint import acb

from ..balls.acceptance import acceptance_check
from ..balls.exact import ONE, Number
from ..balls.magnitude import is_nonzero
from ..elliptic.bracket import bracket_for
from ..model.chain import Chain
from .on_a_period import Period


def is_fourth_root_of_unity(kappa: Number) -> bool:
    """Whether κ⁴ = 1 exactly. Then every twist κ/ω² is a 4L-th root of unity."""
    return kappa * kappa * kappa * kappa == ONE


def is_one(chain: Chain, phase: acb) -> bool:
    """Whether the phase is exactly 1. Premise: it is a 4L-th root of unity."""
    # Any other has |phase − 1| ≥ 4/(4L) (section 4).
    return bool(chain.cycle() * abs(phase - 1) < 1)


def near_period_cancelling(chain: Chain, number: acb, phase: acb, *, power: int) -> Period | None:
    """The period p that the number is near, if phase·e_p^power = 1; otherwise None.

    Premise: the phase is a 4L-th root of unity. This does not prove that the number is p.
    """
    period = Period.at(bracket_for(chain.regime), number)
    if period is None:
        return None
    if not acceptance_check("period-cancels-the-phase", is_one(chain, phase * period.e(power))):
        return None
    return period


def is_period_cancelling(chain: Chain, number: acb, phase: acb) -> bool:
    """Whether the number is a period p with phase·e_p = 1.

    Premises: 4N times the number is a period, and the phase is a 4L-th root of unity.
    """
    period = near_period_cancelling(chain, number, phase, power=1)
    if period is None:
        return False
    # 4N·(number − p) is a period in the ball 4N·E. If [·]' ≠ 0 on that ball, it is 0 (section 5, part 2).
    multiple = 4 * chain.sites * period.offset
    slope = bracket_for(chain.regime).derivative(multiple)
    return acceptance_check("period-is-no-fraction-of-one", is_nonzero(slope))
