from math import log2

import pytest

from spec import bounds
from spec.parameters import Parameters
from spec.probability import completion_scale, packing_bound, pair_bound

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


def test_the_count_for_a_good_matrix_with_one_row():
    # The largest E1 is at w = 0: 2·L1 · 10·t² · 10·t, as every column of the ensemble is empty.
    expected = bounds.heavy_branch_tests(TRIPLES, 1, 10 * 10**5 * 10**3)
    assert bounds.good_matrix_tests(TRIPLES, 1) >= expected
    assert bounds.good_matrix_tests(TRIPLES, 0) == pytest.approx(expected - 1, abs=1e-9)


@pytest.mark.parametrize("rows", [1, 5, 12])
def test_the_count_for_a_good_matrix_takes_the_worst_weight(rows):
    e1 = e2 = 0
    for w in range(rows + 1):
        parts = [
            pair_bound(TRIPLES, rows, w1, w) * completion_scale(TRIPLES, rows, w1, w) for w1 in range(w + 1)
        ]
        e1, e2 = max(e1, 100 * sum(parts)), max(e2, 210 * packing_bound(TRIPLES, rows, w))
    expected = max(bounds.light_branch_tests(TRIPLES, rows, e2), bounds.heavy_branch_tests(TRIPLES, rows, e1))
    assert bounds.good_matrix_tests(TRIPLES, rows) == pytest.approx(expected, abs=1e-9)
