"""The worst case of a plan: certified where the walk is affordable, and else bounded and sampled."""

import random
from math import comb

from attrs import frozen

from checkers.certify.family import Family
from checkers.certify.runs import Cost, Refuted, Spent, run
from checkers.certify.walk import OutOfSteps, Progress, Walk
from grouptest.tuned import Plan
from spec.evidence import Scope

STEPS = 80_000  # About twice what five stages take at 1000 samples.


@frozen
class Certificate:
    """At scope `exhaustive` every figure is exact, over all the sets that the plan promises to find.

    At scope `sampled`, `worst_tests` and `stages` are the plan's bounds by construction, and the other
    figures are those of `sets` random sets. Either way `hardest` is a set that takes `hardest_tests`.
    """

    scope: Scope
    worst_tests: int
    stages: int
    average_tests: float
    largest_pool: int
    sets: int
    hardest: frozenset[int]
    hardest_tests: int


def certify(plan: Plan, steps: int = STEPS, progress: Progress | None = None) -> Certificate:
    """Walk the plan, if that takes no more than so many steps. Raises `Refuted` if it breaks a promise.

    >>> from grouptest.tuned import plan
    >>> certificate = certify(plan(30, s=2))
    >>> str(certificate.scope), certificate.sets
    ('exhaustive', 435)
    """
    sizes = range(0 if plan.at_most else plan.s, min(plan.s, plan.t) + 1)
    everything = Family.of(plan.t, sizes)
    most_stages = plan.stages + plan.confirm
    try:
        cost = Walk(steps, progress).cost(plan.start(), everything, Spent())
        assert cost.sets == everything.size, "the walk has lost sets"
        scope, tests, stages = Scope.EXHAUSTIVE, cost.worst_tests, cost.worst_stages
    except OutOfSteps:
        cost = _sample(plan, sizes)
        scope, tests, stages = Scope.SAMPLED, plan.bound, most_stages
    for what, taken, most in (
        ("tests", cost.worst_tests, plan.bound),
        ("stages", cost.worst_stages, most_stages),
        ("samples in a pool", cost.largest_pool, plan.max_pool or plan.t),
    ):
        if taken > most:
            raise Refuted(f"the plan takes {taken} {what}, and promises at most {most}", cost.hardest)
    average = cost.total_tests / cost.sets
    return Certificate(
        scope, tests, stages, average, cost.largest_pool, cost.sets, cost.hardest, cost.worst_tests
    )


def _sample(plan: Plan, sizes: range) -> Cost:
    """The cost of random sets, each as likely as any other. A larger plan gets fewer."""
    source = random.Random(0)
    draws = max(10, min(300, 2 * 10**7 // (plan.t + 100 * plan.bound)))
    drawn = source.choices(sizes, [comb(plan.t, size) for size in sizes], k=draws)
    return Cost.of_all(run(plan.start(), frozenset(source.sample(range(plan.t), n)), Spent()) for n in drawn)
