"""The words and pictures of each step. Every number and every name in them comes from the search."""

from collections.abc import Iterator, Sequence

from attrs import frozen

from checkers.report.search import Search
from checkers.witnesses import number_text
from grouptest.bits import ones, pack
from grouptest.display.markup import Content, Markup, count, fill, join, table, tag
from grouptest.display.picture import Canvas, Dot, Picture
from grouptest.display.stages import PURPOSES, heading
from grouptest.stages import Completion, EdgeSearch, SampleSearch
from spec.parameters import information_bound


@frozen
class Slide:
    label: str  # On its button.
    title: str
    stages: int  # Done by now.
    figure: Content
    text: Sequence[Content]  # Paragraphs.
    claims: Sequence[str] = ()  # The invariants that hold now.
    detail: Content = None  # Below the text.
    layout: str = "graph"  # Or "matrix", with a broader figure, or "wide", with the figure below the text.


def slides(search: Search) -> Iterator[Slide]:
    yield _problem(search)
    yield _first_stage(search)
    yield _hypergraph(search)
    if search.parameters.s == 3:
        yield _split(search)
    yield _classes(search)
    yield _separation(search)
    third = search.steps[2].stage
    if isinstance(third, EdgeSearch):
        yield _edge_search(search, third)
    else:
        fourth, fifth = search.steps[3].stage, search.steps[4].stage
        assert isinstance(fourth, SampleSearch) and isinstance(fifth, Completion)
        yield _arcs(search)
        yield _colour_tests(search)
        yield sample_search(search, fourth, fifth)
        yield _suspects(search, fifth)
        yield _completion(search, fifth)
    yield _summary(search)


def _stage(search: Search, number: int, picture: Picture, claim: str, *text: Content) -> Slide:
    title, pools = heading(search.steps[number - 1].stage), search.grid(search.rows(number))
    if number > 2 and search.count_left(number - 1) == 1 and search.rows(number):
        text = ("One candidate is left, but the algorithm takes no short cut.", *text)
    return Slide(f"Stage {number}", title, number, search.canvas.figure(picture), text, [claim], pools)


def _for_s(search: Search, two: str, three: str) -> str:
    return two if search.parameters.s == 2 else three


def _problem(search: Search) -> Slide:
    t, s = search.parameters.t, search.parameters.s
    canvas = search.canvas
    if len(canvas.places) < t:
        canvas = Canvas.of_dots(range(t), search.names, search.defectives)
    everyone = Picture("The samples", dict.fromkeys(canvas.places, Dot()))
    text = [
        fill(
            "A test takes a *pool* of samples, and is positive if any of them is defective. "
            "A *stage* is a batch of tests, all chosen before any of their results is known."
        ),
        fill(
            "There are {sets} possible answers and a test has two results, so every method needs "
            "{bound} tests in its worst case: the *information bound*. Choosing tests one at a time "
            "gets close, but means waiting for each result. We want few tests in only {stages} stages.",
            sets=f"{search.count_left(0):,}",
            bound=str(information_bound(t, s)),
            stages=_for_s(search, "three", "five"),
        ),
        tag(
            "span",
            "Unknown to the search, the answer ★ is ",
            search.names.samples(search.defectives),
            ".",
            class_="secret",
        ),
    ]
    return Slide(
        "Start",
        f"Which {s} of {t:,} samples are defective?",
        0,
        canvas.figure(everyone),
        text,
    )


def _first_stage(search: Search) -> Slide:
    step, matrix = search.steps[0], search.design.matrix
    text = [
        fill(
            "The pools of stage 1 are fixed in advance, as the rows of a matrix. "
            "Here {positive} of {pools} came out positive.",
            pools=count(matrix.rows, "pool"),
            positive=str(sum(step.outcomes)),
        ),
        fill(
            "A negative pool clears everyone in it, which rules out {cleared}. A positive pool says more "
            "than it seems to: the defectives together must touch every positive pool.",
            cleared=count(matrix.t - len(matrix.covered(pack(step.outcomes))), "sample"),
        ),
        "This stage is not meant to find the answer. It only has to leave few possibilities, "
        "and leave them loosely tangled.",
    ]
    return Slide(
        "Stage 1",
        heading(step.stage),
        1,
        search.matrix(),
        text,
        ["stage1.candidates"],
        layout="matrix" if matrix.t <= 40 else "wide",
    )


def _hypergraph(search: Search) -> Slide:
    left = search.count_left(1)
    text = [
        fill(
            "A *candidate* is a set of {s} samples that would give exactly those results. "
            "Of {sets} sets, {left} left, and the defectives are one of them. "
            + _for_s(
                search,
                "As lines, they are the *edges* of the graph H.",
                "As triangles, they are the *edges* of the hypergraph H.",
            ),
            s=str(search.parameters.s),
            sets=f"{search.count_left(0):,}",
            left=f"{left:,} {'is' if left == 1 else 'are'}",
        ),
        "With one candidate left the answer is known. The paper’s algorithm takes no short cut, so we go on."
        if left == 1
        else "If no two candidates shared a sample, one more stage would do: treat each as a single item, "
        "and search among the items. All the work that follows is to cope with overlaps.",
        fill(
            _for_s(
                search,
                "A *good* matrix keeps the overlaps mild: each sample is in only a few candidates.",
                "A *good* matrix forbids one kind of overlap: many candidates that share one sample "
                "and nothing else.",
            )
        ),
    ]
    figure = search.canvas.figure(search.views.hypergraph())
    return Slide(
        "H", "H: the sets that could be the answer", 1, figure, text, [_for_s(search, "def1.1", "def2.1")]
    )


