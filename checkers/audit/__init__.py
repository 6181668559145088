"""Judge the paper's properties, lemmas and promises on one matrix, over every outcome."""

from checkers.audit.results import Audit, Result
from checkers.audit.survey import least_l1
from checkers.audit.verdicts import audit, audited_claims

__all__ = ["Audit", "Result", "audit", "audited_claims", "least_l1"]
