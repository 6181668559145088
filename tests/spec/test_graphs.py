import networkx as nx
import pytest
from attrs import evolve

from spec import graphs
from spec.case import Case, additional_is_valid, cases
from spec.matrices import Code, Hypergraph, candidates, hypergraphs, outcome, subsets
from spec.parameters import Parameters
from tests.spec.plain import book, edge, triples

ROWS = [[1, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]


def test_a_code_holds_its_columns():
    assert Code.from_rows(ROWS) == Code(3, ({0}, {0}, {1}, {2}))
    assert Code.from_rows([[0, 1]]).t == 2
    assert Code.from_rows([], t=2) == Code(0, (set(), set()))
    assert outcome(Code.from_rows(ROWS), []) == set()


def test_every_vector_below_one():
    assert list(subsets({5, 2})) == [set(), {2}, {5}, {2, 5}]


def test_the_candidates_give_the_outcome_exactly():
    code = Code.from_rows(ROWS)
    assert candidates(code, 2, frozenset({0, 1})) == Hypergraph(4, triples("02 12"))
    assert candidates(code, 2, frozenset({1})).edges == ()
    possible = {y: found for y in subsets(range(3)) if (found := candidates(code, 2, y)).edges}
    assert hypergraphs(code, 2) == possible


def test_there_is_a_case_for_each_outcome():
    parameters = Parameters.of(4, 3)
    found = {
        case.outcome: (case.edges, case.rows, case.parameters)
        for case in cases(Code.from_rows(ROWS), parameters)
    }
    expected = {"01": "012", "02": "013", "012": "023 123"}
    assert found == {edge(y): (tuple(triples(sets)), 3, parameters) for y, sets in expected.items()}


def test_a_case_of_edges_has_just_enough_samples():
    case = Case.of(triples("015"), l1=2, l2=4)
    assert (case.hypergraph.t, case.parameters, case.rows) == (6, Parameters(6, 3, 2, 4), 0)
    assert Case.of([], s=2).parameters.t == 2


@pytest.mark.parametrize(("l2", "heavy"), [(3, [(0, 1)]), (2.5, [(0, 1)]), (3.01, []), (4, [])])
def test_a_pair_is_heavy_from_l2_edges_on(l2, heavy):
    assert list(Case.of(book(3), l2=l2).heavy.edges) == heavy


def test_a_graph_has_no_heavy_pairs():
    case = Case.of(triples("01 02"), l2=1, s=2)
    assert (len(case.heavy), case.e1, case.e2) == (0, (), case.edges)


def test_the_split_and_the_additional_vertices():
    case = Case.of(triples("012 013 024 567"), l2=2)
    assert (case.e1, case.e2) == (tuple(triples("012 013 024")), (edge("567"),))
    assert graphs.additional_options(edge("012"), case.heavy) == [1, 2]
    assert case.additional == {edge("012"): 1, edge("013"): 3, edge("024"): 4}
    assert case.edges_at(0, 2) == triples("012 024")


@pytest.mark.parametrize(
    ("chosen", "valid"),
    [
        ({"012": 2, "013": 3}, True),
        ({"012": 0, "013": 3}, False),
        ({"012": 2}, False),
        ({"012": 2, "013": 3, "014": 4}, False),
    ],
)
def test_which_additional_vertices_are_valid(chosen, valid):
    case = evolve(Case.of(book(2), l2=2), chosen_additional={edge(word): v for word, v in chosen.items()})
    assert additional_is_valid(case) is valid


def test_the_four_arcs():
    assert set(graphs.arc_graph({edge("123"): 2}).edges) == {(2, 1), (2, 3), (1, 3), (3, 1)}


@pytest.mark.parametrize(
    ("edges", "arcs"),
    [
        ("012 234", "012>234 234>012"),
        ("012 345", ""),
        ("012 345 236", "012>345 345>012 012>236 236>012 345>236 236>345"),
        ("067 189 012 013", "067>189 189>067"),
        ("067 289 012 013", "289>067"),
        ("267 389 012 013", ""),
    ],
    ids=["meeting", "apart", "through E2", "through G′", "from an additional vertex", "two pages"],
)
def test_each_rule_of_the_conflict_arcs(edges, arcs):
    case = Case.of(triples(edges), l2=2)
    expected = {tuple(map(edge, arc.split(">"))) for arc in arcs.split()}
    assert set(case.conflicts.edges) == expected and set(case.conflicts) == set(case.e2)
    undirected = graphs.conflict_graph(case.e2, case.hypergraph)
    assert set(map(frozenset, undirected.edges)) == set(map(frozenset, expected))


def test_pairs_conflict_up_to_one_edge_apart():
    conflicts = Case.of(triples("01 12 23 34"), s=2).conflicts
    assert set(conflicts[edge("01")]) == set(triples("12 23"))


def test_colouring_in_degeneracy_order_needs_two_colours_for_any_tree():
    tree = nx.path_graph(4)  # Taken by degree, its two ends get one colour and its middle two more.
    tree.add_edges_from([(0, 4), (0, 5), (3, 6), (3, 7)])
    classes = graphs.colour_classes(tree)
    assert len(classes) == 2 and graphs.is_colouring(classes, tree)


def test_a_regular_tournament_needs_all_of_2d_plus_1_colours():
    tournament = nx.DiGraph((v, (v + step) % 5) for v in range(5) for step in (1, 2))
    assert len(graphs.colour_classes(tournament)) == 5


@pytest.mark.parametrize(
    ("classes", "valid"),
    [("02 1", True), ("01 2", False), ("0 1", False), ("02 1 2", False), ("02 13", False)],
)
def test_what_is_a_colouring(classes, valid):
    assert graphs.is_colouring(triples(classes), nx.DiGraph([(1, 0), (1, 2)])) is valid
