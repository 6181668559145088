"""The certifier's own record of which sets of defectives are still possible."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, combinations_with_replacement, product
from math import comb, prod

from attrs import frozen

from grouptest.pools import Pool

Cell = tuple[int, ...]
Term = tuple[int, ...]


@frozen(slots=False)
class Family:
    """Sets of samples, as terms over disjoint cells. Term (0, 0, 2) is any two of cell 0 with any one of cell 2."""

    cells: Sequence[Cell]
    terms: Sequence[Term]

    @classmethod
    def of(cls, t: int, sizes: Iterable[int]) -> "Family":
        """Every set of one of these sizes."""
        return cls([tuple(range(t))], [(0,) * size for size in sizes if size <= t])

    @cached_property
    def size(self) -> int:
        return sum(map(self.size_of, self.terms))

    @cached_property
    def used(self) -> list[int]:
        """The cells that some term draws on."""
        return sorted(set(chain.from_iterable(self.terms)))

    def size_of(self, term: Term) -> int:
        return prod(comb(len(self.cells[cell]), term.count(cell)) for cell in set(term))

    def member(self, term: Term, turn: int = 0) -> frozenset[int]:
        """One set of a term. Successive turns move through each cell at a different pace."""
        return frozenset(
            self.cells[cell][(turn * (2 * term.index(cell) + 5) + place) % len(self.cells[cell])]
            for place, cell in enumerate(term)
        )

    def columns(self, pools: Sequence[Pool]) -> dict[int, int]:
        """For each sample in use, the mask of the pools that hold it."""
        columns = dict.fromkeys(chain.from_iterable(self.cells[cell] for cell in self.used), 0)
        for index, pool in enumerate(pools):
            bit = 1 << index
            fewer, more = (pool, columns) if len(pool) <= len(columns) else (columns, pool)
            for sample in fewer:
                if sample in more:
                    columns[sample] |= bit
        return columns

    def over(self, frame: Sequence[Sequence[int]]) -> "Family | None":
        """The least family with these cells that holds this one, if each of its cells lies in one of them."""
        home = {sample: index for index, samples in enumerate(frame) for sample in samples}
        homes = {cell: {home.get(sample, -1) for sample in self.cells[cell]} for cell in self.used}
        if len(home) < sum(map(len, frame)) or any(len(found) > 1 or -1 in found for found in homes.values()):
            return None
        terms = {tuple(sorted(min(homes[cell]) for cell in term)) for term in self.terms}
        return Family([tuple(samples) for samples in frame], sorted(terms))


class Refinement:
    """A family with its cells cut by the pools of a stage, so that each new term has one outcome."""

    def __init__(self, family: Family, columns: dict[int, int]) -> None:
        self._terms = family.terms
        self._cells: list[Cell] = []
        self._columns: list[int] = []
        self._pieces: dict[int, range] = {}
        for cell in family.used:
            twins = defaultdict(list)
            for sample in family.cells[cell]:
                twins[columns[sample]].append(sample)
            self._pieces[cell] = range(len(self._cells), len(self._cells) + len(twins))
            self._cells += map(tuple, twins.values())
            self._columns += twins

    @property
    def most_terms(self) -> int:
        """A bound on the new terms, known before they are listed."""
        return sum(
            prod(comb(len(self._pieces[cell]) + times - 1, times) for cell, times in Counter(term).items())
            for term in self._terms
        )

    def outcomes(self) -> Iterator[tuple[int, Family]]:
        """Every outcome that a set of the family gives, with the sets that give it."""
        by_outcome = defaultdict(list)
        for term in self._new_terms():
            outcome = 0
            for piece in term:
                outcome |= self._columns[piece]
            by_outcome[outcome].append(term)
        return ((outcome, Family(self._cells, terms)) for outcome, terms in by_outcome.items())

    def _new_terms(self) -> Iterator[Term]:
        for term in self._terms:
            draws = (
                combinations_with_replacement(self._pieces[cell], n) for cell, n in Counter(term).items()
            )
            for draw in product(*draws):
                new = sum(draw, ())
                if len(set(new)) == len(new) or all(
                    new.count(piece) <= len(self._cells[piece]) for piece in new
                ):
                    yield new
