"""Binary matrices, outcome vectors and the hypergraph of candidates."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from attrs import field, frozen

Vector = frozenset[int]  # A binary vector, as the rows where it has a 1. The disjunctive sum is `|`.
Edge = frozenset[int]  # A set of samples, numbered from 0.


@frozen
class Code:
    """The matrix X: `length` rows, which are the pools, and one column per sample."""

    length: int
    columns: tuple[Vector, ...]

    @classmethod
    def from_rows(cls, rows: Sequence[Sequence[int]], t: int | None = None) -> "Code":
        """The code with these rows of 0s and 1s. Only a code with no rows needs `t`."""
        samples = range(len(rows[0]) if t is None else t)
        return cls(len(rows), tuple(frozenset(i for i, row in enumerate(rows) if row[j]) for j in samples))

    @property
    def t(self) -> int:
        return len(self.columns)


def in_order(edges: Iterable[Iterable[int]]) -> tuple[Edge, ...]:
    """The distinct edges, in lexicographic order."""
    return tuple(sorted({frozenset(edge) for edge in edges}, key=sorted))


@frozen
class Hypergraph:
    """Edges of one size on the samples 0 … t − 1. For s = 2 it is a graph."""

    t: int
    edges: tuple[Edge, ...] = field(converter=in_order)


def union(sets: Iterable[frozenset[int]]) -> frozenset[int]:
    return frozenset().union(*sets)


def subsets(rows: Iterable[int]) -> Iterator[Vector]:
    """Every vector that is 0 outside these rows."""
    rows = sorted(rows)
    return (frozenset(ones) for weight in range(len(rows) + 1) for ones in combinations(rows, weight))


def outcome(code: Code, samples: Iterable[int]) -> Vector:
    """r(X, S): the pools that hold at least one of these samples.

    >>> sorted(outcome(Code.from_rows([[1, 0, 0], [0, 1, 0], [0, 1, 1]]), {0, 2}))
    [0, 2]
    """
    return union(code.columns[sample] for sample in samples)


def candidates(code: Code, s: int, y: Vector) -> Hypergraph:
    """H(X, s, y): the sets of s samples whose outcome is y. It tries every set."""
    return Hypergraph(code.t, [edge for edge in combinations(range(code.t), s) if outcome(code, edge) == y])


def hypergraphs(code: Code, s: int) -> dict[Vector, Hypergraph]:
    """H(X, s, y) for every y where it has an edge."""
    edges: dict[Vector, list[Iterable[int]]] = {}
    for edge in combinations(range(code.t), s):
        edges.setdefault(outcome(code, edge), []).append(edge)
    return {y: Hypergraph(code.t, found) for y, found in edges.items()}
