"""Choosing the tree of a plan: a first stage from the table where it has one, and else a search over budgets."""

import sys
from functools import lru_cache
from itertools import count
from math import comb

from attrs import evolve

from grouptest.tuned.effort import Effort
from grouptest.tuned.grid import Grid
from grouptest.tuned.layout import Design, subsets
from grouptest.tuned.shape import Shape, bits_for
from grouptest.tuned.solver import Node, Solver
from grouptest.tuned.table import PARTS

TABLE_STAGES = 5
TABLE_STEPS = 15_000
UNCAPPED = sys.maxsize

_FEWEST_POOLS = 6  # From here on, more pools in a design of pairs leave no new shapes.
_FEW_SAMPLES = 40  # Up to here, or under a cap, a search may beat the table.


@lru_cache(maxsize=64)
def best_tree(t: int, s: int, at_most: bool, stages: int, max_pool: int = UNCAPPED) -> Node:
    """The tree with the fewest tests that a bounded search finds."""
    shape = _everything(t, s, at_most)
    tabled = _from_table(t, s, at_most, max_pool) if stages == TABLE_STAGES else None
    if tabled and t > _FEW_SAMPLES and (max_pool == UNCAPPED or tabled.tests <= bits_for(shape.count) + 2):
        return tabled
    return _search_budgets(shape, stages, max_pool, tabled)


@lru_cache(maxsize=64)
def after_pairs(s: int, at_most: bool, part: int, budget: int, seed: int, max_pool: int) -> Node | None:
    """A tree that starts with a part of this size for each pair of some pools, and then fits the budget."""
    shape = _everything(comb(_FEWEST_POOLS, 2) * part, s, at_most)
    first = subsets(shape, [Design(_FEWEST_POOLS, 2, part)])
    return Solver(max_pool).attempt(
        shape, TABLE_STAGES, first.tests + budget, Effort(TABLE_STEPS, seed), first
    )


def _everything(t: int, s: int, at_most: bool) -> Shape:
    return Shape.single(t, range(0 if at_most else s, s + 1))


def _from_table(t: int, s: int, at_most: bool, max_pool: int) -> Node | None:
    """The best tree of the table whose first stage keeps to the cap, stretched to t samples."""
    options = []
    for part, budget, seed in PARTS[s, at_most]:
        pools = next(pools for pools in count(_FEWEST_POOLS) if comb(pools, 2) * part >= t)
        if (pools - 1) * part <= max_pool and pools <= 40:
            options.append((pools + budget, pools, part, seed))
    if not options:
        return None
    tests, pools, part, seed = min(options)
    if (tree := after_pairs(s, at_most, part, tests - pools, seed, max_pool)) is None:
        return None
    shape = _everything(t, s, at_most)
    first = subsets(shape, [Design(pools, 2, part)])
    return evolve(tree, shape=shape, move=first, tests=tree.tests - _FEWEST_POOLS + pools)


def _search_budgets(shape: Shape, stages: int, max_pool: int, known: Node | None) -> Node:
    """Raise the budget in growing steps until a tree fits, then halve the gap to the last one that failed."""
    (t,) = shape.sizes
    solver = Solver(max_pool)
    best = solver.attempt(shape, stages, t, Effort(UNCAPPED), Grid(shape, ((t,),)))
    assert best is not None, "testing every sample alone always fits"
    best = known if known and known.tests < best.tests else best
    failed, step = max(bits_for(shape.count), t // max_pool - 1) - 1, 4
    while failed + 1 < best.tests:
        budget = min(failed + step, (failed + best.tests + 1) // 2)
        if tree := solver.attempt(shape, stages, budget, Effort(min(1000 + 30 * t, 6000))):
            best = tree
        else:
            failed, step = budget, 2 * step
    return best
