"""A table as a grid of 0s and 1s: tell the title, the labels and the entries apart."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
from attrs import define, evolve, field

from checkers.files.incidence import NO_MATRIX, Grid, Incidence
from checkers.files.limits import Limits
from checkers.files.table import NothingHere, Row, Table, distinct_labels
from checkers.files.text import quoted
from checkers.files.vocabulary import (
    ASIDES,
    counts_up,
    entry,
    fold,
    heading_role,
    is_entry,
    is_heading,
    number,
    role,
    stem,
)
from grouptest.errors import InputError

#: The corner of a grid that says outright where its labels are, and which way round it is.
CORNER = "pool\\sample"
LABELS_ADVICE = " (if these are not labels, see --labels)"


def read_grid(table: Table, labels: str | None, limits: Limits) -> Incidence:
    """`labels` is none, top, left or both; without it, the cells decide."""
    parts = _Parts(table, labels or ("both" if table.rows[0].cell(0) == CORNER else None))
    parts.find_header()
    parts.drop_footer()
    parts.find_columns()
    limits.check_shape(len(parts.body), len(parts.columns))
    return parts.incidence()


def _mostly_entries(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return bool(filled) and sum(map(is_entry, filled)) >= len(filled) / 2


def _are_labels(cells: Sequence[str]) -> bool:
    """A lone 2 among 0s and 1s is a bad entry, and 0, 1, 2, 3 are labels."""
    filled = [cell for cell in cells if cell]
    others = sum(not is_entry(cell) for cell in filled)
    return others > len(filled) / 2 or (others >= 2 and len(set(filled)) == len(filled))


def _is_aside(cell: str) -> bool:
    return fold(cell).rstrip(":").removeprefix("pool ").removeprefix("grand ") in ASIDES


@define
class _Parts:
    """What is known of a grid so far. The steps run in the order of `read_grid`."""

    table: Table
    labels: str | None
    header: Row | None = None
    body: Sequence[Row] = ()
    label_column: int | None = None
    columns: Sequence[int] = ()
    #: How far the header stands to the left of its columns: R writes no corner.
    shift: int = 0
    #: Whether 0 is written as an empty cell.
    blanks: bool = False
    details: list[str] = field(factory=list)
    warnings: list[str] = field(factory=list)

    def find_header(self) -> None:
        rows, edge = self.table.rows, self.table.margin
        start = next((i for i in range(len(rows)) if self._starts_body(i, edge)), len(rows))
        if self.labels in ("top", "both") and not any(len(row.filled) > 1 for row in rows[:start]):
            start = min(start + 1, len(rows))
        self.body = [row for row in rows[start:] if not self._is_comment(row)]
        self.blanks = self._uses_blanks()
        wide = [i for i in range(start) if len(rows[i].cells) > edge + 1]
        if wide and self.labels not in ("none", "left") and self._is_header(rows[wide[-1]]):
            self.header = rows[wide[-1]]
            below = [row for row in rows[wide[-1] + 1 : start] if not is_heading(row.filled[0])]
            self.body = [*below, *self.body]
            self._pass_over(rows[: wide[-1]])
            return
        while start and self.body and self._continues(rows[start - 1], self.body[0], edge):
            start -= 1
            self.body = [rows[start], *self.body]
        self._pass_over(rows[:start])
        self.header = self._header_in_comment()

    def _starts_body(self, index: int, edge: int) -> bool:
        row, below = self.table.rows[index], self.table.rows[index + 1 : index + 50]
        first, rest = row.cell(edge), [cell for cell in row.cells[edge + 1 :] if cell]
        if not rest:
            return is_entry(first)
        if self.labels in ("none", "left") and _mostly_entries(row.filled[self.labels == "left" :]):
            return True
        if first == CORNER or (is_heading(first) and below):
            return False
        if not first and below and all(other.cell(edge) for other in below):
            # An empty corner: a header, unless this may be a grid that leaves its 0s empty.
            has_zeros = any(entry(cell) is False for cell in rest)
            if has_zeros or _are_labels([other.cell(edge) for other in below]):
                return False
        if (
            _are_labels(row.filled)
            and len(rest) > 1
            and len(set(rest)) == len(rest)
            and not all(map(is_entry, rest))
        ):
            return False
        return _mostly_entries(rest) or (is_entry(first) and not _are_labels(row.filled))

    @staticmethod
    def _is_comment(row: Row) -> bool:
        return row.cells[0] in ("#", "%") or (len(row.cells) == 1 and row.cells[0].startswith(("# ", "% ")))

    def _uses_blanks(self) -> bool:
        """Whether empty cells stand for 0, rather than for entries that went missing."""
        if self.table.separator in (" ", ""):
            return False
        edge = self.table.margin + 1
        used = {
            column for row in self.body for column, cell in enumerate(row.cells) if cell and column >= edge
        }
        zeros = sum(entry(cell) is False for row in self.body for cell in row.cells[edge:])
        if not zeros:
            first = [row.cell(edge - 1) for row in self.body]
            return _are_labels(first) or not any(entry(cell) is False for cell in first)
        gaps = sum(not cell and i in used for row in self.body for i, cell in enumerate(row.cells))
        return gaps > zeros / 3

    def _is_header(self, row: Row) -> bool:
        """A wide row just above the entries is their header, even if it does not fit: that is an error."""
        if self.labels or not self.body:
            return True
        width = max(len(other.filled) for other in self.body)
        if self.table.separator == "" or row.filled[0].endswith(":"):
            return False
        if self.table.separator == " ":
            is_series = len(set(map(stem, row.filled[1:]))) <= len(row.filled) / 2
            return is_series or len(row.filled) in (width, width - 1) or len(row.filled) > max(width, 8)
        return len(row.filled) > width / 2

    @staticmethod
    def _continues(above: Row, row: Row, edge: int) -> bool:
        """Whether a lone cell is the label of an empty row, as Pool 1 above Pool 2 is."""
        return len(above.filled) == 1 and stem(above.cell(edge)) == stem(row.cell(edge)) != "#"

    def _header_in_comment(self) -> Row | None:
        """numpy.savetxt puts "# " before a header."""
        comment = self.table.comment
        if not comment or not self.body or self.labels in ("none", "left"):
            return None
        fits = len(comment.cells) == len(self.body[0].cells) > 1
        is_prose = self.table.separator in (" ", "") and len(set(map(stem, comment.cells))) > 1
        return comment if fits and not is_prose else None

    def _pass_over(self, title: Sequence[Row]) -> None:
        for row in title:
            text = " ".join(row.filled)
            if len(re.findall("[01]", text)) >= max(3, 4 * len(re.findall(r"[^01.,;|\s]", text))):
                raise InputError(
                    f"{self.table.place(row)} looks like entries, but not like the rows below it"
                )
        if title:
            self.details.append(f"title down to {self.table.place(title[-1])}")

    def drop_footer(self) -> None:
        """Totals below the entries, and remarks after an empty line."""
        while len(self.body) > 1 and self.labels is None:
            before, last = self.body[-2:]
            first = last.filled[0]
            apart = last.line > before.line + 1 and stem(first) != stem(before.filled[0])
            is_remark = apart and not any(map(is_entry, last.cells)) and number(first) is None
            if not (_is_aside(first) or is_remark):
                break
            self.warnings.append(f"{self.table.place(last)} ({quoted(first)}) is left out")
            self.body = self.body[:-1]
        if not self.body and self.table.rows[0].cell(0) != CORNER:
            raise NothingHere(NO_MATRIX)

    def find_columns(self) -> None:
        edge = self.table.margin
        if self.header and self.body and self._lacks_corner(self.header, edge):
            self.shift = 1
        columns = [column for column in range(edge, self._width()) if self._is_used(column)]
        if self._has_left_labels(edge):
            self.label_column, columns = edge, columns[1:]
        if self.header and self.labels is None:
            columns = self._without_asides(columns)
        if not columns:
            raise NothingHere(NO_MATRIX)
        if self.blanks and not self.header:
            columns = self._with_empty_columns(columns)
        elif not self.header and len(columns) <= columns[-1] - columns[0]:
            self.warnings.append("empty columns inside the grid are left out, and not numbered")
        self.columns = columns

    def _heading(self, column: int) -> str:
        return self.header.cell(column - self.shift) if self.header and column >= self.shift else ""

    def _cells(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.body]

    def _is_used(self, column: int) -> bool:
        return bool(self._heading(column)) or any(row.cell(column) for row in self.body)

    def _lacks_corner(self, header: Row, edge: int) -> bool:
        longest = max(len(row.cells) for row in self.body)
        is_short = len(header.cells) == longest - 1 and not is_heading(header.cell(edge))
        return (
            is_short and bool(header.cell(edge)) and (self.labels == "both" or _are_labels(self._cells(edge)))
        )

    def _width(self) -> int:
        """The number of cells in a row, which every row must have unless 0s are left empty."""
        lengths = Counter(len(row.cells) for row in self.body)
        if self.header:
            width = len(self.header.cells) + self.shift
            if len(lengths) == 1 and not self.blanks and self._labels_on_right(width):
                width += 1
        else:
            width = max(lengths) if self.blanks else lengths.most_common(1)[0][0]
        while self.header and not self.blanks and self.body and self._is_remarks(width - 1, min(lengths)):
            return width
        for row in self.body:
            size = len(row.cells)
            if size > width or (size < width and not self.blanks):
                standard = "the header has" if self.header else "others have"
                raise InputError(
                    f"{self.table.place(row)} is {'short' if size < width else 'long'}: "
                    f"it has {size} cells, and {standard} {width}"
                )
        return width

    def _labels_on_right(self, column: int) -> bool:
        return len(self.body[0].cells) == column + 1 and _are_labels(self._cells(column))

    def _is_remarks(self, column: int, shortest: int) -> bool:
        """Whether the last column is one that rows may leave empty."""
        fits = shortest >= column and all(len(row.cells) <= column + 1 for row in self.body)
        return fits and (_is_aside(self._heading(column)) or self._is_text(column))

    def _is_text(self, column: int) -> bool:
        """Whether a column holds no entries, under a heading that is not one of a series of labels."""
        cells = [cell for cell in self._cells(column) if cell]
        heading = self._heading(column)
        is_label = stem(heading) != heading
        return (
            bool(cells)
            and not is_label
            and (_are_labels(cells) if is_heading(heading) else not any(map(is_entry, cells)))
        )

    def _has_left_labels(self, edge: int) -> bool:
        if self.labels:
            return self.labels in ("left", "both")
        corner = self._heading(edge)
        return _are_labels(self._cells(edge)) or bool(self.header and (not corner or is_heading(corner)))

    def _without_asides(self, columns: list[int]) -> list[int]:
        """Text, totals and results at either side are not entries. The best of them labels the rows."""
        asides = []
        for end in (0, -1):
            while len(columns) > 1 and (
                _is_aside(self._heading(columns[end])) or self._is_text(columns[end])
            ):
                asides.append(columns.pop(end))
        if self.label_column is not None:
            asides.insert(0, self.label_column)
        named = [
            c
            for c in asides
            if c == self.label_column or not self._heading(c) or is_heading(self._heading(c))
        ]
        if named:
            self.label_column = max(
                named, key=lambda c: (abs(role(self._heading(c))), not counts_up(self._cells(c)))
            )
        for column in asides:
            if column != self.label_column and not counts_up(self._cells(column)):
                self.warnings.append(f"column {column + 1} ({quoted(self._heading(column))}) is left out")
        return columns

    def _with_empty_columns(self, columns: list[int]) -> list[int]:
        """With no header and no 0s, only its place shows that an empty column is there."""
        first = 0 if self.table.sheet is None else columns[0]
        first = first if self.label_column is None else self.label_column + 1
        if self.table.margin or min(row.written for row in self.body) > columns[-1] + 1:
            self.warnings.append(
                f"empty cells are 0s, so the grid's edges are unsure: columns {first + 1} to {columns[-1] + 1} "
                "are read, and a header would settle it"
            )
        return list(range(first, columns[-1] + 1))

    def incidence(self) -> Incidence:
        table, advice = self.table, "" if self.labels else LABELS_ADVICE
        top = left = None
        if self.header:
            top = distinct_labels(table, [(self.header, c - self.shift) for c in self.columns], advice)
            self.details.append(f"labels in {table.place(self.header)}")
        if self.label_column is not None:
            left = distinct_labels(table, [(row, self.label_column) for row in self.body], advice)
            self.details.append(f"labels in column {self.label_column + 1}")
        elif self.blanks and self.body and self.body[-1].line - self.body[0].line >= len(self.body):
            self.warnings.append("empty rows inside the grid are left out, and not numbered")
        grid = self._entries()
        return Incidence(grid, left, top, "grid", self._corner_says(), self.details, self.warnings)

    def _entries(self) -> Grid:
        grid = np.zeros((len(self.body), len(self.columns)), dtype=bool)
        for index, row in enumerate(self.body):
            values = [entry(row.cell(column) or ("0" if self.blanks else "")) for column in self.columns]
            if None in values:
                raise self._bad_entry(row, self.columns[values.index(None)])
            grid[index] = values
        if self.blanks and any(entry(row.cell(c)) is False for row in self.body for c in self.columns):
            if any(not row.cell(c) for row in self.body for c in self.columns):
                self.warnings.append("some entries are 0 and some are empty: both are read as 0")
        if (
            self.table.separator == " "
            and grid.size > 1
            and grid.all()
            and self.body[0].cells[-1] != "1"
            and number(self.body[0].cells[-1]) is None
        ):
            raise InputError("spaces cannot show where the empty cells are: write 0s, or use commas or tabs")
        return grid

    def _bad_entry(self, row: Row, column: int) -> InputError:
        place, cell = self.table.place(row, column), row.cell(column)
        if not cell:
            return InputError(f"{place} is empty, though other rows spell out their 0s")
        at_edge = (row is self.body[0] and not self.header) or (column == self.table.margin)
        advice = " (if it is a label, give --labels)" if at_edge and not self.labels else ""
        return InputError(f"{place}: {quoted(cell)} is not 0 or 1{advice}")

    def _corner_says(self) -> int:
        """A corner names the labels below it, or with two words, those below and those beside it."""
        corner = "" if self.label_column is None else self._heading(self.label_column)
        return 16 if corner == CORNER else 2 * heading_role(corner)
