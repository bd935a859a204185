"""All the eigenvalues of a sector, against Bethe states, traces and NumPy."""

import numpy as np
import pytest
from flint import acb, acb_mat
from support import assert_agree, assert_methods_agree

import refimpl


def chain(eta, sites):
    return refimpl.Model(eta, "0.75j", "0.375+0.21875j", sites=sites)


def test_all_sixty_at_kappa_one(high_precision):
    model = chain("1/3", 6)
    values = [ball.acb() for ball in refimpl.transfer_eigenvalues(model, "-1/2")]
    matrix = acb_mat([[x.acb() for x in row] for row in refimpl.transfer_matrix(model, "-1/2", digits=60)])
    assert len(values) == 60
    for power in (2, 3, 4, 6):
        assert_agree(sum(value**power for value in values), (matrix**power).trace(), 26, scale=80**power)
    for index in range(4):
        ground = refimpl.eigenvalue(model, {"ground": index}, "-1/2").acb()
        assert any(value.overlaps(ground) for value in values[:4])


def test_a_complete_spectrum_comes_in_the_same_order():
    methods = ("lattice", "faces", "bethe")
    values = assert_methods_agree(refimpl.transfer_eigenvalues, methods, chain("1/4", 4), 0.3, "0.5+0.25j")
    moduli = [abs(complex(value)) for value in values]
    assert len(values) == 24 and all(a > b * (1 - 1e-8) for a, b in zip(moduli, moduli[1:]))  # noqa: RUF007


def test_the_translation_has_multiple_roots_of_unity(high_precision):
    values = refimpl.transfer_eigenvalues(chain("1/3", 4), 0)
    assert_agree([value.acb() ** 4 for value in values], [acb(1)] * 18, 29)


def test_an_incomplete_spectrum_is_not_passed_off_as_all():
    with pytest.raises(refimpl.NotCertified, match="states of this sector"):
        refimpl.transfer_eigenvalues(chain("1/2", 4), 0.3, method="bethe")


def test_a_sector_past_the_limit_is_refused():
    with pytest.raises(refimpl.LimitExceeded, match="size of the matrix"):
        refimpl.transfer_eigenvalues(chain("1/3", 12), 0.3)


@pytest.mark.parametrize("case", refimpl.golden_cases("transfer_eigenvalues"), ids=lambda case: case.id)
def test_numpy_passes_in_any_order_and_a_wrong_multiplicity_fails(case):
    matrix = refimpl.evaluate(dict(case.request) | {"quantity": "transfer_matrix", "digits": 20})
    values = np.linalg.eigvals(np.array(matrix, complex))[::-1]
    refimpl.assert_close(values, case, equivalent=True)
    values[np.abs(values - values[0]).argmax()] = values[0]
    assert refimpl.compare(values, case, equivalent=True).verdict == "fail"


def test_jordan_blocks_of_inhomogeneities_that_differ_by_one(high_precision):
    model = refimpl.Model("1/2", "1j", "0.37", xi=[1, 0, 0, 1])
    values = [ball.acb() for ball in refimpl.transfer_eigenvalues(model, u="1/4")]
    assert_agree([value**2 for value in values[2:10]], [4] * 8, 29)
    matrix = acb_mat([[x.acb() for x in row] for row in refimpl.transfer_matrix(model, "1/4", digits=60)])
    for power in (2, 4):
        assert_agree(sum(value**power for value in values), (matrix**power).trace(), 28)


def test_a_tiny_twist_leaves_the_eigenvalues_of_roots_at_their_poles(high_precision):
    """(E.5): both roots tend to −1, so Λ tends to ω·([u]/[u + 1])², with ω³ = 1."""
    model = refimpl.Model("1/3", "1j", "0.37", sites=4)
    values = refimpl.transfer_eigenvalues(model, u="1/4", kappa="1e-1000")
    ratio = refimpl.bracket(model, "1/4", digits=40) / refimpl.bracket(model, "5/4", digits=40)
    assert_agree([value.acb() ** 3 for value in values], [ratio**6] * 18, 29)
