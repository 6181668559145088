"""Plans, driven as a user drives them."""

import os
import random
import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest

from grouptest.bits import ones, pack
from grouptest.errors import InconsistentOutcomes, InputError, TooLarge
from grouptest.search import Found, oracle_for, steps
from grouptest.tuned import TooManyDefectives, plan
from spec.parameters import information_bound


def promised_sets(chosen):
    sizes = range(0 if chosen.at_most else chosen.s, chosen.s + 1)
    return [frozenset(each) for size in sizes for each in combinations(range(chosen.t), size)]


def awkward_sets(t, s, count):
    """Random sets, and sets of neighbours, which stay in the same pools the longest."""
    source = random.Random(t)
    for _ in range(count):
        yield frozenset(source.sample(range(t), s))
        start = source.randrange(t - s)
        yield frozenset(range(start, start + s))
        yield frozenset([start, start + 1, (start + 2 + source.randrange(t - 2)) % t][:s])


def check(chosen, defectives):
    taken = list(steps(chosen.start(), oracle_for(defectives)))
    pools = [pool for step in taken for pool in step.stage.pools]
    found = taken[-1].after
    assert found == Found(defectives, len(pools), sum(bool(step.stage.pools) for step in taken))
    assert found.tests <= chosen.bound
    assert found.stages <= chosen.stages + chosen.confirm
    assert all(0 < len(pool) <= (chosen.max_pool or chosen.t) for pool in pools)


@pytest.mark.exhaustive
@pytest.mark.parametrize("s", [2, 3])
@pytest.mark.parametrize("at_most", [False, True])
@pytest.mark.parametrize(("stages", "confirm", "max_pool"), [(2, False, None), (3, True, 2), (5, True, None)])
def test_every_set_is_found_at_small_sizes(s, at_most, stages, confirm, max_pool):
    for t in (*range(1 if at_most else s, 6), 11):
        chosen = plan(t, s, stages, at_most, confirm, max_pool)
        for defectives in promised_sets(chosen):
            check(chosen, defectives)


@pytest.mark.parametrize(
    "chosen",
    [
        plan(997),
        plan(10_000),
        plan(5000, s=2, at_most=True),
        plan(1000, stages=2),
        plan(3000, stages=3, at_most=True),
        plan(384, at_most=True, confirm=True, max_pool=16),
        plan(2000, max_pool=1),
    ],
    ids=repr,
)
def test_awkward_sets_are_found_at_large_sizes(chosen):
    for defectives in awkward_sets(chosen.t, chosen.s, 8):
        check(chosen, defectives)


def test_a_million_samples():
    check(plan(10**6, s=2), frozenset({999_998, 999_999}))


@pytest.mark.exhaustive
@pytest.mark.parametrize("s", [2, 3])
def test_sizes_up_to_1000_are_within_2_of_the_bound(s):
    for t in (*range(s, 41, 4), *range(41, 1001)):
        assert plan(t, s).bound <= information_bound(t, s) + 2, t


@pytest.mark.parametrize(("t", "tests"), [(100, 19), (384, 25), (1000, 29), (10_000, 40)])
def test_finding_at_most_three_costs_no_more_at_the_documented_sizes(t, tests):
    assert plan(t).bound == plan(t, at_most=True).bound == tests


@pytest.mark.parametrize("chosen", [plan(9), plan(8, at_most=True), plan(16, s=2, stages=2)], ids=repr)
def test_exactly_the_impossible_outcomes_are_refused(chosen):
    def visit(stage, sets):
        assert stage.candidates == set(sets)
        for mask in range(1 << len(stage.pools)):
            outcomes = [bool(mask >> index & 1) for index in range(len(stage.pools))]
            left = [each for each in sets if oracle_for(each)(stage.pools) == outcomes]
            if not left:
                with pytest.raises(InconsistentOutcomes) as refusal:
                    stage.advance(outcomes)
                assert refusal.value.stage == stage.number
            elif isinstance(after := stage.advance(outcomes), Found):
                assert left == [after.defectives]
            else:
                visit(after, left)

    visit(chosen.start(), promised_sets(chosen))


