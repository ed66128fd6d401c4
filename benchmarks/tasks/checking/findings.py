"""What the trials of a formula show: the verdicts, the worst case, and what to try next."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from benchmarks.core.evaluation import Trial
from benchmarks.core.field_pairing import FieldPairing
from benchmarks.core.figure_guard import figures_or_warning
from benchmarks.core.findings import Answer, Findings
from benchmarks.core.summary import summaries, worst_answer
from benchmarks.report import sentences
from benchmarks.report.wording import listed, measure
from benchmarks.tasks.checking.diagnosis import Diagnosis
from benchmarks.tasks.checking.examination import WORST_CASE, Examination
from benchmarks.tasks.checking.figures import check_figures
from benchmarks.tasks.checking.misses import Cause
from benchmarks.tasks.checking.tables import case_table, comparisons, summary_table


def check_findings(examination: Examination, diagnosis: Diagnosis) -> Findings:
    evaluation = examination.evaluation
    answered = [(trial, trial.answers(evaluation.name)) for trial in evaluation.trials]
    answers = [answer for _, of_trial in answered for answer in of_trial]
    problem = examination.vocabulary.problem
    given = {answer.quantity for answer in answers if not answer.is_fault}
    quantities = [name for name in (*problem.fields, *problem.quantities) if name in given]
    by_judge = summaries(answers)

    statements = [sentences.summary_sentence(summary) for summary in by_judge]
    statements += _rounding_sentences(examination, answers)
    files = {}
    worst = worst_answer(answer for answer in answers if answer.verdict)
    if any(answer.verdict in ("FAIL", "DIFFERS") for answer in answers):
        trial = next(trial for trial, of_trial in answered if any(answer is worst for answer in of_trial))
        heading = f"# The case in which the checked formula is furthest from {worst.judge_title}.\n"
        files[WORST_CASE] = (heading + trial.judged.case.text()).encode()
        statements.append(_worst_sentence(examination, trial, worst))
        statements += _cause_sentences(diagnosis)
        statements += _advice(diagnosis, answers)
    statements.append(_range_sentence(examination, answers))
    statements += sentences.assumption_sentences(answers)
    findings = Findings(
        comparisons=list(comparisons(answered, quantities)),
        statements=statements,
        tables=[summary_table(by_judge, quantities), case_table(answered, quantities)],
        warnings=[*examination.notes, *_unchecked(examination, answers, quantities)],
        files=files,
        answers=answers,
        gaps=evaluation.gaps,
    )
    return findings + figures_or_warning("answer", lambda: check_figures(examination.space, answered))


def _range_sentence(examination: Examination, answers: Sequence[Answer]) -> str:
    """Outside the range that was tried, nothing is claimed."""
    ranges = sentences.place_words([answer.where for answer in answers])
    if examination.practical is None:
        return f"The cases have {ranges}."
    return f"It is rated over practical cases: {examination.practical.words}. They have {ranges}."


def _rounding_sentences(examination: Examination, answers: Sequence[Answer]) -> Iterator[str]:
    if not examination.precisions or not any(answer.exactness for answer in answers):
        return
    digits = listed(list(dict.fromkeys(precision.words for precision in examination.precisions.values())))
    if any(answer.verdict == "FAIL" for answer in answers):
        yield f"The verdicts allow for the rounding of its answers to {digits}."
    else:
        yield f"It agrees to the {digits} given. An error smaller than that rounding would not show."


def _worst_sentence(examination: Examination, trial: Trial, worst: Answer) -> str:
    if worst.is_fault and not examination.is_table:
        arguments = ", ".join(f"{key}={value!r}" for key, value in trial.judged.arguments.items() if value is not None)
        return f"The first of these cases has {arguments}."
    where = sentences.case_words(worst)
    pairing = trial.pairings.get(worst.quantity)
    line = trial.judged.problem.terms.line
    if line and isinstance(pairing, FieldPairing):
        where += f", {line.label} {measure(float(pairing.places[pairing.index]), line.dimension.unit)}"
    return f"At worst ({where}): {sentences.answer_sentence(worst)}"


def _cause_sentences(diagnosis: Diagnosis) -> Iterator[str]:
    causes = diagnosis.causes
    explained: dict[str, dict[str, Cause]] = defaultdict(dict)
    for name, cause in causes.items():
        if cause:
            explained[cause.words][name] = cause
    for words, by_quantity in explained.items():
        which = "every failing quantity" if len(by_quantity) == len(causes) > 2 else ", ".join(by_quantity)
        sentence = f"Likely cause for {which}: {words}."
        weakest = max(by_quantity.values(), key=lambda cause: cause.misses_left)
        if weakest.misses_left:
            ratio = f"it is typically {weakest.ratio:.2g} times the model's value, and " if weakest.ratio else ""
            sentence += (
                f" With that undone, {ratio}{weakest.misses_left} of {weakest.misses_tried} misses remain: "
                "the formula's own error, or another mistake."
            )
        if options := " ".join(dict.fromkeys(cause.option for cause in by_quantity.values() if cause.option)):
            sentence += f" If it is meant so, say\n  {options}"
        yield sentence
    if unexplained := [name for name, cause in causes.items() if not cause]:
        yield f"None of the usual mistakes explains {', '.join(unexplained) if explained else 'the error'}."
    if diagnosis.regime:
        yield f"{'Those misses are all' if causes else 'It fails only'} where {diagnosis.regime.words}."


def _advice(diagnosis: Diagnosis, answers: Sequence[Answer]) -> Iterator[str]:
    """What to try next, where no mistake explains a miss."""
    unexplained = {name for name, cause in diagnosis.causes.items() if not cause or cause.is_rounding}
    if any(answer.exactness and not answer.holds and answer.quantity in unexplained for answer in answers):
        yield "With no --band it is held to be exact. Give an approximate formula one, as in --band 5%."
    if diagnosis.untaken:
        yield (
            f"The function does not take {' or '.join(diagnosis.untaken)}, which the cases vary. "
            f"If it is meant for one value, say which, as in\n  {' '.join(diagnosis.untaken.values())}"
        )


def _unchecked(examination: Examination, answers: Sequence[Answer], quantities: Sequence[str]) -> Iterator[str]:
    """The cases and the quantities that have no verdict."""
    evaluation = examination.evaluation
    # A table's notes list its empty rows already.
    gaps = [gap for gap in evaluation.gaps if not (examination.is_table and gap.kind == "declined")]
    yield from sentences.gap_sentences(gaps, answers)
    trials = [trial for trial in evaluation.trials if trial.pairings]
    counts = {name: sum(name in trial.pairings for trial in trials) for name in quantities}
    if partly := [f"{name} ({count})" for name, count in counts.items() if count < len(trials)]:
        yield f"Of {len(trials)} cases, only some were checked for {', '.join(partly)}."
    given = {name for trial in evaluation.trials for name in trial.reply.values}
    if unjudged := sorted((given & examination.vocabulary.problem.quantities.keys()) - set(quantities)):
        yield f"The models give no {' or '.join(unjudged)}, so that is not checked."