def _split(search: Search) -> Slide:
    structure = search.structure
    text = [
        fill(
            "Many candidates may still share two samples. Call a pair *heavy* if it lies in at least "
            "L2 = {l2} candidates. The heavy pairs form the graph G′; here it has {pairs}.",
            l2=number_text(search.parameters.l2),
            pairs=count(len(structure.heavy_pairs), "pair"),
        ),
        fill(
            "That splits the candidates in two. *E1* holds those with a heavy pair: {e1} here. "
            "*E2* holds the other {e2}, which on a good matrix overlap only a little.",
            e1=f"{len(structure.additional):,}",
            e2=f"{len(structure.light_edges):,}",
        ),
        "Each kind has its own way to finish, so we must learn which kind the answer is.",
    ]
    figure = search.canvas.figure(search.views.heavy_pairs())
    return Slide("G′", "G′: two kinds of candidate", 1, figure, text, ["lemma3", "lemma4.1"])


def _classes(search: Search) -> Slide:
    structure = search.structure
    text = [
        fill(
            "Two {whose} *conflict* if they share a sample, or if some third candidate touches both.",
            whose=_for_s(search, "candidates", "candidates of E2"),
        ),
        fill(
            "Sort them into *classes* with no conflict inside: here, {edges} in {classes}. "
            "The members of a class lie so far apart that no other candidate can be pieced together "
            "from their samples.",
            edges=count(len(structure.light_edges), "candidate"),
            classes=count(len(structure.partition), "class", "classes"),
        ),
        "Where overlaps are mild each candidate has few conflicts, so few classes are needed.",
    ]
    figure, claim = (
        search.canvas.figure(search.views.conflicts()),
        _for_s(search, "pairs.partition", "lemma6"),
    )
    return Slide("Classes", "Classes of candidates that lie far apart", 1, figure, text, [claim])


def _separation(search: Search) -> Slide:
    after = search.steps[1].after
    if isinstance(after, EdgeSearch):
        result = f"Class {after.index + 1} gives (+, −), so the answer is one of its members."
    elif search.structure.partition:
        result = "No class gives (+, −). So the answer is not in E2: it is in E1, and has a heavy pair."
        if search.count_left(2) < len(search.structure.additional):
            result += " These results happen to rule out part of E1 too, which the algorithm makes no use of."
    else:
        result = "E2 is empty here, so there is no class to test: the answer is in E1."
    rule = (
        "Each class gets two tests: its samples, and all the others. The results (+, −) mean that every "
        "defective is among its samples, and only its own members fit there."
    )
    claim = _for_s(search, "pairs.separates", "stage2.separates")
    return _stage(search, 2, search.views.left(search.left(2)), claim, rule, result)


def _reading(outcomes: Sequence[bool]) -> str:
    """
    >>> _reading([False, True, True])
    'The positive pools add up to 2+4=6'
    """
    parts, position = [str(1 << bit) for bit in ones(pack(outcomes))], pack(outcomes)
    if not parts:
        return "No pool is positive, which spells 0"
    working = f"{'+'.join(parts)}=" if parts[1:] else ""
    return f"The positive pools add up to {working}{position}"


def _edge_search(search: Search, stage: EdgeSearch) -> Slide:
    members, outcomes = search.structure.partition[stage.index], search.steps[2].outcomes
    picture = search.views.numbered_edges(search.left(3), members)
    answer = search.names.candidate(search.found.defectives)
    if not outcomes:
        text = [fill("The class has one member, so it is the answer: {answer}.", answer=answer)]
    else:
        text = [
            fill(
                "The {members} of the class share no sample, so each acts as one item. Number them from 0. "
                "For each binary digit, pool those whose number has a 1 there: a *binary search* in a "
                "single stage.",
                members=count(len(members), "member"),
            ),
            fill("{reading}: the answer is {answer}.", reading=_reading(outcomes), answer=answer),
        ]
    return _stage(search, 3, picture, _for_s(search, "pairs.finds-edge", "stage3.finds-edge"), *text)


def _arcs(search: Search) -> Slide:
    text = [
        fill(
            "A candidate of E1 is a heavy pair and one more sample, its *additional vertex*. Draw arcs from "
            "that sample to the pair, and both ways within the pair. This is the graph G″."
        ),
        fill(
            "Colour the samples so that no arc joins two of the same colour. On a good matrix few arcs "
            "leave any sample, so few colours are needed: here, {colours}.",
            colours=str(len(search.structure.colouring)),
        ),
        "A candidate’s three samples are all joined, so the defectives have three different colours.",
    ]
    figure = search.canvas.figure(search.views.arcs())
    return Slide("G″", "G″: colour the defectives apart", 2, figure, text, ["lemma5", "stage3.few-colours"])


