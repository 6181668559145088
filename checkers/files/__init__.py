"""Designs as people save them: the one reader, and the writers."""

import os
from pathlib import Path

import numpy as np

from checkers.design import Design
from checkers.files.atomic import atomic_write
from grouptest.errors import InputError
from grouptest.matrix import Matrix

__all__ = ["atomic_write", "read_design", "write_design"]


def read_design(path: str | os.PathLike[str], pools: str | None = None) -> Design:
    if Path(path).suffix == ".npy":
        grid = np.load(path, allow_pickle=False)
    else:
        lines = [line for line in Path(path).read_text().splitlines() if line.strip() and "=" not in line]
        if not lines:
            raise InputError(f"{path}: there is no matrix in this file")
        marks = [[c for c in line if c not in ",\t "] for line in lines]
        if len({len(row) for row in marks}) > 1 or any(set(row) - set("01.") for row in marks):
            raise InputError(f"{path}: not a grid of 0s and 1s")
        grid = np.array([[c == "1" for c in row] for row in marks])
    return Design.unlabelled(Matrix.from_rows(grid.T if pools == "columns" else grid))


def write_design(design: Design, path: str | os.PathLike[str]) -> None:
    matrix = design.matrix
    grid = np.array([matrix.row(i) for i in range(matrix.rows)], dtype=np.uint8).reshape(-1, matrix.t)
    with atomic_write(path) as stream:
        if Path(path).suffix == ".npy":
            np.save(stream, grid)
        else:
            np.savetxt(stream, grid, fmt="%d", delimiter="\t" if Path(path).suffix == ".tsv" else ",")
