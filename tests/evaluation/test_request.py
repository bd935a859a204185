import inspect

import pytest

import refimpl
from refimpl.balls.result import leaves
from refimpl.catalogue import CATALOGUE
from refimpl.evaluation.answers import answer

MODEL = {"eta": "1/3", "tau": "1j", "s0": "0.3", "sites": 4}
NORM = {"quantity": "norm", "model": MODEL, "state": {"ground": 0}}
FORM_FACTOR = {"quantity": "form_factor", **CATALOGUE["form_factor"].example}


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_example_works_by_every_method(name):
    quantity = CATALOGUE[name]
    used = set()
    for example in (quantity.example, *quantity.more_examples):
        request = {"quantity": name, "digits": 12, **example}
        is_short = example.get("spin_chain", {}).get("sites", 0) <= 5
        methods = [method for method in quantity.methods if method != "kronecker" or is_short]
        replies = {method: answer(request | {"method": method}) for method in methods}
        values = {
            method: list(leaves(reply["value"])) for method, reply in replies.items() if "value" in reply
        }
        first, *others = values.values()
        for other in others:
            assert [ball.get("zero") or ball for ball in other] == [
                ball.get("zero") or ball for ball in first
            ]
        used |= values.keys()
    assert used == set(quantity.methods)


@pytest.mark.parametrize("name", [name for name in CATALOGUE if name in refimpl.__all__])
def test_functions_take_the_names_of_the_request(name):
    parameters = inspect.signature(getattr(refimpl, name)).parameters.values()
    positional = [p.name for p in parameters if p.kind is p.POSITIONAL_OR_KEYWORD]
    assert positional == [field.name for field in CATALOGUE[name].fields]


@pytest.mark.parametrize(
    ("asked", "kind", "words"),
    [
        ([], "invalid_input", "must be an object"),
        ({"quantity": "nrom"}, "invalid_input", "Did you mean 'norm'"),
        ({"quantty": "norm"}, "invalid_input", "Did you mean 'quantity'"),
        (NORM | {"digit": 5}, "invalid_input", "Did you mean 'digits'"),
        (NORM | {"digits": 0}, "invalid_input", "at least 1"),
        (NORM | {"digits": 2.5}, "invalid_input", "integer"),
        (NORM | {"digits": True}, "invalid_input", "integer"),
        (NORM | {"digits": 10**9}, "limit", "20,000"),
        (NORM | {"method": "gaudn"}, "invalid_input", "Did you mean 'gaudin'"),
        (NORM | {"model": MODEL | {"sites": 10**9}}, "limit", "sites"),
        (NORM | {"model": MODEL | {"sites": 60}, "method": "lattice"}, "limit", "use the method `gaudin`"),
        (NORM | {"model": MODEL | {"eta": 2}}, "invalid_input", "[1] = 0"),
        (NORM | {"model": MODEL | {"tau": "1e999999j"}}, "limit", "tau"),
        (NORM | {"state": {"roots": [0.1], "omega": 0}}, "invalid_input", "do not fit"),
        (NORM | {"state": {"roots": [0.1, 0.2]}}, "invalid_input", "omega"),
        (NORM | {"state": {"ground": 0, "kappa": 2}}, "invalid_input", "does not go with"),
        (NORM | {"state": {"roots": [0.1, 0.2], "omega": 0, "kappa": 0}}, "invalid_input", "kappa = 0"),
        (NORM | {"state": {"roots": [0.1, 0.2], "omega": 0}}, "not_certified", "within"),
        (NORM | {"state": {"parameters": [-1, 0.2], "omega": 0}}, "pole", "[v_1 − xi_1 + 1]"),
        (FORM_FACTOR | {"site": 0}, "invalid_input", "from 1 to 4"),
        (FORM_FACTOR | {"model": MODEL | {"s0": 2}}, "pole", "[s0+1]"),
        (FORM_FACTOR | {"model": MODEL | {"s0": None}}, "invalid_input", "s0"),
        (FORM_FACTOR | {"model": MODEL | {"eta": 0.2}}, "limit", "'1/5'"),
    ],
)
def test_bad_requests_name_their_cause(asked, kind, words):
    error = answer(asked)["error"]
    assert error["kind"] == kind and words in error["message"]


def test_a_state_of_another_model_is_refused():
    with pytest.raises(refimpl.InvalidInput, match="another model"):
        refimpl.norm(MODEL | {"tau": "2j"}, refimpl.ground_state(MODEL))


def test_the_certificate_of_an_answer_is_a_state():
    certificate = answer(NORM | {"quantity": "bethe_roots"})["certificate"]
    assert answer(NORM | {"state": {"certificate": certificate}}) == answer(NORM)
