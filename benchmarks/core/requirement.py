"""`--require`: what must hold of a formula's answers for a command to succeed."""

from collections.abc import Iterator

from benchmarks.core.case import match_name
from benchmarks.core.findings import Answer
from benchmarks.core.results import Outcome, Results
from benchmarks.core.summary import by_case

_REQUIREMENTS = ["safe", "agrees"]


def requirement_name(written: str | None) -> str | None:
    return None if written is None else match_name(written, _REQUIREMENTS, "--require")


def unmet(results: Results, requirement: str) -> Iterator[str]:
    """A sentence for each way in which a named or default formula misses the requirement."""
    for outcome in results.benchmarks:
        for formula in outcome.formulas:
            for miss in _misses(outcome, formula, requirement):
                yield f"{outcome.name}: {formula} {miss}"


def _meets(answer: Answer, requirement: str) -> bool:
    return answer.holds if requirement == "agrees" else not (answer.unsafe or answer.is_fault)


def _misses(outcome: Outcome, formula: str, requirement: str) -> Iterator[str]:
    answers = [answer for answer in outcome.answers if answer.formula == formula]
    judged = [answer for answer in answers if answer.verdict]
    if not judged:
        yield "met no judge"
        return
    # A case with no verdict has shown nothing, but one judge's verdict is enough.
    decided = {answer.case_key for answer in judged}
    asked = decided | {answer.case_key for answer in answers}
    asked |= {gap.case_id for gap in outcome.gaps if gap.formula == formula}
    if asked != decided:
        yield f"has no verdict in {len(asked - decided)} of {len(asked)} cases"
    missed = [answer for answer in judged if not _meets(answer, requirement)]
    if faults := [answer for answer in missed if answer.is_fault]:
        yield f"gives no number{_among(faults, len(asked))}"
    if wrong := [answer for answer in missed if not answer.is_fault]:
        state = "is unsafe" if requirement == "safe" else "does not agree"
        quantities = ", ".join(dict.fromkeys(answer.quantity for answer in wrong))
        yield f"{state}{_among(wrong, len(asked))} ({quantities})"


def _among(answers: list[Answer], cases: int) -> str:
    return f" in {len(by_case(answers))} of {cases} cases" if cases > 1 else ""
