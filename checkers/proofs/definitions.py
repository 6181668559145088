"""A definition is not proved. It is shown to divide the matrices: one has the property, and one lacks it."""

from collections.abc import Iterator

from spec.case import Case
from spec.claim import Claim, Subject
from spec.evidence import Evidence, Verdict
from spec.goodness import judge_matrix
from spec.matrices import Code, Hypergraph
from spec.parameters import Parameters

SMALL, LARGEST = 4, 30


def divides(claim: Claim) -> str:
    """One line on where the property holds and fails, as `spec` judges it."""
    s = claim.s[0]
    threshold = "d" if s == 2 else "L1"
    identity = Code(SMALL, tuple(frozenset({row}) for row in range(SMALL)))
    holds = judge_matrix(claim, identity, Parameters.of(SMALL, s, SMALL + 1)).holds
    failing = (t for t in range(s, LARGEST + 1) for e in _one_pool(claim, t) if e.verdict is Verdict.FAILS)
    found = [f"the {SMALL}×{SMALL} identity has it at {threshold} = {SMALL + 1}"] * holds
    if (t := next(failing, None)) is not None:
        found.append(f"one pool of {t} samples lacks it at {threshold} = 2")
    return "; ".join(found)


def _one_pool(claim: Claim, t: int) -> Iterator[Evidence]:
    """The claim on a row of t ones. Every set is a candidate, so a star or a packing that fails shows it."""
    s, positive = claim.s[0], frozenset({0})
    parameters = Parameters.of(t, s, 2)
    if claim.subject is Subject.MATRIX:
        yield claim.judge(Code(1, (positive,) * t), parameters)
        return
    star = [(0, *range(first, first + s - 1)) for first in range(1, t - s + 2, s - 1)]
    packing = [tuple(range(first, first + s)) for first in range(0, t - s + 1, s)]
    for edges in (star, packing):
        yield claim.judge(Case(Hypergraph(t, edges), parameters, 1, positive))
