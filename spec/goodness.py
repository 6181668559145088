"""Definitions 1 and 2: what makes a matrix 2-good or 3-good."""

from itertools import combinations

from spec.case import Case, cases
from spec.claim import Claim, Hypothesis, Subject
from spec.configurations import largest_configuration, largest_packing
from spec.evidence import Evidence, Witness, compare, worst
from spec.matrices import Code, Vector, subsets
from spec.parameters import Parameters
from spec.probability import completion_scale, packing_bound, pair_bound


def small_stars(case: Case) -> Evidence:
    """Every (s, 1) configuration has fewer than L1 edges. For s = 2 that bounds the degree by d."""
    star = largest_configuration(case.edges, k=1)
    witness = Witness("these candidates share one sample and no other", edges=star, outcome=case.outcome)
    return compare(len(star), "<", case.parameters.l1, witness)


def small_packings(case: Case) -> Evidence:
    """Every (s, 0) configuration, a matching for s = 2, has fewer than 10·max(N, t^s·Pr1(s, w)) edges."""
    packing = largest_configuration(case.edges, k=0)
    witness = Witness("these candidates are disjoint", edges=packing, outcome=case.outcome)
    return compare(len(packing), "<", packing_bound(case.parameters, case.rows, len(case.outcome)), witness)


def few_completions_at(code: Code, parameters: Parameters, y1: Vector, y: Vector) -> Evidence:
    """Fewer than 10·B columns z have y1 ∨ z = y."""
    samples = [sample for sample, z in enumerate(code.columns) if y1 | z == y]
    witness = Witness("each of these columns completes the base to the outcome", samples, outcome=y, base=y1)
    return compare(
        len(samples), "<", 10 * completion_scale(parameters, code.length, len(y1), len(y)), witness
    )


def few_completions(code: Code, parameters: Parameters) -> Evidence:
    """Property 3, on all 3^N pairs y1 ⊆ y."""
    pairs = ((y1, y) for y in subsets(range(code.length)) for y1 in subsets(y))
    return worst((few_completions_at(code, parameters, y1, y) for y1, y in pairs), "there is no vector")


def few_pairs_at(code: Code, parameters: Parameters, w1: int, y: Vector) -> Evidence:
    """Few disjoint pairs of columns inside y have a union of weight w1.

    Disjoint pairs share no column. The two columns of one pair may share rows.
    """
    inside = [sample for sample, z in enumerate(code.columns) if z <= y]
    pairs = [
        frozenset({a, b}) for a, b in combinations(inside, 2) if len(code.columns[a] | code.columns[b]) == w1
    ]
    matching = largest_packing(pairs)
    witness = Witness(
        f"these pairs lie inside the outcome, with unions of weight {w1}", edges=matching, outcome=y
    )
    return compare(len(matching), "<", pair_bound(parameters, code.length, w1, len(y)), witness)


def few_pairs(code: Code, parameters: Parameters) -> Evidence:
    """Property 4, on all 2^N vectors y and every weight w1 ≤ |y|."""
    pairs = ((w1, y) for y in subsets(range(code.length)) for w1 in range(len(y) + 1))
    return worst((few_pairs_at(code, parameters, w1, y) for w1, y in pairs), "there is no vector")


def judge_matrix(claim: Claim, code: Code, parameters: Parameters) -> Evidence:
    """A claim about a matrix, or about the hypergraph of each of its outcomes. For small matrices."""
    if claim.subject is Subject.MATRIX:
        return claim.judge(code, parameters)
    return worst(map(claim.judge, cases(code, parameters)), "no set of defectives fits")


def of_matrix(claim: Claim) -> Hypothesis:
    """The hypothesis that a matrix has this property."""
    name = claim.name.partition(":")[0]
    return Hypothesis(
        f"{name} holds", lambda code, parameters: judge_matrix(claim, code, parameters).holds, claim.id
    )


SMALL_DEGREE = Hypothesis("every degree is below d", lambda case: small_stars(case).holds, "def1.1")
PROPERTY_1 = Hypothesis("Property 1 holds", lambda case: small_stars(case).holds, "def2.1")

TWO_GOOD = (
    Claim(
        id="def1.1",
        name="2-good: small degree",
        s=(2,),
        source="Definition 1, item 1",
        statement="For every outcome, each sample is in fewer than d candidate pairs.",
        predicate=small_stars,
        definition=True,
    ),
    Claim(
        id="def1.2",
        name="2-good: small matchings",
        s=(2,),
        source="Definition 1, item 2",
        statement="For every outcome, fewer than 10·max(N, t²q) candidate pairs are disjoint.",
        predicate=small_packings,
        definition=True,
    ),
)

THREE_GOOD = (
    Claim(
        id="def2.1",
        name="Property 1: no large (3,1) configuration",
        s=(3,),
        source="Definition 2, item 1",
        statement="For every outcome, fewer than L1 candidates share one sample and are otherwise disjoint.",
        predicate=small_stars,
        definition=True,
    ),
    Claim(
        id="def2.2",
        name="Property 2: few disjoint candidates",
        s=(3,),
        source="Definition 2, item 2",
        statement="For an outcome of weight w, fewer than 10·max(N, t³·Pr1(3, w)) candidates are disjoint.",
        predicate=small_packings,
        definition=True,
    ),
    Claim(
        id="def2.3",
        name="Property 3: few completing columns",
        s=(3,),
        source="Definition 2, item 3",
        statement="For all vectors y1 inside y, fewer than 10·B columns z have y1 ∨ z = y.",
        predicate=few_completions,
        subject=Subject.MATRIX,
        definition=True,
    ),
    Claim(
        id="def2.4",
        name="Property 4: few disjoint pairs",
        s=(3,),
        source="Definition 2, item 4",
        statement="Inside any vector of weight w, fewer than 10·max(N, C(w, w1)·t²·Pr1(2, w1)) disjoint "
        "pairs of columns have a union of weight w1.",
        predicate=few_pairs,
        subject=Subject.MATRIX,
        definition=True,
    ),
)

CLAIMS = (*TWO_GOOD, *THREE_GOOD)
