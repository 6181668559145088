"""From text to a table: find what parts the cells, and part them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, takewhile

from checkers.files.limits import Limits
from checkers.files.spreadsheet import unprotect
from checkers.files.table import Row, Table
from checkers.files.text import tidy
from checkers.files.vocabulary import is_entry
from grouptest.errors import InputError

#: In order of preference: a comma may be a decimal comma.
SEPARATORS = "\t;|,"
SPACES = " "
#: No text holds these, as `decode` refuses them.
NO_SEPARATOR, END = "\x1f", "\x1e"

DECLARATION = re.compile(r'"?sep=([^\w"])"?[\t;,]*', re.IGNORECASE)
COMMENT = re.compile(r"(#+|%+|//)( |$)")
DECORATION = re.compile(r"\s*((```|~~~)\w*\s*|(?=.*(---|:-|===))[-=+|: ]+)")
KEY = re.compile(r'\s*("[^"]*"|[^:\t;|,"]+?) *(:|=|->)(\s+|$)|\s*((?:pool|sample)?[ _]?\d+):', re.IGNORECASE)
WORD = re.compile(r'"([^"]*)"|((?:pool|sample) \d+(?!\S)|\S+)', re.IGNORECASE)


def split_text(text: str, limits: Limits, warnings: list[str], words: bool = True) -> Table:
    """The table in a text. Without `words`, spaces and colons are part of a cell and never end it."""
    limits.check_lines(text.count("\n"))
    limits.check_cells(max(map(text.count, SEPARATORS + SPACES * words)))
    lines = ["" if DECORATION.fullmatch(line[:500]) else line for line in text.split("\n")]
    declared = DECLARATION.fullmatch(lines[0].strip(" "))
    if declared:
        lines[0] = ""
    comment = _remove_comments(lines)
    if words and not declared and _is_keyed(lines):
        return _split_keyed(lines)
    separator = declared[1] if declared else find_separator(lines, words)
    if separator == "|":
        lines = [line.strip().removeprefix("|") for line in lines]
    rows = [row for row in _rows(lines, separator, warnings) if row.cells]
    remark = Row.of(comment[0], split_line(comment[1], separator)) if comment else None
    return Table(rows, separator=separator, comment=remark)


def find_separator(lines: Iterable[str], words: bool = True) -> str:
    """The separator that makes a grid of the lines, or else the one that most lines have."""
    sample = [re.sub(r'"[^"]*"', _unquote, line[:2000]) for line in _some(lines)]
    lines_with = {mark: sum(mark in line for line in sample) for mark in SEPARATORS}
    common = [mark for mark, count in lines_with.items() if count and count >= len(sample) / 2]
    shares = {mark: _entry_share(line.split(mark) for line in sample if mark in line) for mark in common}
    spaced = _entry_share(line.split() for line in sample) if words else 0
    best = max(shares.values(), default=0)
    if best > 0.5 and (best > 0.75 or best >= spaced):
        return max(common, key=shares.__getitem__)
    if common and spaced <= 0.6:
        return max(common, key=lines_with.__getitem__)
    if not common and (rare := _in_uneven_list(sample, lines_with, words)):
        return rare
    return SPACES if words else NO_SEPARATOR


def split_line(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return [tidy(inside or bare) for inside, bare in WORD.findall(line)]
    return [cell for row in _rows([line], separator, []) for cell in row.cells]


def _some(lines: Iterable[str]) -> list[str]:
    """Lines from both ends, of those that hold more than separators."""
    filled = [line for line in lines if line.strip(SEPARATORS + SPACES)]
    return filled if len(filled) <= 100 else filled[:20] + filled[-80:]


def _unquote(match: re.Match[str]) -> str:
    inside = match[0][1:-1]
    return "0" if not inside or is_entry(inside) else "label"


def _entry_share(rows: Iterable[list[str]]) -> float:
    cells = [cell.strip() for row in rows for cell in row]
    return sum(not cell or is_entry(cell) for cell in cells) / max(len(cells), 1)


def _in_uneven_list(sample: Sequence[str], lines_with: dict[str, int], words: bool) -> str | None:
    """The separator of a small table under a long title, which few lines have but the last ones do."""
    last = sample[-2:]
    return next(
        (
            mark
            for mark, count in lines_with.items()
            if words and count > 1 and all(mark in line for line in last)
        ),
        None,
    )


def _remove_comments(lines: list[str]) -> tuple[int, str] | None:
    """Blank the comments above the table, and give the last with its line number."""
    above = list(takewhile(lambda line: not line.strip() or COMMENT.match(line), lines))
    if len(above) == len(lines):
        return None
    lines[: len(above)] = [""] * len(above)
    comments = [
        (index, COMMENT.sub("", line, count=1)) for index, line in enumerate(above, 1) if line.strip()
    ]
    return comments[-1] if comments else None


def _is_keyed(lines: Sequence[str]) -> bool:
    """Whether lines read "Pool 1: A1, B2", and are not a table whose labels have colons."""
    sample = _some(lines)
    keyed = [line for line in sample if KEY.match(line[:200])]
    others = [line for line in sample if not KEY.match(line[:200])]
    has_header = any(
        0 < other.count(mark) == keyed[-1].count(mark) == keyed[0].count(mark)
        for other in others
        for mark in SEPARATORS
        if keyed
    )
    return (
        len(keyed) >= len(others)
        and bool(keyed)
        and bool(KEY.match(sample[-1][:200]) or len(others) < len(keyed))
        and not has_header
    )


def _split_keyed(lines: Sequence[str]) -> Table:
    """Two cells a line: the name, and all that follows it."""
    rows = []
    for number, line in enumerate(lines, 1):
        key = KEY.match(line[:200])
        cells = [(key[1] or key[4]).strip('"'), line[key.end() :].replace("\t", ",")] if key else [line]
        rows.append(Row.of(number, [tidy(cell) for cell in cells]))
    return Table([row for row in rows if row.cells], separator=":", keyed=True)


def _rows(lines: Sequence[str], separator: str, warnings: list[str]) -> Iterator[Row]:
    if separator == SPACES:
        yield from (Row.of(number, split_line(line, SPACES)) for number, line in enumerate(lines, 1))
        return
    stream = io.StringIO("\n".join(chain(lines, [END])))
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if cells == [END]:
                return
            if cells and cells[-1].endswith(END):
                break
            if reader.line_num > number and not any("quotes" in warning for warning in warnings):
                warnings.append(f"lines {number} to {reader.line_num} are one row, as quotes span them")
            yield Row.of(number, [unprotect(tidy(cell)) for cell in cells])
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"line {number} has a cell that is too long, or a quote that is never closed"
        ) from None
    raise InputError(f"line {number} opens a quote that is never closed")
