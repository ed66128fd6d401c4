"""A problem's saved maps as judged cases, and formulas rated on them."""

import fnmatch
from collections.abc import Iterable, Sequence
from dataclasses import replace

from benchmarks.core.errors import InputError, unknown
from benchmarks.core.evaluation import Evaluation, evaluate
from benchmarks.core.formula import Formula
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.map_cases import judged_points
from benchmarks.core.problem import Problem
from benchmarks.problems import saved_maps


def saved_cases(problem: Problem, patterns: Sequence[str] = ("*",)) -> list[JudgedCase]:
    """The cases of the maps whose names match. Maps overlap, and a case that two hold is given once."""
    maps = saved_maps(problem.name)
    for pattern in patterns:
        if pattern != "*" and not fnmatch.filter(maps, pattern):
            raise InputError(unknown(f"saved {problem.name} map", pattern, maps))
    cases: list[JudgedCase] = []
    in_earlier_maps: set[str] = set()
    for name, saved in maps.items():
        if any(fnmatch.fnmatch(name, pattern) for pattern in patterns):
            described = [(_in_proportion(judged), judged) for judged in judged_points(saved, problem)]
            cases += [judged for description, judged in described if description not in in_earlier_maps]
            in_earlier_maps |= {description for description, _ in described}
    return cases


def _in_proportion(judged: JudgedCase) -> str:
    """The same for cases that differ only in size, or in the settings of a model."""
    problem = judged.problem
    settings = tuple(f"{judge.name}." for judge in problem.judges)
    sampled = set(problem.space.arguments.values())
    keys = judged.case.keys_given()
    others = sorted((key, value) for key, value in keys.items() if key not in sampled and not key.startswith(settings))
    return repr([judged.judge_title, judged.is_practical, judged.where, others])


def rated_cases(formula: Formula, judged_cases: Sequence[JudgedCase]) -> list[JudgedCase]:
    """Those that the formula claims, each at every value that its source gives its coefficient."""
    claimed = [judged for judged in judged_cases if not formula.declines(judged.case)]
    if formula.rated_on and claimed:
        problem = claimed[0].problem.restricted_to(formula.rated_on)
        claimed = [replace(judged, problem=problem) for judged in claimed]
    coefficient = formula.coefficient
    if coefficient is None:
        return claimed
    return [
        replace(judged, case=judged.case.changed({coefficient.key: value}), coefficients={coefficient.symbol: value})
        for value in coefficient.values
        for judged in claimed
    ]


def rate(formulas: Iterable[Formula], judged_cases: Sequence[JudgedCase], *, name: str) -> Evaluation:
    """Each formula against the saved cases that it claims. A map is made for its judge, and holds others too."""
    evaluations = [evaluate([formula], rated_cases(formula, judged_cases), name=name) for formula in formulas]
    trials = [trial for evaluation in evaluations for trial in evaluation.trials]
    # Nor was a map made for a formula that shares no quantity with it. One that meets none at all keeps its gaps.
    answered = {trial.formula.name for trial in trials if trial.pairings}
    kept = [trial for trial in trials if trial.pairings or trial.reply.fault or trial.formula.name not in answered]
    return Evaluation(name, kept)
