import pytest

from refimpl.text.reading import read_text

ENCODINGS = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("mark", ["", "\ufeff"], ids=["unmarked", "marked"])
@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("text", ["", "1", "{}", "id,τ\n"])
def test_the_encoding_is_found_with_or_without_a_mark(tmp_path, text, encoding, mark):
    (tmp_path / "file").write_bytes((mark + text).encode(encoding))
    assert read_text(tmp_path / "file") == text
