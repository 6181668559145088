"""Each lemma holding, and its predicate failing once a hypothesis or a choice is broken."""

from itertools import combinations

import pytest
from attrs import evolve

from spec.case import Case
from spec.evidence import Verdict
from spec.lemmas import partition_faults
from spec.registry import CLAIMS
from tests.spec import plain
from tests.spec.claims import breaks, failure, measured, success, upholds, why_vacuous
from tests.spec.plain import book, edge, fan, star, triples

#: Property 1 holds. A book of nine pages is E1; in E2, the first two edges meet and the book links the third.
SPARSE = Case.of([*book(9), {2, 11, 12}, {12, 13, 14}, {0, 15, 16}, {17, 18, 19}], l1=3)
PATH = Case.of(triples("01 12 23 34 56"), l1=3, s=2)


def in_classes(case, *classes):
    return evolve(case, chosen_partition=tuple(frozenset(triples(members)) for members in classes))


HOLDING = {
    "pairs.conflicts": (3, "<", 18),
    "pairs.partition": (3, "≤", 18),
    "pairs.size": (5, "<", 18),
    "lemma3": (1, "<", 3),
    "lemma4.1": (2, "≤", 54),
    "lemma4.2": (4, "<", 486),
    "lemma4.2.as-printed": (4, "<", 486),
    "lemma5": (2, "<", 27),
    "lemma6.conflicts": (None, "", None),
    "lemma6.out-degree": (2, "<", 34992),
    "lemma6": (2, "≤", 69984),
}


@upholds(*HOLDING)
def test_a_sparse_hypergraph_meets_each_lemma(claim):
    assert success(claim, SPARSE if claim.s == (3,) else PATH) == HOLDING[claim.id]


@breaks("lemma3")
def test_two_heavy_pairs_at_one_sample(claim):
    edges = triples("012 013 045 046 078 19a")
    evidence = failure(claim, Case.of(edges, l1=2, l2=2))
    assert measured(evidence) == (2, "<", 2)
    (v,), shown = evidence.witness.samples, evidence.witness.edges
    assert set(shown) == set(edges[:4])
    assert sum(plain.together(shown, v, u) >= 2 for u in range(10) if u != v) == 2


@breaks("lemma4.1")
def test_a_star_of_light_edges(claim):
    edges = [*star(5), *triples("0bc bcd def")]
    evidence = failure(claim, Case.of(edges, l1=1, l2=2))
    assert measured(evidence) == (5, "≤", 4)
    (v,), shown = evidence.witness.samples, evidence.witness.edges
    assert len(shown) == 5 and set(shown) <= set(edges)
    assert all(v in members and plain.is_light(members, edges, 2) for members in shown)
    assert claim.predicate(Case.of(star(4), l1=1, l2=2)).holds


@breaks("lemma4.2", "pairs.size")
def test_many_edges_of_which_no_two_are_disjoint(claim):
    (s,) = claim.s
    edges = star(12) if s == 3 else fan(2)
    evidence = failure(claim, Case.of(edges, l1=1, l2=2, s=s))
    assert measured(evidence) == (len(edges), "<", len(edges))
    assert set(evidence.witness.edges) == set(edges)
    assert plain.together(evidence.witness.edges, 0) == len(edges)
    assert "at most 1 of" in evidence.witness.note


@breaks("lemma4.2.as-printed")
def test_the_printed_size_bound_fails_on_an_empty_e2(claim):
    case = Case.of(book(6), l1=2)
    evidence = failure(claim, case)
    assert claim.judge(case) == evidence
    assert measured(evidence) == (0, "<", 0)
    assert evidence.witness.edges == ()
    assert not any(plain.is_light(members, book(6), 6) for members in book(6))


@breaks("lemma5")
def test_a_sample_additional_to_two_heavy_pairs(claim):
    edges = triples("012 013 245 456")
    evidence = failure(claim, Case.of(edges, l1=1, l2=2))
    assert measured(evidence) == (4, "<", 3)
    (v,), shown = evidence.witness.samples, evidence.witness.edges
    assert all(v in members and plain.together(edges, *members - {v}) >= 2 for members in shown)
    assert len(plain.samples_of(shown) - {v}) == 4


