"""A search is a value: the interface that every strategy's stages share, and the loop that drives it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence

from attrs import frozen

from grouptest.bits import pack
from grouptest.errors import InputError
from grouptest.pools import Pool

Oracle = Callable[[Sequence[Pool]], Iterable[bool]]


@frozen
class Found:
    """The end of a search. `stages` counts the stages that had tests."""

    defectives: frozenset[int]
    tests: int
    stages: int

    def _repr_html_(self) -> str:
        from grouptest.display.stages import found_html

        return found_html(self)


class Stage(ABC):
    """An immutable state whose pools wait to be tested. It never sees the defectives.

    A stage may have no pools, as when one item is left to search; `advance([])` passes it.
    """

    __slots__ = ()

    @property
    @abstractmethod
    def number(self) -> int:
        """Its place in the strategy, from 1."""

    @property
    @abstractmethod
    def pools(self) -> Sequence[Pool]:
        """The pools to test, all fixed before any of their outcomes is known."""

    @abstractmethod
    def follow(self, positives: int) -> "Stage | Found":
        """`advance`, for outcomes packed in a mask: bit i is set when pool i is positive."""

    def advance(self, outcomes: Iterable[bool]) -> "Stage | Found":
        """The state after these outcomes, one per pool. Raises `InconsistentOutcomes` if no set fits."""
        flags = list(outcomes)
        if len(flags) != len(self.pools):
            raise InputError(f"stage {self.number}: {len(flags)} outcomes for {len(self.pools)} pools")
        for index, flag in enumerate(flags):
            if flag not in (False, True):
                raise InputError(f"stage {self.number}: outcome {index} is {flag!r}, not true or false")
        return self.follow(pack(flags))

    def _repr_html_(self) -> str:
        from grouptest.display.stages import stage_html

        return stage_html(self)


@frozen
class Step:
    """One stage of a search, with its outcomes and the state that they led to."""

    stage: Stage
    outcomes: tuple[bool, ...]
    after: Stage | Found


def steps(state: Stage | Found, oracle: Oracle) -> Iterator[Step]:
    """Run a search, and yield every stage of it. The oracle is asked once per stage that has tests."""
    while isinstance(state, Stage):
        outcomes = list(oracle(state.pools)) if state.pools else []
        after = state.advance(outcomes)
        yield Step(state, tuple(map(bool, outcomes)), after)
        state = after


def finish(state: Stage | Found, oracle: Oracle) -> Found:
    """Run a search to its end."""
    for step in steps(state, oracle):
        state = step.after
    assert isinstance(state, Found)
    return state


def oracle_for(defectives: Iterable[int]) -> Oracle:
    """The noiseless tests of a simulation, in which the defectives are known."""
    known = tuple(defectives)
    return lambda pools: [any(sample in pool for sample in known) for pool in pools]
