from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spec.configurations import is_configuration, largest_configuration, largest_packing
from tests.spec import plain
from tests.spec.plain import triples


@pytest.mark.parametrize(("s", "k"), [(2, 0), (2, 1), (3, 0), (3, 1), (3, 2)])
@settings(max_examples=30)
@given(data=st.data())
def test_the_largest_configuration_is_that_of_brute_force(s, k, data):
    every = st.sampled_from([frozenset(members) for members in combinations(range(9), s)])
    edges = data.draw(st.lists(every, max_size=8, unique=True))
    found = largest_configuration(edges, k)
    assert set(found) <= set(edges) and plain.meet_in(found, k) and is_configuration(found, k)
    assert len(found) == plain.largest(edges, k)
    assert is_configuration(edges, k) == plain.meet_in(edges, k)


@pytest.mark.parametrize(
    ("edges", "k", "expected"),
    [
        ("", 1, True),
        ("012", 1, True),
        ("012 345", 0, True),
        ("012 345", 1, False),
        ("012 013", 1, False),
        ("012 013 014", 2, True),
        ("012 034 135", 1, False),
        ("012 013 023", 2, False),
    ],
)
def test_what_is_a_configuration(edges, k, expected):
    assert is_configuration(triples(edges), k) is expected


@pytest.mark.parametrize(("sets", "best"), [("12 01 23", "01 23"), ("036 012 345 678", "012 345 678")])
def test_packing_is_not_greedy(sets, best):
    assert largest_packing(triples(sets)) == tuple(triples(best))


def test_no_edges_have_an_empty_configuration():
    assert largest_configuration([], 0) == largest_configuration([], 1) == ()


def test_a_whole_edge_is_a_core_of_its_own():
    assert largest_configuration(triples("01 12"), k=2) == tuple(triples("01"))
