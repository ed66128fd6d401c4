"""The trials of a formula as tables, and as the comparisons of a report."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from benchmarks.core.case import Tolerance
from benchmarks.core.findings import Answer, Basis, Comparison, Table, verify
from benchmarks.core.pairing import Pairing
from benchmarks.core.summary import Summary, worst_answer
from benchmarks.report import sentences
from benchmarks.report.wording import tally, worst_verdict
from benchmarks.tasks.checking.figures import Answered

_NO_FAULTS = Tolerance(value=0, reason="Every case is possible input, so every call must give finite numbers.")


def summary_table(summaries: Sequence[Summary], order: Sequence[str]) -> Table:
    """A row for each quantity, in this order, and each judge."""
    rows = []
    for name in order:
        for of_judge in summaries:
            if name not in of_judge.quantities:
                continue
            summary = of_judge.of(name)
            verdicts = [tally(answer for answer in summary.answers if not answer.stands)]
            if summary.standing:
                verdicts.append(f"{summary.standing} stand")
            rows.append(
                [
                    name,
                    summary.worst.judge_title,
                    summary.cases,
                    sentences.spread_words(summary),
                    ", ".join(filter(None, verdicts)),
                    str(summary.unsafe) if summary.sided else "",
                ]
            )
    return Table(
        name="summary",
        caption="Each difference is one of magnitude, as a share of its quantity's scale.",
        columns=["Quantity", "Judge", "Cases", "Formula − judge", "Verdicts", "Unsafe"],
        rows=rows,
    )


def case_table(answered: Sequence[Answered], quantities: Sequence[str]) -> Table:
    """Every case. An exact judge's values are left out, since the errors say all there is."""
    judged_cases = [trial.judged for trial, _ in answered]
    is_exact = all(judged.judgement.exact for judged in judged_cases if judged.judgement.quantities)
    parts = ["error"] if is_exact else ["error", "formula", "judge low", "judge high"]
    columns = [*judged_cases[0].arguments, *(f"{name} {part}" for name in quantities for part in parts)]
    columns += ["verdict", "fault", "model"]
    is_table = bool(judged_cases[0].label)
    rows = []
    for trial, answers in answered:
        numbers = {a.quantity: (a.difference, a.value, a.low, a.high) for a in answers if not a.is_fault}
        row: list[Any] = list(trial.judged.arguments.values())
        for name in quantities:
            row += numbers.get(name, [None] * 4)[: len(parts)]
        gap = trial.gap("")
        row.append(worst_verdict(answers) if answers else None)
        row += [sentences.gap_reason(gap) if gap else trial.reply.fault, trial.judged.judge_title]
        rows.append([*row, trial.judged.label] if is_table else row)
    return Table(
        name="cases",
        caption="Every case, in SI. An error is the formula less the judge, with their signs, over the scale.",
        columns=[*columns, "in the file"] if is_table else columns,
        rows=rows,
    )


def comparisons(answered: Sequence[Answered], quantities: Sequence[str]) -> Iterator[Comparison]:
    """That no call went wrong. Then for each quantity the worst of the answers that must match, and all the rest."""
    faults = sum(bool(trial.reply.fault) for trial, _ in answered)
    basis = Basis("coding", "the formula")
    yield verify("calls that raise or give NaN", value=faults, tolerance=_NO_FAULTS, side="at most", basis=basis)
    by_quantity: dict[str, list[tuple[Pairing, Answer]]] = defaultdict(list)
    for trial, answers in answered:
        for answer in answers:
            if not answer.is_fault:
                by_quantity[answer.quantity].append((trial.pairings[answer.quantity], answer))
    for name in quantities:
        if verified := [(pairing, answer) for pairing, answer in by_quantity[name] if pairing.verification]:
            worst = worst_answer(answer for _, answer in verified)
            failures = sum(answer.verdict == "FAIL" for _, answer in verified)
            pairing = next(pairing for pairing, answer in verified if answer is worst)
            comparison = pairing.comparison(name, f"fails in {failures} cases" if failures else "")
            yield comparison.model_copy(update={"points": len(verified)})
        for pairing, answer in by_quantity[name]:
            if not pairing.verification:
                which = f"{name}, " if len(quantities) > 1 else ""
                yield pairing.comparison(f"{answer.judge_title}: {which}{sentences.case_words(answer)}")
