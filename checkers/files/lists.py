"""A table as lists: pairs, pools with their samples, or samples with their pools."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from attrs import evolve, frozen

from checkers.files.incidence import NO_MATRIX, Incidence, Layout
from checkers.files.limits import Limits
from checkers.files.spreadsheet import split_labels
from checkers.files.table import NothingHere, Row, Table, distinct_labels
from checkers.files.text import quoted
from checkers.files.vocabulary import (
    POOL,
    SAMPLE,
    counts_up,
    entry,
    fold,
    heading_role,
    is_entry,
    is_heading,
    leaning,
    number,
    role,
    stem,
    words,
)
from grouptest.errors import InputError

TITLE_ROWS = 20
#: Headings of a column that says whether a pair belongs to the design.
MEMBERSHIP = frozenset(["value", "member", "included", "entry", "present", "x", "freq"])


@frozen
class _Line:
    row: Row
    name: str
    members: Sequence[str]


def find_list_header(table: Table) -> int | None:
    """The row that heads one column as pools and another as samples."""
    for index, row in enumerate(table.rows[:TITLE_ROWS]):
        if {POOL, SAMPLE} <= set(map(heading_role, row.cells[:30])) and len(row.cells) <= 30:
            return index
    return None


def read_lists(table: Table, labels: str | None, limits: Limits) -> Incidence:
    """`labels` says whether lines begin with a name (left) and stand under a header (top)."""
    header = None if labels in ("none", "left") else find_list_header(table)
    if header is not None:
        lines, headings = _under_headings(table, header)
    else:
        lines, headings = _without_headings(_upright(table), labels)
    if not any(line.members for line in lines):
        raise NothingHere(NO_MATRIX)
    is_pairs = all(len(line.members) <= 1 for line in lines) and not table.keyed
    if (
        not is_pairs
        and len({line.name for line in lines}) < len(lines)
        and any(len(l.members) > 1 for l in lines)
    ):
        distinct_labels(table, [(Row(line.row.line, [line.name], 1), 0) for line in lines])
    found = _incidence(table, lines, "pairs" if is_pairs else "lists", limits)
    is_sure = (
        headings or labels or abs(leaning(found.row_labels or ())) + abs(leaning(found.column_labels or ()))
    )
    if not is_sure and found.grid.sum(axis=0).max() < 2:
        raise NothingHere(f"{NO_MATRIX}: it is not a grid of 0s and 1s, nor a list with a pool,sample header")
    return evolve(found, headings=headings)


def _under_headings(table: Table, index: int) -> tuple[list[_Line], int]:
    header, rows = table.rows[index], table.rows[index + 1 :]
    rows = [row for row in rows if row.cells != header.cells and fold(row.filled[0]) != "total"]
    pools, samples = (_best_column(header, rows, side) for side in (POOL, SAMPLE))
    key, other = sorted((pools, samples))
    if _holds_lists(rows, key) and not _holds_lists(rows, other):
        key, other = other, key
    runs_on = (
        not any(header.cells[other + 1 :]) or stem(header.cell(other + 1)) == stem(header.cell(other)) + " #"
    )
    switch = _membership_column(header, rows, (key, other))
    is_nested = _holds_lists(rows, other) or len({row.cell(key) for row in rows}) == len(rows)
    lines = []
    for row in rows:
        if not row.cell(key):
            raise InputError(f"{table.place(row, key)} has no label")
        cells = row.cells[other:] if runs_on and key < other else [row.cell(other)]
        if switch is not None and not is_entry(row.cell(switch)):
            raise InputError(f"{table.place(row, switch)}: {quoted(row.cell(switch))} is not 0 or 1")
        is_left_out = switch is not None and not entry(row.cell(switch))
        lines.append(_Line(row, row.cell(key), [] if is_left_out else [cell for cell in cells if cell]))
    if is_nested and table.separator != " ":
        lines = _unnest(lines, spaces=fold(header.cell(other)).endswith("s"))
    return lines, 4 * heading_role(header.cell(key))


def _best_column(header: Row, rows: Sequence[Row], side: int) -> int:
    """Of "No. of samples" and "Samples", the one that names them."""
    columns = [column for column, cell in enumerate(header.cells) if heading_role(cell) == side]
    return min(
        columns, key=lambda c: bool({"no", "nr", "num", "number", "index"} & set(words(header.cell(c))))
    )


def _holds_lists(rows: Sequence[Row], column: int) -> bool:
    cells = [row.cell(column) for row in rows]
    return (
        len(set(cells)) > len(cells) / 2
        and sum(bool(re.search("[,;|]", cell)) for cell in cells) > len(cells) / 2
        and _shares_members(cells)
    )


def _shares_members(cells: Sequence[str]) -> bool:
    return max(len(re.split("[,;|]", cell)) for cell in cells) > 2


def _membership_column(header: Row, rows: Sequence[Row], taken: Sequence[int]) -> int | None:
    """In a long table of every (pool, sample), the column with the 0s and 1s."""
    names = [len({row.cell(column) for row in rows}) for column in taken]
    is_complete = names[0] * names[1] == len(rows)
    for column, heading in enumerate(header.cells):
        mostly = sum(is_entry(row.cell(column)) for row in rows) > len(rows) / 2
        if column not in taken and mostly and (is_complete or fold(heading) in MEMBERSHIP):
            return column
    return None


def _upright(table: Table) -> Table:
    """The table turned on its side, if each column is a list under a label such as Pool 1."""
    for index, top in enumerate(table.rows[:TITLE_ROWS]):
        if len(top.filled) > 1 and not table.keyed:
            is_series = len(set(map(stem, top.filled))) == 1 and not is_heading(top.filled[0])
            rows = table.rows[index:]
            below = {cell for row in rows[1:] for cell in row.cells}
            if (
                is_series
                and role(top.filled[0])
                and not any(role(cell) == role(top.filled[0]) for cell in below)
            ):
                columns = ([row.cell(c) for row in rows] for c in range(max(len(row.cells) for row in rows)))
                return evolve(table, rows=[Row.of(top.line, cells) for cells in columns if any(cells)])
            break
    return table


def _without_headings(table: Table, labels: str | None) -> tuple[list[_Line], int]:
    edge = table.margin
    rows, headings = _below_title(table, labels)
    if labels in ("none", "top"):
        lines = [_Line(row, str(index), row.filled) for index, row in enumerate(rows, 1)]
        return _unnest(lines, spaces=False), headings
    for row in rows:
        if not row.cell(edge):
            raise InputError(f"{table.place(row, edge)} has no label")
    lines = [_Line(row, row.cell(edge).rstrip(":"), row.filled[1:]) for row in rows]
    names = [line.name for line in lines]
    if len(set(names)) == len(names):
        lines = _unnest(lines, spaces=table.keyed or table.separator != " ")
    elif all(len(line.members) == 2 and entry(line.members[1]) for line in lines):
        return [evolve(line, members=line.members[:1]) for line in lines], headings  # Row, column, 1.
    if not (labels or table.keyed or headings):
        _check_names(table, lines)
    return lines, headings


def _below_title(table: Table, labels: str | None) -> tuple[Sequence[Row], int]:
    """The rows under any title and header, and what the header says of their first column."""
    rows = table.rows
    usual = Counter(stem(row.filled[0]) for row in rows).most_common(1)[0][0]
    start = next((i for i, row in enumerate(rows) if len(row.filled) > 1 or stem(row.filled[0]) == usual), 0)
    for index, row in enumerate(rows[:TITLE_ROWS]):
        if index >= start and is_heading(row.filled[0]) and len(row.filled) > 1:
            return rows[index + 1 :], 2 * (heading_role(row.filled[0]) or -heading_role(row.filled[1]))
    if labels in ("top", "both"):
        return rows[start + 1 :], 0
    first = next(i for i, row in enumerate(rows) if stem(row.filled[0]) == usual)
    is_series = (
        "#" in usual and len(rows) > 2 * first and all(stem(row.filled[0]) == usual for row in rows[first:])
    )
    if labels is None and is_series and first > start:
        known = {
            cell for row in rows[first:] for text in row.filled[1:] for cell in [text, *split_labels(text)]
        }
        if not any(
            known.intersection([cell, *split_labels(cell)]) for row in rows[:first] for cell in row.filled[1:]
        ):
            return rows[first:], 0
    return rows[start:], 0


def _check_names(table: Table, lines: Sequence[_Line]) -> None:
    """Refuse lines whose first cell may be a member, and not a name."""
    names = [line.name for line in lines]
    members = {member for line in lines for member in line.members}
    is_pairs = all(len(line.members) == 1 for line in lines)
    if is_pairs or counts_up(names):
        return
    alike = set(map(stem, members))
    for line in lines:
        if line.name in members or (
            number(line.name) is not None and all(stem(name) in alike for name in names)
        ):
            raise InputError(
                f"{table.place(line.row)} begins with {quoted(line.name)}, which may name the line or belong "
                "in it: give --labels left if lines begin with their names, or --labels none"
            )


def _unnest(lines: list[_Line], spaces: bool) -> list[_Line]:
    """Take apart cells that hold a whole list."""
    if any(len(line.members) > 1 and len(line.members[0]) < 30_000 for line in lines):
        return lines
    texts = [_unbracket(", ".join(line.members)) for line in lines]
    marks = [mark for mark in ",;|" if any(mark in re.sub('"[^"]*"', "", text) for text in texts)]
    if marks:
        members = [split_labels(text, max(marks, key=lambda m: sum(m in t for t in texts))) for text in texts]
    elif spaces:
        members = [re.findall(r"(?:pool|sample) \d+|\S+", text, re.IGNORECASE) for text in texts]
    else:
        return lines
    return [evolve(line, members=found) for line, found in zip(lines, members, strict=True)]


def _unbracket(text: str) -> str:
    """The inside of a list as Python prints it."""
    inside = re.fullmatch(r"[\[({](.*)[\])}],?", text)
    return re.sub(r"'([^'\"]*)'", r'"\1"', inside[1]) if inside else text


def _incidence(table: Table, lines: Sequence[_Line], layout: Layout, limits: Limits) -> Incidence:
    groups: dict[str, dict[str, None]] = {}
    holders: dict[str, list[str]] = {}
    for line in lines:
        group = groups.setdefault(line.name, {})
        for member in line.members:
            if member in group:
                raise InputError(
                    f"{table.place(line.row)}: {quoted(member)} is listed twice with {quoted(line.name)}"
                )
            group[member] = None
            holders.setdefault(member, []).append(line.name)
    limits.check_shape(len(groups), len(holders))
    names = list(groups)
    if layout == "pairs":
        names = _merge([*holders.values(), *([name] for name in groups)])
    members = _merge([list(group) for group in groups.values()])
    position = {member: column for column, member in enumerate(members)}
    grid = np.zeros((len(names), len(members)), dtype=bool)
    for index, name in enumerate(names):
        grid[index, [position[member] for member in groups[name]]] = True
    return Incidence(grid, names, members, layout, warnings=[*_gaps(members), *_gaps(names)])


def _merge(lists: Sequence[Sequence[str]]) -> list[str]:
    """All the labels: by number if they are one series, or else in an order that every list keeps."""
    labels = list(dict.fromkeys(label for labels in lists for label in labels))
    if len(set(map(stem, labels))) == 1:
        return sorted(labels, key=_natural)
    import networkx as nx

    order = nx.DiGraph(pair for labels in lists for pair in pairwise(labels))
    order.add_nodes_from(labels)
    try:
        return list(nx.lexicographical_topological_sort(order, key=_natural))
    except nx.NetworkXUnfeasible:
        return labels


def _natural(label: str) -> str:
    """A key that puts A2 before A10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), label.casefold())


def _gaps(labels: Sequence[str]) -> list[str]:
    """A list cannot show a sample that is in no pool, but a gap in the numbers hints at one."""
    if not all(re.fullmatch("[0-9]{1,7}", label) for label in labels):
        return []
    numbers = sorted(map(int, labels))
    missing = [a + 1 for a, b in pairwise(numbers) if b > a + 1]
    is_dense = numbers[-1] < 2 * len(numbers)
    return (
        [f"no line has the number {missing[0]}, so it is not in the design"] if missing and is_dense else []
    )
