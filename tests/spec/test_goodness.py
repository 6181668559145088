from fractions import Fraction

import pytest
from attrs import evolve

from spec.case import Case
from spec.evidence import Verdict
from spec.goodness import few_completions_at, few_pairs_at, judge_matrix, of_matrix
from spec.matrices import Code
from spec.parameters import Parameters
from spec.registry import CLAIMS
from tests.spec import plain
from tests.spec.claims import breaks, failure, measured, success, upholds
from tests.spec.plain import apart, fan, star, triples

Y = frozenset({0})


@breaks("def1.1", "def2.1")
def test_a_star_of_exactly_l1_edges_is_too_large(claim):
    (s,) = claim.s
    edges = fan(3) if s == 2 else [*star(3), *triples("013 789")]
    case = evolve(Case.of(edges, l1=3, s=s), outcome=Y)
    evidence = failure(claim, case)
    assert measured(evidence) == (3, "<", 3)
    assert claim.judge(case) == evidence
    found = evidence.witness.edges
    assert len(found) == 3 and set(found) <= set(edges) and plain.meet_in(found, 1)
    assert evidence.witness.outcome == Y


@upholds("def1.1", "def2.1")
def test_l1_is_not_rounded(claim):
    (s,) = claim.s
    assert success(claim, Case.of(fan(3) if s == 2 else star(3), l1=3.01, s=s)) == (3, "<", 3.01)


def test_edges_through_one_pair_are_no_star():
    assert success(CLAIMS["def2.1"], Case.of(plain.book(9), l1=2)) == (1, "<", 2)


def one_row(edges, s):
    """With one row the ensemble's columns are empty: a positive outcome has Pr1 = 0, and the bound is 10."""
    return evolve(Case.of(edges, s=s), rows=1, outcome=Y)


@breaks("def1.2", "def2.2")
def test_ten_disjoint_edges_per_row_are_too_many(claim):
    (s,) = claim.s
    edges = [*apart(10, s), frozenset(range(1, s + 1))]
    evidence = failure(claim, one_row(edges, s))
    assert measured(evidence) == (10, "<", 10)
    found = evidence.witness.edges
    assert set(found) <= set(edges) and len(plain.samples_of(found)) == 10 * s
    assert evidence.witness.outcome == Y


@upholds("def1.2", "def2.2")
def test_nine_disjoint_edges_per_row_are_few(claim):
    (s,) = claim.s
    assert success(claim, one_row(apart(9, s), s)) == (9, "<", 10)


@breaks("def2.3")
def test_l1_columns_that_complete_an_unlikely_pair_are_too_many(claim):
    rows = [[1, 1, 1, 0, 0], [1, 1, 0, 1, 0]]
    evidence = failure(claim, Code.from_rows(rows), Parameters.of(5, l1=3))
    assert measured(evidence) == (3, "<", 3)
    witness = evidence.witness
    assert len(witness.samples) == 3 and witness.base < witness.outcome
    for sample in witness.samples:
        assert plain.positive_rows(rows, [sample]) | witness.base == witness.outcome


@upholds("def2.3")
def test_fewer_completing_columns_are_allowed(claim):
    code = Code.from_rows([[1, 1, 1, 0, 0], [1, 1, 0, 1, 0]])
    assert success(claim, code, Parameters.of(5, l1=4)) == (3, "<", 4)


def test_a_completing_column_lies_inside_y_and_holds_what_y1_lacks():
    code = Code.from_rows([[1, 1, 0, 1], [0, 1, 1, 1], [0, 0, 0, 1]])
    evidence = few_completions_at(code, Parameters.of(4, l1=2), Y, frozenset({0, 1}))
    assert (evidence.witness.samples, evidence.witness.base) == ((1, 2), Y)


@breaks("def2.4")
def test_ten_disjoint_pairs_per_row_are_too_many(claim):
    rows = [[1] * 20 + [0]]
    evidence = failure(claim, Code.from_rows(rows), Parameters.of(21))
    assert measured(evidence) == (10, "<", 10)
    pairs = evidence.witness.edges
    assert len(pairs) == 10 and len(plain.samples_of(pairs)) == 20
    assert all(plain.positive_rows(rows, pair) == evidence.witness.outcome == Y for pair in pairs)
    assert "weight 1" in evidence.witness.note


@upholds("def2.4")
def test_nine_disjoint_pairs_per_row_are_few(claim):
    assert success(claim, Code.from_rows([[1] * 19]), Parameters.of(19)) == (9, "<", 10)


@pytest.mark.parametrize(("w1", "pairs", "bound"), [(0, 0, 50), (1, 1, 50), (2, 2, Fraction(50))])
def test_pairs_are_counted_inside_y_by_the_weight_of_their_union(w1, pairs, bound):
    code = Code(5, tuple(map(frozenset, [{0}, {0}, {1}, {0, 1}, {2}, {2}])))
    assert measured(few_pairs_at(code, Parameters.of(6), w1, frozenset({0, 1}))) == (pairs, "<", bound)


def test_a_matrix_is_judged_by_its_worst_outcome():
    code = Code.from_rows([[1, 0, 0, 0, 0], [0, 1, 1, 0, 0]])
    evidence = judge_matrix(CLAIMS["def1.1"], code, Parameters.of(5, s=2, l1=3))
    assert (evidence.verdict, evidence.observed, evidence.witness.outcome) == (Verdict.FAILS, 3, {1})
    hypothesis = of_matrix(CLAIMS["def1.1"])
    assert hypothesis.claim == "def1.1" and hypothesis.statement.startswith("2-good")
    assert not hypothesis.test(code, Parameters.of(5, s=2, l1=3))
    assert hypothesis.test(code, Parameters.of(5, s=2, l1=4))
