"""A list of samples, as a lab keeps it: one column of a table, one line, or a map of a plate."""

import re
import string
from collections.abc import Sequence

from attrs import evolve, frozen

from checkers.files.source import FileOptions, FilePath, errors_name, read_tables
from checkers.files.table import NothingHere, Row, Table, choose_sheet, distinct_labels, find_column
from checkers.files.text import counted, quoted
from checkers.files.vocabulary import (
    NAME_WORDS,
    SAMPLE,
    counts_up,
    fold,
    is_heading,
    role,
    stem,
    words,
)
from grouptest.errors import InputError

NO_SAMPLES = "there are no samples in this file"
TITLE_ROWS = 20

Cells = list[tuple[Row, int]]


@frozen
class SampleList:
    labels: tuple[str, ...]
    summary: str
    warnings: tuple[str, ...]


def read_samples(
    path: FilePath, options: FileOptions, column: str | None = None, skip: int | None = None
) -> SampleList:
    """`column` is a heading or a number from 1. `skip` counts the lines above the first sample."""
    warnings: list[str] = []
    with errors_name(path):
        tables = read_tables(path, options, warnings, words=False)
        headed = [table for table in tables if _find_header(table, column) is not None]
        tables = [table for table in headed or tables if len(tables) == 1 or not _is_prose(table)]
        table, found = choose_sheet(tables, lambda table: _read(table, column, skip), NO_SAMPLES)
    sheet = f" of sheet {table.sheet!r}" if table.sheet is not None else ""
    return evolve(found, summary=found.summary + sheet, warnings=(*warnings, *found.warnings))


def _read(table: Table, column: str | None, skip: int | None) -> SampleList:
    if not table.rows:
        raise NothingHere(NO_SAMPLES)
    warnings: list[str] = []
    is_free = column is None and skip is None
    cells = (is_free and (_plate_map(table) or _single_line(table))) or _column(table, column, skip, warnings)
    if not cells:
        raise NothingHere(NO_SAMPLES)
    labels = distinct_labels(table, cells)
    first, last = quoted(labels[0]), quoted(labels[-1])
    summary = f"{counted(len(labels), 'sample')}, {first} to {last}, from {table.place(*cells[0])}"
    return SampleList(labels, summary, tuple(warnings))


def _is_prose(table: Table) -> bool:
    """Whether a sheet holds notes: a few lines, with no heading and not one series of labels."""
    firsts = [row.filled[0] for row in table.rows]
    return len(firsts) < 4 or (len(firsts) < 20 and sum(len(cell.split()) > 2 for cell in firsts) > 1)


def _plate_map(table: Table) -> Cells | None:
    """Columns 1, 2, 3 and rows A, B, C, read row by row. Wells may be empty."""
    edge = table.margin
    for index, top in enumerate(table.rows[:TITLE_ROWS]):
        numbers, rows = top.cells[edge + 1 :], table.rows[index + 1 :]
        if len(numbers) > 2 and counts_up(numbers) and rows:
            if "".join(row.cell(edge) for row in rows).upper() == string.ascii_uppercase[: len(rows)]:
                return [(row, c) for row in rows for c in range(edge + 1, len(row.cells)) if row.cell(c)]
    return None


def _single_line(table: Table) -> Cells | None:
    *above, row = table.rows
    if len(row.filled) < 3 or any(len(other.filled) > 1 for other in above) or len(above) > 2:
        return None
    cells = [(row, column) for column, cell in enumerate(row.cells) if cell]
    return cells[is_heading(row.filled[0]) :] if not all(map(is_heading, row.filled[:2])) else None


def _column(table: Table, wanted: str | None, skip: int | None, warnings: list[str]) -> Cells:
    if skip is None:
        index = _find_header(table, wanted)
        header = None if index is None else table.rows[index]
        rows = _below_title(table.rows) if index is None else table.rows[index + 1 :]
    else:
        rows = [row for row in table.rows if row.line > skip]
        header = next((row for row in reversed(table.rows) if row.line <= skip), None)
    if header and not any(map(_rank, header.cells)) and not wanted and len(header.filled) == 1:
        header = None
    rows = _above_footer(table, rows, header, warnings)
    if not rows:
        return []
    column = find_column(header, wanted) if wanted else _choose_column(table, header, rows)
    if skip is None and not header:
        _check_first(table, rows, column)
    return [(row, column) for row in rows]


