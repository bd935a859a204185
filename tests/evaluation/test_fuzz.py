import copy
import json
from contextlib import suppress

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from refimpl import RefimplError
from refimpl.catalogue import CATALOGUE
from refimpl.evaluation.normal_form import plain_request
from refimpl.evaluation.request import read_request
from refimpl.evaluation.request_files import read_requests
from refimpl.testing.result_files import read_results

WORDS = st.sampled_from(
    ["ground", "roots", "omega", "eta", "all", "1/3", "0", "1j", "-1", "1e400", "1e-400", "E++", "xi1", ""]
)
LEAVES = (
    st.none() | st.booleans() | st.integers(-5, 9) | st.integers() | st.floats() | WORDS | st.text(max_size=5)
)
JSON = st.recursive(
    LEAVES,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(WORDS, inner, max_size=3),
    max_leaves=5,
)


@settings(max_examples=1200)
@given(st.sampled_from(list(CATALOGUE)), st.data())
def test_a_damaged_request_is_read_and_priced_or_gets_a_named_error(name, data):
    request = holder = {
        "quantity": name,
        "digits": 10,
        "method": None,
        **copy.deepcopy(CATALOGUE[name].example),
    }
    key = data.draw(st.sampled_from(sorted(holder)))
    if isinstance(holder[key], dict) and data.draw(st.booleans()):
        holder = holder[key]
        key = data.draw(st.sampled_from(sorted(holder)))
    holder[key] = data.draw(JSON)
    with suppress(RefimplError):
        read = read_request(request)
        assert read.choose_method() in CATALOGUE[name].methods
        plain = json.loads(json.dumps(plain_request(read)))
        assert plain_request(read_request(plain)) == plain


PIECES = [
    b"id",
    b"quantity",
    b"re",
    b"value",
    b"index",
    b"theta1",
    b"z",
    b"model.xi",
    b"state",
    b"1",
    b"1,5",
    b"ground=0",
]
PIECES += [bytes([byte]) for byte in b',;\t\n\r"()[]{}:\x00\xff ']


@settings(max_examples=800, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from([b"", b"id,re\n", b"quantity;model;state\nnorm;", b"[", b'{"a":']),
    st.lists(st.sampled_from(PIECES), max_size=14),
)
def test_any_file_is_read_or_gets_a_named_error(tmp_path, start, pieces):
    path = tmp_path / "file"
    path.write_bytes(start + b"".join(pieces))
    for reader in (read_requests, read_results):
        with suppress(RefimplError):
            assert isinstance(reader(path), dict | list)
