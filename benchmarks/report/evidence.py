"""Comparisons and verdicts, kept apart by what they rest on."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import product

from benchmarks.core.findings import Answer, Comparison
from benchmarks.core.results import Outcome, Results
from benchmarks.core.summary import distinct
from benchmarks.report.sheet import Sheet
from benchmarks.report.wording import capital, error_text, limit_text, measure, tally, worst_comparison

# A file saved before the evidence was recorded has only the two kinds at the end.
_TITLES = {
    "model": "Formula against an independent model",
    "measurement": "Formula or model against a measurement",
    "coding": "Formula against its own statics or its paper's values (shows only that it is coded rightly)",
    "self": "A model's check of itself",
    "verification": "Verification, of unrecorded evidence",
    "validation": "Validation, of unrecorded evidence",
}
SELF_CHECKS = ("coding", "self")
FINDINGS = tuple(kind for kind in _TITLES if kind not in SELF_CHECKS)
_NONE_VERIFIED = "No formula met an independent model or a measurement here, so none is verified."
_OTHER_SIDE = {"both": "both", "at most": "at least", "at least": "at most"}


def _kind(comparison: Comparison) -> str:
    return comparison.evidence or comparison.kind


def comparisons_of(outcome: Outcome, kinds: Collection[str]) -> list[Comparison]:
    """Those of these kinds, each as its subject less its judge, whichever way round it was saved."""
    chosen = [comparison for comparison in outcome.comparisons if _kind(comparison) in kinds]
    return [_turned(comparison) if comparison.swapped else comparison for comparison in chosen]


def _turned(saved: Comparison) -> Comparison:
    interval = saved.interval and (-saved.interval[1], -saved.interval[0])
    turned = {"value": saved.reference, "reference": saved.value, "error": -saved.error, "interval": interval}
    return saved.model_copy(update=turned | {"side": _OTHER_SIDE[saved.side], "swapped": False})


def totals(results: Results) -> list[str]:
    """A sentence for each kind of evidence that the run holds. Nothing is counted twice."""
    verdicts: dict[str, list[Comparison | Answer]] = defaultdict(list)
    answers = distinct(answer for outcome in results.benchmarks for answer in outcome.answers)
    for answer in answers:
        verdicts[answer.evidence].append(answer)
    for outcome in results.benchmarks:
        # Beside answers of the same evidence, a comparison restates them place by place or at their worst.
        answered = {answer.evidence for answer in outcome.answers}
        for comparison in outcome.comparisons:
            is_only_failure = comparison.verdict == "FAIL" and not _has_failed_answer(outcome)
            if _kind(comparison) not in answered or is_only_failure:
                verdicts[_kind(comparison)].append(comparison)
    return [f"{title}: {_tally(verdicts[kind])}." for kind, title in _TITLES.items() if kind in verdicts]


def unverified_sentences(outcome: Outcome) -> list[str]:
    """The formulas that met no judge, and whether the benchmark holds nothing but their own statics."""
    lines = [f"The formula {formula} has no judge, so it is unverified." for formula in outcome.unjudged]
    only_statics = comparisons_of(outcome, ["coding"]) and not (outcome.answers or comparisons_of(outcome, FINDINGS))
    return [*lines, _NONE_VERIFIED] if only_statics else lines


def _has_failed_answer(outcome: Outcome) -> bool:
    return any(answer.verdict == "FAIL" for answer in outcome.answers)


def _tally(verdicts: Sequence[Comparison | Answer]) -> str:
    standing = [item for item in verdicts if isinstance(item, Answer) and item.stands]
    tested = [item for item in verdicts if not (isinstance(item, Answer) and item.stands)]
    parts = [tally(tested)] if tested else []
    if unsafe := sum(isinstance(item, Answer) and bool(item.unsafe) for item in tested):
        parts.append(f"{unsafe} of them unsafe")
    if standing:
        parts.append(f"{len(standing)} in which both say that the ground stands")
    return "; ".join(parts)


def failures(results: Results) -> list[str]:
    """Every crash and failed check, which no fold may hide."""
    lines = []
    for outcome in results.benchmarks:
        lines += [f"{outcome.name} crashed: {crash}" for crash in outcome.crashes]
        if failed := [comparison for comparison in comparisons_of(outcome, _TITLES) if comparison.verdict == "FAIL"]:
            worst = worst_comparison(failed)
            more = f", and {len(failed) - 1} more" if len(failed) > 1 else ""
            lines.append(f"{outcome.name}: {worst.name}, {error_text(worst)} against {limit_text(worst)}{more}")
        wrong = Counter(answer.formula for answer in outcome.answers if answer.verdict == "FAIL")
        lines += [f"{outcome.name}: {formula} fails in {count} of its answers" for formula, count in wrong.items()]
    return lines


def comparison_sheets(outcome: Outcome, kinds: Collection[str]) -> list[Sheet]:
    """Every comparison, in a table for each subject and judge."""
    groups = defaultdict(list)
    for comparison in comparisons_of(outcome, kinds):
        groups[_kind(comparison), comparison.subject or "value", comparison.judge or "reference"].append(comparison)
    sheets = []
    for (kind, subject, judge), comparisons in groups.items():
        names = [capital(subject), capital(judge), capital(f"{subject} − {judge}")]
        columns = ["Comparison", *names, "Scale", "Allowed", "Verdict", "Note"]
        sheets.append(Sheet(columns, [_row(comparison) for comparison in comparisons], _TITLES[kind]).without())
    return sheets


def _row(comparison: Comparison) -> list[str]:
    return [
        f"{comparison.name} (worst of {comparison.points})" if comparison.points > 1 else comparison.name,
        measure(comparison.value, comparison.unit),
        measure(comparison.reference, comparison.unit),
        error_text(comparison),
        comparison.scale_name,
        limit_text(comparison),
        comparison.verdict or "unjudged",
        comparison.note,
    ]


def worst_sheet(outcomes: Sequence[Outcome], kinds: Collection[str]) -> Sheet:
    """A row for each benchmark and kind of evidence, with its worst comparison."""
    rows = []
    for outcome, kind in product(outcomes, kinds):
        if comparisons := comparisons_of(outcome, [kind]):
            worst = worst_comparison(comparisons)
            pair = f"{worst.subject} − {worst.judge}" if worst.subject else ""
            error = [error_text(worst), worst.scale_name, limit_text(worst)]
            rows.append([outcome.name, worst.name, pair, *error, tally(comparisons)])
    columns = ["Benchmark", "Worst comparison", "Compares", "Difference", "Scale", "Allowed", "Verdicts"]
    return Sheet(columns, rows).without()


def reasons(outcome: Outcome, kinds: Collection[str]) -> list[str]:
    """Why each tolerance is what it is."""
    stated = [comparison for comparison in comparisons_of(outcome, kinds) if comparison.tolerance is not None]
    return list(dict.fromkeys(f"{limit_text(comparison)}: {comparison.reason}" for comparison in stated))
