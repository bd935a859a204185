"""One search finds every error term, and each has its test."""

import ast
from collections import Counter

from switch_off import has_a_mark, marks, names_in_the_tests, outermost_functions, sources

NOT_ERROR_TERMS = {
    # The radius is given: that of an input, of a stored result, or of a tolerance.
    "balls/exact.py ball": 2,
    "balls/result.py _arb": 1,
    "balls/rounding.py scientific_ball": 1,
    "testing/assertion.py compare_stored": 1,
    "testing/verdicts.py around": 1,
    # A ball is replaced by a wider one, or stands for a bound on a modulus.
    "spins/sector_search.py _at": 1,
    "balls/judge.py result": 1,
    "balls/magnitude.py square": 1,
    "contours/holomorphic.py __init__": 1,
    "contours/holomorphic.py __truediv__": 1,
    "contours/contour.py _around": 1,
    "elliptic/moving.py inverse": 1,
    "formulas/master_torus.py inverse": 1,
    # The hull of balls that are enclosures already.
    "bethe/open_products.py _sign_between": 1,
    "balls/eigenvalues.py _hull": 1,
    "elliptic/theta_tables.py _hull": 1,
    "balls/magnitude.py in_order": 1,
    # The bound is a multiple of a marked one, in elliptic/expansions.py.
    "elliptic/gaudin_type.py det": 1,
    "elliptic/gaudin_type.py bordered_det": 1,
    # The ball is the region that a statement is proved for.
    "balls/krawczyk.py box_around": 2,
    "contours/cover.py _sectors": 2,
    "contours/periodic.py _bound_on_a_strip": 1,
    "contours/paths.py _finest_cut": 1,
    "elliptic/coincidences.py near_coincidences": 1,
    "formulas/master_torus.py _bound": 2,
    "formulas/master_torus.py _on_polydisc": 1,
    "formulas/master_torus.py _quarters": 1,
    "formulas/symmetries.py _is_second_solution": 1,
}
"""How many balls each of these functions gives a radius that is no error term."""


def gives_a_radius(node):
    if not isinstance(node, ast.Call):
        return False
    name = ast.unparse(node.func).rpartition(".")[2]
    return name in ("square", "union") or (name == "arb" and len(node.args) + len(node.keywords) > 1)


def test_no_ball_gets_a_radius_without_the_mark():
    unmarked = Counter(
        f"{path.relative_to('refimpl').as_posix()} {name}"
        for path, tree in sources()
        for name, function in outermost_functions(tree)
        for node in ast.walk(function)
        if gives_a_radius(node) and not has_a_mark(node, "error_term")
    )
    assert unmarked == NOT_ERROR_TERMS


def test_each_term_has_its_own_name_and_a_test():
    assert sorted(mark.name for mark in marks("error_term")) == sorted(names_in_the_tests("error_term"))
