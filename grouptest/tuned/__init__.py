"""The tuned strategy: the paper's idea, searched for at the sizes that people have."""

from grouptest.tuned.history import TooManyDefectives
from grouptest.tuned.planning import Plan, plan

__all__ = ["Plan", "TooManyDefectives", "plan"]
