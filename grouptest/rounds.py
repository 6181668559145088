"""The pools of stages 2 to 5 for one hypergraph. They depend on few outcomes, so searches share them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from attrs import field, frozen

from grouptest.candidates import Edge
from grouptest.pools import Complement, Pool, bit_pools
from grouptest.structure import Structure, Suspects


@frozen(eq=False)
class Round:
    """One stage's pools, with the mask of pools that each sample is in."""

    pools: tuple[Pool, ...]
    _listed: Mapping[int, int]
    _unlisted: int  # The mask of every other sample: the complements.

    @classmethod
    def of(cls, pools: Iterable[Pool]) -> "Round":
        pools = tuple(pools)
        flips: dict[int, int] = defaultdict(int)
        unlisted = 0
        for index, pool in enumerate(pools):
            if isinstance(pool, Complement):
                unlisted |= 1 << index
            for sample in pool.excluded if isinstance(pool, Complement) else pool:
                flips[sample] |= 1 << index
        return cls(pools, {sample: unlisted ^ mask for sample, mask in flips.items()}, unlisted)

    def outcome(self, edge: Edge) -> int:
        """The positive pools, if this candidate is the defective one."""
        mask = 0
        for sample in edge:
            mask |= self._listed.get(sample, self._unlisted)
        return mask


@frozen(eq=False, slots=False)
class Rounds:
    """Every round that a search on this hypergraph can reach, each built once."""

    t: int
    structure: Structure
    _built: dict[tuple[str, int], Round] = field(factory=dict, init=False, repr=False)
    _suspects: dict[int, Suspects] = field(factory=dict, init=False, repr=False)

    @cached_property
    def separation(self) -> Round:
        """Stage 2: for each class of E2, its samples and then all the others."""
        pools: list[Pool] = []
        for members in self.structure.partition:
            samples = frozenset(sample for edge in members for sample in edge)
            pools += samples, Complement(self.t, samples)
        return Round.of(pools)

    @cached_property
    def by_separation(self) -> Mapping[int, tuple[Edge, ...]]:
        """The candidates that each outcome of stage 2 leaves."""
        groups = defaultdict(list)
        for edge in self.structure.edges:
            groups[self.separation.outcome(edge)].append(edge)
        return {outcome: tuple(edges) for outcome, edges in groups.items()}

    def edge_search(self, index: int) -> Round:
        """Stage 3 in E2: binary search over the edges of one class."""
        if (key := ("edge", index)) not in self._built:
            self._built[key] = Round.of(bit_pools(self.structure.partition[index]))
        return self._built[key]

    @cached_property
    def colours(self) -> Round:
        """Stage 3 in E1: each colour class of G″."""
        return Round.of(map(frozenset, self.structure.colouring))

    def sample_search(self, index: int) -> Round:
        """Stage 4: binary search over the samples of one colour class."""
        if (key := ("sample", index)) not in self._built:
            self._built[key] = Round.of(bit_pools([(sample,) for sample in self.structure.colouring[index]]))
        return self._built[key]

    def suspects(self, found: int) -> Suspects:
        if found not in self._suspects:
            self._suspects[found] = self.structure.suspects(found)
        return self._suspects[found]

    def completion(self, found: int) -> Round:
        """Stage 5: each sample of W, each of V′, then binary search over U."""
        if (key := ("completion", found)) not in self._built:
            where = self.suspects(found)
            singles = [frozenset({sample}) for sample in where.partners + where.mates]
            self._built[key] = Round.of([*singles, *bit_pools([(sample,) for sample in where.others])])
        return self._built[key]
