"""One search finds every acceptance check, and each has its test."""

import ast
from collections import Counter

from switch_off import has_a_mark, marks, names_in_the_tests, outermost_functions, sources

NOT_ACCEPTANCE_CHECKS = {
    # Without it, a number that is not finite would go on, to be refused or to end in an error.
    "balls/arithmetic.py quotient": 1,
    "balls/block_products.py by_series": 1,
    "balls/eigenvalues.py _row_sums_of_solution": 1,
    "balls/eigenvalues.py eigenvalues": 1,
    "balls/hermitian.py basis": 1,
    "balls/krawczyk.py _enclosure_from": 1,
    "balls/linear.py _size_exponent": 1,
    "balls/linear.py solve": 1,
    "balls/parallel_sum.py _frozen_term": 1,
    "balls/result.py _calculate": 1,
    "bethe/counting.py _layout_of": 1,
    "bethe/outer_iteration.py waves": 1,
    "bethe/real_roots.py solve": 1,
    "contours/cover.py _log2_bound_on": 1,
    "contours/holomorphic.py __truediv__": 1,
    "contours/integrals.py _portable_integral": 1,
    "contours/periodic.py periodic_mean": 1,
    "elliptic/bracket.py _reciprocal": 1,
    "elliptic/line.py taylor": 1,
    "elliptic/moving.py inverse": 1,
    "elliptic/sine_series.py _into_strip": 1,
    "elliptic/theta_tables.py _hull": 1,
    "formulas/contour_poles.py _on_torus": 1,
    "formulas/master_torus.py inverse": 1,
    "formulas/partition_function.py _confluent": 1,
    "formulas/partition_function.py _laurent": 1,
    "lattice/observables.py _nonzero_component": 1,
    "spins/fermions/states.py __init__": 1,
    "spins/solutions.py momentum": 1,
    # The ball is an enclosure already. This only asks for more precision, or says why the ball is wide.
    "balls/arithmetic.py _require_one_branch": 2,
    "balls/magnitude.py common_value": 1,
    "contours/paths.py _bits_lost_near_singularities": 1,
    # Proposing has failed, so there is nothing to accept.
    "balls/eigenvectors.py _by_newtons_method": 3,
    "balls/eigenvectors.py _by_qr_iteration": 1,
    "balls/linear.py approximate_solve": 1,
    "balls/spectral_division.py _balancing": 1,
    "balls/spectral_division.py _invariant_subspaces": 1,
    "balls/spectral_division.py _sign": 1,
    "balls/spectral_floor.py floor_of_the_rest": 2,
    "bethe/outer_iteration.py _improve_to": 1,
    "bethe/outer_iteration.py _proposal": 1,
    "bethe/proposals.py solution_in_midpoints": 1,
    "bethe/real_iteration.py _note_progress": 1,
    "bethe/real_iteration.py solve_in_doubles": 1,
    "elliptic/circles.py _probe": 1,
    "formulas/contour_roots.py _propose_coordinates": 1,
    "formulas/master_torus.py _top": 1,
    # The work that is allowed has run out.
    "balls/loop.py to_digits": 3,
    "bethe/contraction.py _radius_of_contraction": 1,
    "elliptic/removable.py _bound_on_a_circle": 1,
    "elliptic/series.py truncation": 2,
    "evaluation/canonical.py natural_size": 1,
    "formulas/contour_poles.py rule": 1,
    "formulas/contour_roots.py _numerator_bound": 1,
    "formulas/contour_roots.py plan": 1,
    "formulas/master_torus.py _on_polydisc": 1,
    "lattice/spins/observables.py _columns": 1,
    # It reports that marked checks elsewhere have refused.
    "balls/arithmetic.py power": 1,
    "balls/hermitian.py __init__": 1,
    "bethe/certify.py near_guess": 1,
    "bethe/eigenstate.py _proof": 1,
    "bethe/ground.py ground_state": 1,
    "bethe/open_chain.py __init__": 1,
    "bethe/open_products.py magnon_energies_by_krawczyk": 1,
    "bethe/real_roots.py __init__": 1,
    "bethe/real_states.py real_roots": 1,
    "bethe/real_states.py recheck": 1,
    "contours/contour.py integral": 1,
    "evaluation/canonical.py settle": 1,
    "formulas/master_torus.py rule": 1,
    "formulas/on_a_period.py segment_to_period": 1,
    "golden/regenerate.py _write": 1,
    "lattice/spins/levels.py within": 1,
    "spins/solutions.py certify": 2,
    # The exact inputs ask for something that the method does not reach.
    "spins/levels.py _by_numbers": 1,
    "spins/levels.py _fermi_sea": 1,
    "spins/levels.py _lowest_of_a_ferromagnet": 1,
    "spins/levels.py _lowest_with_open_ends": 1,
    "spins/levels.py _of_three_couplings": 1,
    "spins/solutions.py in_frame_by_residues": 1,
    "testing/assertion.py _whole_value": 1,
    # Doubles refuse a guess that was probably meant for another label. No proof rests on it.
    "bethe/labels.py _refuse_label_of_the_fraction": 1,
    "bethe/labels.py refuse_other_label": 2,
}
"""How often each of these functions gives up for a reason that is no acceptance check."""

FAILURES = ("Indeterminate", "MayBeSingular", "NotCertified")


def gives_up(node):
    return isinstance(node, ast.Raise) and node.exc and ast.unparse(node.exc).startswith(FAILURES)


def unmarked_refusals(node):
    """The statements that give up, but for those directly under an `if` with the mark."""
    is_marked = isinstance(node, ast.If) and has_a_mark(node.test, "acceptance_check")
    for child in ast.iter_child_nodes(node):
        if gives_up(child) and not is_marked:
            yield child
        yield from unmarked_refusals(child)


def test_no_proof_gives_up_without_the_mark():
    unmarked = Counter(
        f"{path.relative_to('refimpl').as_posix()} {name}"
        for path, tree in sources()
        for name, function in outermost_functions(tree)
        for _ in unmarked_refusals(function)
    )
    assert unmarked == NOT_ACCEPTANCE_CHECKS


def test_each_check_has_its_own_name_and_a_test():
    names = sorted(mark.name for mark in marks("acceptance_check"))
    assert names == sorted(names_in_the_tests("acceptance_check"))
