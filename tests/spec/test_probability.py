from fractions import Fraction
from math import comb

import pytest

from spec.parameters import Parameters
from spec.probability import (
    Ensemble,
    completion_probability,
    completion_scale,
    packing_bound,
    pair_bound,
    union_probability,
)
from tests.spec import plain


@pytest.mark.parametrize(("rows", "weight"), [(0, 0), (3, 0), (3, 3), (4, 1), (5, 2), (5, 3)])
@pytest.mark.parametrize("s", [1, 2, 3])
def test_pr1_and_pr2_are_what_counting_every_tuple_of_columns_gives(rows, weight, s):
    ensemble = Ensemble(rows, weight)
    for w in range(rows + 1):
        assert union_probability(ensemble, s, w) == Fraction(*plain.completions(rows, weight, s, 0, w))
        for w1 in range(w + 1):
            found = completion_probability(ensemble, s, w1, w)
            assert isinstance(found, Fraction)
            assert found == Fraction(*plain.completions(rows, weight, s, w1, w))


def test_pr1_sums_to_one_over_all_vectors():
    assert sum(comb(40, w) * union_probability(Ensemble(40, 8), 3, w) for w in range(41)) == 1


def test_pr1_for_two_columns_is_the_q_of_definition_1():
    for w in range(11, 23):
        q = Fraction(comb(w, 11) * comb(11, w - 11), comb(40, 11) ** 2)
        assert union_probability(Ensemble.of(2, 40), 2, w) == q


def test_the_papers_ensemble_rounds_the_weight_down():
    assert (Ensemble.of(2, 10), Ensemble.of(3, 14)) == (Ensemble(10, 2), Ensemble(14, 2))


@pytest.mark.parametrize(
    ("t", "s", "rows", "w", "bound"),
    [(10, 3, 5, 2, 480), (10, 3, 5, 1, 80), (5, 3, 5, 1, 50), (10, 2, 4, 2, 125), (10, 2, 4, 3, 40)],
)
def test_the_packing_bound(t, s, rows, w, bound):
    assert packing_bound(Parameters.of(t, s), rows, w) == bound


@pytest.mark.parametrize(
    ("t", "l1", "rows", "w1", "w", "scale"),
    [
        (30, 4, 5, 1, 2, 6),  # t·Pr2 = 6 is above N.
        (25, 4, 5, 1, 2, 5),
        (10, 4, 5, 1, 2, 5),
        (9, 4, 10, 0, 2, Fraction(2, 5)),  # t·Pr2 = t/45 meets t^(−1/2) between t = 12 and 13.
        (12, 4, 10, 0, 2, Fraction(2, 5)),
        (13, 4, 10, 0, 2, 10),
        (30, 4, 5, 0, 2, Fraction(2, 5)),  # One column of weight 1 cannot fill two rows.
    ],
)
def test_b_in_each_of_its_three_ranges(t, l1, rows, w1, w, scale):
    assert completion_scale(Parameters.of(t, l1=l1), rows, w1, w) == scale


@pytest.mark.parametrize(("t", "w1", "w", "bound"), [(10, 2, 3, 240), (10, 1, 3, 120), (5, 1, 3, 50)])
def test_the_pair_bound(t, w1, w, bound):
    assert pair_bound(Parameters.of(t), 5, w1, w) == bound
