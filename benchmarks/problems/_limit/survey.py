"""A study that maps a problem's formulas against the bounds, over friction, cohesion and cover or depth."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from benchmarks.core.evaluation import Trial, try_formula
from benchmarks.core.findings import Answer, Findings
from benchmarks.core.formula import Formula
from benchmarks.core.job import Job, Result
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.map_cases import map_of
from benchmarks.core.plots import Figure
from benchmarks.core.summary import summarise
from benchmarks.problems import find_problem
from benchmarks.problems._limit import judging, pictures
from benchmarks.problems._limit.case import CollapseCase
from benchmarks.problems._limit.grid import GridPoint, MapSettings, Names, map_figures, map_table, warnings_of
from benchmarks.problems._limit.judge import Collapse
from benchmarks.report.sentences import summary_sentence


class Variant(NamedTuple):
    """One of the problem's formulas, with other values of its coefficients. `name` is also that of its figure."""

    name: str
    formula: str
    changes: Mapping[str, Any] = {}


@dataclass(frozen=True)
class Survey:
    """Its jobs have unit size and weight, so that every case with the same ratios shares them."""

    collapse: Collapse[Any]
    names: Names
    variants: Callable[[Any, Any], Mapping[str, Variant]]
    """From the case at one point and the settings, the formulas to be mapped, by their titles."""

    def _length(self, case: CollapseCase) -> float:
        return case.value_of(self.names.length_key)

    def _stress(self, case: CollapseCase) -> float:
        return case.ground.unit_weight * self._length(case)

    def unit_load(self, case: CollapseCase) -> float:
        """What a job's load of one is in this case."""
        return self._stress(case) if self.collapse.unit == "Pa" else self._stress(case) * self._length(case)

    def point_of(self, case: CollapseCase) -> GridPoint:
        cover = case.value_of(self.names.cover_key) / self._length(case)
        return GridPoint(case.ground.friction_angle, case.ground.cohesion / self._stress(case), cover)

    def case_at(self, case: CollapseCase, point: GridPoint) -> CollapseCase:
        return case.changed(
            {
                "ground.friction_angle": point.friction_angle,
                "ground.cohesion": round(point.cohesion * self._stress(case), 9),
                self.names.cover_key: round(point.cover * self._length(case), 12),
            }
        )

    def grid(self, case: CollapseCase, settings: MapSettings) -> list[GridPoint]:
        return settings.grid(self.point_of(case), getattr(settings, self.names.setting))

    def plan(self, case: CollapseCase, settings: MapSettings, more: Sequence[GridPoint] = ()) -> dict[str, Job]:
        drawn = settings.drawn(self.point_of(case))
        return {
            self.names.of(point): self.collapse.job(self._unit_case(case, settings, point), mechanism=point in drawn)
            for point in [*self.grid(case, settings), *drawn, *more]
        }

    def _unit_case(self, case: CollapseCase, settings: MapSettings, point: GridPoint) -> CollapseCase:
        return case.changed(
            {
                "ground.unit_weight": 1.0,
                "ground.friction_angle": point.friction_angle,
                "ground.cohesion": point.cohesion,
                "ground.surcharge": case.ground.surcharge / self._stress(case),
                self.names.length_key: 1.0,
                self.names.cover_key: point.cover,
                "ground.saturated_unit_weight": None,
                "limit.provided_pressure": None,
                "limit.max_elements": case.limit.max_elements * (2 if [*point] in settings.refined else 1),
            }
        )

    def _formulas(self, case: CollapseCase, settings: MapSettings) -> dict[str, Formula]:
        """The variants as formulas, by the names of their figures. One that changes nothing keeps its own name."""
        problem = find_problem(case.problem)
        formulas = {}
        for title, variant in self.variants(case, settings).items():
            formula = problem.formula(variant.formula)
            if any(case.value_of(key) != value for key, value in variant.changes.items()):
                formula = _with_changes(formula, variant)
            formulas[variant.name] = replace(formula, title=title)
        return formulas

    def loads(self, case: CollapseCase, settings: MapSettings, point: GridPoint) -> dict[str, float]:
        """By its title, the load of each variant that claims the point, in a job's units. For drawing curves."""
        here = self.case_at(case, point)
        loads = {}
        for formula in self._formulas(here, settings).values():
            load = None if formula.declines(here) else formula.solve(here).quantities.get(self.collapse.quantity)
            if load:
                loads[formula.title] = max(load.value, 0.0) / self.unit_load(case)
        return loads

    def assess(self, case: CollapseCase, settings: MapSettings, results: Mapping[str, Result]) -> Findings:
        grid = {point: results[self.names.of(point)] for point in self.grid(case, settings)}
        judged_cases = {point: self._judged_case(case, point, result) for point, result in grid.items()}
        trials: list[Trial] = []
        mapped: dict[str, dict[GridPoint, Answer]] = {}
        for point, judged in judged_cases.items():
            variants = self._formulas(self.case_at(case, point), settings)
            tried = {name: try_formula(formula, judged) for name, formula in variants.items()}
            # The problem's other formulas get their answers too, but no map.
            covered = {formula.name for formula in variants.values()}
            others = [
                try_formula(formula, judged) for formula in judged.problem.formulas if formula.name not in covered
            ]
            trials += [trial for trial in (*tried.values(), *others) if not trial.reply.declined]
            for name, trial in tried.items():
                for answer in trial.answers(case.name):
                    mapped.setdefault(name, {})[point] = answer
        unresolved = {self.names.of(point): result for point, result in grid.items() if [*point] in settings.unresolved}
        statements = [summary_sentence(summarise(answers.values())) for answers in mapped.values()]
        figures = [figure for name, answers in mapped.items() for figure in map_figures(name, self.names, answers)]
        is_map = len(grid) > 1 and case.associated
        return Findings(
            comparisons=judging.soundness(case, results.values(), unresolved),
            statements=[*statements, judging.precision(results.values()), judging.flow_rule(case)],
            figures=[*figures, self._mechanisms(case, settings, results)],
            tables=[map_table(self.names, grid, list(mapped.values()), self.unit_load(case))],
            warnings=warnings_of(results),
            saved_map=map_of(list(judged_cases.values())) if is_map else None,
            answers=[answer for trial in trials for answer in trial.answers(case.name)],
            gaps=[gap for trial in trials if (gap := trial.gap(case.name))],
        )

    def _judged_case(self, case: CollapseCase, point: GridPoint, result: Result) -> JudgedCase:
        problem = find_problem(case.problem)
        here = self.case_at(case, point)
        judgement = self.collapse.judgement(here, result, self.unit_load(case))
        return JudgedCase(problem, here, problem.judge("limit"), judgement, self.names.of(point))

    def _mechanisms(self, case: CollapseCase, settings: MapSettings, results: Mapping[str, Result]) -> Figure:
        panels = []
        for point in settings.drawn(self.point_of(case)):
            name = self.names.of(point)
            panels += self.collapse.panels(self.case_at(case, point), results[name]["mechanism"], name)
        return Figure(name="mechanism", caption=pictures.CAPTION, panels=panels, columns=2)


def _with_changes(formula: Formula, variant: Variant) -> Formula:
    return replace(formula, name=variant.name, solve=lambda case: formula.solve(case.changed(variant.changes)))
