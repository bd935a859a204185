# From here on, written by .ci/generate.py.
from collections.abc import Sequence
from typing import Any, overload

from .api import ChainLike, LevelLike, ModelLike, Row, StateLike, Table, Workers
from .balls.result import Ball
from .catalogue.quantities.spectrum import Spectrum

def theta1(
    z: object,
    tau: object,
    derivative: int = 0,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives θ1(z; τ) with period-one argument, or a z-derivative of it.

    .. math::

        θ_1(z; τ) = 2 e^{iπτ/4} \sum_{k≥0} (-1)^k e^{iπτ k(k+1)} \sin((2k+1)πz)

    The prefactor is exp(iπτ/4), and not a principal root of the nome. The variable of an integrand
    may stand for `z`.

    Parameters
    ----------
    z : number
        The argument.
    tau : number
        τ, with Im τ > 0.
    derivative : int, default 0
        The order of the derivative.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `modular`: exact reduction, then FLINT's modular algorithm.
    - `series` (check): the defining series with a tail bound.

    Examples
    --------
    >>> import refimpl
    >>> result = refimpl.theta1(z="0.1", tau="0.003j", digits=15)
    >>> print(f"{result:.10g}")
    3.123924298e-72
    """

def bracket(
    model: ModelLike,
    u: object,
    derivative: int = 0,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the bracket [u], or a u-derivative of it.

    .. math::

        [u] = θ_1(ηu; τ)

    A derivative in u carries a factor η. Where Lη = r1 + r2·τ, the bracket has the further factor
    exp(iπ r2 η u²/L). The variable of an integrand may stand for `u`.

    Parameters
    ----------
    model : Model or mapping
        The model; only `eta` and `tau` matter.
    u : number
        The argument.
    derivative : int, default 0
        The order of the derivative.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `modular`: the definition, with θ1 by the modular algorithm.
    - `series` (check): the definition, with θ1 by its series.
    - `reduced` (check): the equivalent model with η = r/L, by (A.15).

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="2/5", tau="0.5j")
    >>> result = refimpl.bracket(model, u="0.25+0.5j", digits=15)
    >>> print(f"{result:.10g}")
    0.3446410099+0.7507931093j
    """

def r_matrix(
    model: ModelLike,
    u: object,
    s: object,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Table:
    r"""Gives R(u; s) as 4 rows of 4, in the order ++, +-, -+, --.

    .. math::

        R(u; s) = \begin{pmatrix} 1&0&0&0 \\ 0&b(s)&c(s)&0 \\ 0&c(-s)&b(-s)&0 \\ 0&0&0&1 \end{pmatrix}

        b(s) = \frac{[s+1] [u]}{[s] [u+1]}, \quad c(s) = \frac{[s+u] [1]}{[s] [u+1]}

    Rows are outgoing and columns incoming, with the auxiliary space first.

    Parameters
    ----------
    model : Model or mapping
        The model; only `eta` and `tau` matter.
    u : number
        The spectral parameter.
    s : number
        The height.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    tuple of tuple of Ball
        The rows. Each ball is proved to contain its entry.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `modular`: brackets of exact arguments, by FLINT.
    - `lattice` (check): the weights that the lattice uses, from a stored series.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="2/5", tau="0.5j")
    >>> result = refimpl.r_matrix(model, u="0.25", s="0.5+0.25j", digits=15)
    >>> print(f"{result[1][1]:.10g}")
    0.3689417937-0.2455409205j
    """

def monodromy(
    model: ModelLike,
    entry: str,
    u: object,
    s: object,
    n: int,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Table:
    r"""Gives the block of A, B, C or D at (u; s) whose columns have n down spins.

    .. math::

        T(u; s) = R_{aN}(u - ξ_N; s + h_1 + … + h_{N-1}) ⋯ R_{a1}(u - ξ_1; s)

        T = \begin{pmatrix} A & B \\ C & D \end{pmatrix}

    Each h is the spin after its site was acted on. Rows and columns list the configurations by
    their down sites: (1,2), (1,3), …, (2,3), and so on.

    Parameters
    ----------
    model : Model or mapping
        The model.
    entry : str
        The entry: `A`, `B`, `C`, `D`.
    u : number
        The spectral parameter.
    s : number
        The height.
    n : int
        Down spins of a column.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    tuple of tuple of Ball
        The rows. Each ball is proved to contain its entry.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `lattice`: products of R-matrices.
    - `faces` (check): sums over heights of face weights.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.monodromy(model, entry="B", u="0.25", s="0.5j", n=0, digits=15)
    >>> print(f"{result[0][0]:.10g}")
    0.8694010075-0.4716972122j
    """

def transfer_matrix(
    model: ModelLike,
    u: object,
    kappa: object = 1,
    n: int | None = None,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Table:
    r"""Gives the twisted transfer matrix on the sector of n down spins.

    .. math::

        (t f)(s) = A(u; s) f(s+1) + κ D(u; s) f(s-1)

    The index runs over the heights s0 + h, h = 0 … L − 1, and within each over the configurations,
    in the order of `monodromy`.

    Parameters
    ----------
    model : Model or mapping
        The model.
    u : number
        The spectral parameter.
    kappa : number, default 1
        The twist κ.
    n : int, optional
        The number of down spins; by default the largest with N = 2n + ℵL, ℵ ≥ 0.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    tuple of tuple of Ball
        The rows. Each ball is proved to contain its entry.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `lattice`: products of R-matrices.
    - `faces` (check): sums over heights of face weights.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=2)
    >>> result = refimpl.transfer_matrix(model, u="0.25", digits=15)
    >>> print(f"{result[0][2]:.10g}")
    0.5594734953-0.4657610932j
    """

def bethe_vector(
    model: ModelLike,
    state: StateLike,
    height: int,
    dual: bool = False,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Row:
    r"""Gives the components of a state, or of its dual, at one height.

    .. math::

        |v⟩(s) = ω^s \prod_{j=1}^n \frac{[1]}{[s-j]} B(v_1; s) ⋯ B(v_n; s-n+1) |0⟩

        ⟨v|(s) = ω^{-s} \prod_{j=0}^{n-1} \frac{[s+j]}{[1]} ⟨0| C(v_n; s-n) ⋯ C(v_1; s-1)

    The components list the configurations by their down sites: (1,2), (1,3), …, (2,3), and so on.

    Parameters
    ----------
    model : Model or mapping
        The model.
    state : State or mapping
        Any state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    height : int
        The integer h of s = s0 + h.
    dual : bool, default False
        Whether to give the dual vector.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    tuple of Ball
        For each entry, a ball that is proved to contain it.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `lattice`: products of R-matrices.
    - `faces` (check): sums over heights of face weights.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.bethe_vector(model, state={"ground": 0}, height=0, digits=15)
    >>> print(f"{result[0]:.10g}")
    2.781623628+3.919918026j
    """

def bethe_roots(
    model: ModelLike,
    state: StateLike,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Row:
    r"""Gives the Bethe roots of an eigenstate.

    .. math::

        \prod_{l≠j} \frac{[v_l-v_j+1]}{[v_l-v_j]} = ε κ ω^{-2} d(v_j) \prod_{l≠j} \frac{[v_j-v_l+1]}{[v_j-v_l]}

        d(u) = \prod_{k=1}^N [u-ξ_k] / [u-ξ_k+1], \quad ε = (-1)^{rℵ}, \quad N = 2n + ℵL

    The n roots keep the order and the representatives of your guess. The JSON answer also has the
    state's `certificate`.

    Parameters
    ----------
    model : Model or mapping
        The model.
    state : State or mapping
        An eigenstate. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    tuple of Ball
        For each entry, a ball that is proved to contain it.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `krawczyk`: Krawczyk's test on (6.3); for a long chain's ground state, a form of it with no
      matrix.
    - `interval_newton` (check): an interval Newton step on (6.9).

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.bethe_roots(model, state={"ground": 0}, digits=15)
    >>> print(f"{result[0]:.10g}")
    -0.5-0.2832336711j
    """

def eigenvalue(
    model: ModelLike,
    state: StateLike,
    u: object,
    derivative: int = 0,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the eigenvalue of the (twisted) transfer matrix at u, or a u-derivative of it.

    .. math::

        Λ(u) = ω \prod_l \frac{[v_l-u+1]}{[v_l-u]} + ε κ ω^{-1} d(u) \prod_l \frac{[u-v_l+1]}{[u-v_l]}

    The roots v, the function d and the sign ε are those of `bethe_roots`.

    Parameters
    ----------
    model : Model or mapping
        The model.
    state : State or mapping
        An eigenstate. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    u : number
        The spectral parameter.
    derivative : int, default 0
        The order of the derivative.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `formula`: (2.17), (6.4).
    - `lattice` (check): the transfer matrix applied to the Bethe vector.
    - `interpolation` (check): elliptic interpolation from N other points, which holds only on
      shell.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.eigenvalue(model, state={"ground": 0}, u="-1/2", digits=15)
    >>> print(f"{result:.10g}")
    19.79945802
    """

def norm(
    model: ModelLike,
    state: StateLike,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the pairing of a state with its own dual: bilinear, so complex in general.

    .. math::

        ⟨v|v⟩ = \frac{1}{L} \sum_{h=0}^{L-1} ⟨v|(s_0+h) · |v⟩(s_0+h)

    The vectors are those of `bethe_vector`, and nothing is conjugated. On a long chain it can leave
    the range of doubles; `log_norm` does not.

    Parameters
    ----------
    model : Model or mapping
        The model.
    state : State or mapping
        The state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. Numbers in parentheses are those of the paper's equations.

    - `gaudin`: (3.20); for a long chain's ground state, through the low rank of its kernel.
    - `jacobian`: (6.10).
    - `lattice`: contraction of the lattice.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.norm(model, state={"ground": 0}, digits=15)
    >>> print(f"{result:.10g}")
    231.9004714
    """

def scalar_product(
    model: ModelLike,
    bra: StateLike,
    ket: StateLike,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives ⟨bra|ket⟩: bilinear, with the factor 1/L.

    .. math::

        ⟨u|v⟩ = \frac{1}{L} \sum_{h=0}^{L-1} ⟨u|(s_0+h) · |v⟩(s_0+h)

    The bra u and the ket v are the vectors of `bethe_vector`, and nothing is conjugated. It is one
    determinant if the bra is an eigenstate.

    Parameters
    ----------
    model : Model or mapping
        The model.
    bra : State or mapping
        The dual state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    ket : State or mapping
        The state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `determinant`: (3.18), (6.7); its limits in closed form, and its zeros by orthogonality.
    - `lattice`: contraction of the lattice.
    - `circle` (check): (3.18) with no short cut: at its 0/0 points, a mean over a circle.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.scalar_product(
    ...     model, bra={"ground": 0}, ket={"parameters": ["0.25", "0.5j"], "omega": 1}, digits=15
    ... )
    >>> print(f"{result:.10g}")
    1.220099221+4.629263937j
    """

@overload
def form_factor(
    model: ModelLike,
    bra: StateLike,
    ket: StateLike,
    operator: str,
    site: int,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives ⟨bra|operator at site|ket⟩, not normalised.

    .. math::

        ⟨u|O_m|v⟩ = \frac{1}{L} \sum_{h=0}^{L-1} ⟨u|(s_0+h) · O_m |v⟩(s_0+h)

    The operator O acts at the site m, between the bra u and the ket v of `bethe_vector`. `E++` and
    `E--` project on an up and a down spin, and `sigma_z` is their difference. `expectation` and
    `transition_weight` do not depend on how the states are scaled.

    Parameters
    ----------
    model : Model or mapping
        The model.
    bra : State or mapping
        The dual state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    ket : State or mapping
        The state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    operator : str
        The local operator: `sigma_z`, `E++`, `E--`.
    site : int, sequence of int or str
        A site counted from 1, a list of sites, or `all`.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball or tuple of Ball
        A ball that is proved to contain the value. Several sites give one for each.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `determinant`: (5.8) reduced to a bordered Gaudin determinant, which has a low rank on a long
      chain.
    - `lattice`: contraction of the lattice.
    - `rank_one` (check): (5.6), (5.8), (5.9) as printed; not at their 0/0 points.
    - `circle` (check): (5.5) with no short cut: at its 0/0 points, a mean over a circle.
    - `interpolation` (check): the default, but on a long chain the kernel is interpolated, never
      expanded in modes.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.form_factor(
    ...     model, bra={"ground": 0}, ket={"ground": 1}, operator="sigma_z", site=3, digits=15
    ... )
    >>> print(f"{result:.10g}")
    211.6492586+187.2367902j
    """

@overload
def form_factor(
    model: ModelLike,
    bra: StateLike,
    ket: StateLike,
    operator: str,
    site: Sequence[int] | str,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Row:
    r"""Gives ⟨bra|operator at site|ket⟩, not normalised.

    .. math::

        ⟨u|O_m|v⟩ = \frac{1}{L} \sum_{h=0}^{L-1} ⟨u|(s_0+h) · O_m |v⟩(s_0+h)

    The operator O acts at the site m, between the bra u and the ket v of `bethe_vector`. `E++` and
    `E--` project on an up and a down spin, and `sigma_z` is their difference. `expectation` and
    `transition_weight` do not depend on how the states are scaled.

    Parameters
    ----------
    model : Model or mapping
        The model.
    bra : State or mapping
        The dual state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    ket : State or mapping
        The state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    operator : str
        The local operator: `sigma_z`, `E++`, `E--`.
    site : int, sequence of int or str
        A site counted from 1, a list of sites, or `all`.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball or tuple of Ball
        A ball that is proved to contain the value. Several sites give one for each.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `determinant`: (5.8) reduced to a bordered Gaudin determinant, which has a low rank on a long
      chain.
    - `lattice`: contraction of the lattice.
    - `rank_one` (check): (5.6), (5.8), (5.9) as printed; not at their 0/0 points.
    - `circle` (check): (5.5) with no short cut: at its 0/0 points, a mean over a circle.
    - `interpolation` (check): the default, but on a long chain the kernel is interpolated, never
      expanded in modes.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.form_factor(
    ...     model, bra={"ground": 0}, ket={"ground": 1}, operator="sigma_z", site=3, digits=15
    ... )
    >>> print(f"{result:.10g}")
    211.6492586+187.2367902j
    """

def spectrum(
    model: ModelLike,
    u: object,
    kappa: object = 1,
    n: int | None = None,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
    executor: Workers = None,
) -> Spectrum:
    r"""Gives the eigenvalues at u of all Bethe states of a sector.

    .. math::

        t(u) |v⟩ = Λ(u) |v⟩

    A sector has L·C(N, n) states. The answer also has the `states` that were certified, whether
    they are `complete`, and how many are `missing`.

    Parameters
    ----------
    model : Model or mapping
        The model.
    u : number
        The spectral parameter.
    kappa : number, default 1
        The twist κ, not zero.
    n : int, optional
        The number of down spins; by default the largest with N = 2n + ℵL, ℵ ≥ 0.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.
    executor : concurrent.futures.Executor or int, optional
        Where to compute, or in how many processes; by default long work uses all cores.

    Returns
    -------
    Spectrum
        The eigenvalues, as balls, with their states.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `formula`: continuation from (E.5), then (6.4).
    - `lattice` (check): the transfer matrix applied to each of those states.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=2)
    >>> result = refimpl.spectrum(model, u="0.25", kappa="0.5", digits=15)
    >>> print(f"{result.value[0]:.10g}")
    0.7659100145+0.03211763328j
    """

def transfer_eigenvalues(
    model: ModelLike,
    u: object,
    kappa: object = 1,
    n: int | None = None,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Row:
    r"""Gives all eigenvalues of the transfer matrix in a sector, each as often as it occurs, by
    decreasing modulus.

    .. math::

        \det(t(u) - Λ) = 0

    The matrix t is that of `transfer_matrix`. Unlike `spectrum`, this does not need every
    eigenvector to be a Bethe state.

    Parameters
    ----------
    model : Model or mapping
        The model.
    u : number
        The spectral parameter.
    kappa : number, default 1
        The twist κ, not zero.
    n : int, optional
        The number of down spins; by default the largest with N = 2n + ℵL, ℵ ≥ 0.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    tuple of Ball
        For each entry, a ball that is proved to contain it.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `lattice`: the matrix from products of R-matrices, then Gershgorin's discs in a basis of near
      eigenvectors.
    - `faces` (check): the same, with the matrix from face weights.
    - `bethe` (check): those of `spectrum`, where it is complete.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=2)
    >>> result = refimpl.transfer_eigenvalues(model, u="0.25", kappa="0.5", digits=15)
    >>> print(f"{result[0]:.10g}")
    -0.9832036626
    """

def partition_function(
    model: ModelLike,
    u: Any,
    s: object,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the partition function Z_N with domain wall boundary conditions.

    .. math::

        Z_N = ⟨0| C(u_N; s) C(u_{N-1}; s+1) ⋯ C(u_1; s+N-1) |\bar 0⟩

    The vector on the left has all spins up, and that on the right all spins down. The model needs
    no `s0`.

    Parameters
    ----------
    model : Model or mapping
        The model.
    u : sequence of numbers
        N spectral parameters.
    s : number
        The height.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. Numbers in parentheses are those of the paper's equations.

    - `shift_u`: (B.5), in N + 1 determinants.
    - `shift_xi`: (B.7), in N + 1 determinants.
    - `cyclic`: L determinants, by (A.9).
    - `lattice`: contraction of the lattice.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=2)
    >>> result = refimpl.partition_function(model, u=["-0.5", "0.25j"], s="0.5j", digits=15)
    >>> print(f"{result:.10g}")
    1.325591929-1.062585343j
    """

def partial_scalar_product(
    model: ModelLike,
    bra: StateLike,
    ket: StateLike,
    height: int,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the partial scalar product S_n at the height s = s0 + height.

    .. math::

        S_n = ⟨0| C(u_n; s-n) ⋯ C(u_1; s-1) B(v_1; s) ⋯ B(v_n; s-n+1) |0⟩

    This is (3.2), for the parameters u of the bra and v of the ket. It has no factor φ and no 1/L,
    so the ket's ω does not matter.

    Parameters
    ----------
    model : Model or mapping
        The model.
    bra : State or mapping
        The dual state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    ket : State or mapping
        The state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    height : int
        The integer h of s = s0 + h.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `subsets`: (3.10), in 2n + 1 determinants; any η.
    - `cyclic`: (3.13), in L determinants.
    - `f_basis` (check): (3.3), by the operators (3.4) and (3.5).
    - `lattice`: contraction of the lattice.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.partial_scalar_product(
    ...     model, bra={"ground": 0}, ket={"parameters": ["0.25", "0.5j"], "omega": 0}, height=1, digits=15
    ... )
    >>> print(f"{result:.10g}")
    -0.2995305201+2.442726157j
    """

def generating_function(
    model: ModelLike,
    state: StateLike,
    m: int,
    kappa: object,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
    executor: Workers = None,
) -> Ball:
    r"""Gives the generating function of the height difference across the first m sites.

    .. math::

        ⟨Q^κ⟩ = ⟨u| \prod_{j=1}^m (E^{++}_j + κ E^{--}_j) |u⟩ / ⟨u|u⟩

    This is (6.2), in the eigenstate u. It is a polynomial in κ, and any κ is allowed.

    Parameters
    ----------
    model : Model or mapping
        The model.
    state : State or mapping
        An eigenstate. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    m : int
        How many sites the operator covers, from site 1 on.
    kappa : number
        The argument κ of the generating function.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.
    executor : concurrent.futures.Executor or int, optional
        Where to compute, or in how many processes; by default long work uses all cores.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. Numbers in parentheses are those of the paper's equations.

    - `lattice`: contraction of the lattice.
    - `form_factors`: (6.11) over a twisted spectrum that is proved complete.
    - `contour_roots`: (6.12): quadrature around the twisted Bethe roots.
    - `contour_poles`: the second master equation: quadrature around the ξ and the roots.
    - `residues`: transfer matrices acting on the state; polynomial in N.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.generating_function(
    ...     model, state={"ground": 0}, m=2, kappa="0.5", digits=15
    ... )
    >>> print(f"{result:.10g}")
    0.5134382521+0.02396044658j
    """

def height_probabilities(
    model: ModelLike,
    state: StateLike,
    m: int,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
    executor: Workers = None,
) -> Row:
    r"""Gives the weights p_0 … p_m of the height differences across the first m sites.

    .. math::

        ⟨Q^κ⟩ = \sum_{k=0}^m p_k κ^k

    They are the coefficients of `generating_function`. Entry k is the weight of k down spins, that
    is of the height difference m − 2k, not reduced mod L. They sum to 1, and are complex in
    general.

    Parameters
    ----------
    model : Model or mapping
        The model.
    state : State or mapping
        An eigenstate. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    m : int
        How many sites the operator covers, from site 1 on.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.
    executor : concurrent.futures.Executor or int, optional
        Where to compute, or in how many processes; by default long work uses all cores.

    Returns
    -------
    tuple of Ball
        For each entry, a ball that is proved to contain it.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. Numbers in parentheses are those of the paper's equations.

    - `lattice`: contraction of the lattice.
    - `form_factors`: (6.11) over a twisted spectrum that is proved complete.
    - `contour_roots`: (6.12): quadrature around the twisted Bethe roots.
    - `contour_poles`: the second master equation: quadrature around the ξ and the roots.
    - `residues`: transfer matrices acting on the state; polynomial in N.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.height_probabilities(model, state={"ground": 0}, m=1, digits=15)
    >>> print(f"{result[0]:.10g}")
    0.5
    """

def two_point(
    model: ModelLike,
    state: StateLike,
    sites: Sequence[int],
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
    executor: Workers = None,
) -> Ball:
    r"""Gives ⟨σ^z_i σ^z_j⟩, normalised.

    .. math::

        ⟨u| σ^z_i σ^z_j |u⟩ / ⟨u|u⟩

    The pairing of the eigenstate u with its dual is bilinear, so the value is complex in general.

    Parameters
    ----------
    model : Model or mapping
        The model.
    state : State or mapping
        An eigenstate. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    sites : sequence of int
        The pair of sites [i, j], counted from 1.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.
    executor : concurrent.futures.Executor or int, optional
        Where to compute, or in how many processes; by default long work uses all cores.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. Numbers in parentheses are those of the paper's equations.

    - `lattice`: contraction of the lattice.
    - `form_factors`: (6.11) over a twisted spectrum that is proved complete.
    - `contour_roots`: (6.12): quadrature around the twisted Bethe roots.
    - `contour_poles`: the second master equation: quadrature around the ξ and the roots.
    - `residues`: transfer matrices acting on the state; polynomial in N.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.two_point(model, state={"ground": 0}, sites=[1, 2], digits=15)
    >>> print(f"{result:.10g}")
    -0.7849879657+0.3833671452j
    """

def local_height_probabilities(
    model: ModelLike,
    state: StateLike,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Row:
    r"""Gives the weight of each height s0 + h, h = 0 … L − 1, at the reference vertex.

    .. math::

        P_h = \frac{1}{L} ⟨u|(s_0+h) · |u⟩(s_0+h) / ⟨u|u⟩

    The reference vertex is the one before site 1. The weights sum to 1, and are complex in general.

    Parameters
    ----------
    model : Model or mapping
        The model.
    state : State or mapping
        An eigenstate. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    tuple of Ball
        For each entry, a ball that is proved to contain it.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `cyclic`: (3.13) at v = u, where its L determinants are of Gaudin's type.
    - `lattice`: contraction of the lattice.
    - `circle` (check): (3.13) as a mean over a circle, divided by (3.20).
    - `interpolation` (check): the default, but on a long chain the kernel is interpolated, never
      expanded in modes.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.local_height_probabilities(model, state={"ground": 0}, digits=15)
    >>> print(f"{result[0]:.10g}")
    0.2622733554-0.01141478345j
    """

def height_matrix_element(
    model: ModelLike,
    bra: StateLike,
    ket: StateLike,
    function: Any,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives ⟨bra|a function of the height at the reference vertex|ket⟩, not normalised.

    .. math::

        ⟨u|f|v⟩ = \frac{1}{L} \sum_{h=0}^{L-1} f(s_0+h) ⟨u|(s_0+h) · |v⟩(s_0+h)

    The reference vertex is the one before site 1. The bra u and the ket v are the vectors of
    `bethe_vector`.

    Parameters
    ----------
    model : Model or mapping
        The model.
    bra : State or mapping
        The dual state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    ket : State or mapping
        The state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    function : sequence of numbers
        The values of f at s0, s0 + 1, …, s0 + L − 1.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `cyclic`: (3.13): L determinants serve all heights; between eigenstates they are of Gaudin's
      type.
    - `subsets`: (3.10): 2n + 1 determinants.
    - `lattice`: contraction of the lattice.
    - `interpolation` (check): the default, but on a long chain the kernel is interpolated, never
      expanded in modes.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.height_matrix_element(
    ...     model, bra={"ground": 0}, ket={"ground": 1}, function=["1", "0", "-1"], digits=15
    ... )
    >>> print(f"{result:.10g}")
    28.06749336+62.44676508j
    """

def master_torus(
    model: ModelLike,
    state: StateLike,
    m: int,
    kappa: object,
    omega: int,
    centres: Any,
    radii: Any,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
    executor: Workers = None,
) -> Ball:
    r"""Gives (2πi)^-n ∮ F over the given counterclockwise circles, whatever lies inside them.

    .. math::

        (2πi)^{-n} \oint_{|z_j - c_j| = r_j} F(z) d^n z

    F is the quantity `master_integrand`: the corrected integrand of (6.12) for one ω, with every
    constant but 1/n! and (2πi)^-n. The c are the `centres` and the r the `radii`.

    Parameters
    ----------
    model : Model or mapping
        The model.
    state : State or mapping
        An eigenstate. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    m : int
        How many sites the operator covers, from site 1 on.
    kappa : number
        The twist κ, not zero.
    omega : int
        The label of the ω that the master equation sums over.
    centres : sequence of numbers
        For each variable the centre of its circle.
    radii : sequence of numbers
        For each variable the radius of its circle.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.
    executor : concurrent.futures.Executor or int, optional
        Where to compute, or in how many processes; by default long work uses all cores.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `trapezoid`: the trapezoid rule on that very torus.
    - `small_tori` (check): the sum of `pole_torus` over the poles inside, which must all be roots
      or ξ.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=2)
    >>> result = refimpl.master_torus(
    ...     model, state={"ground": 0}, m=1, kappa="0.5", omega=1, centres=["0"], radii=["0.25"], digits=15
    ... )
    >>> print(f"{result:.10g}")
    0.2322705779+0.04611083873j
    """

def infinite_height_probabilities(
    model: ModelLike,
    phase: LevelLike,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Row:
    r"""Gives the weight of each height s0 + h, h = 0 … L − 1, in one pure phase of the infinite
    lattice.

    .. math::

        P_h ∝ \sum_k θ_4(η(σ+k); τ) \exp(-π η (1-η) (σ + k - x/η)^2 / T)

        τ = iT, \quad σ = s_0 - τ/(2η), \quad x = η (σ+t) / (1-η)

    The sum is over the k ≡ h mod L for which k + t + parity is even, and the weights sum to 1. It
    needs 0 < η = r/L < 1. The formula's value is certified; that finite chains converge to it is
    tested, not proved.

    Parameters
    ----------
    model : Model or mapping
        The model; it needs no `sites`.
    phase : mapping
        The pure phase: `t` from 0 to L − r − 1, and `parity` 0 or 1.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    tuple of Ball
        For each entry, a ball that is proved to contain it.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow.

    - `thetas`: the closed form in theta functions.
    - `sum`: Gaussian weights, summed over the unrolled line of heights.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+1.125j")
    >>> result = refimpl.infinite_height_probabilities(
    ...     model, phase={"t": 0, "parity": 0}, digits=15
    ... )
    >>> print(f"{result[0]:.10g}")
    0.9370903884
    """

def infinite_polarisation(
    model: ModelLike,
    phase: LevelLike,
    site: int = 1,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives ⟨σ^z⟩ at a site, in one pure phase of the infinite lattice.

    .. math::

        ⟨σ^z_m⟩ = (-1)^{ε+m-1} \frac{T}{πη} \frac{θ_1'(0; τ/η)}{θ_4(0; τ/η)} \frac{θ_1(x; τ/(1-η))}{θ_4(x; τ/(1-η))}

        τ = iT, \quad x = η (s_0 - τ/(2η) + t) / (1-η)

    Here m is the site and ε the parity. It needs 0 < η = r/L < 1. The formula's value is certified;
    that finite chains converge to it is tested, not proved.

    Parameters
    ----------
    model : Model or mapping
        The model; it needs no `sites`.
    phase : mapping
        The pure phase: `t` from 0 to L − r − 1, and `parity` 0 or 1.
    site : int, default 1
        The site; the sign alternates.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow.

    - `thetas`: the closed form in theta functions.
    - `sum`: the difference of two mean heights.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+1.125j")
    >>> result = refimpl.infinite_polarisation(model, phase={"t": 0, "parity": 0}, digits=15)
    >>> print(f"{result:.10g}")
    0.2535344977
    """

def free_energy(
    model: ModelLike,
    u: object,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives lim (1/N) ln|Λ(u)| for the largest eigenvalue Λ of the transfer matrix.

    .. math::

        a η (1-η) w + \sum_{k≥1} \frac{\sinh(a(1-η)k) \sinh(2aηwk)}{k \sinh(ak) \cosh(aηk)}

        w = -u, \quad τ = iT, \quad a = π/T

    It needs 0 < η = r/L < 1. The formula's value is certified; that finite chains converge to it is
    tested, not proved. For the free energy of a spin chain, see `spin_thermal`.

    Parameters
    ----------
    model : Model or mapping
        The model; it needs no `sites`.
    u : number
        The spectral parameter, real and between −1 and 0.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow.

    - `series`: Baxter's series.
    - `integral`: an integral over the density of roots.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="2/5", tau="0.5j")
    >>> result = refimpl.free_energy(model, u="-1/4", digits=15)
    >>> print(f"{result:.10g}")
    0.3982967093
    """

def log_norm(
    model: ModelLike,
    state: StateLike,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the logarithm of the modulus of a state's norm.

    .. math::

        \ln |⟨v|v⟩|

    The norm is that of `norm`. Like it, this depends on the representatives of the roots.

    Parameters
    ----------
    model : Model or mapping
        The model.
    state : State or mapping
        The state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. Numbers in parentheses are those of the paper's equations.

    - `gaudin`: (3.20); for a long chain's ground state, through the low rank of its kernel.
    - `jacobian`: (6.10).
    - `lattice`: contraction of the lattice.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.log_norm(model, state={"ground": 0}, digits=15)
    >>> print(f"{result:.10g}")
    5.446308277
    """

@overload
def expectation(
    model: ModelLike,
    state: StateLike,
    operator: str,
    site: int,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives ⟨state|operator at site|state⟩/⟨state|state⟩.

    .. math::

        ⟨v|O_m|v⟩ / ⟨v|v⟩

    The operator O acts at the site m. Nothing is conjugated, and the value does not depend on how
    the eigenstate v is scaled.

    Parameters
    ----------
    model : Model or mapping
        The model.
    state : State or mapping
        An eigenstate. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    operator : str
        The local operator: `sigma_z`, `E++`, `E--`.
    site : int, sequence of int or str
        A site counted from 1, a list of sites, or `all`.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball or tuple of Ball
        A ball that is proved to contain the value. Several sites give one for each.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `derivative`: the derivative of the eigenvalue in the twist: one linear system, or 1/2 by
      symmetry.
    - `translation`: the share n/N of down spins, where all ξ are equal.
    - `lattice`: contraction of the lattice.
    - `circle` (check): (5.5) as a mean over a circle, divided by (3.20).

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.expectation(model, state={"ground": 0}, operator="E--", site=3, digits=15)
    >>> print(f"{result:.10g}")
    0.5
    """

@overload
def expectation(
    model: ModelLike,
    state: StateLike,
    operator: str,
    site: Sequence[int] | str,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Row:
    r"""Gives ⟨state|operator at site|state⟩/⟨state|state⟩.

    .. math::

        ⟨v|O_m|v⟩ / ⟨v|v⟩

    The operator O acts at the site m. Nothing is conjugated, and the value does not depend on how
    the eigenstate v is scaled.

    Parameters
    ----------
    model : Model or mapping
        The model.
    state : State or mapping
        An eigenstate. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    operator : str
        The local operator: `sigma_z`, `E++`, `E--`.
    site : int, sequence of int or str
        A site counted from 1, a list of sites, or `all`.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball or tuple of Ball
        A ball that is proved to contain the value. Several sites give one for each.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `derivative`: the derivative of the eigenvalue in the twist: one linear system, or 1/2 by
      symmetry.
    - `translation`: the share n/N of down spins, where all ξ are equal.
    - `lattice`: contraction of the lattice.
    - `circle` (check): (5.5) as a mean over a circle, divided by (3.20).

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.expectation(model, state={"ground": 0}, operator="E--", site=3, digits=15)
    >>> print(f"{result:.10g}")
    0.5
    """

@overload
def transition_weight(
    model: ModelLike,
    bra: StateLike,
    ket: StateLike,
    operator: str,
    site: int,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the normalised product of a form factor and its reverse.

    .. math::

        ⟨u|O_m|v⟩ ⟨v|O_m|u⟩ / (⟨u|u⟩ ⟨v|v⟩)

    The operator O acts at the site m. Nothing is conjugated, and the value does not depend on how
    the bra u and the ket v are scaled.

    Parameters
    ----------
    model : Model or mapping
        The model.
    bra : State or mapping
        The dual state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    ket : State or mapping
        The state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    operator : str
        The local operator: `sigma_z`, `E++`, `E--`.
    site : int, sequence of int or str
        A site counted from 1, a list of sites, or `all`.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball or tuple of Ball
        A ball that is proved to contain the value. Several sites give one for each.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `determinant`: (5.8) reduced to a bordered Gaudin determinant, which has a low rank on a long
      chain.
    - `lattice`: contraction of the lattice.
    - `rank_one` (check): (5.6), (5.8), (5.9) as printed; not at their 0/0 points.
    - `circle` (check): (5.5) with no short cut: at its 0/0 points, a mean over a circle.
    - `interpolation` (check): the default, but on a long chain the kernel is interpolated, never
      expanded in modes.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.transition_weight(
    ...     model, bra={"ground": 0}, ket={"ground": 1}, operator="sigma_z", site=3, digits=15
    ... )
    >>> print(f"{result:.10g}")
    0.2501676181-0.4491871485j
    """

@overload
def transition_weight(
    model: ModelLike,
    bra: StateLike,
    ket: StateLike,
    operator: str,
    site: Sequence[int] | str,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Row:
    r"""Gives the normalised product of a form factor and its reverse.

    .. math::

        ⟨u|O_m|v⟩ ⟨v|O_m|u⟩ / (⟨u|u⟩ ⟨v|v⟩)

    The operator O acts at the site m. Nothing is conjugated, and the value does not depend on how
    the bra u and the ket v are scaled.

    Parameters
    ----------
    model : Model or mapping
        The model.
    bra : State or mapping
        The dual state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    ket : State or mapping
        The state. A mapping is `{"ground": i}`, or `{"roots": [...], "omega": k}` for the
        eigenstate near those roots. Where any state will do, `{"parameters": [...], "omega": k}` is
        one that may be off shell.
    operator : str
        The local operator: `sigma_z`, `E++`, `E--`.
    site : int, sequence of int or str
        A site counted from 1, a list of sites, or `all`.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball or tuple of Ball
        A ball that is proved to contain the value. Several sites give one for each.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    Pole
        If a denominator vanishes exactly at these inputs.
    NotCertified
        If no proof was found, as when no solution is certified near the given roots. This does not
        say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `determinant`: (5.8) reduced to a bordered Gaudin determinant, which has a low rank on a long
      chain.
    - `lattice`: contraction of the lattice.
    - `rank_one` (check): (5.6), (5.8), (5.9) as printed; not at their 0/0 points.
    - `circle` (check): (5.5) with no short cut: at its 0/0 points, a mean over a circle.
    - `interpolation` (check): the default, but on a long chain the kernel is interpolated, never
      expanded in modes.

    Examples
    --------
    >>> import refimpl
    >>> model = refimpl.Model(eta="1/3", tau="0.75j", s0="0.25+0.25j", sites=4)
    >>> result = refimpl.transition_weight(
    ...     model, bra={"ground": 0}, ket={"ground": 1}, operator="sigma_z", site=3, digits=15
    ... )
    >>> print(f"{result:.10g}")
    0.2501676181-0.4491871485j
    """

def spin_energy(
    spin_chain: ChainLike,
    state: LevelLike | None = None,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the total energy of a level.

    .. math::

        H = \sum_{⟨ik⟩} (j_x S^x_i S^x_k + j_y S^y_i S^y_k + j_z S^z_i S^z_k) + \sum_i h · S_i

        H |ψ⟩ = E |ψ⟩

    The first sum is over the bonds, and h = (hx, hy, hz) is the field. S is σ/2, or σ if the chain
    has `pauli`.

    Parameters
    ----------
    spin_chain : SpinChain or mapping
        The chain: its couplings, `sites`, and any ends, field or Pauli units.
    state : mapping, optional
        The level; by default the lowest. One of `{"ground": 0}`, `{"ground": 1}` for the next
        level, `{"sz": m}` for the lowest of total S^z = m, `{"quantum_numbers": [...]}` and
        `{"roots": [...]}`.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    NotCertified
        If no proof was found, as when the level's roots cannot be certified. This does not say that
        the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size. In reach: XYZ
        rings with no field, and XXZ and XXX chains, open or periodic, with a field along their
        axis; XY and Ising chains in a transverse field (with open ends to a few thousand sites, but
        the lowest energy at any length); any chain of up to 12 sites, and the lowest levels to 16
        sites where S^z is conserved.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `bethe`: the Bethe Ansatz, or a closed form on the Ising and ferromagnetic edges. In a field,
      the lowest over the sectors, whose energies are taken to be convex in S^z.
    - `fermions`: free fermions, for the XY and Ising chains in a transverse field.
    - `fermion_determinant`: the lowest level of those with open ends, as an integral of a
      determinant.
    - `lattice`: H itself, in blocks of one symmetry.
    - `dense` (check): the same roots by Krawczyk's test on the equations in product form.
    - `fermion_matrix` (check): a ring's fermions by diagonalising their matrix.
    - `kronecker` (check): H from Kronecker products, as a dense matrix.

    Examples
    --------
    >>> import refimpl
    >>> chain = refimpl.SpinChain(jx="1", jy="0.75", jz="0.25", sites=8)
    >>> result = refimpl.spin_energy(chain, digits=15)
    >>> print(f"{result:.10g}")
    -2.539608677
    """

def spin_roots(
    spin_chain: ChainLike,
    state: LevelLike | None = None,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Row:
    r"""Gives the Bethe roots v of a level of a ring.

    .. math::

        ([v_j+1] / [v_j])^N = κ \prod_{l≠j} [v_j-v_l+1] / [v_j-v_l-1]

    A real rapidity y is v = −1/2 + iy. These are the equations for jx = jy. With Δ = jz/abs(jx),
    the bracket [u] is sin πηu for Δ = cos πη, u for Δ = 1, and sinh(πu/P) for Δ = cosh(π/P). Where
    Δ ≤ −1 the roots are those of −H. The twist κ is (−1)^N if jx is negative in H, or in that −H,
    and otherwise 1. An XYZ ring has the roots of the height model's ground states.

    Parameters
    ----------
    spin_chain : SpinChain or mapping
        The chain: its couplings, `sites`, and any ends, field or Pauli units.
    state : mapping, optional
        The level; by default the lowest. One of `{"ground": 0}`, `{"ground": 1}` for the next
        level, `{"sz": m}` for the lowest of total S^z = m, `{"quantum_numbers": [...]}` and
        `{"roots": [...]}`.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    tuple of Ball
        For each entry, a ball that is proved to contain it.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    NotCertified
        If no proof was found, as when the level's roots cannot be certified. This does not say that
        the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `bethe`: the certified solution.
    - `interval_newton` (check): an interval Newton step on (6.9).

    Examples
    --------
    >>> import refimpl
    >>> chain = refimpl.SpinChain(jx="1", jy="1", jz="0.5", sites=8)
    >>> result = refimpl.spin_roots(chain, state={"sz": "1"}, digits=15)
    >>> print(f"{result[0]:.10g}")
    -0.5-0.2726836046j
    """

def spin_momentum(
    spin_chain: ChainLike,
    state: LevelLike | None = None,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the momentum of a level of a ring, from 0 to below 2π.

    .. math::

        P = \sum_j k_j \bmod 2π

    The k are the momenta of the magnons exp(ikx), and P is a multiple of 2π/N. Of two mirror images
    in one level, it is the momentum below π.

    Parameters
    ----------
    spin_chain : SpinChain or mapping
        The chain: its couplings, `sites`, and any ends, field or Pauli units.
    state : mapping, optional
        The level; by default the lowest. One of `{"ground": 0}`, `{"ground": 1}` for the next
        level, `{"sz": m}` for the lowest of total S^z = m, `{"quantum_numbers": [...]}` and
        `{"roots": [...]}`.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    NotCertified
        If no proof was found, as when the level's roots cannot be certified. This does not say that
        the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size. In reach: rings
        with jx = jy and hx = hy = 0; any chain of up to 12 sites, and the lowest levels to 16 sites
        where S^z is conserved.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow.

    - `bethe`: the Bethe Ansatz, or a closed form on the Ising and ferromagnetic edges.
    - `lattice`: the block of H that has the level.

    Examples
    --------
    >>> import refimpl
    >>> chain = refimpl.SpinChain(jx="1", jy="1", jz="0.5", sites=8)
    >>> result = refimpl.spin_momentum(chain, state={"quantum_numbers": [-1, 0, 2]}, digits=15)
    >>> print(f"{result:.10g}")
    3.926990817
    """

@overload
def spin_correlation(
    spin_chain: ChainLike,
    state: LevelLike | None = None,
    *,
    component: str,
    distance: int = 1,
    site: int = 1,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the correlation of two spins in a level.

    .. math::

        ⟨ψ| S^a_i S^a_{i+d} |ψ⟩

    Here aa is the `component`, i the `site` and d the `distance`. The state is normalised, and
    nothing is subtracted. S is σ/2, or σ if the chain has `pauli`. In a degenerate level it is
    refused if it depends on the state, unless the answer names the state that is meant.

    Parameters
    ----------
    spin_chain : SpinChain or mapping
        The chain; with no `sites` it is the infinite one.
    state : mapping, optional
        The level; by default the lowest. One of `{"ground": 0}`, `{"ground": 1}` for the next
        level, `{"sz": m}` for the lowest of total S^z = m, `{"quantum_numbers": [...]}` and
        `{"roots": [...]}`.
    component : str
        The component: `xx`, `yy`, `zz`.
    distance : int, default 1
        How many sites apart.
    site : int, default 1
        The first site; it matters only with open ends.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    NotCertified
        If no proof was found, as when the level's roots cannot be certified. This does not say that
        the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size. In reach:
        nearest neighbours on XYZ rings and infinite chains with no field, and on XXZ rings with a
        field along their axis; further ones along that axis; XY and Ising chains in a transverse
        field (with open ends to a few thousand sites, but the lowest energy at any length); any
        chain of up to 12 sites, and the lowest levels to 16 sites where S^z is conserved.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `derivative`: nearest neighbours: ∂E/∂j from the Bethe Ansatz; on the edges, a closed form.
    - `residues`: along the axis of an XXZ ring: transfer matrices acting on the state.
    - `fermions`: free fermions, for the XY and Ising chains in a transverse field.
    - `lattice`: H itself, in blocks of one symmetry.
    - `dense` (check): `derivative` with a matrix of balls, on roots from Krawczyk's test.
    - `modes` (check): `derivative` on the infinite chain, with the energy from its Fourier series.
    - `fermion_matrix` (check): a ring's fermions by diagonalising their matrix.
    - `trapezoid` (check): the infinite chain's fermions by the trapezoid rule.
    - `kronecker` (check): H from Kronecker products, as a dense matrix.

    Examples
    --------
    >>> import refimpl
    >>> chain = refimpl.SpinChain(jx="1", jy="1", jz="0.5", sites=8)
    >>> result = refimpl.spin_correlation(chain, component="zz", distance=1, digits=15)
    >>> print(f"{result:.10g}")
    -0.1298906554
    """

@overload
def spin_correlation(
    spin_chain: ChainLike,
    state: LevelLike | None,
    component: str,
    distance: int = 1,
    site: int = 1,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the correlation of two spins in a level.

    .. math::

        ⟨ψ| S^a_i S^a_{i+d} |ψ⟩

    Here aa is the `component`, i the `site` and d the `distance`. The state is normalised, and
    nothing is subtracted. S is σ/2, or σ if the chain has `pauli`. In a degenerate level it is
    refused if it depends on the state, unless the answer names the state that is meant.

    Parameters
    ----------
    spin_chain : SpinChain or mapping
        The chain; with no `sites` it is the infinite one.
    state : mapping, optional
        The level; by default the lowest. One of `{"ground": 0}`, `{"ground": 1}` for the next
        level, `{"sz": m}` for the lowest of total S^z = m, `{"quantum_numbers": [...]}` and
        `{"roots": [...]}`.
    component : str
        The component: `xx`, `yy`, `zz`.
    distance : int, default 1
        How many sites apart.
    site : int, default 1
        The first site; it matters only with open ends.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    NotCertified
        If no proof was found, as when the level's roots cannot be certified. This does not say that
        the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size. In reach:
        nearest neighbours on XYZ rings and infinite chains with no field, and on XXZ rings with a
        field along their axis; further ones along that axis; XY and Ising chains in a transverse
        field (with open ends to a few thousand sites, but the lowest energy at any length); any
        chain of up to 12 sites, and the lowest levels to 16 sites where S^z is conserved.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `derivative`: nearest neighbours: ∂E/∂j from the Bethe Ansatz; on the edges, a closed form.
    - `residues`: along the axis of an XXZ ring: transfer matrices acting on the state.
    - `fermions`: free fermions, for the XY and Ising chains in a transverse field.
    - `lattice`: H itself, in blocks of one symmetry.
    - `dense` (check): `derivative` with a matrix of balls, on roots from Krawczyk's test.
    - `modes` (check): `derivative` on the infinite chain, with the energy from its Fourier series.
    - `fermion_matrix` (check): a ring's fermions by diagonalising their matrix.
    - `trapezoid` (check): the infinite chain's fermions by the trapezoid rule.
    - `kronecker` (check): H from Kronecker products, as a dense matrix.

    Examples
    --------
    >>> import refimpl
    >>> chain = refimpl.SpinChain(jx="1", jy="1", jz="0.5", sites=8)
    >>> result = refimpl.spin_correlation(chain, component="zz", distance=1, digits=15)
    >>> print(f"{result:.10g}")
    -0.1298906554
    """

def spin_form_factor(
    spin_chain: ChainLike,
    bra: LevelLike | None = None,
    ket: LevelLike | None = None,
    site: int = 1,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the squared matrix element of S^z at a site between two levels.

    .. math::

        |⟨φ| S^z_i |ψ⟩|^2

    The bra φ and the ket ψ are normalised, and i is the `site`. S is σ/2, or σ if the chain has
    `pauli`.

    Parameters
    ----------
    spin_chain : SpinChain or mapping
        The chain: its couplings, `sites`, and any ends, field or Pauli units.
    bra : mapping, optional
        A level; by default the lowest. One of `{"ground": 0}`, `{"ground": 1}` for the next level,
        `{"sz": m}` for the lowest of total S^z = m, `{"quantum_numbers": [...]}` and `{"roots":
        [...]}`.
    ket : mapping, optional
        Another level, or the same; by default the lowest. One of `{"ground": 0}`, `{"ground": 1}`
        for the next level, `{"sz": m}` for the lowest of total S^z = m, `{"quantum_numbers":
        [...]}` and `{"roots": [...]}`.
    site : int, default 1
        The site; it matters only with open ends.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    NotCertified
        If no proof was found, as when the level's roots cannot be certified. This does not say that
        the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size. In reach: rings
        with jx = jy and hx = hy = 0; any chain of up to 12 sites, and the lowest levels to 16 sites
        where S^z is conserved.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it. Numbers in parentheses are
    those of the paper's equations.

    - `determinant`: (5.8) in the six-vertex limit, reduced to a bordered Gaudin determinant of low
      rank.
    - `lattice`: H itself, in blocks of one symmetry.
    - `rank_one` (check): (5.9) in that limit; not where the states share a root.

    Examples
    --------
    >>> import refimpl
    >>> chain = refimpl.SpinChain(jx="1", jy="1", jz="0.5", sites=8)
    >>> result = refimpl.spin_form_factor(
    ...     chain, bra={"sz": "1"}, ket={"quantum_numbers": [-1, 0, 2]}, digits=15
    ... )
    >>> print(f"{result:.10g}")
    0.01257800364
    """

@overload
def spin_magnetisation(
    spin_chain: ChainLike,
    state: LevelLike | None = None,
    *,
    axis: str,
    site: int = 1,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the mean of one spin in a level.

    .. math::

        ⟨ψ| S^a_i |ψ⟩

    Here a is the `axis` and i the `site`, and the state is normalised. S is σ/2, or σ if the chain
    has `pauli`. In a degenerate level it is refused if it depends on the state, unless the answer
    names the state that is meant.

    Parameters
    ----------
    spin_chain : SpinChain or mapping
        The chain; with no `sites` it is the infinite one.
    state : mapping, optional
        The level; by default the lowest. One of `{"ground": 0}`, `{"ground": 1}` for the next
        level, `{"sz": m}` for the lowest of total S^z = m, `{"quantum_numbers": [...]}` and
        `{"roots": [...]}`.
    axis : str
        The axis: `x`, `y`, `z`.
    site : int, default 1
        The site; it matters only with open ends.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    NotCertified
        If no proof was found, as when the level's roots cannot be certified. This does not say that
        the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size. In reach: XYZ
        rings with no field, and XXZ rings with a field along their axis; XY and Ising chains in a
        transverse field (with open ends to a few thousand sites, but the lowest energy at any
        length); any chain of up to 12 sites, and the lowest levels to 16 sites where S^z is
        conserved.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `bethe`: S^z/N of the level's sector, which the Bethe Ansatz finds in a field.
    - `fermions`: free fermions, for the XY and Ising chains in a transverse field.
    - `lattice`: H itself, in blocks of one symmetry.
    - `fermion_matrix` (check): a ring's fermions by diagonalising their matrix.
    - `trapezoid` (check): the infinite chain's fermions by the trapezoid rule.
    - `kronecker` (check): H from Kronecker products, as a dense matrix.

    Examples
    --------
    >>> import refimpl
    >>> chain = refimpl.SpinChain(
    ...     jx="0", jy="0", jz="-1", sites=10, boundary="open", hx="-1", pauli=True
    ... )
    >>> result = refimpl.spin_magnetisation(chain, axis="x", site=5, digits=15)
    >>> print(f"{result:.10g}")
    0.6853707301
    """

@overload
def spin_magnetisation(
    spin_chain: ChainLike,
    state: LevelLike | None,
    axis: str,
    site: int = 1,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the mean of one spin in a level.

    .. math::

        ⟨ψ| S^a_i |ψ⟩

    Here a is the `axis` and i the `site`, and the state is normalised. S is σ/2, or σ if the chain
    has `pauli`. In a degenerate level it is refused if it depends on the state, unless the answer
    names the state that is meant.

    Parameters
    ----------
    spin_chain : SpinChain or mapping
        The chain; with no `sites` it is the infinite one.
    state : mapping, optional
        The level; by default the lowest. One of `{"ground": 0}`, `{"ground": 1}` for the next
        level, `{"sz": m}` for the lowest of total S^z = m, `{"quantum_numbers": [...]}` and
        `{"roots": [...]}`.
    axis : str
        The axis: `x`, `y`, `z`.
    site : int, default 1
        The site; it matters only with open ends.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    NotCertified
        If no proof was found, as when the level's roots cannot be certified. This does not say that
        the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size. In reach: XYZ
        rings with no field, and XXZ rings with a field along their axis; XY and Ising chains in a
        transverse field (with open ends to a few thousand sites, but the lowest energy at any
        length); any chain of up to 12 sites, and the lowest levels to 16 sites where S^z is
        conserved.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `bethe`: S^z/N of the level's sector, which the Bethe Ansatz finds in a field.
    - `fermions`: free fermions, for the XY and Ising chains in a transverse field.
    - `lattice`: H itself, in blocks of one symmetry.
    - `fermion_matrix` (check): a ring's fermions by diagonalising their matrix.
    - `trapezoid` (check): the infinite chain's fermions by the trapezoid rule.
    - `kronecker` (check): H from Kronecker products, as a dense matrix.

    Examples
    --------
    >>> import refimpl
    >>> chain = refimpl.SpinChain(
    ...     jx="0", jy="0", jz="-1", sites=10, boundary="open", hx="-1", pauli=True
    ... )
    >>> result = refimpl.spin_magnetisation(chain, axis="x", site=5, digits=15)
    >>> print(f"{result:.10g}")
    0.6853707301
    """

def spin_levels(
    spin_chain: ChainLike,
    count: int | None = None,
    sz: object = None,
    momentum: int | None = None,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Row:
    r"""Gives the lowest energies, increasing, each as often as it occurs.

    .. math::

        H |ψ_k⟩ = E_k |ψ_k⟩, \quad E_0 ≤ E_1 ≤ …

    H is that of `spin_energy`, and the energies are totals.

    Parameters
    ----------
    spin_chain : SpinChain or mapping
        The chain: its couplings, `sites`, and any ends, field or Pauli units.
    count : int, optional
        How many, at most; by default all.
    sz : number, optional
        Only those of this total S^z.
    momentum : int, optional
        Only those of the momentum 2πk/N, for this k.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    tuple of Ball
        For each entry, a ball that is proved to contain it.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size. In reach: any
        chain of up to 12 sites, and the lowest levels to 16 sites where S^z is conserved; the
        lowest level of each S^z on long XXZ chains; XY and Ising chains in a transverse field (with
        open ends to a few thousand sites, but the lowest energy at any length).

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `fermions`: free fermions, for the XY and Ising chains in a transverse field.
    - `bethe`: a `count` of 1, as spin_energy gives it.
    - `lattice`: H itself, in blocks of one symmetry.
    - `fermion_matrix` (check): a ring's fermions by diagonalising their matrix.
    - `kronecker` (check): H from Kronecker products, as a dense matrix; not by `momentum`.

    Examples
    --------
    >>> import refimpl
    >>> chain = refimpl.SpinChain(
    ...     jx="0", jy="0", jz="-1", sites=10, boundary="open", hx="-1", pauli=True
    ... )
    >>> result = refimpl.spin_levels(chain, count=3, digits=15)
    >>> print(f"{result[0]:.10g}")
    -12.38149
    """

def spin_thermal(
    spin_chain: ChainLike,
    beta: object,
    observable: str,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives a thermal mean per site, in the canonical ensemble.

    .. math::

        Z = \mathrm{tr}\, e^{-βH}, \quad ⟨O⟩ = \mathrm{tr}(O e^{-βH}) / Z

        f = -\ln Z / (βN), \quad e = ⟨H⟩ / N, \quad c = β^2 (⟨H^2⟩ - ⟨H⟩^2) / N, \quad m = \sum_i ⟨S^z_i⟩ / N

    These are the `free_energy` f, the `energy` e, the `specific_heat` c and the `magnetisation` m.
    H is that of `spin_energy`, and Boltzmann's constant is 1.

    Parameters
    ----------
    spin_chain : SpinChain or mapping
        The chain; with no `sites` it is the infinite one.
    beta : number
        The inverse temperature.
    observable : str
        The observable, where the magnetisation is along z: `free_energy`, `energy`,
        `specific_heat`, `magnetisation`.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size. In reach: any
        chain of up to 12 sites, and rings to 16 if a total spin is conserved; XY and Ising chains
        in a transverse field (with open ends to a few thousand sites, but the lowest energy at any
        length).

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `fermions`: free fermions, for the XY and Ising chains in a transverse field.
    - `lattice`: H itself, in blocks of one symmetry.
    - `fermion_matrix` (check): a ring's fermions by diagonalising their matrix; not the
      magnetisation.
    - `trapezoid` (check): the infinite chain's fermions by the trapezoid rule.
    - `kronecker` (check): H from Kronecker products, as a dense matrix; the magnetisation only if
      S^z is conserved.

    Examples
    --------
    >>> import refimpl
    >>> chain = refimpl.SpinChain(jx="1", jy="1", jz="1", sites=8)
    >>> result = refimpl.spin_thermal(chain, beta="3", observable="specific_heat", digits=15)
    >>> print(f"{result:.10g}")
    0.3397793685
    """

def spin_energy_density(
    spin_chain: ChainLike,
    *,
    digits: int = 30,
    method: str | None = None,
    max_seconds: int = 1800,
    timeout: float | None = None,
) -> Ball:
    r"""Gives the lowest energy per site of the infinite chain.

    .. math::

        e = \lim_{N→∞} E_0 / N

    E_0 is the lowest `spin_energy` of N sites. The value of the limit's formula is certified; that
    finite chains converge to it is tested, not proved.

    Parameters
    ----------
    spin_chain : SpinChain or mapping
        The chain, with no `sites`.
    digits : int, default 30
        The significant digits to prove.
    method : str, optional
        One of those under Notes; by default the quickest that applies.
    max_seconds : int, default 1800
        Work that is estimated to take longer is refused before it starts.
    timeout : float, optional
        Work that still runs after so many seconds is stopped.

    Returns
    -------
    Ball
        A ball that is proved to contain the value.

    Raises
    ------
    InvalidInput
        If an argument is malformed, or the quantity is undefined for it.
    NotCertified
        If no proof was found. This does not say that the value fails to exist.
    LimitExceeded
        If the work is past `max_seconds`, `timeout`, the memory or a limit of size. In reach: any
        couplings with no field; saturated XXZ chains; XY and Ising chains in a transverse field.

    Notes
    -----
    Numbers are exact: the string "0.1" is one tenth, and a float is its binary value.

    The methods follow. One marked "check" is used only if you name it.

    - `rapidities`: an integral over the density of roots, by the trapezoid rule.
    - `modes`: its Fourier series, or on the critical line its Fourier integral.
    - `fermions`: free fermions, for the XY and Ising chains in a transverse field.
    - `trapezoid` (check): the infinite chain's fermions by the trapezoid rule.

    Examples
    --------
    >>> import refimpl
    >>> chain = refimpl.SpinChain(jx="1", jy="0.75", jz="0.25")
    >>> result = refimpl.spin_energy_density(chain, digits=15)
    >>> print(f"{result:.10g}")
    -0.3105179771
    """
