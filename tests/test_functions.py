"""The functions as a user meets them: their help, their limits and their arguments.

The examples in their docstrings run as the doctests of refimpl/functions.py.
"""

import ast
import doctest
import inspect
from fractions import Fraction
from pathlib import Path

import pytest
from flint import arb

import refimpl
from refimpl import functions
from refimpl.catalogue import CATALOGUE

FUNCTIONS = [name for name, quantity in CATALOGUE.items() if quantity.returns]
STUB = ast.parse(Path(functions.__file__).with_suffix(".pyi").read_text(encoding="utf-8"))
RING = refimpl.SpinChain(1, 1, "1/2", sites=8)
LONG_WORK = {"spin_chain": {"jx": 1, "jy": 1, "jz": "1/2", "sites": 64}, "component": "zz", "distance": 8}


def definitions(name):
    return [node for node in STUB.body if isinstance(node, ast.FunctionDef) and node.name == name]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_editors_and_help_show_the_same_whole_docstring(name):
    text = inspect.getdoc(getattr(refimpl, name))
    assert {ast.get_docstring(node) for node in definitions(name)} == {text}
    assert all(line in text for line in CATALOGUE[name].latex)
    assert all(f"- `{method}`" in text for method in CATALOGUE[name].methods)
    assert all(f"\n{title}\n---" in text for title in ("Returns", "Raises", "Examples"))


def test_every_function_has_a_doctest():
    found = {test.name.split(".")[-1] for test in doctest.DocTestFinder().find(functions) if test.examples}
    assert found == set(FUNCTIONS)


def test_every_public_function_describes_its_parameters():
    for name in refimpl.__all__:
        function = getattr(refimpl, name)
        if inspect.isfunction(function):
            terms = [
                line.partition(" : ")[0] for line in inspect.getdoc(function).splitlines() if " : " in line
            ]
            assert ", ".join(terms).split(", ") == list(inspect.signature(function).parameters), name


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_takes_both_limits(name):
    function = getattr(refimpl, name)
    for limit in ("max_seconds", "timeout"):
        with pytest.raises(refimpl.InvalidInput, match=f"`{limit}` must be"):
            function(**CATALOGUE[name].example, **{limit: 0})


def test_the_advice_to_raise_max_seconds_can_be_followed():
    request = {"quantity": "spin_correlation", "max_seconds": 5, **LONG_WORK}
    for call in (
        lambda: refimpl.spin_correlation(**LONG_WORK, max_seconds=2),
        lambda: refimpl.evaluate(request, max_seconds=2),
        lambda: refimpl.assert_close(0, request, max_seconds=2),
    ):
        with pytest.raises(refimpl.LimitExceeded, match=r"limit of 2 seconds.*raise `max_seconds`"):
            call()


def test_integrals_take_a_timeout():
    def integrand(z):
        return arb.pi() * refimpl.theta1(z, "1j") / z**2

    assert refimpl.torus_integral(integrand, [0], ["1/2"], timeout=60).overlaps(
        refimpl.theta1(0, "1j", derivative=1) * refimpl.contour_integral(lambda z: 4 / (1 + z * z), [0, 1])
    )
    assert refimpl.contour_integral(lambda z: z, [-1, 1], timeout=60).zero
    with pytest.raises(refimpl.NotCertified):
        refimpl.contour_integral(lambda z: 1 / z, [-1, 1], timeout=60)
    with pytest.raises(refimpl.LimitExceeded, match="`timeout`"):
        refimpl.contour_integral(lambda z: (z * z).exp(), [0, 30j], digits=3000, timeout=1e-3)


@pytest.mark.parametrize(
    ("name", "field"), [("spin_correlation", "component"), ("spin_magnetisation", "axis")]
)
def test_a_required_argument_after_an_optional_one(name, field):
    function = getattr(refimpl, name)
    for arguments in ((RING,), (RING, "zz")):
        with pytest.raises(
            refimpl.InvalidInput, match=rf'{name}\(\) needs the argument `{field}`.*{field}="'
        ):
            function(*arguments)
    by_keyword, by_position = (node.args for node in definitions(name))
    assert by_keyword.kwonlyargs[0].arg == field and by_keyword.kw_defaults[0] is None
    assert field in [argument.arg for argument in by_position.args[: -len(by_position.defaults)]]


