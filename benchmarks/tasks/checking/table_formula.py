"""A filled table as a formula, which looks its answers up."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Any

import numpy as np

from benchmarks.core.case import Case
from benchmarks.core.errors import FormulaError
from benchmarks.core.evaluation import Evaluation, Trial, evaluate
from benchmarks.core.field_pairing import SampledField
from benchmarks.core.formula import Formula
from benchmarks.core.judge import Judgement
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.solution import Quantity, Solution
from benchmarks.files.frames import Frame, TableSource
from benchmarks.files.headings import Dialect
from benchmarks.tasks.checking.examination import CheckSettings, Examination, refuse_if_unanswered
from benchmarks.tasks.checking.filled_table import FilledCase, FilledTable, read_filled
from benchmarks.tasks.checking.notation import Notation
from benchmarks.tasks.checking.ranges import wanted_ranges
from benchmarks.tasks.checking.rounding import FEWEST_DIGITS, Outputs, precisions_of, roundings
from benchmarks.tasks.checking.selection import saved_for
from benchmarks.tasks.checking.table_columns import with_answer_columns
from benchmarks.tasks.checking.vocabulary import Vocabulary
from benchmarks.tasks.judging import Judging, judge_cases

_DIGITS_OF_A_SAVED_CASE = 6
"""A spreadsheet may save no more digits than it shows, and a case is still the saved one."""


def examine_table(
    source: TableSource, vocabulary: Vocabulary, notation: Notation, dialect: Dialect, settings: CheckSettings
) -> Examination:
    """A table PASSes or FAILs as a function does, but its exactness is tested only to the digits that it gives."""
    name = "table" if isinstance(source, Frame) else PurePath(source.name).stem
    notation = with_answer_columns(notation, vocabulary)
    wanted = wanted_ranges(vocabulary, settings.ranges, notation.only)
    table = read_filled(source, vocabulary, notation, wanted, dialect)
    outputs = {_label(filled): _outputs(filled) for filled in table.cases}
    # The allowance for rounding follows from the table alone, before any judge is asked.
    precisions = precisions_of(outputs.values(), table.returned) if settings.band is None else {}
    precisions = {key: precision for key, precision in precisions.items() if precision.digits >= FEWEST_DIGITS}
    judged_cases, judging = _judge_rows(vocabulary, table, settings)
    trials: list[Trial] = []
    for filled, by_judge in zip(table.cases, judged_cases, strict=True):
        # Two rows may answer the same case differently, so each case has a formula of its own.
        formula = Formula(
            name,
            partial(_look_up, name, vocabulary, filled),
            title=str(source) if isinstance(source, Frame) else f"the table {source.name}",
            declines=partial(_why_unanswered, filled),
            exact=settings.band is None,
            band=settings.tolerance,
            rounding=roundings(vocabulary, filled.case, outputs[_label(filled)], precisions),
        )
        labelled = [replace(judged, label=_label(filled)) for judged in by_judge]
        trials += evaluate([formula], labelled, name=name).trials
    evaluation = Evaluation(name, trials)
    refuse_if_unanswered(evaluation, judging)
    return Examination(
        vocabulary,
        table.problem.space,
        evaluation,
        judging,
        table.notes,
        is_table=True,
        returned=table.returned,
        outputs=lambda trial: outputs[trial.judged.label],
        missing_columns=table.missing_columns,
        precisions=precisions,
    )


def _label(filled: FilledCase) -> str:
    return f"row {filled.row}"


def _why_unanswered(filled: FilledCase, case: Case) -> str | None:
    return None if filled.answers else "its row has no answer"


def _outputs(filled: FilledCase) -> Outputs:
    outputs = defaultdict(list)
    for answers in filled.answers.values():
        for name, value in answers.items():
            outputs[name].append(value)
    return dict(outputs)


def _look_up(name: str, vocabulary: Vocabulary, filled: FilledCase, case: Case) -> Solution:
    """The table's answers for one of its cases."""
    problem = vocabulary.problem
    outputs = _outputs(filled)
    for key, given in outputs.items():
        if any(map(math.isinf, given)):
            raise FormulaError(name, f"has no finite number for {key}")
    fields = {}
    for key in problem.fields:
        points = [(place, row[key]) for place, row in filled.answers.items() if place is not None and key in row]
        if points:
            fields[key] = SampledField(*np.array(points).T)

    def ask(key: str, **changes: float) -> float:
        """A table cannot be asked about another case, but only about another place in this one."""
        if changes.keys() - {vocabulary.line_key}:
            return math.nan
        return float(fields[key](*changes.values())) if key in fields and changes else outputs[key][-1]

    values = vocabulary.quantities(case, {key: given[-1] for key, given in outputs.items()}, ask)
    quantities = {key: Quantity(value, problem.quantities[key].unit) for key, value in values.items()}
    return Solution(quantities, fields=fields, leaves_places_out=True)


def _judge_rows(
    vocabulary: Vocabulary, table: FilledTable, settings: CheckSettings
) -> tuple[list[Sequence[JudgedCase]], Judging]:
    """For each case, what its judges found: those of any saved map that holds it, or else the first one, now."""
    problem = table.problem
    judge = problem.judges[0]
    saved = defaultdict(list)
    for judged in saved_for(problem):
        saved[_identity(vocabulary, judged.case)].append(judged)
    by_case = []
    for filled in table.cases:
        if filled.answers:
            by_case.append(saved[_identity(vocabulary, filled.case)])
        else:
            by_case.append([JudgedCase(problem, filled.case, judge, Judgement())])
    unsolved = [filled.case for filled, judged in zip(table.cases, by_case, strict=True) if not judged]
    judging = judge_cases(problem, [judge], unsolved, settings.claim_folder(), settings.jobs)
    solved = iter(judging.cases)
    return [judged or [next(solved)] for judged in by_case], judging


def _identity(vocabulary: Vocabulary, case: Case) -> tuple[Any, ...]:
    values = vocabulary.arguments_of(case).values()
    return tuple(f"{value:.{_DIGITS_OF_A_SAVED_CASE}g}" if isinstance(value, float) else value for value in values)