def test_a_grid_refuses_outcomes_that_only_its_empty_cells_explain():
    stage = plan(1001, stages=2, at_most=True).start()
    columns = {pack(x in pool for pool in stage.pools) for x in range(1001)}
    moved = {column ^ 1 << i ^ 2 << i for column in columns for i in ones(column)}
    unexplained = [
        mask
        for mask in sorted(moved - columns)
        if not mask >> len(stage.pools) and all(column & ~mask for column in columns)
    ]
    assert unexplained
    for mask in unexplained[:: len(unexplained) // 40]:
        with pytest.raises(InconsistentOutcomes):
            stage.follow(mask)


def test_every_pool_positive_is_too_many_at_a_large_size():
    stage = plan(50_000).start()
    with pytest.raises(TooManyDefectives):
        stage.advance([True] * len(stage.pools))


@pytest.mark.parametrize("at_most", [False, True])
def test_confirming_reports_every_set_that_is_too_large(at_most):
    chosen = plan(11, at_most=at_most, confirm=True)
    for size in (4, 5, 11):
        for defectives in combinations(range(11), size):
            with pytest.raises(TooManyDefectives, match="more than 3"):
                chosen.identify(oracle_for(defectives))


@pytest.mark.parametrize("at_most", [False, True])
def test_confirming_under_a_cap_leaves_out_cleared_samples_and_misses_nothing(at_most):
    chosen = plan(14, 2, 3, at_most, confirm=True, max_pool=3)
    assert chosen.bound == plan(14, 2, 3, at_most, max_pool=3).bound + (2 if at_most else 4)
    for defectives in promised_sets(chosen):
        check(chosen, defectives)
    for defectives in (*combinations(range(14), 3), *combinations(range(14), 4), range(14)):
        with pytest.raises(TooManyDefectives):
            chosen.identify(oracle_for(defectives))


def test_confirming_after_other_pools_tests_every_sample_that_they_did_not_clear():
    chosen = plan(30, 2, at_most=True, confirm=True, max_pool=3)
    stage = chosen.resume([([{0}, {1}], [True, True])])
    assert sorted(sample for pool in stage.pools for sample in pool) == list(range(2, 30))


def test_confirming_never_names_a_healthy_sample_when_there_are_too_few():
    for size in range(3):
        for defectives in combinations(range(11), size):
            with pytest.raises(InconsistentOutcomes):
                plan(11, confirm=True).identify(oracle_for(defectives))


def test_plans_do_not_depend_on_the_process_or_on_earlier_plans():
    script = (
        "from grouptest.tuned import plan\n"
        "from grouptest.search import oracle_for, steps\n"
        "shown = [[sorted(pool) for pool in step.stage.pools]"
        " for p in (plan(60), plan(25, stages=3)) for step in steps(p.start(), oracle_for([0, 1, 20]))]\n"
    )
    here = {}
    exec(script, here)
    there = subprocess.run(
        [sys.executable, "-c", script + "print(shown)"],
        env=os.environ | {"PYTHONHASHSEED": "7"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert there.stdout.strip() == str(here["shown"])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"t": 2}, "samples"),
        ({"t": 0, "at_most": True}, "samples"),
        ({"t": 10.5}, "samples"),
        ({"t": "10"}, "samples"),
        ({"t": 10**6 + 1}, "1,000,000"),
        ({"t": 10, "s": 4}, "s must"),
        ({"t": 10, "stages": 1}, "stages"),
        ({"t": 10, "stages": 6}, "stages"),
        ({"t": 10, "max_pool": 0}, "pool"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        plan(**arguments)


def test_listing_millions_of_candidates_is_refused():
    with pytest.raises(TooLarge):
        _ = plan(1000).start().candidates


def test_a_mask_with_too_many_outcomes_is_refused():
    stage = plan(100).start()
    with pytest.raises(InputError, match="does not fit"):
        stage.follow(1 << len(stage.pools))


def test_a_large_pool_behaves_as_a_collection():
    pool = max(plan(100_000, s=2).start().pools, key=len)
    members = set(pool)
    assert len(members) == len(pool) > 4096
    assert [x for x in range(-2, 100_002) if x in pool] == sorted(members)
    assert np.int64(min(members)) in pool and "1" not in pool