def test_a_wrong_call_names_the_function():
    with pytest.raises(TypeError, match=r"theta1\(\): missing .*'tau'"):
        refimpl.theta1(0)


@pytest.mark.parametrize(
    ("name", "keyword", "advice"),
    [
        ("spin_energy", "sz", "A sector belongs inside `state`"),
        ("spin_energy", "digit", "Did you mean 'digits'"),
        ("spin_thermal", "T", "Give `beta`, which is 1/T"),
        ("spin_magnetisation", "component", "Choose from: spin_chain, state, axis, site, digits"),
    ],
)
def test_an_unknown_keyword_says_what_to_write(name, keyword, advice):
    with pytest.raises(TypeError, match=rf"{name}\(\): unknown argument '{keyword}'.*{advice}"):
        getattr(refimpl, name)(RING, **{keyword: 1})


@pytest.mark.parametrize(
    "eta", ["2/5", "0.3+0.1j", {"r1": 1, "r2": 1, "L": 3}, arb("0.4 +/- 1e-40")], ids=str
)
@pytest.mark.parametrize("chain", [{}, {"sites": 4, "s0": "1/3+1j"}, {"xi": ["0.1", "1/3j"]}], ids=str)
def test_a_models_attributes_can_be_passed_back(eta, chain):
    model = refimpl.Model(eta, "1/7+0.5j", **chain)
    assert refimpl.Model(model.eta, model.tau, model.s0, model.xi, model.sites) == model
    assert refimpl.Model(**{name: getattr(model, name) for name in model.to_json()}) == model


def test_a_models_attributes_are_numbers():
    model = refimpl.Model("2/5", "0.5j")
    assert model.eta == Fraction(2, 5) and complex(model.tau) == 0.5j
    assert refimpl.theta1(model.eta, model.tau).overlaps(refimpl.bracket(model, 1))


def test_the_formulas_of_the_pairings_hold():
    model = refimpl.Model("1/3", "0.75j", "0.25+0.25j", sites=4)
    u, v = refimpl.ground_state(model, 0), refimpl.ground_state(model, 1)

    def term(ket, h):
        pairs = zip(refimpl.bethe_vector(model, u, h, dual=True), refimpl.bethe_vector(model, ket, h))
        return sum(left * right for left, right in pairs) / 3

    norm = refimpl.norm(model, u)
    assert norm.overlaps(sum(term(u, h) for h in range(3)))
    assert refimpl.local_height_probabilities(model, u)[1].overlaps(term(u, 1) / norm)
    assert refimpl.height_matrix_element(model, u, v, [2, 0, -1]).overlaps(2 * term(v, 0) - term(v, 2))


def test_the_formula_of_the_weights_holds():
    model = refimpl.Model("2/5", "0.5j")
    u = Fraction(1, 4)

    def ratio(x, y, s):
        numerator = refimpl.bracket(model, x) * refimpl.bracket(model, y)
        return numerator / (refimpl.bracket(model, s) * refimpl.bracket(model, u + 1))

    s = Fraction(1, 3)
    R = refimpl.r_matrix(model, u, s)
    assert R[1][1].overlaps(ratio(s + 1, u, s)) and R[2][2].overlaps(ratio(1 - s, u, -s))
    assert R[1][2].overlaps(ratio(s + u, 1, s)) and R[2][1].overlaps(ratio(u - s, 1, -s))


def test_a_limit_of_one_second_is_singular():
    with pytest.raises(refimpl.LimitExceeded, match="limit of 1 second;"):
        refimpl.spin_energy(refimpl.SpinChain(1, 1, 1, sites=18), method="lattice", max_seconds=1)


def test_none_is_the_default_of_an_option_in_every_function():
    options = {"digits": None, "max_seconds": None}
    assert refimpl.contour_integral(lambda z: z, [0, 2], **options).digits == 30
    assert refimpl.torus_integral(lambda z: 1 / z, [0], [1], **options).digits == 30
    assert refimpl.theta1(0.5, 1j, derivative=None, **options) == refimpl.theta1(0.5, 1j)
    model = refimpl.Model("1/3", "0.75j", sites=4)
    assert refimpl.ground_state(model, None) == refimpl.ground_state(model)
    assert refimpl.golden_cases("null_vector", numbers=None) == refimpl.golden_cases("null_vector")
