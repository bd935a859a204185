"""Correlation functions at a cost polynomial in N: transfer matrices acting on the Bethe state.

The mean of Π_i (E++ + μ_i·E--) over a window is ⟨u|t_m(w_m) ⋯ t_1(w_1)|u⟩/(⟨u|u⟩·Π Λ(ξ_i)) at w = ξ, where
t_i has the further twist μ_i. Each t_i takes a state of Bethe type to a sum of such states.
docs/proofs/residues.md has the proof.

Points are numbered with the n roots first, and then the m arguments w.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from flint import acb, acb_poly

from ..balls.exact import Number
from ..balls.linear import Matrix, product
from ..bethe.eigenstate import Eigenstate
from ..elliptic.bracket import Argument, Bracket
from ..elliptic.removable import Move, analytic_values, at_rest
from ..runtime.progress import progress
from .eigenvalue import of_state_at
from .generating import Window, checked_to_sum_to_one, down_counts
from .height_factors import height_factors
from .nearly_diagonal import Replacements, own_matrices

Coefficient: TypeAlias = acb | acb_poly
"""A ball, or a polynomial in κ."""

Twist: TypeAlias = Coefficient | int

Indices: TypeAlias = tuple[int, ...]
"""In increasing order."""

Terms: TypeAlias = dict[tuple[Indices, Indices], list[Coefficient]]
"""A sum of states Ψ(g; v). It maps (the roots removed, the w inserted) to the value of g at each height."""


def generating_function(state: Eigenstate, window: Window, kappa: Number) -> acb:
    """⟨Q^κ⟩: the twist is κ at every site of the window."""
    if not window or state.n == 0:
        return acb(1)
    (value,) = _expectation(state, window, lambda: [kappa.ball()] * len(window), powers=range(1))
    return value


def height_probabilities(state: Eigenstate, window: Window) -> list[acb]:
    """The coefficients of κ^0 … κ^m in ⟨Q^κ⟩."""
    powers = down_counts(state.chain.sites, state.n, len(window))
    coefficients = [acb(0) for _ in range(len(window) + 1)]
    if len(powers) == 1:
        coefficients[powers.start] = acb(1)
    else:
        kappa = acb_poly([0, 1])
        coefficients[powers.start : powers.stop] = _expectation(
            state, window, lambda: [kappa] * len(window), powers
        )
    return checked_to_sum_to_one(coefficients)


def two_point(state: Eigenstate, window: Window) -> acb:
    """⟨σ^z σ^z⟩ at the two ends of the window: the twist is −1 there, and 1 between them."""
    if len(window) == 1 or state.n == 0:
        return acb(1)
    between = [1] * (len(window) - 2)
    (value,) = _expectation(state, window, lambda: [-1, *between, -1], powers=range(1))
    return value


def _expectation(
    state: Eigenstate, window: Window, twists: Callable[[], Sequence[Twist]], powers: range
) -> list[acb]:
    """The coefficients of these powers of κ in ⟨Π_i (E++ + μ_i·E--)⟩. A ball is its own coefficient of κ^0.

    `twists` gives the μ_i at the working precision. They are all equal, or all 1 but at the ends: only then
    does part 2 allow the order in which the transfer matrices are applied.
    """
    inhomogeneities = [state.chain.xi[site - 1] for site in window]
    _ = own_matrices(state).scaled_inverses  # if these lack precision, no circle can help

    def formula(bracket: Bracket, move: Move) -> list[acb]:
        w = move([xi.ball() for xi in inhomogeneities])
        # Step 5.3: at w = ξ itself d(w) counts as 0, also on a chain where d has a pole there.
        element = _matrix_element(bracket, state, w, twists(), at_inhomogeneity=move is at_rest)
        eigenvalues = product(of_state_at(state, xi) for xi in inhomogeneities)
        polynomial = acb_poly([element]) if isinstance(element, acb) else element
        return [polynomial[k] / eigenvalues for k in powers]

    return analytic_values(state.chain.regime, formula, len(window))


def _matrix_element(
    bracket: Bracket,
    state: Eigenstate,
    w: Sequence[Argument],
    twists: Sequence[Twist],
    *,
    at_inhomogeneity: bool,
) -> Coefficient:
    """⟨u|t_m(w_m) ⋯ t_1(w_1)|u⟩/⟨u|u⟩. In the w, its only true poles are those of d."""
    bracket.inverse_vandermonde(w)  # raises at coinciding w, before any work is done
    transfer = _TransferMatrices(bracket, state, w, at_inhomogeneity=at_inhomogeneity)
    replacements = Replacements(bracket, state, w, at_inhomogeneity=at_inhomogeneity)
    terms: Terms = {((), ()): [acb(1)] * state.chain.cycle()}
    for i, twist in enumerate(twists):
        terms = transfer.apply(terms, i, twist)
    # Part 4: ⟨u|Ψ(g; v)⟩/⟨u|u⟩ = Σ_s g(s)·weight(s)
    element: Coefficient = acb(0)
    for (removed, inserted), g in progress(terms.items(), len(terms), "partial scalar products"):
        element += sum(value * weight for value, weight in zip(g, replacements.weights(removed, inserted)))
    return element


class _Steps(NamedTuple):
    """Tables over all the points, with 1 on the diagonal."""

    factors: Matrix
    """Entry [a][b] is [z_a − z_b + 1]/[z_a − z_b]."""
    reciprocals: Matrix
    """Filled in only where one of the two points is a root, since only roots are divided out."""


def _steps(bracket: Bracket, points: Sequence[Argument], n: int) -> _Steps:
    """The first n points are roots. A denominator with a w in it is only an apparent pole: step 5.1."""
    count = len(points)
    plain = bracket.table(points, points)
    raised = bracket.table(points, points, 1)
    factors = [[acb(1)] * count for _ in points]
    reciprocals = [[acb(1)] * count for _ in points]
    for a in range(count):
        for b in range(count):
            if a == b:
                continue
            if a < n and b < n:
                factors[a][b] = raised[a][b] / plain[a][b]
                reciprocals[a][b] = plain[a][b] / raised[a][b]
                continue
            difference = points[a] - points[b]
            factors[a][b] = raised[a][b] * bracket.inverse(difference)
            if a < n or b < n:
                reciprocals[a][b] = plain[a][b] * bracket.inverse(difference + 1)
    return _Steps(factors, reciprocals)


class _TransferMatrices:
    """The action of part 3, on a state with the parameters v. For a point z,

    a(z) = ω·Π_{v_l ≠ z} [v_l − z + 1]/[v_l − z],    b(z) = ε·κ/ω·d(z)·Π_{v_l ≠ z} [z − v_l + 1]/[z − v_l].
    """

    def __init__(
        self, bracket: Bracket, state: Eigenstate, w: Sequence[Argument], *, at_inhomogeneity: bool
    ) -> None:
        chain = state.chain
        u = state.balls()
        n = state.n
        points = [*u, *w]
        self._n = n
        self._factors, self._reciprocals = _steps(bracket, points, n)

        vacuum = [chain.d(bracket, root) for root in u]
        vacuum += [acb(0) if at_inhomogeneity else chain.d(bracket, point) for point in w]
        omega = state.exact_omega.ball()
        constant_of_b = state.sign * state.kappa.ball() / omega
        # a(z) and b(z) at each point, for v = u.
        self._a = [omega * product(row[z] for row in self._factors[:n]) for z in range(len(points))]
        self._b = [constant_of_b * d * product(row[:n]) for d, row in zip(vacuum, self._factors)]

        shifts = height_factors(chain).shifts(bracket)

        def exchange(difference: Argument) -> list[acb]:
            common = bracket.one * bracket.inverse(difference)
            return [shift * common for shift in shifts(difference)]

        self._exchange = [[exchange(point - w_i) for point in points[: n + i]] for i, w_i in enumerate(w)]
        """Entry [i][z] is [1][s + z − w_i]/([s][z − w_i]) at each height s, for the points z before w_i."""

    def _a_and_b(self, z: int, removed: Indices, inserted: Indices) -> tuple[acb, acb]:
        """At point number z, for the state with these parameters."""
        a = self._a[z]
        b = self._b[z]
        for root in removed:
            a *= self._reciprocals[root][z]
            b *= self._reciprocals[z][root]
        for h in inserted:
            a *= self._factors[self._n + h][z]
            b *= self._factors[z][self._n + h]
        return a, b

    def apply(self, terms: Terms, i: int, twist: Twist) -> Terms:
        """The transfer matrix at w_i, with this further twist μ, applied to the terms."""
        n = self._n
        result: Terms = {}

        def add(removed: Indices, inserted: Indices, g: list[Coefficient]) -> None:
            key = (removed, inserted)
            result[key] = [old + new for old, new in zip(result[key], g)] if key in result else g

        for (removed, inserted), g in progress(terms.items(), len(terms), f"transfer matrix {i + 1}"):
            above = g[1:] + g[:1]  # g(s + 1)
            below = [twist * value for value in g[-1:] + g[:-1]]  # μ·g(s − 1)

            # The parameters stay: g(s + 1)·a(w_i) + μ·g(s − 1)·b(w_i)
            a, b = self._a_and_b(n + i, removed, inserted)
            add(removed, inserted, [up * a + down * b for up, down in zip(above, below)])

            # A parameter z gives way to w_i: (μ·g(s − 1)·b(z) − g(s + 1)·a(z))·exchange(s)
            parameters = [root for root in range(n) if root not in removed] + [n + h for h in inserted]
            for z in parameters:
                a, b = self._a_and_b(z, removed, inserted)
                parts = zip(above, below, self._exchange[i][z])
                exchanged = [(down * b - up * a) * exchange for up, down, exchange in parts]
                if z < n:
                    add(tuple(sorted((*removed, z))), (*inserted, i), exchanged)
                else:
                    still_inserted = [h for h in inserted if n + h != z]
                    add(removed, (*still_inserted, i), exchanged)
        return result
