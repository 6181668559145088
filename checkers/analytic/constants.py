"""The constants of the two theorems, each as a ball."""

from functools import cache

from attrs import frozen
from flint import arb

from checkers.analytic import exponents
from checkers.analytic.balls import density, entropy, log2, precise
from checkers.analytic.exponents import Exponent
from checkers.analytic.maximise import Maximum, maximum

#: N is (1 + a/L1)·c·log2 t. This is a, for each s.
SLACK = {2: 4, 3: 5}


def star_base(s: int) -> arb:
    """s − 1 columns complete a fixed column of weight k to a fixed y in at most base^k ways."""
    return arb(2) if s == 2 else 6 + 4 * arb(2).sqrt()


@cache
@precise()
def length(s: int) -> arb:
    """c, the limit of N / log2 t, in closed form."""
    p = density(s)
    return (s - 1) / ((s - 1) * entropy(p) - p * log2(star_base(s)))


def rows_per_bit(s: int, l1: arb) -> arb:
    """Above N / log2 t, with N rounded up. It falls as L1 grows."""
    return length(s) * (1 + SLACK[s] / l1) + 2**-l1


@precise()
def short_from(s: int) -> arb:
    """The L1 at which N, before rounding, falls to s·log2 t."""
    return SLACK[s] * length(s) / (s - length(s))


@cache
@precise()
def union_peak(s: int) -> Maximum:
    """The largest exponent of Pr1(s, w)."""
    p = density(s)
    if s == 2:
        return maximum(Exponent(exponents.PAIR_UNION, p, -2 * entropy(p)), exponents.PAIRS)
    return maximum(Exponent(exponents.TRIPLE_UNION, p, -3 * entropy(p)), exponents.TRIPLES)


@cache
@precise()
def star_edge_peak() -> Maximum:
    """The largest exponent of Pr2(2, pN, w), which is the largest −A2(2, p, ω)."""
    p = density(3)
    return maximum(Exponent(exponents.STAR_EDGE, p, -2 * entropy(p)), exponents.TRIPLES)


@frozen
class HeavyBranch:
    """The two sides of the maximum in Lemma 7, in units of log2 t."""

    length: arb
    one_pair: Maximum  # r2
    many_pairs: Maximum  # r1 + r2, where r2 ≥ 0

    def tests(self, side: Maximum) -> arb:
        return self.length + 2 * side.value

    @property
    def constant(self) -> arb:
        return self.tests(self.one_pair).max(self.tests(self.many_pairs))


@precise()
def heavy_branch(c: arb, completed_only: bool = True) -> HeavyBranch:
    """Lemma 7's maximum when N = c·log2 t. Without `completed_only`, the condition r2 ≥ 0 is dropped."""
    p = density(3)
    r2 = Exponent(exponents.COMPLETION, c * p, 1 - c * entropy(p))
    r1_and_r2 = Exponent(exponents.TRIPLE_UNION, c * p, 3 - 3 * c * entropy(p))
    where = r2 if completed_only else None
    return HeavyBranch(c, maximum(r2, exponents.TRIPLES, where), maximum(r1_and_r2, exponents.TRIPLES, where))


@cache
def papers_heavy_branch() -> HeavyBranch:
    return heavy_branch(length(3))
