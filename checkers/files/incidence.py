"""A 0/1 array as a file has it, and the decision of which way round it is."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from checkers.design import Design, numbered
from checkers.files.text import counted
from checkers.files.vocabulary import leaning
from grouptest.errors import InputError
from grouptest.matrix import WORD, Matrix, blank_words

Grid = NDArray[np.bool_]
Layout = Literal["grid", "pairs", "lists"]
NO_MATRIX = "there is no matrix in this file"
#: For each layout, how to say that its rows are pools, and that they are samples.
WAYS = {
    "grid": ("pools as rows", "pools as columns"),
    "pairs": ("one (pool, sample) pair a line", "one (sample, pool) pair a line"),
    "lists": ("each pool with its samples", "each sample with its pools"),
}


@frozen(eq=False)
class Incidence:
    """In a list, the rows are what each line begins with, and the columns are what follows."""

    grid: Grid
    row_labels: Sequence[str] | None = None
    column_labels: Sequence[str] | None = None
    layout: Layout = "grid"
    #: How strongly the headings say that rows are pools (above 0) or samples (below 0), as in `leaning`.
    headings: int = 0
    #: Where the labels were, and what was passed over.
    details: Sequence[str] = ()
    warnings: Sequence[str] = ()


@frozen
class Reading:
    """A design, with what to tell the person whose file it is."""

    design: Design
    summary: str
    warnings: tuple[str, ...]


def orient(found: Incidence, pools: str | None) -> Reading:
    """The design, with pools as the flag says, or else as the labels say, or else as rows."""
    said = _labels_say(found)
    rows, columns = found.grid.shape
    assumed = "columns" if found.layout == "lists" and rows > columns else "rows"
    way = pools or said or assumed
    grid, pool_labels, labels = found.grid, found.row_labels, found.column_labels
    if way == "columns":
        grid, pool_labels, labels = grid.T, labels, pool_labels
    if not grid.shape[1]:
        raise InputError(NO_MATRIX)
    matrix = _pack(grid)
    design = Design(matrix, tuple(labels or numbered(matrix.t)), tuple(pool_labels or numbered(matrix.rows)))

    how = WAYS[found.layout][way == "columns"]
    other = "rows" if way == "columns" else "columns"
    warnings = list(found.warnings)
    if said and way != said:
        warnings.append(f"the labels suggest --pools {said}, but it is read as you asked")
    elif not pools and not said and (matrix.rows > matrix.t or found.layout == "lists"):
        doubt = "more pools than samples" if matrix.rows > matrix.t else "no label says which are the pools"
        warnings.append(
            f"{doubt}; if the file has {WAYS[found.layout][other == 'columns']}, give --pools {other}"
        )
    summary = f"{counted(matrix.t, 'sample')}, {counted(matrix.rows, 'pool')}, {how}"
    details = f" ({'; '.join(found.details)})" if found.details else ""
    return Reading(design, summary + details, tuple(warnings))


def _labels_say(found: Incidence) -> str | None:
    """A lone hint counts only if it leaves no more pools than samples."""
    score = found.headings + leaning(found.row_labels or ()) - leaning(found.column_labels or ())
    rows, columns = found.grid.shape
    if score > 1 or (score == 1 and rows <= columns):
        return "rows"
    if score < -1 or (score == -1 and columns < rows):
        return "columns"
    return None


def _pack(grid: Grid) -> Matrix:
    words = blank_words(*grid.shape)
    for bit in range(min(WORD, len(grid))):
        rows = grid[bit::WORD]
        words[: len(rows)] |= rows.astype(np.uint64) << np.uint64(bit)
    return Matrix(len(grid), words)
