"""What any sequence of finished stages says about the defectives, whoever chose the pools."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice

import numpy as np
from attrs import frozen

from grouptest.bits import unpack
from grouptest.errors import InconsistentOutcomes
from grouptest.pools import Pool


class TooManyDefectives(InconsistentOutcomes):
    """Only a set of more than s defectives explains the outcomes, unless one of them is wrong."""


@frozen
class Record:
    """A finished stage. Bit i of `positives` is set when pool i was positive."""

    pools: Sequence[Pool]
    positives: int

    def results(self) -> Iterator[tuple[Pool, bool]]:
        return zip(self.pools, unpack(self.positives, len(self.pools)).tolist(), strict=True)


@frozen
class History:
    """The finished stages of a search among t samples, of which `fewest` to `most` are defective."""

    t: int
    fewest: int
    most: int
    records: tuple[Record, ...] = ()

    def then(self, pools: Sequence[Pool], positives: int) -> "History":
        return History(self.t, self.fewest, self.most, (*self.records, Record(pools, positives)))

    @property
    def tests(self) -> int:
        return sum(len(record.pools) for record in self.records)

    @property
    def stages(self) -> int:
        return sum(1 for record in self.records if record.pools)

    def explained_by(self, defectives: Iterable[int]) -> bool:
        """Whether these defectives give exactly the recorded outcomes."""
        known = frozenset(defectives)
        return all(
            record.positives == sum(1 << i for i, pool in enumerate(record.pools) if _meets(pool, known))
            for record in self.records
        )

    @cached_property
    def suspects(self) -> list[int]:
        """The samples that were in no negative pool."""
        cleared = np.zeros(self.t, dtype=bool)
        for pool in self._pools(positive=False):
            cleared[list(pool)] = True
        return list(np.flatnonzero(~cleared).tolist())

    @cached_property
    def possible(self) -> bool:
        """Whether some set of an allowed size explains the outcomes."""
        return len(self.suspects) >= self.fewest and self._explanation is not None

    def only_set(self) -> frozenset[int] | None:
        """The set that explains the outcomes of a `possible` history, if no other does."""
        found = self._explanation or frozenset()
        if len(self.suspects) == self.fewest:
            return frozenset(self.suspects)
        if len(found) < min(self.most, len(self.suspects)):
            return None
        without = ([pool - {sample} for pool in self._unexplained] for sample in found)
        return found if all(_hitting_set(pools, self.most) is None for pools in without) else None

    def failure(self) -> InconsistentOutcomes:
        """The error for a history that is not `possible`, with the likeliest cause."""
        stage = len(self.records)
        if not all(self._unexplained):
            return InconsistentOutcomes(
                stage, "a pool is positive, but each of its samples was in a negative one"
            )
        if self._explanation is None:
            return TooManyDefectives(
                stage, f"there are more than {self.most} defectives, or an outcome is wrong"
            )
        return InconsistentOutcomes(
            stage, f"there are fewer than {self.fewest} defectives, or an outcome is wrong"
        )

    @cached_property
    def _explanation(self) -> frozenset[int] | None:
        return _hitting_set(self._unexplained, self.most)

    @cached_property
    def _unexplained(self) -> list[frozenset[int]]:
        """The suspects in each positive pool."""
        suspects = frozenset(self.suspects)
        return [suspects.intersection(pool) for pool in self._pools(positive=True)]

    def _pools(self, positive: bool) -> Iterator[Pool]:
        return (pool for record in self.records for pool, result in record.results() if result == positive)


def _meets(pool: Pool, samples: frozenset[int]) -> bool:
    return not pool.isdisjoint(samples) if type(pool) is frozenset else any(x in pool for x in samples)


def _hitting_set(pools: Sequence[frozenset[int]], most: int) -> frozenset[int] | None:
    """At most so many samples that meet all the pools, if there are such."""
    if not pools:
        return frozenset()
    if most == 0 or next(islice(_disjoint(pools), most, None), None) is not None:
        return None
    if common := frozenset.intersection(*pools):
        return frozenset({min(common)})
    if most == 1:
        return None
    twins = {tuple(sample in pool for pool in pools): sample for sample in sorted(min(pools, key=len))}
    for column in sorted(twins, key=sum, reverse=True):
        missed = [pool for pool, met in zip(pools, column, strict=True) if not met]
        if (others := _hitting_set(missed, most - 1)) is not None:
            return others | {twins[column]}
    return None


def _disjoint(pools: Sequence[frozenset[int]]) -> Iterator[frozenset[int]]:
    """Some pools that share no sample. Each needs a defective of its own."""
    taken: list[frozenset[int]] = []
    for pool in pools:
        if all(map(pool.isdisjoint, taken)):
            taken.append(pool)
            yield pool
