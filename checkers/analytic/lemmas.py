"""Lemmas 1 and 2: from which t their union bounds say something, and what they are at small t."""

from checkers.analytic.balls import ends, precise, provided
from checkers.analytic.finding import Finding, enclosed
from checkers.analytic.sums import union_bounds
from checkers.analytic.tables import compared, tabulate
from checkers.analytic.thresholds import (
    completion_tail,
    last_silent_star,
    one_completion_term,
    star_tail,
    tenfold,
)
from spec.evidence import Evidence, Verdict, Witness

#: For each s: the sizes in the table, and the matrices to draw at each.
SIZES = {2: {16: 50, 32: 50, 64: 50, 2**10: 0, 2**16: 0}, 3: {16: 10, 32: 10, 2**10: 0}}
EVERY_POWER_TO = 128  # Property 3 is tried at t = 4, 8, 16, …, up to 2 to this power.
ARGUED = "the closed-form estimates of the union bounds, and that their powers of t fall as t grows"


def _stars(s: int, name: str) -> tuple[int, str]:
    """From which t the bound for stars stays below 1, and a line that says so."""
    last, tail = last_silent_star(s), star_tail(s)
    sharp = f", and not at t = {last:,}" if union_bounds(last, s)[name] >= 1 else ""
    falls = f"past t = 2^{2**tail.l1} it is at most t^{ends(tail.power, 3)[1]}".replace("-", "−")
    return last + 1, f"{name}: the bound is below 1 for every t ≥ {last + 1:,}{sharp}; {falls}."


def _finding(s: int, steps: dict[str, bool], start: str, starts: dict[str, str], lines: list[str]) -> Finding:
    rows = compared(s, SIZES[s])
    evidence = provided(Evidence(Verdict.HOLDS), steps)
    summary = f"the union bound tends to 0, and stays below 1 from {start}"
    if wrong := next((row for row in rows if row.is_contradicted), None):
        summary = f"at t = {wrong.t}, sampled matrices lack {wrong.name} more often than its bound allows"
        evidence = Evidence(Verdict.FAILS, witness=Witness(summary))
    details = {"below_1_from": starts, "bounds": [row.json() for row in rows]}
    return enclosed(evidence, summary, details, [*lines, "", *tabulate(rows), ""], ARGUED)


@precise()
def two_good() -> Finding:
    start, stars = _stars(2, "def1.1")
    steps = {
        "the bound stays below 1 in the tail": star_tail(2).highest + tenfold(1) < 1,
        f"the bound is at least 1 at t = {start - 1}": union_bounds(start - 1, 2)["def1.1"] >= 1,
    }
    lines = [stars, "def1.2: the bound is below 1 for every t."]
    return _finding(2, steps, f"t = {start:,}", {"def1.1": str(start), "def1.2": "2"}, lines)


@precise()
def three_good() -> Finding:
    (start, stars), tail = _stars(3, "def2.1"), completion_tail()
    huge, power = f"2^(2^{tail.l1})", f"{ends(tail.power, 4)[1]}".replace("-", "−")
    tried = {*range(2, EVERY_POWER_TO + 1), *(2**l1 for l1 in range(1, tail.l1 + 1))}
    steps = {
        "the bound stays below 1 in the tail": star_tail(3).l1 <= tail.l1
        and star_tail(3).highest + tail.highest + 3 * tenfold(1) < 1,
        "the bound is above 1 before the tail": all(one_completion_term(bits) > 1 for bits in tried),
    }
    lines = [
        stars,
        "def2.2, def2.4: the bounds are below 1 for every t.",
        f"def2.3: the bound is above 1 at each power of 2 from 4 to 2^{EVERY_POWER_TO}, and at "
        f"t = 2^(2^j) for each j ≤ {tail.l1}. For every t > {huge} its third case is at most t^{power}.",
    ]
    starts = {"def2.1": str(start), "def2.2": "3", "def2.3": f"{huge} + 1", "def2.4": "3"}
    return _finding(3, steps, f"t = {huge} + 1", starts, lines)
