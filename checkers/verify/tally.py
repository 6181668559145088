"""What the searches on some sets of defectives came to. Tallies merge, in any order."""

from attrs import frozen

from grouptest.candidates import Edge

FAILURES_KEPT = 10


@frozen
class Worst:
    """The largest value met, and a set of defectives that needs it. `Worst()` has met none."""

    value: int = 0
    defectives: Edge | None = None

    def merge(self, other: "Worst") -> "Worst":
        if self.defectives is None or other.defectives is None:
            return other if self.defectives is None else self
        return self if (-self.value, self.defectives) <= (-other.value, other.defectives) else other


@frozen
class Branch:
    """The sets that were identified along one branch of the algorithm."""

    sets: int = 0
    tests: Worst = Worst()
    stages: Worst = Worst()

    def merge(self, other: "Branch") -> "Branch":
        if not (self.sets and other.sets):
            return self if self.sets else other
        return Branch(self.sets + other.sets, self.tests.merge(other.tests), self.stages.merge(other.stages))


@frozen(order=True)
class Failure:
    """A misidentified set. `reason` names no sample; `found` is the wrong answer, or empty if none came."""

    defectives: Edge
    reason: str
    found: Edge = ()


@frozen
class Tally:
    sets: int = 0
    outcomes: int = 0
    largest_hypergraph: int = 0
    e1: Branch = Branch()
    e2: Branch = Branch()  # For s = 2, the only branch.
    failures: tuple[Failure, ...] = ()  # The first few.

    def merge(self, other: "Tally") -> "Tally":
        return Tally(
            self.sets + other.sets,
            self.outcomes + other.outcomes,
            max(self.largest_hypergraph, other.largest_hypergraph),
            self.e1.merge(other.e1),
            self.e2.merge(other.e2),
            tuple(sorted(self.failures + other.failures)[:FAILURES_KEPT]),
        )

    @property
    def identified(self) -> int:
        return self.e1.sets + self.e2.sets

    @property
    def tests(self) -> Worst:
        return self.e1.tests.merge(self.e2.tests)

    @property
    def stages(self) -> Worst:
        return self.e1.stages.merge(self.e2.stages)
