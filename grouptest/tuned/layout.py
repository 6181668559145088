"""Layouts: moves that cut the classes into parts and give each part a column, the mask of its pools."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import chain, combinations, combinations_with_replacement, product
from typing import NamedTuple

from attrs import frozen

from grouptest.bits import ones
from grouptest.pools import Pool
from grouptest.tuned.moves import Move, pool_of
from grouptest.tuned.shape import Box, Samples, Shape, box_count, spans


class Design(NamedTuple):
    """A subset design: a part of `part` samples for every choice of `weight` among `pools` pools."""

    pools: int
    weight: int
    part: int


class Part(NamedTuple):
    """`size` samples of class `origin`, which go in the pools of `column`."""

    origin: int
    size: int
    column: int


@frozen(cache_hash=True, slots=False)
class Layout(Move):
    """`parts` is sorted by origin. `orbits` holds the lengths of the runs of pools that can be permuted freely.

    Permuting such a run only renames the parts, so its outcomes matter only by their number of positives.
    """

    shape: Shape
    parts: tuple[Part, ...]
    orbits: tuple[int, ...]

    @property
    def tests(self) -> int:
        return sum(self.orbits)

    @property
    def largest_pool(self) -> int:
        pools = (sum(self.parts[p].size for p in members) for members in self._members)
        return max(chain(pools, (part.size for part in self.parts)))

    def children(self) -> Iterator[Shape]:
        widest = self._leading(self._most_positives)
        for outcome, boxes in self._cells(widest).items():
            if outcome == self._leading(self._positives(outcome)):
                yield self._child(boxes)[0]

    def pools(self, classes: Sequence[Samples]) -> list[Pool]:
        parts = self._cut(classes)
        return [pool_of([parts[p] for p in members]) for members in self._members]

    def follow(self, classes: Sequence[Samples], positives: int) -> tuple[Shape, list[Samples]] | None:
        if (left := _left_by(self, positives)) is None:
            return None
        parts = self._cut(classes)
        return left[0], [parts[p] for p in left[1]]

    @cached_property
    def _members(self) -> list[list[int]]:
        """The parts in each pool."""
        members: list[list[int]] = [[] for _ in range(self.tests)]
        for index, part in enumerate(self.parts):
            for pool in ones(part.column):
                members[pool].append(index)
        return members

    @cached_property
    def _most_positives(self) -> list[int]:
        """For each run of pools, a bound on its positives."""
        heaviest = [[0] * len(self.orbits) for _ in self.shape.sizes]
        for origin, column in {(part.origin, part.column) for part in self.parts}:
            heaviest[origin] = list(map(max, heaviest[origin], self._positives(column)))
        return [
            min(length, max(sum(heaviest[c][run] for c in box) for box in self.shape.boxes))
            for run, length in enumerate(self.orbits)
        ]

    def _positives(self, mask: int) -> list[int]:
        """The number of set bits in each run of pools."""
        counts = []
        for length in self.orbits:
            counts.append((mask & (1 << length) - 1).bit_count())
            mask >>= length
        return counts

    def _leading(self, counts: Sequence[int]) -> int:
        """The outcome in which each run starts with so many positives."""
        mask = 0
        for length, count in zip(reversed(self.orbits), reversed(counts), strict=True):
            mask = mask << length | (1 << count) - 1
        return mask

    def _cut(self, classes: Sequence[Samples]) -> list[Samples]:
        """The samples of each part. A class that is not full is spread evenly."""
        before = [0] * len(classes)
        parts = []
        for origin, size, _ in self.parts:
            samples, room, start = classes[origin], self._rooms[origin], before[origin]
            before[origin] += size
            parts.append(samples[start * len(samples) // room : (start + size) * len(samples) // room])
        return parts

    @cached_property
    def _rooms(self) -> list[int]:
        rooms = [0] * len(self.shape.sizes)
        for part in self.parts:
            rooms[part.origin] += part.size
        return rooms

    def _cells(self, within: int) -> dict[int, list[Box]]:
        """The boxes over the parts, by their outcome, for the outcomes that have no positive outside a mask."""
        alive: list[list[int]] = [[] for _ in self.shape.sizes]
        for index, part in enumerate(self.parts):
            if not part.column & ~within:
                alive[part.origin].append(index)
        columns = [part.column for part in self.parts]
        cells: dict[int, list[Box]] = {}
        for box in refine(self.shape, alive, [part.size for part in self.parts]):
            outcome = 0
            for p in box:
                outcome |= columns[p]
            cells.setdefault(outcome, []).append(box)
        return cells

    def _child(self, boxes: Sequence[Box]) -> tuple[Shape, list[int]]:
        """The shape of these boxes over the parts, and the parts that are its classes."""
        used = sorted(set(chain(*boxes)))
        name = {p: index for index, p in enumerate(used)}
        renamed = tuple(tuple(name[p] for p in box) for box in boxes)
        return Shape(tuple(self.parts[p].size for p in used), renamed), used


@lru_cache(maxsize=4096)
def _left_by(layout: Layout, positives: int) -> tuple[Shape, list[int]] | None:
    if any(map(int.__gt__, layout._positives(positives), layout._most_positives)):
        return None
    boxes = layout._cells(positives).get(positives)
    return layout._child(boxes) if boxes else None


def refine(shape: Shape, parts: Sequence[Sequence[int]], sizes: Sequence[int]) -> list[Box]:
    """The boxes of a shape once class c is cut into `parts[c]`, where part p has `sizes[p]` samples."""
    refined: list[Box] = []
    for box in shape.boxes:
        if len(set(box)) == len(box):
            refined += product(*(parts[c] for c in box))
            continue
        picks = (combinations_with_replacement(parts[c], box.count(c)) for c in dict.fromkeys(box))
        spreads = (sum(pick, ()) for pick in product(*picks))
        refined += (each for each in spreads if len(set(each)) == len(each) or box_count(each, sizes))
    return refined


def subsets(shape: Shape, designs: Sequence[Design]) -> Layout:
    """The layout that gives each class its own subset design."""
    parts = [
        Part(origin, design.part, sum(1 << pool for pool in chosen))
        for origin, (design, pools) in enumerate(zip(designs, spans(d.pools for d in designs), strict=True))
        for chosen in combinations(pools, design.weight)
    ]
    return Layout(shape, tuple(parts), tuple(design.pools for design in designs))
