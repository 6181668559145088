"""The one reader of designs: find out what a file is, and hand it to the part that reads it."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from attrs import evolve, field, frozen
from attrs.validators import in_

from checkers.design import Design
from checkers.files import arrays, literal, matlab
from checkers.files.delimited import split_text
from checkers.files.grid import CORNER, read_grid
from checkers.files.incidence import NO_MATRIX, Incidence, Reading, orient
from checkers.files.limits import DEFAULT_MEGABYTES
from checkers.files.lists import find_list_header, read_lists
from checkers.files.source import ZIP, FileOptions, FilePath, errors_name, read_bytes, text_of
from checkers.files.table import NothingHere, Table, choose_sheet
from checkers.files.vocabulary import is_entry, number

POOLS = ("rows", "columns")
LAYOUTS = ("grid", "list")
LABELS = ("none", "top", "left", "both")


@frozen(kw_only=True)
class DesignOptions(FileOptions):
    pools: str | None = field(default=None, validator=in_((None, *POOLS)))
    layout: str | None = field(default=None, validator=in_((None, *LAYOUTS)))
    labels: str | None = field(default=None, validator=in_((None, *LABELS)))


def read_design(
    path: FilePath,
    pools: str | None = None,
    *,
    layout: str | None = None,
    labels: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    max_size: int = DEFAULT_MEGABYTES,
) -> Design:
    """The design in a file. Each option is the flag of the same name. Raises `InputError` for a bad file."""
    options = DesignOptions(
        pools=pools, layout=layout, labels=labels, sheet=sheet, encoding=encoding, max_size=max_size
    )
    return examine_design(path, options).design


def examine_design(path: FilePath, options: DesignOptions) -> Reading:
    """The design, with an account of how it was read."""
    with errors_name(path):
        data = read_bytes(path, options.limits)
        return orient(_read(data, Path(path).suffix.lower(), options), options.pools)


def _read(data: bytes, suffix: str, options: DesignOptions) -> Incidence:
    limits = options.limits
    if data.startswith(arrays.NPY):
        return Incidence(arrays.as_grid(arrays.read_npy(data, limits)))
    if matlab.is_mat(data, suffix):
        return _from_variables(matlab.read_mat(data, limits), options)
    if data.startswith(ZIP):
        variables = arrays.read_npz(data, limits)
        return _from_workbook(data, options) if variables is None else _from_variables(variables, options)
    if options.layout != "list" and options.labels in (None, "none"):
        grid = literal.plain_grid(data, limits)
        if grid is not None:
            return Incidence(grid)
    warnings: list[str] = []
    found = _from_text(text_of(data, options, warnings), options, warnings)
    return evolve(found, warnings=[*warnings, *found.warnings])


def _from_variables(variables: Mapping[str, arrays.Array], options: DesignOptions) -> Incidence:
    name = arrays.choose_array(variables, options.sheet)
    return Incidence(arrays.as_grid(variables[name]), details=[f"variable {name!r}"])


def _from_workbook(data: bytes, options: DesignOptions) -> Incidence:
    from checkers.files.workbook import read_sheets

    tables = read_sheets(data, options.sheet, options.limits)
    table, found = choose_sheet(tables, lambda table: _from_table(table, options), NO_MATRIX)
    return evolve(found, details=[f"sheet {table.sheet!r}", *found.details])


def _from_text(text: str, options: DesignOptions, warnings: list[str]) -> Incidence:
    limits = options.limits
    if re.match(r"\s*%%MatrixMarket", text, re.IGNORECASE):
        return Incidence(arrays.read_market(text, limits))
    if mapping := literal.read_mapping(text):
        return _from_table(mapping, options)
    if written := literal.read_literal(text, limits):
        table, is_transposed = written
        is_list = options.layout == "list"
        found = _from_table(table, evolve(options, labels="none", layout="list" if is_list else "grid"))
        return evolve(found, grid=found.grid.T) if is_transposed and not is_list else found
    table = split_text(text, limits, warnings)
    return _from_table(table if options.layout == "list" else literal.spread_packed(table, limits), options)


def _from_table(table: Table, options: DesignOptions) -> Incidence:
    if not table.rows:
        raise NothingHere(NO_MATRIX)
    if options.layout == "grid" or (options.layout is None and _is_grid(table)):
        return read_grid(_spread_keyed(table), options.labels, options.limits)
    return read_lists(table, options.labels, options.limits)


def _spread_keyed(table: Table) -> Table:
    """Lines such as "Pool 1: 0 1 1", with one entry a cell."""
    if not table.keyed:
        return table
    rows = [
        evolve(
            row,
            cells=[row.cells[0], *(x for cell in row.cells[1:] for x in re.findall(r"[^\s,;\[\]]+", cell))],
        )
        for row in table.rows
    ]
    return Table(rows, separator=" ")


def _is_grid(table: Table) -> bool:
    """A grid is mostly 0s and 1s, and repeats them. A list names nothing twice in a line."""
    if table.rows[0].cell(0) == CORNER:
        return True
    rows = [row.filled for row in _spread_keyed(evolve(table, rows=table.rows[:2000])).rows]
    if any(_repeats(cells[1:], 3) for cells in rows):
        return True
    if find_list_header(table) is not None:
        return False
    votes = [_is_grid_row(cells) for cells in rows if len(cells) > 1 or is_entry(cells[0])]
    return sum(votes) >= len(votes) / 2


def _repeats(cells: Sequence[str], times: int) -> bool:
    return any(
        count >= times and (is_entry(cell) or number(cell) is not None)
        for cell, count in Counter(cells).items()
    )


def _is_grid_row(cells: Sequence[str]) -> bool:
    rest = cells[1:] or cells
    return sum(map(is_entry, rest)) >= 0.6 * len(rest) or _repeats(rest, 2)