def _colour_tests(search: Search) -> Slide:
    first, second, third = (str(index + 1) for index in ones(pack(search.steps[2].outcomes)))
    gain = "That rules out no candidate here, but it" if search.left(3) == search.left(2) else "This"
    text = [
        f"Each colour is one pool. Exactly three must be positive: here {first}, {second} and {third}.",
        f"{gain} gives what a binary search needs: a set of samples with exactly one defective in it.",
    ]
    picture = search.views.coloured(search.left(3))
    return _stage(search, 3, picture, "stage3.three-colours", *text)


def sample_search(search: Search, stage: SampleSearch, after: Completion) -> Slide:
    members, outcomes = search.structure.colouring[stage.index], search.steps[3].outcomes
    found = search.names.sample(after.found)
    if not outcomes:
        text = [
            fill(
                "Colour {c} has one sample, so {v} is defective. Call it v.", c=str(stage.index + 1), v=found
            )
        ]
    else:
        text = [
            fill(
                "Take one positive colour, {c}, and number its {samples} from 0. For each binary digit, pool "
                "those whose number has a 1 there: a *binary search* in a single stage.",
                samples=count(len(members), "sample"),
                c=str(stage.index + 1),
            ),
            fill("{reading}, so {v} is defective. Call it v.", reading=_reading(outcomes), v=found),
        ]
    picture = search.views.numbered_samples(search.left(4), members, after.found)
    return _stage(search, 4, picture, "stage4.finds-one", *text)


def _suspects(search: Search, stage: Completion) -> Slide:
    where, names = stage.suspects, search.names
    text = [
        fill(
            "The answer is a candidate of E1 through v\u00a0=\u00a0{v}. There are two ways for that.",
            v=names.sample(stage.found),
        ),
        fill(
            "If v is its additional vertex, the other two are a heavy pair that v points to. "
            "These samples are the set *W* = {w}.",
            w=names.samples(where.partners),
        ),
        fill(
            "If not, v is in the heavy pair. Its partner is in the set *V′* = {mates}, and the additional "
            "vertex is there too or in the set *U* = {others}.",
            mates=names.samples(where.mates),
            others=names.samples(where.others),
        ),
        "On a good matrix W and V′ are small. U may be huge, but we need at most one defective from it.",
    ]
    figure = search.canvas.figure(search.views.suspects(stage.candidates, stage.found, where))
    return Slide("W, V′, U", "Where can the other two be?", 4, figure, text, ["stage5.few-singles"])


def _completion(search: Search, stage: Completion) -> Slide:
    where, names = stage.suspects, search.names
    singles = where.partners + where.mates
    outcomes = search.steps[4].outcomes
    alone = {sample for sample, positive in zip(singles, outcomes, strict=False) if positive}
    last = search.found.defectives - alone - {stage.found}
    result: Markup
    if not last:
        result = fill(
            "The single tests find both: {both}. Nothing is needed from U.", both=names.samples(alone)
        )
    else:
        result = fill(
            "The single tests find {one}, so the last is in U. {reading}: it is {last}.",
            one=names.sample(min(alone)),
            reading=_reading(outcomes[len(singles) :]) if where.others[1:] else "U has one sample",
            last=names.sample(min(last)),
        )
    rule = "Test each sample of W and V′ alone. Alongside, run a binary search on U, in case it is needed."
    picture = search.views.numbered_samples(search.left(5), where.others, *search.found.defectives)
    return _stage(search, 5, picture, "stage5.covers", rule, result)


def _summary(search: Search) -> Slide:
    found = search.found
    lines = (
        (str(number), PURPOSES[type(step.stage)], str(len(step.outcomes)), f"{search.count_left(number):,}")
        for number, step in enumerate(search.steps, 1)
    )
    why = (
        "Five stages are enough because one defective is easy to isolate, and all but gives away the rest."
        if len(search.steps) == 5
        else "Three stages are enough because the members of a class can be searched like single samples."
    )
    cost = "On a good matrix with very many samples, only stage 1 and the binary searches cost much."
    title = f"Found, in {count(found.tests, 'test')} and {count(found.stages, 'stage')}"
    answer = fill("The defectives are {found}. ", found=search.names.samples(found.defectives))
    costly = " Here, testing each sample alone would cost no more." * (found.tests >= search.parameters.t)
    claims = ["pairs.identifies", "thm1"] if search.parameters.s == 2 else ["search.identifies", "thm2"]
    figure = search.canvas.figure(search.views.answer(found.defectives))
    recap = table(["stage", "what it does", "tests", "left"], lines, "recap")
    return Slide("Found", title, len(search.steps), figure, [join(answer, why), cost + costly], claims, recap)
