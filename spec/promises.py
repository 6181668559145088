"""What each stage promises. None of it needs a good matrix: goodness only bounds the number of tests."""

from collections.abc import Iterable, Mapping
from itertools import combinations

from spec.case import VALID_ADDITIONAL, VALID_COLOURING, VALID_PARTITION, Case
from spec.claim import Claim, Subject
from spec.evidence import Evidence, Verdict, Witness, no_counterexample
from spec.lemmas import NO_E1, NO_E2
from spec.matrices import Code, Hypergraph, Vector, hypergraphs, in_order, outcome
from spec.parameters import Parameters
from spec.stages import (
    Locate,
    binary_search,
    classes_answering,
    last_stage,
    one_by_one,
    runs,
    suspects,
    suspects_as_printed,
)


def _promise(judged: object, if_none: str, witnesses: Iterable[Witness]) -> Evidence:
    return no_counterexample(witnesses) if judged else Evidence(Verdict.VACUOUS, reason=if_none)


def keeps_the_defectives(
    code: Code, parameters: Parameters, built: Mapping[Vector, Hypergraph] | None = None
) -> Evidence:
    """Each set is an edge of the hypergraph built for its outcome, whose edges avoid the negative pools."""
    graphs = hypergraphs(code, parameters.s) if built is None else built
    lost = [
        Witness("this set is no candidate for its own outcome", edges=[edge], outcome=y)
        for edge in in_order(combinations(range(code.t), parameters.s))
        if (y := outcome(code, edge)) not in graphs or edge not in graphs[y].edges
    ]
    stray = [
        Witness("this candidate has a sample in a negative pool", edges=[edge], outcome=y)
        for y, hypergraph in graphs.items()
        for edge in hypergraph.edges
        if not outcome(code, edge) <= y
    ]
    return no_counterexample(lost + stray)


def separates(case: Case) -> Evidence:
    """A class's two tests give (positive, negative) exactly when the defectives are one of its edges."""
    witnesses = (
        Witness("with these samples defective, the class of these edges answers wrongly", defectives, members)
        for defectives in case.edges
        for answering in [classes_answering(case, defectives)]
        for members in case.partition
        if (members in answering) != (defectives in members)
    )
    return _promise(case.e2, NO_E2, witnesses)


def finds_the_edge(case: Case) -> Evidence:
    """Binary search over the edges of a class finds the defective one."""
    witnesses = (
        Witness("with these samples defective, the search over these edges errs", defectives, edges)
        for edges in map(in_order, case.partition)
        for defectives in edges
        if binary_search(edges, defectives) != defectives
    )
    return _promise(
        any(len(members) > 1 for members in case.partition), "no class holds two edges", witnesses
    )


def three_colours(case: Case) -> Evidence:
    """Each edge of E1 makes exactly three tests of stage 3 positive, with one defective in each."""
    witnesses = (
        Witness("this edge does not have three colours", edges=[edge])
        for edge in case.e1
        if [len(colour & edge) for colour in case.colouring if colour & edge] != [1, 1, 1]
    )
    return _promise(case.e1, NO_E1, witnesses)


def finds_one(case: Case) -> Evidence:
    """Binary search in any positive colour class finds a defective."""
    witnesses = (
        Witness("with this edge defective, the search among these samples errs", colour, [edge])
        for edge in case.e1
        for colour in case.colouring
        if colour & edge and not binary_search(one_by_one(colour), edge) & edge
    )
    return _promise(case.e1, NO_E1, witnesses)


def covers(case: Case, locate: Locate = suspects) -> Evidence:
    """Whichever defective v stage 4 found, stage 5 finds the other two."""
    witnesses = (
        Witness("once this sample is found, stage 5 loses another defective of this edge", [v], [edge])
        for edge in case.e1
        for v in sorted(edge)
        if last_stage(locate(case, v), edge) != edge - {v}
    )
    return _promise(case.e1, NO_E1, witnesses)


def covers_as_printed(case: Case) -> Evidence:
    """The same, with U as the paper prints it."""
    return covers(case, suspects_as_printed)


