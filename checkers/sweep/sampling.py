"""The outcomes of random sets of defectives, for a matrix with too many sets to visit."""

from collections import defaultdict
from itertools import combinations
from math import comb

import numpy as np

from checkers.sweep.blocks import Sets
from checkers.sweep.shapes import Shape, outcome_of
from grouptest.candidates import Edge, candidates
from grouptest.matrix import Matrix

Drawn = tuple[int, list[Edge]]  # An outcome, and the drawn sets that give it.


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
    by_outcome = defaultdict(list)
    for edge in chosen:
        by_outcome[outcome_of(matrix, edge)].append(edge)
    return list(by_outcome.items())


def shape_of_drawn(matrix: Matrix, s: int, drawn: Drawn, limit: int | None) -> Shape:
    """The whole hypergraph of the outcome. The drawn sets are in it even if `candidates` loses them."""
    outcome, sets = drawn
    return Shape(tuple(sorted({*sets, *candidates(matrix, s, outcome, limit)})), outcome)
