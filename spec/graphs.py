"""The graphs that the paper draws from a hypergraph: G′, G″, G‴ and the conflict relation."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from itertools import combinations, permutations
from typing import TypeVar

import networkx as nx

from spec.matrices import Edge, Hypergraph

Node = TypeVar("Node", bound=Hashable)


def heavy_pairs(hypergraph: Hypergraph, l2: float) -> nx.Graph:
    """G′, less its isolated vertices: two samples are joined when L2 or more edges hold them both.

    >>> list(heavy_pairs(Hypergraph(5, [(0, 1, 2), (0, 1, 3), (2, 3, 4)]), l2=2).edges)
    [(0, 1)]
    """
    shared: Counter[tuple[int, int]] = Counter()
    for edge in hypergraph.edges:
        shared.update(combinations(sorted(edge), 2))
    return nx.Graph([pair for pair in sorted(shared) if shared[pair] >= l2])


def additional_options(edge: Edge, heavy: nx.Graph) -> list[int]:
    """The vertices that may be called additional: those whose removal leaves an edge of G′."""
    return [vertex for vertex in sorted(edge) if len(edge) == 3 and heavy.has_edge(*edge - {vertex})]


def split(hypergraph: Hypergraph, heavy: nx.Graph) -> tuple[tuple[Edge, ...], tuple[Edge, ...]]:
    """E1, the edges that contain an edge of G′, and E2, the others. For s = 2 all edges are in E2."""
    e1 = tuple(edge for edge in hypergraph.edges if additional_options(edge, heavy))
    e2 = tuple(edge for edge in hypergraph.edges if not additional_options(edge, heavy))
    return e1, e2


def arc_graph(additional: Mapping[Edge, int]) -> nx.DiGraph:
    """G″, less its isolated vertices: four arcs for each edge of E1, given its additional vertex.

    >>> sorted(arc_graph({frozenset({0, 1, 2}): 2}).edges)
    [(0, 1), (1, 0), (2, 0), (2, 1)]
    """
    arcs = nx.DiGraph()
    for edge, v1 in additional.items():
        v2, v3 = sorted(edge - {v1})
        arcs.add_edges_from([(v1, v2), (v1, v3), (v2, v3), (v3, v2)])
    return arcs


def conflict_arcs(e2: Collection[Edge], heavy: nx.Graph, additional: Mapping[Edge, int]) -> nx.DiGraph:
    """G‴: the directed graph on E2 that the proof of Lemma 6 colours. Cubic in the number of edges."""
    bridges = [*e2, *map(frozenset, heavy.edges)]
    arcs = nx.empty_graph(e2, nx.DiGraph)
    arcs.add_edges_from(
        (first, second)
        for first, second in permutations(e2, 2)
        if first & second
        or any(first & bridge and second & bridge for bridge in bridges)
        or any(vertex in first and edge & second for edge, vertex in additional.items())
    )
    return arcs


def conflict_graph(edges: Collection[Edge], hypergraph: Hypergraph) -> nx.Graph:
    """Which of these edges may not share a class: two that meet, or that one edge of H meets both of.

    On all the edges of a graph this is the conflict graph for s = 2; on E2 it is Lemma 6's relation.
    """
    conflicts = nx.empty_graph(edges)
    conflicts.add_edges_from(
        (first, second)
        for first, second in combinations(edges, 2)
        if first & second or any(first & bridge and second & bridge for bridge in hypergraph.edges)
    )
    return conflicts


def colour_classes(graph: nx.Graph) -> tuple[frozenset[Node], ...]:
    """Classes with no edge inside, greedily in degeneracy order: at most 2D + 1 for out-degrees up to D."""
    nodes = list(graph)
    numbered = nx.convert_node_labels_to_integers(nx.Graph(graph))  # Integers colour alike in every run.
    colours = nx.greedy_color(numbered, "smallest_last")
    return tuple(
        frozenset(nodes[i] for i in colours if colours[i] == colour)
        for colour in sorted(set(colours.values()))
    )


def is_partition(classes: Iterable[Collection[Node]], whole: Iterable[Node]) -> bool:
    """Whether every member of the whole is in exactly one class, and the classes hold nothing else."""
    return Counter(member for members in classes for member in members) == Counter(whole)


def is_colouring(classes: Collection[Collection[Node]], graph: nx.Graph) -> bool:
    """Whether the classes partition the graph's vertices with no edge or arc inside a class."""
    return is_partition(classes, graph) and not any(graph.subgraph(members).edges for members in classes)
