"""Small matrices whose searches are known."""

from itertools import combinations

from grouptest import Matrix


def from_columns(text, rows=None):
    """One word per sample, listing its pools by hexadecimal digit; "-" is a sample in no pool."""
    columns = [{int(digit, 16) for digit in word.strip("-")} for word in text.split()]
    rows = 1 + max(set().union(*columns), default=-1) if rows is None else rows
    return Matrix.from_rows([[row in column for column in columns] for row in range(rows)], t=len(columns))


def all_positive(edges, t):
    """A matrix whose candidates are these edges when every pool is positive: each other set misses one."""
    others = [set_ for set_ in combinations(range(t), len(edges[0])) if set_ not in edges]
    return Matrix.from_rows([[sample not in set_ for sample in range(t)] for set_ in others], t=t)


def outcomes(pools, defectives):
    return [bool(set(pool) & set(defectives)) for pool in pools]


def listed(stage):
    return [sorted(pool) for pool in stage.pools]
