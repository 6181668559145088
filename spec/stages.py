"""The pools of stages 2 to 5, and the search that reads their outcomes."""

from collections.abc import Callable, Collection, Iterator, Sequence

from attrs import evolve, frozen

from spec.case import Case
from spec.matrices import Edge, in_order, union

Pool = frozenset[int]


def separating_pools(case: Case) -> list[tuple[Pool, Pool]]:
    """Stage 2: for each class, the samples on its edges and all the others."""
    everyone = frozenset(range(case.hypergraph.t))
    return [(union(members), everyone - union(members)) for members in case.partition]


def classes_answering(case: Case, defectives: Edge) -> list[frozenset[Edge]]:
    """The classes whose two tests in stage 2 come out positive and negative."""
    tested = zip(case.partition, separating_pools(case), strict=True)
    return [members for members, (on, off) in tested if defectives & on and not defectives & off]


def bit_pools(items: Sequence[Edge]) -> list[Pool]:
    """Binary search within one stage: ⌈log2 n⌉ pools, one for each bit of an item's position."""
    bits = [2**bit for bit in range(len(items)) if 2**bit < len(items)]
    return [union(item for position, item in enumerate(items) if position & bit) for bit in bits]


def binary_search(items: Sequence[Edge], defectives: Edge) -> Edge:
    """The item that the outcomes of the bit pools spell, or nothing if they spell no item."""
    position = sum(2**bit for bit, pool in enumerate(bit_pools(items)) if pool & defectives)
    return items[position] if position < len(items) else frozenset()


def one_by_one(samples: Collection[int]) -> tuple[Edge, ...]:
    return in_order([sample] for sample in samples)


@frozen
class Suspects:
    """Where stage 5 looks for the other two defectives, once v is known."""

    partners: Pool  # W: the rest of each edge whose additional vertex is v.
    mates: Pool  # V′: in each other edge at v, the vertex that forms the pair of G′ with v.
    others: Pool  # U: the additional vertices of those other edges, less V′.


def suspects(case: Case, v: int) -> Suspects:
    """W, V′ and the corrected U."""
    at_v = {edge: u for edge, u in case.additional.items() if v in edge}
    partners = union(edge - {v} for edge, u in at_v.items() if u == v)
    mates = union(edge - {v, u} for edge, u in at_v.items() if u != v)
    return Suspects(partners, mates, frozenset(u for u in at_v.values() if u != v) - mates)


def suspects_as_printed(case: Case, v: int) -> Suspects:
    """The paper takes U to be the vertices v′ less V′, which is always empty."""
    found = suspects(case, v)
    return evolve(found, others=found.mates - found.mates)


Locate = Callable[[Case, int], Suspects]


def last_stage(where: Suspects, defectives: Edge) -> Edge:
    """Stage 5 tests W and V′ one by one, and reads the binary search on U unless two were positive."""
    found = (where.partners | where.mates) & defectives
    return found if len(found) == 2 else found | binary_search(one_by_one(where.others), defectives)


@frozen
class Run:
    answer: Edge
    tests: int


def runs(case: Case, defectives: Edge) -> Iterator[Run]:
    """The search, once for each class that the paper's text allows it to go on with."""
    spent = case.rows + 2 * len(case.partition)
    if answering := classes_answering(case, defectives):
        for edges in map(in_order, answering):
            yield Run(binary_search(edges, defectives), spent + len(bit_pools(edges)))
        return
    spent += len(case.colouring)
    positive = [one_by_one(colour) for colour in case.colouring if colour & defectives]
    for samples in positive or [()]:
        first = binary_search(samples, defectives)
        where = suspects(case, min(first, default=-1))
        fifth = len(where.partners) + len(where.mates) + len(bit_pools(one_by_one(where.others)))
        yield Run(first | last_stage(where, defectives), spent + len(bit_pools(samples)) + fifth)
