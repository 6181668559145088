import pytest
from attrs import evolve

from spec.case import Case
from spec.stages import (
    Run,
    Suspects,
    binary_search,
    bit_pools,
    classes_answering,
    last_stage,
    one_by_one,
    runs,
    separating_pools,
    suspects,
    suspects_as_printed,
)
from tests.spec.plain import apart, book, edge, triples

ADDITIONAL = {"012": 0, "034": 4, "035": 5, "056": 6, "789": 9}
AROUND_ZERO = evolve(Case.of([]), chosen_additional={edge(word): v for word, v in ADDITIONAL.items()})


def test_stage_two_tests_each_class_and_all_the_other_samples():
    first, second = frozenset(triples("01 56")), frozenset(triples("12"))
    case = evolve(Case.of([*first, *second], s=2), chosen_partition=(first, second))
    assert separating_pools(case) == [(edge("0156"), edge("234")), (edge("12"), edge("03456"))]
    assert classes_answering(case, edge("12")) == [second]
    assert classes_answering(case, edge("34")) == classes_answering(case, frozenset()) == []


@pytest.mark.parametrize(("items", "pools"), [(0, 0), (1, 0), (2, 1), (3, 2), (4, 2), (5, 3), (8, 3), (9, 4)])
def test_binary_search_takes_one_pool_per_bit(items, pools):
    edges = apart(items)
    assert len(bit_pools(edges)) == pools
    assert [binary_search(edges, members) for members in edges] == edges


def test_the_bit_pools_of_five_items():
    assert bit_pools(one_by_one(range(5))) == triples("13 23 4")


def test_outcomes_that_spell_no_item_find_nothing():
    assert binary_search(one_by_one(range(3)), edge("12")) == binary_search((), edge("1")) == set()


def test_w_v_prime_and_u():
    assert suspects(AROUND_ZERO, 0) == Suspects(partners=edge("12"), mates=edge("35"), others=edge("46"))
    assert suspects_as_printed(AROUND_ZERO, 0) == Suspects(edge("12"), edge("35"), frozenset())


@pytest.mark.parametrize("defectives", ["012", "034", "035", "056"])
def test_the_last_stage_reads_u_only_when_a_defective_is_missing(defectives):
    assert last_stage(suspects(AROUND_ZERO, 0), edge(defectives)) == edge(defectives) - {0}


def test_a_search_in_e2_counts_the_rows_two_tests_per_class_and_the_bits():
    case = evolve(Case.of([*apart(5), {0, 20, 21}]), rows=10)
    size = next(len(members) for members in case.partition if edge("345") in members)
    assert size == 5
    assert list(runs(case, edge("345"))) == [Run(edge("345"), 10 + 4 + 3)]


def test_a_search_in_e1_runs_once_for_each_positive_colour():
    case = evolve(
        Case.of([*book(4), edge("789")], l2=2), rows=10, chosen_colouring=tuple(triples("0 1 2345"))
    )
    spine, page = 10 + 2 + 3 + 0 + (1 + 2), 10 + 2 + 3 + 2 + 2
    assert list(runs(case, edge("013"))) == [Run(edge("013"), tests) for tests in (spine, spine, page)]
