"""Proofs of the analytic claims, by ball arithmetic and exact algebra. See docs/constants.md."""

from collections.abc import Callable, Mapping
from functools import partial
from types import MappingProxyType

from checkers.analytic import lemmas, limits
from checkers.analytic.finding import Finding

__all__ = ["PROOFS", "Finding"]

#: One proof for each claim of `spec.asymptotics`.
PROOFS: Mapping[str, Callable[[], Finding]] = MappingProxyType(
    {
        "lemma1": lemmas.two_good,
        "lemma1.length": partial(limits.short_first_stage, 2),
        "thm1.maximum": limits.pair_maximum,
        "thm1.limit": partial(limits.theorem, 2),
        "lemma2": lemmas.three_good,
        "lemma2.constant": limits.length_constant,
        "lemma2.length": partial(limits.short_first_stage, 3),
        "lemma7.e2": limits.light_branch,
        "lemma7.e1": partial(limits.heavy_branch_below, "3"),
        "lemma7.as-printed": limits.heavy_branch_as_printed,
        "thm2.limit": partial(limits.theorem, 3),
    }
)
