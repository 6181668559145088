"""H(X, s, y): the sets that explain the first stage, found among the columns that y covers."""

from collections.abc import Iterator
from itertools import combinations, islice

import numpy as np

from grouptest.bits import ones, pack
from grouptest.errors import TooLarge
from grouptest.matrix import WORD, Matrix

Edge = tuple[int, ...]  # Samples in increasing order.

MAX_CANDIDATES = 2_000_000


def candidates(matrix: Matrix, s: int, outcome: int, limit: int | None = MAX_CANDIDATES) -> tuple[Edge, ...]:
    """The sets of s samples whose positive pools are the mask `outcome`, in lexicographic order.

    Some defective is in each positive pool, so the search branches on the smallest pool still unexplained.

    >>> candidates(Matrix.from_rows([[1, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]), 2, 0b011)
    ((0, 2), (1, 2))
    """
    covered = matrix.covered(outcome)
    samples, words = covered.tolist(), matrix.words[:, covered]
    pools = [pack(words[row // WORD] & np.uint64(1 << row % WORD) != 0) for row in ones(outcome)]
    choices = _explaining(sorted(pools, key=int.bit_count), (1 << len(samples)) - 1, s)
    edges = [tuple(samples[i] for i in sorted(choice)) for choice in islice(choices, limit and limit + 1)]
    if limit is not None and len(edges) > limit:
        raise TooLarge(f"one outcome has more than {limit:,} candidates, too many to hold")
    return tuple(sorted(edges))


def _explaining(pools: list[int], allowed: int, size: int) -> Iterator[tuple[int, ...]]:
    """Each way to pick `size` allowed columns that together meet every pool, once."""
    if not pools:
        yield from combinations(ones(allowed), size)
    elif size == 1:
        for pool in pools:
            allowed &= pool
        yield from ((column,) for column in ones(allowed))
    else:
        for column in ones(allowed & pools[0]):
            allowed ^= 1 << column
            unexplained = [pool for pool in pools if not pool >> column & 1]
            yield from ((column, *rest) for rest in _explaining(unexplained, allowed, size - 1))