def _rank(cell: str) -> int:
    """How surely a heading stands above the samples' labels. 0 if it is no such heading."""
    if not is_heading(cell):
        return 0
    found = set(words(cell))
    is_sample = role(cell) == SAMPLE
    if role(cell) and not is_sample:
        return 0
    names = (
        3 if found & {"id", "ids", "barcode", "accession"} else 2 if found & NAME_WORDS else len(found) == 1
    )
    about = 8 if found & {"sample", "samples", "specimen", "probe", "proben"} else 4 * is_sample
    return 1 + about + names if about or found & NAME_WORDS or "tube" in found else 0


def _find_header(table: Table, wanted: str | None) -> int | None:
    """The last heading that only a title stands above."""
    rows, found = table.rows, None
    for index, row in enumerate(rows[:TITLE_ROWS]):
        is_named = wanted and not wanted.isdecimal() and fold(wanted) in map(fold, row.cells)
        is_export = (
            index == 0
            and row.cells in (["", "x"], ["", "0"], ["x"], ["V1"])
            and _is_odd(row.cells[-1], [r.cells[-1] for r in rows[1:]], strict=False)
        )
        if (
            is_named
            or is_export
            or (
                any(map(_rank, row.cells))
                and not row.filled[0].endswith(":")
                or row.filled[0].endswith(":")
                and len(row.filled) == 1
                and _rank(row.filled[0])
            )
        ):
            found = index
        elif index + 1 < len(rows) and _is_sample_row(row, rows[index + 1], rows[-1]):
            break
    return found


def _is_sample_row(row: Row, below: Row, last: Row) -> bool:
    """Whether a row is too like the others to be part of a title."""
    is_alike = len(row.cells) == len(last.cells) and below.line == row.line + 1
    return (
        is_alike
        and len(row.filled[0].split()) == 1
        and not row.filled[0].endswith(":")
        and not any(map(_rank, below.cells) if len(row.cells) > 1 else ())
    )


def _below_title(rows: Sequence[Row]) -> Sequence[Row]:
    """A title is a few lines unlike the samples' own, above an empty one."""
    for end in range(1, min(len(rows) - 1, 6)):
        if rows[end].line > rows[end - 1].line + 1:
            longest = max(len(row.filled[0].split()) for row in rows[end:])
            width = len(rows[-1].cells)
            if all(
                len(row.filled[0].split()) > longest or len(row.cells) < width or row.filled[0].endswith(":")
                for row in rows[:end]
            ):
                return rows[end:]
    return rows


def _above_footer(
    table: Table, rows: Sequence[Row], header: Row | None, warnings: list[str]
) -> Sequence[Row]:
    rows = [row for row in rows if not header or row.cells != header.cells]
    if rows and re.fullmatch(r"(grand )?(total|sum)\b:?( *\d+( samples)?)?", fold(rows[-1].filled[0])):
        if len(rows) < 2 or stem(rows[-1].filled[0]) != stem(rows[-2].filled[0]):
            warnings.append(f"{table.place(rows[-1])} ({quoted(rows[-1].filled[0])}) is left out")
            return rows[:-1]
    return rows


def _choose_column(table: Table, header: Row | None, rows: Sequence[Row]) -> int:
    if header and any(map(_rank, header.cells)):
        for row in rows:
            if len(row.cells) > header.written and table.sheet is None:
                raise InputError(
                    f"{table.place(row)} has more cells than the header: "
                    "put labels that hold a separator in quotes, or give --column"
                )
        return max(range(len(header.cells)), key=lambda column: _rank(header.cells[column]))
    body = evolve(table, rows=rows)
    columns = [c for c in range(max(len(row.cells) for row in rows)) if any(body.column(c))]
    columns = [c for c in columns if not counts_up(body.column(c))] or columns[:1]
    unique = [c for c in columns[1:] if len(set(body.column(c)) - {""}) > 0.9 * len(rows)]
    if unique:
        examples = " or ".join(f"{c + 1} ({quoted(rows[-1].cell(c))})" for c in [columns[0], *unique][:4])
        raise InputError(f"the labels could be in column {examples}: choose one with --column")
    return columns[0]


def _check_first(table: Table, rows: Sequence[Row], column: int) -> None:
    """An unknown heading must not become a sample, nor a sample be dropped as a heading."""
    first, *others = (row.cell(column) for row in rows)
    if _is_odd(first, others):
        line = rows[0].line
        raise InputError(
            f"{table.place(rows[0])}: {quoted(first)} is unlike the labels below it: "
            f"give --skip {line} if it is a heading, or --skip {line - 1} if it is a sample"
        )


def _is_odd(first: str, others: Sequence[str], strict: bool = True) -> bool:
    if len(others) < 3:
        return False
    if not strict:
        return stem(first) not in set(map(stem, others)) or first == "0"
    has_no_number = stem(first) == first and all(stem(label) != label for label in others)
    return has_no_number or len(first.split()) > 1 + max(len(label.split()) for label in others)
