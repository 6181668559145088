"""The pools of stages 2 to 5 for one hypergraph. They depend on few outcomes, so searches share them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property, partial

from attrs import define, field, frozen

from grouptest.candidates import Edge
from grouptest.pools import Complement, Pool, bit_pools
from grouptest.structure import Structure, Suspects

Edges = tuple[Edge, ...]


@define(eq=False)
class Round:
    """One stage's pools, with the mask of pools that each sample is in."""

    pools: tuple[Pool, ...]
    _masks: Mapping[int, int]  # A sample that no pool lists is in the complements.
    _last_split: tuple[Edges, dict[int, list[Edge]]] = field(default=((), {}), init=False, repr=False)

    @classmethod
    def of(cls, pools: Iterable[Pool]) -> "Round":
        pools = tuple(pools)
        unlisted = sum(1 << index for index, pool in enumerate(pools) if type(pool) is Complement)
        masks: dict[int, int] = defaultdict(partial(int, unlisted))
        for index, pool in enumerate(pools):
            bit = 1 << index
            for sample in pool.excluded if type(pool) is Complement else pool:
                masks[sample] ^= bit
        return cls(pools, masks)

    def outcome(self, edge: Edge) -> int:
        """The positive pools, if this candidate is the defective one."""
        masks = self._masks
        return masks[edge[0]] | masks[edge[1]] | masks[edge[-1]]  # An edge has two samples or three.

    def agreeing(self, edges: Edges, positives: int) -> Edges:
        """Those of the candidates that give this outcome. Trying every outcome in turn costs one pass."""
        if len(edges) == 1:
            edge, masks = edges[0], self._masks  # `outcome`, inlined: verification spends its time here.
            return edges if masks[edge[0]] | masks[edge[1]] | masks[edge[-1]] == positives else ()
        split_edges, by_outcome = self._last_split
        if split_edges is not edges:
            by_outcome = {}
            for edge in edges:
                by_outcome.setdefault(self.outcome(edge), []).append(edge)
            self._last_split = edges, by_outcome
        return tuple(by_outcome.get(positives, ()))


NO_TESTS = Round.of([])


@frozen(eq=False, slots=False)
class Rounds:
    """Every round that a search on this hypergraph can reach, each built once."""

    t: int
    structure: Structure
    _edge_searches: dict[int, Round] = field(factory=dict, init=False, repr=False)
    _sample_searches: dict[int, Round] = field(factory=dict, init=False, repr=False)
    _completions: dict[int, Round] = field(factory=dict, init=False, repr=False)
    _suspects: dict[int, Suspects] = field(factory=dict, init=False, repr=False)

    @cached_property
    def separation(self) -> Round:
        """Stage 2: for each class of E2, its samples and then all the others."""
        pools: list[Pool] = []
        for members in self.structure.partition:
            samples = frozenset().union(*members)
            pools += samples, Complement(self.t, samples)
        return Round.of(pools)

    @cached_property
    def class_pools(self) -> int:
        """The mask of the pools of stage 2 that are classes: the first of each two."""
        return ((1 << len(self.separation.pools)) - 1) // 0b11

    def edge_search(self, index: int) -> Round:
        """Stage 3 in E2: binary search over the edges of one class."""
        if index not in self._edge_searches:
            edges = self.structure.partition[index]
            self._edge_searches[index] = NO_TESTS if len(edges) == 1 else Round.of(bit_pools(edges))
        return self._edge_searches[index]

    @cached_property
    def colours(self) -> Round:
        """Stage 3 in E1: each colour class of G″."""
        return Round.of(map(frozenset, self.structure.colouring))

    def sample_search(self, index: int) -> Round:
        """Stage 4: binary search over the samples of one colour class."""
        if index not in self._sample_searches:
            samples = self.structure.colouring[index]
            self._sample_searches[index] = Round.of(bit_pools([(sample,) for sample in samples]))
        return self._sample_searches[index]

    def suspects(self, found: int) -> Suspects:
        if found not in self._suspects:
            self._suspects[found] = self.structure.suspects(found)
        return self._suspects[found]

    def completion(self, found: int) -> Round:
        """Stage 5: each sample of W, each of V′, then binary search over U."""
        if found not in self._completions:
            where = self.suspects(found)
            singles = [frozenset({sample}) for sample in where.partners + where.mates]
            search = bit_pools([(sample,) for sample in where.others])
            self._completions[found] = Round.of([*singles, *search])
        return self._completions[found]
