"""Hypothesis shrinks the recipe of a matrix. This goes on with the matrix itself."""

from collections.abc import Iterator

from checkers.fuzz.properties import check
from checkers.fuzz.symmetry import rearranged
from checkers.fuzz.trials import Broken
from checkers.strategies import Search


def smallest(broken: Broken) -> Broken:
    """The same property failing on a matrix from which no one sample or pool can be taken."""
    while smaller := next(_smaller_failures(broken), None):
        broken = smaller
    return broken


def _smaller_failures(broken: Broken) -> Iterator[Broken]:
    for search in _one_less(broken.search) if isinstance(broken.search, Search) else ():
        try:
            check(broken.name, search)
        except Broken as smaller:
            yield smaller


def _one_less(search: Search) -> Iterator[Search]:
    samples, pools = list(range(search.matrix.t)), list(range(search.matrix.rows))
    for sample in reversed(samples):
        if sample not in search.defectives:
            yield rearranged(search, samples[:sample] + samples[sample + 1 :], pools)
    for pool in reversed(pools):
        yield rearranged(search, samples, pools[:pool] + pools[pool + 1 :])
