"""The proofs that need no matrix, joined into one result for each claim. See docs/proofs.md."""

from checkers.proofs.catalogue import EFFORTS
from checkers.proofs.rows import Row, prove
from checkers.proofs.sharp import SharpConstant, sharp_constants

__all__ = ["EFFORTS", "Row", "SharpConstant", "prove", "sharp_constants"]
