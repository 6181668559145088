"""Designs as people save them: the one reader, and the writers."""

from checkers.files.atomic import atomic_write
from checkers.files.reader import read_design
from checkers.files.writer import write_design

__all__ = ["atomic_write", "read_design", "write_design"]
