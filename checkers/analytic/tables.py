"""The union bounds at chosen sizes."""

from collections.abc import Sequence
from typing import Any

from attrs import frozen
from flint import arb

from checkers.analytic.sums import union_bounds
from spec.parameters import first_stage_length


@frozen
class Row:
    t: int
    rows: int
    bounds: dict[str, arb]

    @classmethod
    def of(cls, t: int, s: int, matrices: int) -> "Row":
        return cls(t, first_stage_length(t, s), union_bounds(t, s))

    def json(self) -> dict[str, Any]:
        return {"t": self.t, "pools": self.rows}


def tabulate(rows: Sequence[Row]) -> list[str]:
    return [
        f"t = {row.t}: " + ", ".join(f"{k} {v.str(3, radius=False)}" for k, v in row.bounds.items())
        for row in rows
    ]
