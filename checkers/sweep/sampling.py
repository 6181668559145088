"""The outcomes of random sets of defectives, for a matrix with too many sets to visit."""

from collections import Counter
from itertools import combinations
from math import comb

import numpy as np

from checkers.sweep.blocks import Sets, blocks, covering_order
from checkers.sweep.shapes import Shape, outcome_of
from grouptest.bits import ones, unpack
from grouptest.candidates import Edge, refuse_too_many
from grouptest.matrix import Matrix

Drawn = tuple[int, int]  # An outcome, and how many of the drawn sets give it.

PATTERN_BITS = 32


def random_sets(t: int, s: int, draws: int, source: np.random.PCG64) -> Sets:
    """Independent uniform sets, a little fewer than `draws`: those that name a sample twice are dropped."""
    # numpy keeps a bit generator's raw stream the same between versions, but not its distributions.
    sets = np.sort((source.random_raw((s, draws)) % np.uint64(t)).astype(np.intp), axis=0)
    return sets[:, (sets[1:] != sets[:-1]).all(axis=0)]


def draw(matrix: Matrix, s: int, size: int, seed: int) -> list[Drawn]:
    """`size` different sets, or all if there are no more, grouped by outcome."""
    chosen = dict.fromkeys(combinations(range(matrix.t), s) if size >= comb(matrix.t, s) else ())
    source = np.random.PCG64(seed)
    while len(chosen) < min(size, comb(matrix.t, s)):
        for edge in zip(*random_sets(matrix.t, s, 4096, source).tolist(), strict=True):
            if len(chosen) < size:
                chosen[edge] = None
    return list(Counter(outcome_of(matrix, edge) for edge in chosen).items())


def shape_of_outcome(matrix: Matrix, s: int, outcome: int, limit: int | None) -> Shape:
    """The whole hypergraph of the outcome, found without the search's own `candidates`, which it is to check.

    The smallest positive pools narrow the sets down, and whole columns settle the rest.
    """
    if limit is not None:
        refuse_too_many(matrix, s, outcome, limit)
    covered = matrix.covered(outcome)
    if len(covered) == s:
        return Shape((tuple(covered.tolist()),), outcome)
    pools = sorted(matrix.restricted_pools(list(ones(outcome)), covered), key=int.bit_count)[:PATTERN_BITS]
    patterns = np.zeros(len(covered), dtype=np.uint32)
    for bit, pool in enumerate(pools):
        patterns[unpack(pool, len(covered))] |= np.uint32(1 << bit)
    order = covering_order(patterns, (1 << len(pools)) - 1)
    samples, edges = covered[order], list[Edge]()
    words = matrix.words[:, samples]
    wanted = np.bitwise_or.reduce(words, axis=1)
    for block in blocks(patterns[order], (1 << len(pools)) - 1, s):
        exact = np.all(
            [block.unions(word) == whole for word, whole in zip(words, wanted, strict=True)], axis=0
        )
        edges += zip(*np.sort(samples[block.sets(np.flatnonzero(exact))], axis=0).tolist(), strict=True)
    return Shape(tuple(sorted(edges)), outcome)
