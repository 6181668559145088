"""Going on from stages that are already finished, whoever chose their pools."""

import random
from itertools import combinations, islice

import pytest

from grouptest import generate, start
from grouptest.errors import InconsistentOutcomes, InputError
from grouptest.search import Found, Stage, finish, oracle_for, steps
from grouptest.tuned import TooManyDefectives, plan


def history_of(state, defectives, stages=None):
    taken = islice(steps(state, oracle_for(defectives)), stages)
    return [([sorted(pool) for pool in step.stage.pools], step.outcomes) for step in taken]


def finish_by_resuming(chosen, history, defectives):
    """As a live experiment does: every stage starts from the history alone."""
    while isinstance(state := chosen.resume(history), Stage):
        assert state.number == len(history) + 1 < 15
        assert all(len(pool) <= (chosen.max_pool or chosen.t) for pool in state.pools)
        history = [*history, (state.pools, oracle_for(defectives)(state.pools))]
    assert state.tests == sum(len(pools) for pools, _ in history)
    return state


@pytest.mark.parametrize("defectives", [set(), {7}, {3, 4, 5}, {0, 50, 99}])
def test_its_own_history_follows_the_plan(defectives):
    chosen = plan(100, at_most=True, confirm=True)
    assert finish_by_resuming(chosen, [], defectives) == chosen.identify(oracle_for(defectives))


@pytest.mark.parametrize("stages", [1, 2, 5])
def test_a_search_by_the_papers_algorithm_is_finished(stages):
    history = history_of(start(generate(64, rows=12, weight=3), 3), {5, 6, 40}, stages)
    assert finish_by_resuming(plan(64), history, {5, 6, 40}).defectives == {5, 6, 40}


def test_a_search_by_another_plan_is_finished_within_the_cap():
    history = history_of(plan(100, stages=3).start(), {1, 2, 77}, 1)
    chosen = plan(100, at_most=True, confirm=True, max_pool=4)
    assert finish_by_resuming(chosen, history, {1, 2, 77}).defectives == {1, 2, 77}


@pytest.mark.parametrize("at_most", [False, True])
def test_random_histories_are_refused_exactly_when_no_set_explains_them(at_most):
    source = random.Random(1)
    chosen = plan(8, at_most=at_most)
    sets = [set(each) for size in range(0 if at_most else 3, 4) for each in combinations(range(8), size)]
    refused = 0
    for _ in range(150):
        pools = [source.sample(range(8), source.randrange(4)) for _ in range(source.randrange(8))]
        outcomes = [bool(pool) and source.random() < 0.7 for pool in pools]
        if fitting := [each for each in sets if oracle_for(each)(pools) == outcomes]:
            defectives = source.choice(fitting)
            assert isinstance(chosen.resume([(pools, outcomes)]), Found) == (len(fitting) == 1)
            assert finish(chosen.resume([(pools, outcomes)]), oracle_for(defectives)).defectives == defectives
        else:
            refused += 1
            with pytest.raises(InconsistentOutcomes, match="stage 1"):
                chosen.resume([(pools, outcomes)])
    assert 10 < refused < 140


def test_the_first_stage_that_no_set_explains_is_named():
    history = [([[0, 1]], [False]), ([[0]], [True]), ([[5]], [False])]
    with pytest.raises(InconsistentOutcomes, match="stage 2: a pool is positive"):
        plan(10).resume(history)


def test_four_separate_positives_are_too_many():
    with pytest.raises(TooManyDefectives):
        plan(10).resume([([[0], [1], [2], [3, 4]], [True] * 4)])


def test_a_history_that_settles_the_answer_needs_no_more_tests():
    assert plan(10).resume([([[0], [4], [7]], [True] * 3)]) == Found(frozenset({0, 4, 7}), 3, 1)
    assert plan(3, at_most=True).resume([([[0, 1, 2]], [False])]) == Found(frozenset(), 1, 1)


@pytest.mark.parametrize(
    ("stage", "cause"),
    [
        (([[0]], []), "0 outcomes for 1"),
        (([[0]], ["yes"]), "not true or false"),
        (([[10]], [True]), "holds 10"),
    ],
)
def test_a_malformed_history_is_named(stage, cause):
    with pytest.raises(InputError, match=cause):
        plan(10).resume([stage])
