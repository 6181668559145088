from math import log2

import pytest

from spec import bounds
from spec.parameters import Parameters

TRIPLES, PAIRS = Parameters(100, 3, l1=5, l2=7), Parameters(100, 2, l1=5, l2=7)


@pytest.mark.parametrize(
    ("bound", "parameters", "value"),
    [
        (bounds.light_degree, TRIPLES, 70),
        (bounds.edges_per_disjoint_edge, TRIPLES, 210),
        (bounds.edges_per_disjoint_edge, PAIRS, 10),
        (bounds.out_degree, TRIPLES, 75),
        (bounds.conflict_degree, TRIPLES, 58800),
        (bounds.conflict_degree, PAIRS, 50),
        (bounds.classes, TRIPLES, 117600),
        (bounds.classes, PAIRS, 50),
        (bounds.colours, TRIPLES, 150),
        (bounds.partners, TRIPLES, 150),
    ],
)
def test_each_lemmas_bound(bound, parameters, value):
    assert bound(parameters) == value


def test_the_count_for_each_branch():
    assert bounds.light_branch_tests(PAIRS, 11, 8) == 11 + 100 + 3 + 1
    assert bounds.light_branch_tests(TRIPLES, 11, 8) == 11 + 235200 + 3 + 1
    heavy = 11 + 235200 + 150 + (3 + 3) + 150 + 5 + (log2(24) + 1)
    assert bounds.heavy_branch_tests(TRIPLES, 11, 8) == pytest.approx(heavy, abs=1e-9)


@pytest.mark.parametrize(
    ("rows", "l2", "e1"),
    [
        (1, 7, 10 * 100_000 * 1000),
        (5, 5, 10 * 24_000 * 200),
        (5, 4.9, 10 * (24_000 * 200 + 12_000 * 5)),
        (5, 200, 10 * 8000 * 400),
        (5, 400, 1),
    ],
)
def test_a_good_matrix_bounds_e1_by_pairs_times_their_completions(rows, l2, e1):
    """E1 is 2·L1 · (Property 4's bound) · 10·B, over the weights w1 where 10·B can reach L2."""
    parameters = Parameters(100, 3, 5, l2)
    expected = bounds.heavy_branch_tests(parameters, rows, e1)
    assert bounds.good_matrix_tests(parameters, rows) == pytest.approx(expected, rel=0, abs=1e-5)


def test_with_no_room_for_e1_the_count_is_that_of_the_largest_e2():
    parameters = Parameters(100, 3, 1, 1000)
    expected = bounds.light_branch_tests(parameters, 5, 6000 * 10 * 100**3 * 6 / 125)
    assert bounds.good_matrix_tests(parameters, 5) == pytest.approx(expected, rel=0, abs=1e-5)
