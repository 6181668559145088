"""(s, k) configurations: edges that meet, two by two, in one and the same set of k samples."""

from collections.abc import Collection, Sequence
from itertools import combinations

import networkx as nx

from spec.matrices import Edge, in_order


def is_configuration(edges: Collection[Edge], k: int) -> bool:
    """Whether every two distinct edges meet in the same k samples. One edge alone is a configuration.

    >>> is_configuration(in_order([(0, 1, 2), (0, 3, 4), (0, 5, 6)]), k=1)
    True
    >>> is_configuration(in_order([(0, 1, 2), (0, 3, 4), (1, 3, 5)]), k=1)
    False
    """
    meetings = {first & second for first, second in combinations(edges, 2)}
    return len(meetings) <= 1 and all(len(core) == k for core in meetings)


def largest_configuration(edges: Collection[Edge], k: int) -> tuple[Edge, ...]:
    """A largest (s, k) configuration, found exactly: around each core, pack what is left of the edges.

    >>> len(largest_configuration(in_order([(0, 1, 2), (0, 2, 3), (0, 3, 4)]), k=1))
    2
    """
    cores = in_order(core for edge in edges for core in combinations(edge, k))
    around = (
        in_order(core | rest for rest in largest_packing([edge - core for edge in edges if core <= edge]))
        for core in cores
    )
    return max(around, key=len, default=())


def largest_packing(sets: Sequence[Edge]) -> tuple[Edge, ...]:
    """As many disjoint sets as possible. Polynomial for pairs, and exponential at worst for triples."""
    if all(len(members) == 2 for members in sets):
        return in_order(nx.max_weight_matching(nx.Graph([sorted(pair) for pair in sets])))
    disjoint = nx.empty_graph(len(sets))
    disjoint.add_edges_from((i, j) for i, j in combinations(range(len(sets)), 2) if not sets[i] & sets[j])
    clique, _ = nx.max_weight_clique(disjoint, weight=None)
    return in_order(sets[i] for i in clique)
