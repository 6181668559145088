"""A limit on searching that counts steps, not seconds, so that a plan is the same on every machine."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager, suppress

from attrs import define, field


class Exhausted(Exception):
    """The search has used up its steps."""


@define
class Effort:
    """The `steps` that are left, each about a tenth of a millisecond, and the seed of the local search."""

    steps: int
    seed: int = 0
    _paid: set[Hashable] = field(factory=set, init=False)

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise Exhausted

    @contextmanager
    def at_most(self, steps: int) -> Iterator[None]:
        """Give up the block, and go on after it, once it has used so many steps."""
        reserve = max(self.steps - steps, 0)
        self.steps -= reserve
        with suppress(Exhausted):
            yield
        self.spend(-reserve)

    def spend_once(self, task: Hashable, steps: int) -> None:
        """Pay for a cached task the first time, whether or not an earlier search left it in the cache."""
        self.spend(1 if task in self._paid else steps)
        self._paid.add(task)
