"""The pictures of one hypergraph: H, G′, the conflicts, G″, and what each stage leaves."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from attrs import evolve, frozen

from grouptest.bits import ones
from grouptest.candidates import Edge
from grouptest.display.markup import count
from grouptest.display.picture import Dot, Picture
from grouptest.structure import Structure, Suspects

COLOURS = 6  # Classes past these reuse them; their numbers still differ.
RULED_OUT = ("dot out", "ruled out")
FOUND = ("dot found", "found defective")
POSITION = ("badge plain n", "its number")
TALLY = ("badge plain n", "in n of the candidates")


def colour(index: int) -> str:
    return f"c{index % COLOURS}"


@frozen
class Views:
    """With `summarised`, each picture says in its badges what it cannot draw."""

    structure: Structure
    summarised: bool = False

    @property
    def _face(self) -> str:
        return "face" if len(self.structure.edges[0]) > 2 else "face flat"

    def hypergraph(self) -> Picture:
        edges = self.structure.edges
        title = f"H: {count(len(edges), 'candidate')}"
        if self.summarised:
            return Picture(title, _tally(edges), legend=[TALLY])
        legend = [(f"{self._face} any", "a candidate"), RULED_OUT]
        return Picture(title, _plain(edges), dict.fromkeys(edges, "any"), legend=legend)

    def heavy_pairs(self) -> Picture:
        structure = self.structure
        pairs, dots = structure.heavy_pairs, _plain(structure.edges)
        title = f"G′: {count(len(pairs), 'heavy pair')}"
        if self.summarised:
            return Picture(title, dots | _tally(pairs), legend=[("badge plain n", "in n heavy pairs")])
        faces = {edge: "e1" if edge in structure.additional else "e2" for edge in structure.edges}
        legend = [("pair", "heavy pair"), ("face e1", "E1: has a heavy pair"), ("face e2", "E2: has none")]
        return Picture(title, dots, faces, pairs=pairs, legend=legend)

    def conflicts(self) -> Picture:
        structure = self.structure
        light = structure.light_edges
        title = f"The conflict graph: {count(len(structure.partition), 'class', 'classes')}"
        if self.summarised:
            legend = [("badge plain n", "in n of the candidates to separate")]
            return Picture(title, _plain(structure.edges) | _tally(light), legend=legend)
        classes = {edge: index for index, members in enumerate(structure.partition) for edge in members}
        return Picture(
            title,
            _plain(structure.edges),
            dict.fromkeys(structure.additional, "aside") | {edge: colour(classes[edge]) for edge in light},
            tags={edge: Dot(colour(index), str(index + 1)) for edge, index in classes.items()},
            conflicts=[
                (light[i], light[j])
                for i, mask in enumerate(structure.conflicts)
                for j in ones(mask)
                if i < j
            ],
            legend=[("badge c0 1", "its class"), ("conflict", "conflict")]
            + [("face aside", "E1, set aside")] * bool(structure.additional),
        )

    def arcs(self) -> Picture:
        structure = self.structure
        return Picture(
            f"G″: {count(len(structure.colouring), 'colour')}",
            self.coloured(),
            arcs=[] if self.summarised else [(a, b) for a, heads in structure.arcs.items() for b in heads],
            legend=[("badge c0 1", "its colour")] + [("arc", "arc")] * (not self.summarised) + [RULED_OUT],
        )

    def coloured(self) -> dict[int, Dot]:
        classes = enumerate(self.structure.colouring)
        return {
            sample: Dot(colour(index), str(index + 1)) for index, members in classes for sample in members
        }

    def left(
        self, candidates: Sequence[Edge], marked: dict[int, Dot] | None = None, *legend: tuple[str, str]
    ) -> Picture:
        """The candidates that are left, with some samples marked."""
        title = f"{count(len(candidates), 'candidate')} left"
        if self.summarised:
            dots = _tally(candidates) if marked is None else _plain(candidates) | marked
            return Picture(title, dots, legend=[*([TALLY] if marked is None else legend), RULED_OUT])
        faces = dict.fromkeys(self.structure.edges, "gone") | dict.fromkeys(candidates, "any")
        entries = [(f"{self._face} any", "still a candidate"), *legend, RULED_OUT]
        return Picture(title, _plain(candidates) | (marked or {}), faces, legend=entries)

    def numbered_edges(self, candidates: Sequence[Edge], members: Sequence[Edge]) -> Picture:
        """After a binary search among candidates."""
        picture = self.left(candidates, None, POSITION)
        tags = {edge: Dot("plain", str(position)) for position, edge in enumerate(members)}
        return evolve(picture, tags=tags)

    def numbered_samples(self, candidates: Sequence[Edge], members: Sequence[int], *found: int) -> Picture:
        """After a binary search among samples."""
        alive, numbers = _plain(candidates), {sample: str(n) for n, sample in enumerate(members)}
        marked = {v: Dot("" if v in alive else "out", number) for v, number in numbers.items()}
        marked |= {v: Dot("found", numbers.get(v, "")) for v in found}
        return self.left(candidates, marked, *[POSITION] * bool(members), FOUND)

    def suspects(self, candidates: Sequence[Edge], found: int, where: Suspects) -> Picture:
        """v, W, V′ and U. A sample can be in W and in one of the others."""
        dots = {found: Dot("found", "v")}
        parts = [("W", "c2", where.partners), ("V′", "c0", where.mates), ("U", "c1", where.others)]
        for name, style, samples in parts:
            for sample in samples:
                dots[sample] = Dot(style, f"{dots[sample].badge} {name}" if sample in dots else name)
        meanings = {"W": "tested alone", "V′": "tested alone", "U": "binary search"}
        legend = [(f"badge {style} {name}", meanings[name]) for name, style, samples in parts if samples]
        picture = self.left(candidates, dots, ("badge found v", "known defective"), *legend)
        return evolve(picture, title="W, V′ and U")

    def answer(self, defectives: Collection[int]) -> Picture:
        marked = dict.fromkeys(defectives, Dot("found"))
        picture = self.left([tuple(sorted(defectives))], marked)
        return evolve(picture, title="The defectives", legend=[FOUND, RULED_OUT])


def _plain(edges: Iterable[Edge]) -> dict[int, Dot]:
    return {sample: Dot() for edge in edges for sample in edge}


def _tally(edges: Iterable[Edge]) -> dict[int, Dot]:
    degrees = Counter(sample for edge in edges for sample in edge)
    return {v: Dot("plain", str(n) if n < 10_000 else f"{n // 1000}k") for v, n in degrees.items()}
