"""Largest matchings, by Edmonds' blossom algorithm on masks of neighbours.

An audit needs tens of thousands of small ones, and networkx's weighted algorithm is too slow for that.
"""

from collections.abc import Iterable, Sequence

from grouptest.bits import ones

FREE = -1


def largest_matching(pairs: Iterable[Sequence[int]]) -> list[tuple[int, int]]:
    """As many disjoint pairs as possible.

    >>> largest_matching([(5, 6), (6, 7), (5, 7), (5, 8)])
    [(5, 8), (6, 7)]
    """
    pairs = list(pairs)
    vertices = sorted({vertex for pair in pairs for vertex in pair})
    place = {vertex: index for index, vertex in enumerate(vertices)}
    neighbours = [0] * len(vertices)
    for a, b in pairs:
        neighbours[place[a]] |= 1 << place[b]
        neighbours[place[b]] |= 1 << place[a]
    return [(vertices[a], vertices[b]) for a, b in match(neighbours)]


def match(neighbours: Sequence[int], exact: bool = True) -> list[tuple[int, int]]:
    """A largest matching; without `exact`, one that no pair can be added to."""
    mate = [FREE] * len(neighbours)
    free = (1 << len(neighbours)) - 1
    for vertex in sorted(range(len(neighbours)), key=lambda vertex: neighbours[vertex].bit_count()):
        if mate[vertex] == FREE and (options := neighbours[vertex] & free):
            other = options.bit_length() - 1
            mate[vertex], mate[other] = other, vertex
            free ^= 1 << vertex | 1 << other
    alive = (1 << len(neighbours)) - 1
    for root in ones(free if exact else 0):
        if mate[root] == FREE and neighbours[root] & alive:
            # A tree that reached no free vertex is on no later augmenting path either.
            alive &= ~_Tree(neighbours, mate, root).augment(alive)
    return [(vertex, other) for vertex, other in enumerate(mate) if vertex < other]


class _Tree:
    """The alternating tree that grows from one free vertex."""

    def __init__(self, neighbours: Sequence[int], mate: list[int], root: int) -> None:
        self.neighbours, self.mate = neighbours, mate
        self.parent: dict[int, int] = {}
        self.base = {root: root}  # Of the blossom that each vertex of the tree has been shrunk into.
        self.outer, self.queue = 1 << root, [root]

    def augment(self, alive: int) -> int:
        """Enlarge the matching and return 0, or return the mask of the tree's vertices."""
        for vertex in self.queue:
            for other in ones(self.neighbours[vertex] & alive):
                if other not in self.base:
                    self.parent[other] = vertex
                    if (partner := self.mate[other]) == FREE:
                        self._flip(other)
                        return 0
                    self.base[other], self.base[partner] = other, partner
                    self._make_outer(partner)
                elif self.outer >> other & 1 and self.base[vertex] != self.base[other]:
                    self._shrink(vertex, other)
        return sum(1 << vertex for vertex in self.base)

    def _make_outer(self, vertex: int) -> None:
        if not self.outer >> vertex & 1:
            self.outer |= 1 << vertex
            self.queue.append(vertex)

    def _flip(self, end: int) -> None:
        while end != FREE:
            previous = self.parent[end]
            following = self.mate[previous]
            self.mate[end], self.mate[previous] = previous, end
            end = following

    def _bases_to_root(self, vertex: int) -> list[int]:
        bases = [self.base[vertex]]
        while self.mate[bases[-1]] != FREE:
            bases.append(self.base[self.parent[self.mate[bases[-1]]]])
        return bases

    def _shrink(self, left: int, right: int) -> None:
        above_left = set(self._bases_to_root(left))
        top = next(base for base in self._bases_to_root(right) if base in above_left)
        inside = set()
        for vertex, across in ((left, right), (right, left)):
            while self.base[vertex] != top:
                inside |= {self.base[vertex], self.base[self.mate[vertex]]}
                self.parent[vertex], across = across, self.mate[vertex]
                vertex = self.parent[across]
        for vertex, base in self.base.items():
            if base in inside:
                self.base[vertex] = top
                self._make_outer(vertex)
