"""The paper's algorithm as immutable states: three stages for s = 2, and up to five for s = 3.

    FirstStage → Separation → EdgeSearch → Found                               (E2, and all of s = 2)
                            → ColourTests → SampleSearch → Completion → Found  (E1)

Each state decides by the paper's rule alone. Its candidates serve only to refuse impossible outcomes.
"""

from abc import abstractmethod
from collections.abc import Sequence
from typing import ClassVar

from attrs import field, frozen

from grouptest.arguments import parameters
from grouptest.bits import lowest, ones
from grouptest.candidates import MAX_CANDIDATES, Edge, candidates
from grouptest.choices import DEFAULT_CHOICES, Choices
from grouptest.errors import InconsistentOutcomes, InputError
from grouptest.matrix import Matrix
from grouptest.pools import Pool
from grouptest.rounds import Round, Rounds
from grouptest.search import Found, Oracle, Stage, finish
from grouptest.structure import Structure, Suspects
from spec.parameters import Parameters


@frozen
class FirstStage(Stage):
    """Test the rows of the matrix."""

    number: ClassVar[int] = 1
    matrix: Matrix
    parameters: Parameters
    choices: Choices = field(repr=False)
    limit: int | None = field(repr=False)

    @property
    def pools(self) -> Sequence[Pool]:
        return self.matrix.pools

    def follow(self, positives: int) -> "Separation":
        edges = candidates(self.matrix, self.parameters.s, positives, self.limit)
        if not edges:
            raise InconsistentOutcomes(self.number)
        return self.given(edges)

    def given(self, edges: tuple[Edge, ...]) -> "Separation":
        """Stage 2, for a caller that has the hypergraph already, in lexicographic order."""
        rounds = Rounds(self.matrix.t, Structure(edges, self.parameters.l2, self.choices, self.limit))
        return Separation(rounds, edges, self.matrix.rows, min(self.matrix.rows, 1))


@frozen
class LaterStage(Stage):
    """A stage after the first. `tests` and `stages` are those spent before it."""

    rounds: Rounds = field(repr=False)
    candidates: tuple[Edge, ...] = field(repr=False)  # The sets that agree with every outcome so far.
    tests: int
    stages: int

    @property
    def structure(self) -> Structure:
        return self.rounds.structure

    @property
    def pools(self) -> Sequence[Pool]:
        return self._round().pools

    def follow(self, positives: int) -> Stage | Found:
        round_ = self._round()
        left = round_.agreeing(self.candidates, positives)
        if not left:
            raise InconsistentOutcomes(self.number)
        tests = len(round_.pools)
        return self._decide(positives, left, self.tests + tests, self.stages + (tests > 0))

    @abstractmethod
    def _round(self) -> Round: ...

    @abstractmethod
    def _decide(self, positives: int, left: tuple[Edge, ...], tests: int, stages: int) -> Stage | Found: ...


@frozen
class Separation(LaterStage):
    """Test each class of E2 and its complement: (positive, negative) puts the defectives in that class."""

    number: ClassVar[int] = 2

    def _round(self) -> Round:
        return self.rounds.separation

    def _decide(self, positives: int, left: tuple[Edge, ...], tests: int, stages: int) -> Stage:
        if answering := positives & self.rounds.class_pools & ~(positives >> 1):
            return EdgeSearch(self.rounds, left, tests, stages, lowest(answering) // 2)
        return ColourTests(self.rounds, left, tests, stages)


@frozen
class EdgeSearch(LaterStage):
    """Find the defective edge in one class of E2."""

    number: ClassVar[int] = 3
    index: int  # Of the class, in `structure.partition`.

    def _round(self) -> Round:
        return self.rounds.edge_search(self.index)

    def _decide(self, positives: int, left: tuple[Edge, ...], tests: int, stages: int) -> Found:
        return Found(frozenset(self.structure.partition[self.index][positives]), tests, stages)


@frozen
class ColourTests(LaterStage):
    """Test each colour class of G″. Three are positive, with one defective each."""

    number: ClassVar[int] = 3

    def _round(self) -> Round:
        return self.rounds.colours

    def _decide(self, positives: int, left: tuple[Edge, ...], tests: int, stages: int) -> Stage:
        index = self.structure.choices.positive_class(list(ones(positives)))
        return SampleSearch(self.rounds, left, tests, stages, index)


@frozen
class SampleSearch(LaterStage):
    """Find the one defective in a positive colour class."""

    number: ClassVar[int] = 4
    index: int  # Of the class, in `structure.colouring`.

    def _round(self) -> Round:
        return self.rounds.sample_search(self.index)

    def _decide(self, positives: int, left: tuple[Edge, ...], tests: int, stages: int) -> Stage:
        return Completion(self.rounds, left, tests, stages, self.structure.colouring[self.index][positives])


@frozen
class Completion(LaterStage):
    """Find the other two defectives in W, V′ and U."""

    number: ClassVar[int] = 5
    found: int  # v

    @property
    def suspects(self) -> Suspects:
        return self.rounds.suspects(self.found)

    def _round(self) -> Round:
        return self.rounds.completion(self.found)

    def _decide(self, positives: int, left: tuple[Edge, ...], tests: int, stages: int) -> Found:
        where = self.suspects
        singles = where.partners + where.mates
        position, positive_singles = divmod(positives, 1 << len(singles))
        defectives = {self.found}
        for index in ones(positive_singles):
            defectives.add(singles[index])
        if len(defectives) < 3:
            defectives.add(where.others[position])
        return Found(frozenset(defectives), tests, stages)


def start(
    matrix: Matrix,
    s: int = 3,
    l1: float | None = None,
    l2: float | None = None,
    *,
    choices: Choices = DEFAULT_CHOICES,
    limit: int | None = MAX_CANDIDATES,
) -> FirstStage:
    """The first state of a search. Past `limit` candidates it raises `TooLarge`; `None` lifts the limit."""
    if not isinstance(matrix, Matrix):
        raise InputError(f"the matrix is a {type(matrix).__name__}; make a Matrix with Matrix.from_rows")
    return FirstStage(matrix, parameters(matrix.t, s, l1, l2), choices, limit)


def identify(
    matrix: Matrix,
    oracle: Oracle,
    s: int = 3,
    l1: float | None = None,
    l2: float | None = None,
    *,
    limit: int | None = MAX_CANDIDATES,
) -> Found:
    """Find exactly s defectives. `oracle(pools)` gives one outcome per pool, once per stage that has tests.

    >>> from grouptest import generate
    >>> found = identify(generate(64), lambda pools: [any(d in pool for d in (3, 17, 42)) for pool in pools])
    >>> sorted(found.defectives), found.tests, found.stages
    ([3, 17, 42], 50, 2)
    """
    return finish(start(matrix, s, l1, l2, limit=limit), oracle)
