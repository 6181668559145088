import pytest

from spec.evidence import Evidence, Verdict, Witness, compare, no_counterexample, worst

WITNESS = Witness("a note")


@pytest.mark.parametrize(
    ("observed", "relation", "holds"),
    [(1, "<", True), (2, "<", False), (3, "<", False), (1, "≤", True), (2, "≤", True), (3, "≤", False)],
)
def test_a_comparison_keeps_its_witness_only_on_failure(observed, relation, holds):
    expected = (
        (Verdict.HOLDS, observed, 2, relation) if holds else (Verdict.FAILS, observed, 2, relation, WITNESS)
    )
    assert compare(observed, relation, 2, WITNESS) == Evidence(*expected)


def test_the_first_counterexample_is_the_witness():
    assert no_counterexample([]) == Evidence(Verdict.HOLDS)
    assert no_counterexample(iter([WITNESS, Witness("later")])) == Evidence(Verdict.FAILS, witness=WITNESS)


def test_failure_outranks_unknown_which_outranks_holding_which_outranks_vacuity():
    parts = [Evidence(Verdict(name)) for name in ("vacuous", "holds", "unknown", "fails")]
    for count, part in enumerate(parts, 1):
        assert worst(parts[:count], "") == worst(reversed(parts[:count]), "") == part


def test_among_equal_verdicts_the_closest_to_its_bound_stands():
    parts = [compare(observed, "<", bound, WITNESS) for observed, bound in [(0, 1), (9, 100), (3, 4), (1, 2)]]
    assert worst(parts, "") == parts[2]


def test_a_bound_of_zero_ranks_by_what_was_observed():
    parts = [compare(observed, "<", bound, WITNESS) for observed, bound in [(3, 2), (2, 0), (0, 0)]]
    assert worst(parts, "") == parts[1]


def test_no_parts_are_vacuous_for_the_reason_given():
    assert worst([], "nothing here") == Evidence(Verdict.VACUOUS, reason="nothing here")


def test_vacuous_evidence_keeps_the_measurement_and_drops_the_witness():
    assert compare(3, "<", 2, WITNESS).vacuous("why") == Evidence(Verdict.VACUOUS, 3, 2, "<", None, "why")


def test_a_witness_is_in_one_order_however_it_was_given():
    witness = Witness("", {9, 1}, [(5, 4), (3, 0), (4, 5)])
    assert (witness.samples, witness.edges) == ((1, 9), ({0, 3}, {4, 5}))
