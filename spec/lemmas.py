"""Lemmas 3 to 6, and the same steps for s = 2: a hypergraph with no large star is sparse."""

from collections.abc import Iterator
from itertools import combinations

from spec import bounds
from spec.case import VALID_ADDITIONAL, Case
from spec.claim import Claim, Hypothesis
from spec.configurations import largest_configuration
from spec.evidence import Evidence, Verdict, Witness, compare, no_counterexample, worst
from spec.goodness import PROPERTY_1, SMALL_DEGREE
from spec.graphs import conflict_graph, is_partition
from spec.matrices import union

NO_E1 = "no candidate is in E1"
NO_E2 = "no candidate is in E2"
NO_TWO = "E2 never holds two candidates"


def heavy_degree(case: Case) -> Evidence:
    """Every degree in G′ is below L1."""

    def at(v: int) -> Evidence:
        edges = [edge for u in case.heavy[v] for edge in case.edges_at(u, v)]
        witness = Witness("these candidates give the sample too many neighbours in G′", [v], edges)
        return compare(case.heavy.degree(v), "<", case.parameters.l1, witness)

    return worst(map(at, case.heavy), "G′ has no edge")


def light_degree(case: Case) -> Evidence:
    """Every degree in H2 is at most 2·L1·L2."""

    def at(v: int) -> Evidence:
        edges = [edge for edge in case.e2 if v in edge]
        witness = Witness("the sample is in all these edges of E2", [v], edges)
        return compare(len(edges), "≤", bounds.light_degree(case.parameters), witness)

    return worst(map(at, sorted(union(case.e2))), NO_E2)


def light_size_as_printed(case: Case) -> Evidence:
    """|E2| is below 6·L1·L2 times its largest packing; for s = 2, 2d times its largest matching."""
    packing = len(largest_configuration(case.e2, k=0))
    witness = Witness(f"E2 has these edges, and at most {packing} of them are disjoint", edges=case.e2)
    return compare(len(case.e2), "<", packing * bounds.edges_per_disjoint_edge(case.parameters), witness)


def light_size(case: Case) -> Evidence:
    """The same, where there is an edge to count: for an empty E2 the printed form says 0 < 0."""
    return light_size_as_printed(case) if case.e2 else Evidence(Verdict.VACUOUS, reason=NO_E2)


def arc_out_degree(case: Case) -> Evidence:
    """Every out-degree in G″ is below 3·L1²."""

    def at(v: int) -> Evidence:
        edges = [edge for edge in case.e1 if v in edge]
        witness = Witness("these edges of E1 give the sample too many arcs in G″", [v], edges)
        return compare(case.arcs.out_degree(v), "<", bounds.out_degree(case.parameters), witness)

    return worst(map(at, case.arcs), NO_E1)


def conflict_out_degree(case: Case) -> Evidence:
    """Every out-degree in G‴ is below 48·L1²·L2²; for s = 2, every edge has fewer than 2d² conflicts."""
    note, bound = (
        "the samples form an edge that conflicts with all these",
        bounds.conflict_degree(case.parameters),
    )
    others = ((edge, list(case.conflicts[edge])) for edge in case.e2)
    return worst(
        (compare(len(found), "<", bound, Witness(note, edge, found)) for edge, found in others), NO_E2
    )


def conflicts_are_exact(case: Case) -> Evidence:
    """Two edges of E2 are joined in G‴, in some direction, exactly when Lemma 6 keeps them apart."""
    if len(case.e2) < 2:
        return Evidence(Verdict.VACUOUS, reason=NO_TWO)
    drawn, needed = case.conflicts.to_undirected(), conflict_graph(case.e2, case.hypergraph)
    return no_counterexample(
        Witness("G‴ and the conditions of Lemma 6 disagree on these two edges", edges=pair)
        for pair in combinations(case.e2, 2)
        if drawn.has_edge(*pair) != needed.has_edge(*pair)
    )


def partition_faults(case: Case) -> Iterator[Witness]:
    """Every way in which the classes break the two conditions."""
    if not is_partition(case.partition, case.e2):
        yield Witness("the classes do not hold each of these edges exactly once", edges=case.e2)
    for members in case.partition:
        for first, second in combinations(sorted(members, key=sorted), 2):
            if first & second:
                yield Witness("two edges of one class meet", edges=[first, second])
            for bridge in case.edges:
                if first & bridge and second & bridge:
                    note = "the samples form a candidate that meets two edges of one class"
                    yield Witness(note, bridge, [first, second])


