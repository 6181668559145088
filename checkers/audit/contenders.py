"""The outcome whose largest packing comes closest to a bound.

Packing triples is NP-hard, so each outcome gets cheap bounds, and only the few that might be the worst are
solved exactly.
"""

from attrs import evolve, frozen

from checkers.audit.configurations import Packing
from spec.evidence import Number

KEPT = 40
SOLVER_EDGES = 5_000  # Edges given to the solver, in all.


@frozen
class Contender:
    """The claim is `packing < limit`; with `size`, it is `size < limit · packing`."""

    packing: Packing
    outcome: int
    limit: Number
    size: int | None = None

    def _ratio(self, packing: int) -> float:
        return packing / float(self.limit) if self.size is None else self.size / (float(self.limit) * packing)

    @property
    def least(self) -> float:
        """The count's ratio to its bound is from `least` to `most`."""
        return min(self._ratio(len(self.packing.found)), self._ratio(self.packing.at_most))

    @property
    def most(self) -> float:
        return max(self._ratio(len(self.packing.found)), self._ratio(self.packing.at_most))


@frozen
class Contenders:
    """The outcome that is surely worst so far, and those that might be worse, the likeliest first."""

    surest: Contender
    open: tuple[Contender, ...] = ()

    @classmethod
    def of(cls, contender: Contender) -> "Contenders":
        if contender.packing.exact or len(contender.packing.edges) > SOLVER_EDGES:
            contender = evolve(contender, packing=evolve(contender.packing, edges=()))
        return cls(contender, () if contender.packing.exact else (contender,))

    def merge(self, other: "Contenders") -> "Contenders":
        surest = max(self.surest, other.surest, key=lambda contender: contender.least)
        floor = surest.least
        hopeful = [contender for contender in self.open + other.open if contender.most > floor]
        return Contenders(surest, tuple(sorted(hopeful, key=lambda contender: -contender.most)[:KEPT]))

    def worst(self) -> Contender:
        """One that surely fails, or else one whose `most` no outcome exceeds."""
        settled, budget = [self.surest], SOLVER_EDGES
        for rank, contender in enumerate(self.open, start=1):
            if contender.most <= max(other.least for other in settled):
                break
            # The last one kept stays open: it stands for all that were dropped.
            if rank < KEPT and 0 < len(contender.packing.edges) <= budget:
                budget -= len(contender.packing.edges)
                settled = [other for other in settled if other.outcome != contender.outcome]
                contender = evolve(contender, packing=contender.packing.tightened())
            settled.append(contender)
        return max(settled, key=lambda one: (one.least if one.least >= 1 else 0, one.most, one.least))
