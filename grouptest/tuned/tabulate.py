"""Regenerate the table of first stages: `python -m grouptest.tuned.tabulate`. It takes a few minutes."""

from collections.abc import Iterator
from pathlib import Path

from grouptest.tuned import table
from grouptest.tuned.trees import UNCAPPED, after_pairs

Row = tuple[int, int, int]

# Bit tests read a power of two without waste, and the 28 pairs of 8 pools cut 7·2^k samples without waste.
_PARTS = (1, 2, 3, 4, 6, *(eighths << power for power in range(12) for eighths in (7, 8)))
_SEEDS = range(2)
_HEADER = '''"""Good first stages for five stages in all. Written by `python -m grouptest.tuned.tabulate`: do not edit.

The first stage gives a part of the samples to each pair of its pools. For each (s, at_most), a row holds the
size of a part, the tests that the other stages need, and a seed with which the search finds those stages.
"""

'''


def best_row(s: int, at_most: bool, part: int, budget: int) -> Row:
    """The least budget that the search meets, starting from this one."""

    def seed_for(budget: int) -> int | None:
        return next((seed for seed in _SEEDS if after_pairs(s, at_most, part, budget, seed, UNCAPPED)), None)

    while (seed := seed_for(budget)) is None:
        budget += 1
    while (better := seed_for(budget - 1)) is not None:
        budget, seed = budget - 1, better
    return part, budget, seed


def rows(s: int, at_most: bool) -> Iterator[Row]:
    """The rows that no larger part matches."""
    found: list[Row] = []
    for part in _PARTS:
        found.append(best_row(s, at_most, part, (found[-1][1] if found else s) + s))
    return (row for index, row in enumerate(found) if all(row[1] < later[1] for later in found[index + 1 :]))


def source() -> str:
    lines = ["PARTS = {"]
    for key in ((2, False), (2, True), (3, False), (3, True)):
        lines += [f"    {key}: (", *(f"        {row}," for row in rows(*key)), "    ),"]
    return _HEADER + "\n".join(lines) + "\n}\n"


if __name__ == "__main__":
    Path(table.__file__).write_text(source(), encoding="utf-8")
