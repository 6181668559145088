"""Ball arithmetic: the working precision, verdicts on balls, and their outward rounding.

A comparison of two `arb` balls is true only if it is true of every pair of their points.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from attrs import evolve
from flint import arb, ctx, fmpq

from spec.evidence import Evidence, Verdict, Witness

BITS = 128
DECIMALS = 9


@contextmanager
def precise() -> Iterator[None]:
    """Work at `BITS` bits, and then give flint its precision back. Also a decorator."""
    before, ctx.prec = ctx.prec, BITS
    try:
        yield
    finally:
        ctx.prec = before


def ball(number: Fraction | int | str) -> arb:
    """A ball around an exact number, such as "2.965"."""
    exact = Fraction(number)
    return arb(fmpq(exact.numerator, exact.denominator))


def log2(x: arb | int) -> arb:
    return arb(x).log() / arb.const_log2()


def entropy(x: arb) -> arb:
    return -x * log2(x) - (1 - x) * log2(1 - x)


def density(s: int) -> arb:
    """p = 1 − 2^(−1/s)."""
    return 1 - ball("1/2").root(s)


def whole(x: arb) -> int:
    """The one integer in the ball."""
    if (integer := x.unique_fmpz()) is None:
        raise ArithmeticError(f"{x} does not settle an integer")
    return int(integer)


def floor(x: arb) -> int:
    """An integer that is at most the floor of every point."""
    return whole(x.lower().floor())


def ceil(x: arb) -> int:
    """An integer that is at least the ceiling of every point."""
    return whole(x.upper().ceil())


def ends(x: arb, decimals: int = DECIMALS) -> list[float]:
    """Two decimals that enclose the ball."""
    unit = 10**decimals
    return [floor(x * unit) / unit, ceil(x * unit) / unit]


def show(x: arb, decimals: int = DECIMALS) -> str:
    low, high = ends(x, decimals)
    return f"[{low:.{decimals}f}, {high:.{decimals}f}]".replace("-", "−")


def below(x: arb, bound: str, note: str) -> Evidence:
    """Evidence on x < bound, which is unknown if the ball lies on both sides."""
    low, high = ends(x)
    evidence = Evidence(Verdict.HOLDS, high, float(bound), "<")
    if x < ball(bound):
        return evidence
    if x >= ball(bound):
        return evolve(evidence, verdict=Verdict.FAILS, observed=low, witness=Witness(note))
    return evolve(evidence, verdict=Verdict.UNKNOWN, reason=f"the enclosure {show(x)} holds {bound}")


def provided(evidence: Evidence, checks: dict[str, bool]) -> Evidence:
    """The evidence, unless it holds and yet one of the named steps of its proof did not go through."""
    missing = [step for step, passed in checks.items() if not passed]
    if missing and evidence.holds:
        return evolve(evidence, verdict=Verdict.UNKNOWN, reason=f"could not show that {missing[0]}")
    return evidence
