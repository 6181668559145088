"""Pools that stay small however many samples they hold."""

from collections.abc import Collection, Iterator, Sequence
from numbers import Integral
from typing import TypeGuard

from attrs import frozen

Pool = Collection[int]


def is_sample(value: object, t: int) -> TypeGuard[int]:
    """Whether a value numbers one of t samples. numpy's integers do."""
    return (type(value) is int or isinstance(value, Integral)) and 0 <= int(value) < t


@frozen
class Complement(Collection[int]):
    """All of t samples but a few.

    >>> list(Complement(5, frozenset({1, 3})))
    [0, 2, 4]
    """

    t: int
    excluded: frozenset[int]

    def __contains__(self, sample: object) -> bool:
        return is_sample(sample, self.t) and sample not in self.excluded

    def __iter__(self) -> Iterator[int]:
        return (sample for sample in range(self.t) if sample not in self.excluded)

    def __len__(self) -> int:
        return self.t - len(self.excluded)


def bit_pools(items: Sequence[Collection[int]]) -> tuple[frozenset[int], ...]:
    """Binary search in one stage: pool b joins the items whose position has bit b set.

    When exactly one item holds defectives, the packed outcomes are its position.

    >>> [sorted(pool) for pool in bit_pools([[10], [11], [12], [13], [14]])]
    [[11, 13], [12, 13], [14]]
    """
    return tuple(
        frozenset().union(*[item for position, item in enumerate(items) if position >> bit & 1])
        for bit in range(max(len(items) - 1, 0).bit_length())
    )