def small_partition(case: Case) -> Evidence:
    """The classes partition E2, meet both conditions, and number at most M."""
    if not case.e2:
        return Evidence(Verdict.VACUOUS, reason=NO_E2)
    witness = Witness("these edges were put in too many classes", edges=case.e2)
    count = compare(len(case.partition), "≤", bounds.classes(case.parameters), witness)
    conditions = no_counterexample(partition_faults(case))
    return count if conditions.holds else conditions


WIDE_L2 = Hypothesis("L2 is at least 3·L1", lambda case: case.parameters.l2_is_wide)

CLAIMS = (
    Claim(
        id="pairs.conflicts",
        name="each pair has few conflicts",
        s=(2,),
        source="Theorem 1, the partition",
        statement="Each candidate pair conflicts with fewer than 2d² others.",
        predicate=conflict_out_degree,
        hypotheses=(SMALL_DEGREE,),
    ),
    Claim(
        id="pairs.partition",
        name="the pairs split into few separated classes",
        s=(2,),
        source="Theorem 1, the partition",
        statement="The candidates split into at most 2d² classes, and no candidate meets two of one class.",
        predicate=small_partition,
        hypotheses=(SMALL_DEGREE,),
        rests_on=("pairs.conflicts",),
    ),
    Claim(
        id="pairs.size",
        name="there are few candidate pairs",
        s=(2,),
        source="Theorem 1, the size of E",
        statement="There are fewer than 2d candidate pairs for each pair of a largest matching.",
        predicate=light_size,
        hypotheses=(SMALL_DEGREE,),
    ),
    Claim(
        id="lemma3",
        name="G′ has small degree",
        s=(3,),
        source="Lemma 3",
        statement="Each sample has fewer than L1 neighbours in G′.",
        predicate=heavy_degree,
        hypotheses=(PROPERTY_1, WIDE_L2),
    ),
    Claim(
        id="lemma4.1",
        name="H2 has small degree",
        s=(3,),
        source="Lemma 4, item 1",
        statement="Each sample is in at most 2·L1·L2 edges of E2.",
        predicate=light_degree,
        hypotheses=(PROPERTY_1,),
    ),
    Claim(
        id="lemma4.2",
        name="H2 has few edges",
        s=(3,),
        source="Lemma 4, item 2",
        statement="If E2 has an edge, it has fewer than 6·L1·L2 times its largest (3,0) configuration.",
        predicate=light_size,
        hypotheses=(PROPERTY_1,),
        rests_on=("lemma4.1",),
    ),
    Claim(
        id="lemma4.2.as-printed",
        name="H2 has few edges, even when empty",
        s=(3,),
        source="Lemma 4, item 2",
        statement="E2, empty or not, has fewer edges than 6·L1·L2 times its largest (3,0) configuration.",
        predicate=light_size_as_printed,
        hypotheses=(PROPERTY_1,),
        corrected_by="lemma4.2",
    ),
    Claim(
        id="lemma5",
        name="G″ has small out-degree",
        s=(3,),
        source="Lemma 5",
        statement="Every out-degree in G″ is below 3·L1², however the additional vertices are chosen.",
        predicate=arc_out_degree,
        hypotheses=(PROPERTY_1, WIDE_L2, VALID_ADDITIONAL),
        rests_on=("lemma3",),
    ),
    Claim(
        id="lemma6.conflicts",
        name="G‴ is the conflict relation",
        s=(3,),
        source="Lemma 6, proof",
        statement="Without its directions, G‴ joins exactly the edges of E2 that may not share a class.",
        predicate=conflicts_are_exact,
        hypotheses=(VALID_ADDITIONAL,),
    ),
    Claim(
        id="lemma6.out-degree",
        name="G‴ has small out-degree",
        s=(3,),
        source="Lemma 6, proof",
        statement="Each edge of E2 has fewer than 48·L1²·L2² arcs out of it in G‴.",
        predicate=conflict_out_degree,
        hypotheses=(PROPERTY_1, WIDE_L2, VALID_ADDITIONAL),
        rests_on=("lemma3", "lemma4.1", "lemma5"),
    ),
    Claim(
        id="lemma6",
        name="E2 splits into few separated classes",
        s=(3,),
        source="Lemma 6",
        statement="E2 splits into at most 96·L1²·L2² classes, and no candidate meets two edges of one class.",
        predicate=small_partition,
        hypotheses=(PROPERTY_1, WIDE_L2, VALID_ADDITIONAL),
        rests_on=("lemma6.conflicts", "lemma6.out-degree"),
    ),
)
