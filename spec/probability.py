"""Pr1 and Pr2 as exact fractions, and the bounds that a good matrix builds from them.

Columns are independent, and uniform among those with `weight` ones in `rows` rows.
"""

from fractions import Fraction
from functools import cache
from math import comb, sqrt

from attrs import frozen

from spec.parameters import Parameters, column_weight


@frozen
class Ensemble:
    rows: int
    weight: int

    @classmethod
    def of(cls, s: int, rows: int) -> "Ensemble":
        """The paper's: ⌊pN⌋ ones. Its definitions use this one, whatever weights a matrix really has."""
        return cls(rows, column_weight(s, rows))


def union_probability(ensemble: Ensemble, s: int, w: int) -> Fraction:
    """Pr1(s, w): the chance that the union of s columns is one fixed vector of weight w.

    >>> union_probability(Ensemble(rows=4, weight=2), s=2, w=3)
    Fraction(1, 6)
    """
    return completion_probability(ensemble, s, 0, w)


@cache
def completion_probability(ensemble: Ensemble, s: int, w1: int, w: int) -> Fraction:
    """Pr2(s, w1, w): the chance that s columns complete a fixed y1 of weight w1 to a fixed y ⊇ y1.

    The columns lie inside y; inclusion–exclusion runs over the rows of y ∖ y1 that they all miss.
    """
    ways = sum(
        (-1) ** missed * comb(w - w1, missed) * comb(w - missed, ensemble.weight) ** s
        for missed in range(w - w1 + 1)
    )
    return Fraction(ways, comb(ensemble.rows, ensemble.weight) ** s)


def packing_bound(parameters: Parameters, rows: int, w: int) -> Fraction:
    """10·max(N, t^s·Pr1(s, w)), which bounds the disjoint candidates. The paper's q is Pr1(2, w)."""
    t, s = parameters.t, parameters.s
    return 10 * max(Fraction(rows), t**s * union_probability(Ensemble.of(s, rows), s, w))


def completion_scale(parameters: Parameters, rows: int, w1: int, w: int) -> Fraction:
    """B(N, t). Property 3 allows fewer than 10·B completing columns."""
    t, l1 = parameters.t, parameters.l1
    expected = t * completion_probability(Ensemble.of(3, rows), 1, w1, w)
    if expected > rows:
        return expected
    if expected >= t ** (-1 / sqrt(l1)):
        return Fraction(rows)
    return Fraction(l1) / 10


def pair_bound(parameters: Parameters, rows: int, w1: int, w: int) -> Fraction:
    """10·max(N, C(w, w1)·t²·Pr1(2, w1)), which bounds the disjoint pairs of Property 4."""
    expected = comb(w, w1) * parameters.t**2 * union_probability(Ensemble.of(3, rows), 2, w1)
    return 10 * max(Fraction(rows), expected)
