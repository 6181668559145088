import os
import pickle
import subprocess
import sys
import tracemalloc
from itertools import combinations

import numpy as np
import pytest

from grouptest import Found, InconsistentOutcomes, InputError, Matrix, TooLarge, generate, identify, start
from grouptest.search import oracle_for, steps
from tests.grouptest.designs import from_columns, outcomes

DEGENERATE = {
    "repeated columns": from_columns("0 0 0 1 1 01 01"),
    "empty columns": from_columns("- - - 0 1 2"),
    "full columns": from_columns("012 012 0 1 2 -"),
    "all zero": from_columns("- - - - -", rows=2),
    "all one": from_columns("01 01 01 01 01"),
    "no rows": Matrix.from_rows([], t=6),
    "three samples": from_columns("0 1 -"),
    "more than 64 rows": Matrix.from_rows([[0] * 7] * 63 + from_columns("0 1 2 01 12 2 -").to_rows()),
    "more than 128 rows": generate(6, rows=130, weight=120),
}


@pytest.mark.parametrize(("s", "l2"), [(2, None), (3, None), (3, 1), (3, 2)])
@pytest.mark.parametrize("matrix", DEGENERATE.values(), ids=DEGENERATE)
def test_every_set_is_found_and_the_oracle_is_asked_once_per_stage_with_tests(matrix, s, l2):
    for defectives in combinations(range(matrix.t), s):
        asked = []

        def oracle(pools, asked=asked, defectives=defectives):
            asked.append(len(pools))
            return outcomes(pools, defectives)

        found = identify(matrix, oracle, s, l2=l2)
        assert found == Found(frozenset(defectives), sum(asked), len(asked))
        assert 0 not in asked and len(asked) <= (3 if s == 2 else 5)
        assert {type(value) for value in (*found.defectives, found.tests, found.stages)} == {int}


@pytest.mark.parametrize("s", [2, 3])
def test_as_many_samples_as_defectives(s):
    assert identify(Matrix.from_rows([], t=s), oracle_for(range(s)), s) == Found(frozenset(range(s)), 2, 1)


def test_l1_and_l2_decide_the_branch():
    matrix, oracle = from_columns("0 1 2 2 2 2"), oracle_for((0, 1, 3))
    assert identify(matrix, oracle, l1=2).tests == identify(matrix, oracle, l2=5).tests == 3 + 8
    assert identify(matrix, oracle, l1=1).tests == identify(matrix, oracle, l2=4).tests == 3 + 3 + 2 + 2


@pytest.mark.parametrize("form", [tuple, iter, np.array, lambda flags: [int(flag) for flag in flags]])
def test_outcomes_may_come_in_any_iterable(form):
    found = identify(generate(20), lambda pools: form(outcomes(pools, (1, 2, 19))))
    assert found.defectives == {1, 2, 19}


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ([True], "stage 1: 1 outcomes for 3 pools"),
        ([True] * 4, "stage 1: 4 outcomes for 3 pools"),
        ([True, None, True], "stage 1: outcome 1 is None, not true or false"),
        ([True, True, 2], "stage 1: outcome 2 is 2, not true or false"),
        ("110", "stage 1: outcome 0 is '1', not true or false"),
        ([False, False, True], "stage 1: no set of defectives explains these outcomes"),
    ],
)
def test_a_bad_answer_is_refused_by_its_stage(answer, message):
    with pytest.raises(InputError) as error:
        identify(from_columns("0 1 2 2"), lambda pools: answer)
    assert str(error.value) == message


def test_the_error_keeps_its_stage_between_processes():
    error = pickle.loads(pickle.dumps(InconsistentOutcomes(4, "a reason")))
    assert (error.stage, error.detail, str(error)) == (4, "a reason", "stage 4: a reason")
    assert error.args == (4, "a reason")


@pytest.mark.parametrize("arguments", [{"s": 4}, {"l1": 0}, {"l2": 0.5}])
def test_bad_parameters_are_refused_before_any_test(arguments):
    with pytest.raises(ValueError, match="must be"):
        identify(generate(8), pytest.fail, **arguments)


def test_the_limit_can_be_lowered_or_lifted():
    matrix, oracle = Matrix.from_rows([], t=6), oracle_for((0, 1, 2))
    with pytest.raises(TooLarge, match="more than 19 candidates"):
        identify(matrix, oracle, limit=19)
    assert identify(matrix, oracle, limit=None) == identify(matrix, oracle, limit=20)


def test_a_complement_stays_small_at_a_million_samples():
    t, defectives = 10**6, (0, 500_000, 999_999)
    rows = np.zeros((3, t), dtype=bool)
    rows[0, 1:500_000] = rows[1, 500_001:999_999] = rows[2, 0] = True
    separation = start(Matrix.from_rows(rows)).advance([False, False, True])
    tracemalloc.start()
    try:
        on, off = separation.pools
        *_, last = steps(separation, oracle_for(defectives))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert (len(on), len(off), 1 in off, 0 in off) == (3, t - 3, True, False)
    assert last.after.defectives == set(defectives) and peak < t // 4


TRANSCRIPT = """
from itertools import combinations
from grouptest import generate, start
from grouptest.search import oracle_for, steps

for s in (2, 3):
    for defectives in combinations(range(0, 16, 3), s):
        for step in steps(start(generate(16, rows=7, weight=2), s, l2=2), oracle_for(defectives)):
            print(step.stage.number, [list(pool) for pool in step.stage.pools])
"""


def test_the_pools_do_not_depend_on_the_hash_seed():
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", TRANSCRIPT], env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in ("1", "2")
    )
    assert first == second and b"\n5 " in first