def identifies(case: Case) -> Evidence:
    """Whichever candidate is defective, the search names it."""
    witnesses = (
        Witness("with this edge defective, the search names these samples", run.answer, [defectives])
        for defectives in case.edges
        for run in runs(case, defectives)
        if run.answer != defectives
    )
    return _promise(case.edges, "there is no candidate", witnesses)


CLAIMS = (
    Claim(
        id="stage1.candidates",
        name="stage 1 keeps the defectives",
        s=(2, 3),
        source="Section II-A",
        statement="The defectives are an edge of H, and no edge of H has a sample from a negative pool.",
        predicate=keeps_the_defectives,
        subject=Subject.MATRIX,
    ),
    Claim(
        id="pairs.separates",
        name="stage 2 finds the pair's class",
        s=(2,),
        source="Theorem 1, stage 2",
        statement="A class's tests give (positive, negative) exactly when it holds the defective pair.",
        predicate=separates,
        hypotheses=(VALID_PARTITION,),
    ),
    Claim(
        id="pairs.finds-edge",
        name="stage 3 finds the pair",
        s=(2,),
        source="Theorem 1, stage 3",
        statement="One pool per bit finds the defective pair within its class.",
        predicate=finds_the_edge,
        hypotheses=(VALID_PARTITION,),
    ),
    Claim(
        id="pairs.identifies",
        name="the search finds both defectives",
        s=(2,),
        source="Theorem 1",
        statement="On every matrix, good or not, three stages identify the two defectives.",
        predicate=identifies,
        hypotheses=(VALID_PARTITION,),
        rests_on=("stage1.candidates", "pairs.separates", "pairs.finds-edge"),
    ),
    Claim(
        id="stage2.separates",
        name="stage 2 tells E1 from E2",
        s=(3,),
        source="Theorem 2, stage 2",
        statement="A class's tests give (positive, negative) exactly when it holds the defective edge.",
        predicate=separates,
        hypotheses=(VALID_ADDITIONAL, VALID_PARTITION),
        rests_on=("lemma6.conflicts",),
    ),
    Claim(
        id="stage3.finds-edge",
        name="stage 3 finds an edge of E2",
        s=(3,),
        source="Theorem 2, case 1",
        statement="One pool per bit finds the defective edge within its class.",
        predicate=finds_the_edge,
        hypotheses=(VALID_PARTITION,),
    ),
    Claim(
        id="stage3.three-colours",
        name="stage 3 has three positives",
        s=(3,),
        source="Theorem 2, case 2, stage 3",
        statement="The three defectives of an edge of E1 lie in three different colour classes of G″.",
        predicate=three_colours,
        hypotheses=(VALID_ADDITIONAL, VALID_COLOURING),
    ),
    Claim(
        id="stage4.finds-one",
        name="stage 4 finds one defective",
        s=(3,),
        source="Theorem 2, case 2, stage 4",
        statement="One pool per bit finds the defective in any positive colour class.",
        predicate=finds_one,
        hypotheses=(VALID_ADDITIONAL, VALID_COLOURING),
        rests_on=("stage3.three-colours",),
    ),
    Claim(
        id="stage5.covers",
        name="stage 5 finds the other two",
        s=(3,),
        source="Theorem 2, case 2, stage 5",
        statement="Both other defectives are in W or V′, or else one is in V′ and the last is alone in U.",
        predicate=covers,
        hypotheses=(VALID_ADDITIONAL,),
    ),
    Claim(
        id="stage5.as-printed",
        name="stage 5 with the printed U",
        s=(3,),
        source="Theorem 2, case 2, stage 5",
        statement="Stage 5 finds the other two defectives when U is the vertices v′ less V′.",
        predicate=covers_as_printed,
        hypotheses=(VALID_ADDITIONAL,),
        corrected_by="stage5.covers",
    ),
    Claim(
        id="search.identifies",
        name="the search finds all three defectives",
        s=(3,),
        source="Theorem 2",
        statement="On every matrix, good or not, five stages identify the three defectives.",
        predicate=identifies,
        hypotheses=(VALID_ADDITIONAL, VALID_PARTITION, VALID_COLOURING),
        rests_on=(
            "stage1.candidates",
            "stage2.separates",
            "stage3.finds-edge",
            "stage3.three-colours",
            "stage4.finds-one",
            "stage5.covers",
        ),
    ),
)
