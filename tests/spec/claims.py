"""Marks that tie a test to the claims it is about, so that a claim with no test is noticed."""

import pytest

from spec.evidence import Verdict
from spec.registry import CLAIMS


def _about(role):
    def mark(*ids):
        def decorate(test):
            setattr(test, role, ids)
            return pytest.mark.parametrize("claim", [CLAIMS[id_] for id_ in ids], ids=ids)(test)

        return decorate

    return mark


breaks = _about("breaks")  # The test shows the predicate failing, and checks the witness again.
upholds = _about("upholds")  # The test shows the claim holding, with its hypotheses true.


def failure(claim, *subject):
    """The predicate's evidence on an input built to break it."""
    evidence = claim.predicate(*subject)
    assert evidence.verdict is Verdict.FAILS
    assert not evidence.holds
    assert evidence.witness.note
    return evidence


def measured(evidence):
    return evidence.observed, evidence.relation, evidence.bound


def success(claim, *subject):
    """The measurement of a claim that holds, and not vacuously."""
    evidence = claim.judge(*subject)
    assert (evidence.verdict, evidence.witness, evidence.reason) == (Verdict.HOLDS, None, "")
    assert evidence.holds
    return measured(evidence)


def why_vacuous(claim, *subject):
    evidence = claim.judge(*subject)
    assert (evidence.verdict, evidence.witness) == (Verdict.VACUOUS, None)
    return evidence.reason
