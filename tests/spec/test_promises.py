"""Each stage's promise holding, and failing once the choice that it rests on is broken."""

import pytest
from attrs import evolve

from spec.case import Case
from spec.matrices import Code, Hypergraph, hypergraphs
from spec.parameters import Parameters
from spec.promises import covers
from spec.registry import CLAIMS
from spec.stages import suspects
from tests.spec import plain
from tests.spec.claims import breaks, failure, success, upholds, why_vacuous
from tests.spec.plain import book, edge, triples

BOTH_BRANCHES = Case.of(triples("012 013 024 245 678 9ab cde"), l2=2)
PAIRS = Case.of(triples("01 12 23 45 67"), s=2)
ROWS = [[1, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]


def in_classes(case, *classes):
    return evolve(case, chosen_partition=tuple(frozenset(triples(members)) for members in classes))


@upholds(
    "pairs.separates",
    "pairs.finds-edge",
    "pairs.identifies",
    "stage2.separates",
    "stage3.finds-edge",
    "stage3.three-colours",
    "stage4.finds-one",
    "stage5.covers",
    "search.identifies",
)
def test_each_promise_is_kept_on_a_matrix_that_is_not_good(claim):
    assert success(claim, BOTH_BRANCHES if claim.s == (3,) else PAIRS) == (None, "", None)


@upholds("stage5.as-printed")
def test_the_printed_u_does_no_harm_when_v_prime_or_w_holds_both_defectives(claim):
    additional = {edge("012"): 2, edge("013"): 0, edge("023"): 3, edge("123"): 1}
    case = evolve(Case.of(list(additional), l2=2), chosen_additional=additional)
    assert success(claim, case) == (None, "", None)


@upholds("stage1.candidates")
@pytest.mark.parametrize("s", [2, 3])
def test_stage_one_keeps_the_defectives(claim, s):
    assert success(claim, Code.from_rows(ROWS), Parameters.of(4, s)) == (None, "", None)


@breaks("stage1.candidates")
@pytest.mark.parametrize("left", [None, "02"])
def test_a_hypergraph_that_loses_a_set(claim, left):
    code, y = Code.from_rows(ROWS), frozenset({0, 1})
    built = {outcome: graph for outcome, graph in hypergraphs(code, 2).items() if outcome != y}
    if left:
        built[y] = Hypergraph(4, triples(left))
    witness = failure(claim, code, Parameters.of(4, 2), built).witness
    (lost,) = witness.edges
    assert plain.positive_rows(ROWS, lost) == witness.outcome == y
    assert lost not in triples(left or "")


def test_a_hypergraph_with_a_sample_from_a_negative_pool():
    code, y = Code.from_rows(ROWS), frozenset({0})
    built = {**hypergraphs(code, 2), y: Hypergraph(4, triples("01 02"))}
    witness = failure(CLAIMS["stage1.candidates"], code, Parameters.of(4, 2), built).witness
    assert plain.positive_rows(ROWS, witness.edges[0]) - witness.outcome == {1}


@breaks("pairs.separates", "stage2.separates")
def test_a_class_that_covers_a_candidate_of_another(claim):
    (s,) = claim.s
    one, other = ("01 23", "12") if s == 2 else ("012 345", "123")
    witness = failure(claim, in_classes(Case.of(triples(f"{one} {other}"), s=s), one, other)).witness
    assert frozenset(witness.samples) == edge(other) and edge(other) not in witness.edges
    assert set(witness.samples) <= plain.samples_of(witness.edges)


@breaks("pairs.finds-edge", "stage3.finds-edge")
def test_a_class_whose_edges_meet(claim):
    (s,) = claim.s
    members = "01 02" if s == 2 else "012 034"
    witness = failure(claim, in_classes(Case.of(triples(members), s=s), members)).witness
    assert frozenset(witness.samples) in witness.edges
    assert witness.edges[plain.spelled(witness.edges, witness.samples)] != frozenset(witness.samples)


@breaks("stage3.three-colours")
@pytest.mark.parametrize("colours", ["0 12 3", "0 1 3", "0 1 2 2 3"])
def test_an_edge_without_three_colours(claim, colours):
    case = evolve(Case.of(book(2), l2=2), chosen_colouring=tuple(triples(colours)))
    (members,) = failure(claim, case).witness.edges
    assert members in book(2)
    assert sum(bool(colour & members) for colour in triples(colours)) != 3


@breaks("stage4.finds-one")
def test_a_colour_with_two_defectives(claim):
    case = evolve(Case.of(triples("012 124"), l2=2), chosen_colouring=tuple(triples("0123 4")))
    witness = failure(claim, case).witness
    (defectives,) = witness.edges
    assert witness.samples[plain.spelled([[v] for v in witness.samples], defectives)] not in defectives


@breaks("stage5.covers")
def test_an_edge_of_e1_with_no_additional_vertex(claim):
    case = evolve(Case.of(book(2), l2=2), chosen_additional={edge("012"): 2})
    witness = failure(claim, case).witness
    assert (witness.samples, witness.edges) == ((0,), (edge("013"),))
    assert 3 not in plain.samples_of(case.chosen_additional)


@pytest.mark.parametrize(("dropped", "v"), [("partners", 2), ("mates", 0), ("others", 0)])
def test_stage_five_needs_each_of_its_three_sets(dropped, v):
    evidence = covers(Case.of(book(2), l2=2), lambda *at: evolve(suspects(*at), **{dropped: frozenset()}))
    assert (evidence.witness.samples, evidence.witness.edges) == ((v,), (edge("012"),))


@breaks("stage5.as-printed")
def test_the_printed_u_loses_the_additional_vertex(claim):
    edges = book(6)
    case = Case.of(edges, l1=2)
    evidence = failure(claim, case)
    assert claim.judge(case) == evidence
    (v,), (defectives,) = evidence.witness.samples, evidence.witness.edges
    heavy_with_v = {u for u in plain.samples_of(edges) - {v} if plain.together(edges, u, v) >= 6}
    assert all(plain.together(edges, *members - {v}) < 6 for members in edges)  # So W is empty.
    assert len(defectives - {v} - heavy_with_v) == 1


@breaks("pairs.identifies", "search.identifies")
def test_a_search_over_a_class_whose_edges_meet_names_the_wrong_one(claim):
    (s,) = claim.s
    members = "01 02" if s == 2 else "012 034"
    witness = failure(claim, in_classes(Case.of(triples(members), s=s), members)).witness
    (defectives,) = witness.edges
    named = triples(members)[plain.spelled(triples(members), defectives)]
    assert frozenset(witness.samples) == named != defectives


def test_a_search_with_no_colours_names_nobody():
    case = evolve(Case.of(book(2), l2=2), chosen_colouring=())
    witness = failure(CLAIMS["search.identifies"], case).witness
    assert (witness.samples, witness.edges) == ((), (edge("012"),))


@pytest.mark.parametrize(
    ("claim", "edges", "reason"),
    [
        ("stage2.separates", book(2), "no candidate is in E2"),
        ("stage3.finds-edge", plain.star(2), "no class holds two edges"),
        ("stage3.three-colours", plain.star(2), "no candidate is in E1"),
        ("stage4.finds-one", plain.star(2), "no candidate is in E1"),
        ("stage5.covers", plain.star(2), "no candidate is in E1"),
        ("stage5.as-printed", plain.star(2), "no candidate is in E1"),
        ("search.identifies", [], "there is no candidate"),
        ("pairs.separates", [], "no candidate is in E2"),
        ("pairs.finds-edge", plain.fan(2), "no class holds two edges"),
        ("pairs.identifies", [], "there is no candidate"),
    ],
)
def test_a_promise_with_nothing_to_judge_is_vacuous(claim, edges, reason):
    assert why_vacuous(CLAIMS[claim], Case.of(edges, l2=2, s=CLAIMS[claim].s[0])) == reason


@pytest.mark.parametrize("claim", ["stage3.three-colours", "stage4.finds-one", "search.identifies"])
def test_a_colour_with_no_defective_is_not_searched(claim):
    case = evolve(Case.of(book(3), l2=2), chosen_colouring=tuple(triples("0 1 2 34")))
    assert CLAIMS[claim].judge(case).holds
