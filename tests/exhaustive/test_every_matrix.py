"""The real search, and the specification's claims, on every small matrix up to symmetry."""

from collections import Counter
from itertools import combinations, combinations_with_replacement, permutations, product
from math import factorial, gcd

import pytest

from grouptest import Matrix, identify
from grouptest.search import oracle_for
from spec.claim import Subject
from spec.evidence import Verdict
from spec.goodness import judge_matrix
from spec.matrices import Code
from spec.parameters import Parameters
from spec.registry import CLAIMS

pytestmark = pytest.mark.exhaustive


def matrices(rows, t):
    """One from each orbit: its columns are sorted, and no order of the rows makes them smaller."""
    moves = [
        [sum((column >> old & 1) << new for new, old in enumerate(order)) for column in range(2**rows)]
        for order in permutations(range(rows))
    ]
    for columns in map(list, combinations_with_replacement(range(2**rows), t)):
        if all(columns <= sorted(move[column] for column in columns) for move in moves):
            yield [[column >> row & 1 for column in columns] for row in range(rows)]


def cycle_types(n):
    def lengths(order):
        seen = set()
        for start in order:
            before = len(seen)
            while start not in seen:
                seen.add(start)
                start = order[start]
            if len(seen) > before:
                yield len(seen) - before

    return Counter(tuple(sorted(lengths(order))) for order in permutations(range(n)))


def orbits(rows, t):
    """By Burnside's lemma, which shares nothing with the enumeration."""
    fixed = sum(
        m * n * 2 ** sum(gcd(a, b) for a in first for b in second)
        for (first, m), (second, n) in product(cycle_types(rows).items(), cycle_types(t).items())
    )
    return fixed // (factorial(rows) * factorial(t))


def sizes(usual, large):
    return [
        pytest.param(rows, t, id=f"N={rows},t={t}", marks=[pytest.mark.large] * ((rows, t) in large))
        for rows, t in [*usual, *large]
    ]


@pytest.mark.parametrize("s", [2, 3], ids="s={}".format)
@pytest.mark.parametrize(
    ("rows", "t"), sizes([(4, 3), (4, 4), (4, 5), (3, 6), (2, 7)], [(5, 5), (4, 6), (3, 7), (2, 8)])
)
def test_the_search_identifies_every_set(rows, t, s, proved):
    """L2 runs from 1, where all of H is E1, to t − 1, where all of it is E2."""
    every = list(matrices(rows, t))
    covers = f"N = {rows}, t = {t}, s = {s}, every L2: all {len(every):,} matrices up to symmetry"
    proved("grouptest.identify", "holds", "exhaustive", covers)
    assert len(every) == orbits(rows, t)
    stages = set()
    for grid in every:
        matrix = Matrix.from_rows(grid)
        for l2, defectives in product(range(1, t) if s == 3 else [1], combinations(range(t), s)):
            found = identify(matrix, oracle_for(defectives), s, l2=l2)
            assert found.defectives == set(defectives), (grid, l2)
            stages.add(found.stages)
    assert max(stages) <= 2 * s - 1
    assert rows < 4 or t < 5 or max(stages) == 2 * s - 1, "no search took every stage"


@pytest.mark.parametrize(("rows", "t"), sizes([(3, 4), (2, 5)], [(3, 5), (2, 6)]))
def test_no_theorem_fails_in_the_specification(rows, t):
    theorems = [
        claim
        for claim in CLAIMS.values()
        if claim.subject in (Subject.CASE, Subject.MATRIX) and not (claim.definition or claim.corrected_by)
    ]
    held = set()
    for grid, claim, (l1, l2) in product(matrices(rows, t), theorems, [(2, 2), (t, 3 * t)]):
        verdict = judge_matrix(claim, Code.from_rows(grid), Parameters(t, claim.s[-1], l1, l2)).verdict
        assert verdict is not Verdict.FAILS, (claim.id, grid, l1, l2)
        if verdict is Verdict.HOLDS:
            held.add(claim.id)
    assert {"search.identifies", "pairs.identifies", "stage5.covers", "lemma6", "thm1", "thm2"} <= held
