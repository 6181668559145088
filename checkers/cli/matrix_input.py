"""How every subcommand takes a matrix, and names samples in it."""

import argparse
import csv
import sys

from checkers.cli.options import add_defective_count
from checkers.design import Design
from checkers.files import read_design
from grouptest.errors import InputError


def add_matrix_arguments(parser: argparse.ArgumentParser, optional: bool = False) -> None:
    parser.add_argument("file", metavar="FILE", nargs="?" if optional else None, help="a pooling design")
    add_defective_count(parser)
    parser.add_argument("--pools", choices=("rows", "columns"), help="which way round the file is")


def load_design(args: argparse.Namespace) -> Design:
    design = read_design(args.file, args.pools)
    matrix = design.matrix
    print(f"{matrix.t} samples, {matrix.rows} pools, pools as {args.pools or 'rows'}", file=sys.stderr)
    return design


def parse_defectives(design: Design, text: str, s: int) -> list[int]:
    labels = [label.strip() for label in next(csv.reader([text], skipinitialspace=True), [])]
    samples = design.find(labels)
    if len(set(samples)) != len(samples) or len(samples) != s:
        raise InputError(f"--defectives needs {s} different samples")
    return samples
