"""The computations behind the page, each kept to a few seconds."""

from collections.abc import Sequence
from math import comb

from checkers.audit import Audit, audit
from checkers.proofs import Row, prove
from checkers.report.examples import Example
from checkers.report.page import Chapter
from checkers.report.search import Search
from checkers.sweep import Progress, Work
from grouptest.errors import TooLarge

MOST_SETS = 200_000  # For an audit of every outcome.
MOST_CROWDED_SETS = 50_000  # If there are more sets than outcomes: the hypergraphs are then large.
SAMPLED_SETS = 30
MOST_SAMPLES = 3000  # Even a sampled audit judges Properties 3 and 4 on the whole matrix.


def chapters(examples: Sequence[Example], depth: str, progress: Progress | None = None) -> list[Chapter]:
    """One chapter for each design. `depth` is that of the audit: none, auto or full."""
    by_design: dict[int, list[Example]] = {}
    for example in examples:
        by_design.setdefault(id(example.search.design), []).append(example)
    return [Chapter(group, _audit(group[0].search, depth, progress)) for group in by_design.values()]


def proofs(progress: Progress | None = None) -> dict[str, Row]:
    return {row.id: row for row in prove(effort="quick", progress=progress)}


def _audit(search: Search, depth: str, progress: Progress | None) -> Audit | str:
    if depth == "none":
        return "it was skipped"
    parameters = search.parameters
    if depth == "auto" and parameters.t > MOST_SAMPLES:
        return f"past {MOST_SAMPLES:,} samples it takes long; try grouptest audit FILE --sample 1000"
    sets = comb(parameters.t, parameters.s)
    crowded = sets > 2**search.design.matrix.rows
    sampled = depth == "auto" and sets > (MOST_CROWDED_SETS if crowded else MOST_SETS)
    try:
        return audit(
            search.design.matrix, parameters, Work(sample=SAMPLED_SETS if sampled else None), progress
        )
    except TooLarge as error:
        return str(error)
