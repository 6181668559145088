"""`grouptest check`: the audit and the verification of a matrix, on one screen."""

import argparse
from collections import Counter
from collections.abc import Iterator, Sequence

from checkers.audit import Audit, Result
from checkers.cli import audit as audit_command
from checkers.cli.audit import (
    audit_design,
    audit_json,
    exit_status,
    notes,
    required_claims,
    result_row,
    unmet,
)
from checkers.cli.exit_status import FAILED, OK, UNKNOWN
from checkers.cli.matrix_input import load_design
from checkers.cli.output import counted, print_json, table, wrapped
from checkers.cli.verify import verification_json, verification_text
from checkers.design import Design
from checkers.examples import every_stage
from grouptest import generate
from spec.evidence import Scope, Verdict

HEADLINE_CLAIMS = frozenset(
    {
        "pairs.partition",
        "pairs.size",
        "thm1",
        "lemma3",
        "lemma4.1",
        "lemma4.2",
        "lemma5",
        "lemma6",
        "lemma7",
        "thm2",
    }
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    audit_command.add_arguments(parser, optional_file=True)
    parser.epilog = (
        "With no file it checks two generated matrices: the paper's, and one that runs every stage."
    )


def run(args: argparse.Namespace) -> int:
    required = required_claims(args)
    statuses: list[int] = []
    objects = []
    for title, design in _subjects(args):
        report = audit_design(design, args)
        if args.json:
            verified = verification_json(report.verification, design)
            objects.append({"name": title, "audit": audit_json(report, design, required), "verify": verified})
        else:
            print("\n" * bool(statuses) + _summary(title, design, report, required), flush=True)
        statuses.append(exit_status(report, required))
    if args.json:
        print_json({"matrices": objects})
    return next((status for status in (FAILED, UNKNOWN) if status in statuses), OK)


def _subjects(args: argparse.Namespace) -> Iterator[tuple[str, Design]]:
    if args.file is not None:
        yield args.file, load_design(args)
        return
    yield "The paper's random matrix", Design.unlabelled(generate(128, args.s))
    yield "A matrix on which every stage runs", Design.unlabelled(every_stage(args.s))


def _summary(title: str, design: Design, report: Audit, required: Sequence[str]) -> str:
    shown = [
        result
        for claim, result in report.results.items()
        if result.claim.definition
        or claim in HEADLINE_CLAIMS
        or result.evidence.verdict in (Verdict.FAILS, Verdict.UNKNOWN)
    ]
    rows = [("claim", "", "verdict", "observed", "bound"), *map(result_row, shown)]
    size = f"{counted(design.matrix.t, 'sample')}, {counted(design.matrix.rows, 'pool')}"
    paragraphs = [
        f"{title}: {size}",
        verification_text(report.verification, design),
        audit_command.heading(report) + "\n" + table(rows, right=[3], indent="  "),
        *notes(report, design, shown),
        wrapped(f"{_goodness(report)} {_claims(list(report.results.values()))}"),
        *unmet(report, required),
    ]
    return "\n\n".join(paragraphs)


def _goodness(report: Audit) -> str:
    verdicts = {result.evidence.verdict for result in report.results.values() if result.claim.definition}
    good = f"{report.parameters.s}-good"
    if Verdict.FAILS in verdicts:
        return f"The matrix is not {good}; that can cost tests, but never a right answer."
    if Verdict.UNKNOWN in verdicts or report.verification.scope is Scope.SAMPLED:
        return f"Whether the matrix is {good} is not known."
    return f"The matrix is {good}."


def _claims(results: Sequence[Result]) -> str:
    counts = Counter(result.evidence.verdict for result in results if not result.claim.definition)
    sampled = " on the sample" * any(result.scope is Scope.SAMPLED for result in results)
    parts = [f"{counts[Verdict.HOLDS]} hold{sampled}", f"{counts[Verdict.VACUOUS]} vacuous"]
    parts += [f"{counts[Verdict.UNKNOWN]} unknown"] * (Verdict.UNKNOWN in counts)
    failed = f"{counts[Verdict.FAILS]} FAILED" if Verdict.FAILS in counts else "none failed"
    tally = f"{', '.join(parts)}, {failed}"
    return f"Of {counts.total()} lemmas and steps: {tally}. `grouptest audit` lists them all."