@breaks("lemma6.out-degree", "pairs.conflicts")
def test_an_edge_that_conflicts_with_too_many(claim):
    (s,) = claim.s
    edges, bound = (star(76), 75) if s == 3 else (fan(3), 2)
    evidence = failure(claim, Case.of(edges, l1=1, l2=1.25, s=s))
    assert measured(evidence) == (bound, "<", bound)
    own, others = frozenset(evidence.witness.samples), evidence.witness.edges
    assert own in edges and own not in others and len(others) == bound
    assert all(plain.linked(own, other, edges) for other in others)


@breaks("lemma6.conflicts")
def test_a_wrong_additional_vertex_hides_a_conflict(claim):
    edges = triples("012 013 145 267")
    case = evolve(Case.of(edges, l2=2), chosen_additional={edge("012"): 0, edge("013"): 3})
    first, second = failure(claim, case).witness.edges
    assert (first, second) == (edge("145"), edge("267"))
    assert plain.linked(first, second, edges)
    assert not first & second and 0 not in first | second


@breaks("lemma6", "pairs.partition")
def test_too_many_classes(claim):
    (s,) = claim.s
    edges, bound = (star(151), 150) if s == 3 else (fan(3), 2)
    singly = tuple(frozenset({members}) for members in edges)
    evidence = failure(claim, evolve(Case.of(edges, l1=1, l2=1.25, s=s), chosen_partition=singly))
    assert measured(evidence) == (bound + 1, "≤", bound)
    assert plain.together(evidence.witness.edges, 0) == bound + 1


def test_a_class_whose_edges_meet():
    case = in_classes(Case.of(triples("012 234"), l1=3), "012 234")
    witness = failure(CLAIMS["lemma6"], case).witness
    assert CLAIMS["lemma6"].judge(case).verdict is Verdict.FAILS
    assert witness.samples == () and witness.edges[0] & witness.edges[1] == {2}


@pytest.mark.parametrize(
    ("edges", "classes"), [("012 345 036", ["012 345", "036"]), ("012 345 036 367", ["012 345"])]
)
def test_a_class_whose_edges_a_candidate_of_either_kind_links(edges, classes):
    case = in_classes(Case.of(triples(edges), l2=2), *classes)
    witness = failure(CLAIMS["lemma6"], case).witness
    assert list(partition_faults(case)) == [witness]
    assert frozenset(witness.samples) in triples(edges)
    assert witness.edges == tuple(triples("012 345"))
    assert plain.linked(*witness.edges, [witness.samples])


@pytest.mark.parametrize("classes", [["012"], ["012 345", "345"], ["012 345", "678"]])
def test_classes_that_lose_repeat_or_invent_an_edge(classes):
    case = in_classes(Case.of(triples("012 345"), l1=2), *classes)
    assert failure(CLAIMS["lemma6"], case).witness.edges == tuple(triples("012 345"))


@pytest.mark.parametrize(
    ("claim", "edges", "reason"),
    [
        ("lemma3", star(1), "G′ has no edge"),
        ("lemma4.1", book(6), "no candidate is in E2"),
        ("lemma4.2", book(6), "no candidate is in E2"),
        ("lemma5", book(5), "no candidate is in E1"),
        ("lemma6.conflicts", star(1), "E2 never holds two candidates"),
        ("lemma6.conflicts", book(6), "E2 never holds two candidates"),
        ("lemma6.out-degree", book(6), "no candidate is in E2"),
        ("lemma6", book(6), "no candidate is in E2"),
    ],
)
def test_a_lemma_with_nothing_to_judge_is_vacuous(claim, edges, reason):
    assert why_vacuous(CLAIMS[claim], Case.of(edges, l1=2)) == reason


def test_two_edges_are_enough_to_compare_the_conflicts():
    assert CLAIMS["lemma6.conflicts"].judge(Case.of(plain.apart(2))).holds


def test_the_faults_of_a_class_come_in_the_order_of_its_edges():
    edges = star(6)
    case = evolve(Case.of(edges), chosen_partition=(frozenset(edges),))
    meeting = [witness.edges for witness in partition_faults(case) if not witness.samples]
    assert meeting == list(combinations(edges, 2))
