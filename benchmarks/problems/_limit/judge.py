"""A collapse load as a judge, and as a model of `solve`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic

from benchmarks.core.findings import Findings, Table
from benchmarks.core.job import Job, Result
from benchmarks.core.judge import Interval, Judge, Judgement
from benchmarks.core.plots import Figure, Panel
from benchmarks.core.solution import Details, Quantity, Solution
from benchmarks.problems._limit import pictures
from benchmarks.problems._limit.case import CaseType
from benchmarks.problems._limit.jobs import bounds_job
from benchmarks.problems._limit.judging import (
    bracket_of,
    element_count,
    enclosure,
    flow_rule,
    largest_residual,
    precision,
)

_JOB = "bounds"
_NEGLIGIBLE_PULL = 1e-3
"""As a share of the bracket's floor."""


@dataclass(frozen=True)
class Collapse(Generic[CaseType]):
    """One problem's collapse load: its name and unit, the model that bounds it, and the picture of its mechanism."""

    quantity: str
    unit: str
    shape: str
    """The name of a function of `fem.limit.shapes`."""
    geometry: Callable[[CaseType], dict[str, Any]]
    """From the case, that function's arguments other than the ground's."""
    panels: Callable[[CaseType, Result, str], list[Panel]]
    """Draws a mechanism, from the case, the mechanism and a title."""
    notes: Callable[[CaseType], Sequence[str]] = lambda case: ()
    """Warnings of what the model leaves out of a case."""
    body: Callable[[CaseType], str] = lambda case: "plane strain"
    """The shape that is solved, for the line on what the judge assumes."""

    def judge(self) -> Judge:
        """Limit analysis as one of the problem's judges."""
        return Judge("limit", "limit analysis", self.plan, self.measure, self.solve, seconds=10)

    def job(self, case: CaseType, *, mechanism: bool = True) -> Job:
        """The job that bounds the case's collapse load."""
        arguments = self.geometry(case) | case.ground.associated_arguments()
        return bounds_job(self.shape, arguments, case.limit, mechanism=mechanism)

    def plan(self, case: CaseType) -> dict[str, Job]:
        return {_JOB: self.job(case)}

    def judgement(self, case: CaseType, result: Result, load: float = 1.0) -> Judgement:
        """A job's bounds as a judgement. If the job had no dimensions, `load` is its unit of load in this case."""
        low, high = enclosure(result)
        rigorous = case.ground.associated
        label = "" if rigorous else "limit analysis with Davis's rule (an estimate)"
        flow = "associated flow" if rigorous else "its strength reduced for its dilation"
        return Judgement(
            {self.quantity: Interval(load * low, load * high)},
            rigorous=rigorous,
            label=label,
            assumptions=f"dry Mohr-Coulomb ground with {flow}, and {self.body(case)}",
        )

    def measure(self, case: CaseType, results: Mapping[str, Result]) -> Judgement:
        """The judgement of one case, with its warnings and the picture of its mechanism."""
        result = results[_JOB]

        def findings() -> Findings:
            statements = [precision([result]), flow_rule(case.ground)]
            return Findings((), statements, [self._mechanism_figure("limit-mechanism", case, result)])

        return replace(
            self.judgement(case, result),
            warnings=self._warnings(case, result),
            findings=findings,
            solution=lambda: self._solution(case, result),
        )

    def solve(self, case: CaseType) -> Solution:
        """Both bounds and how they were reached, for `solve --model limit`."""
        job = self.job(case)
        return self._solution(case, dict(job.function(**job.inputs)))

    def _solution(self, case: CaseType, result: Result) -> Solution:
        low, high = enclosure(result)
        quantities = {
            f"{self.quantity}_low": Quantity(low, self.unit),
            f"{self.quantity}_high": Quantity(high, self.unit),
            "bracket": Quantity(bracket_of(result), ""),
            "admissibility_residual": Quantity(largest_residual(result), ""),
            "element_count": Quantity(element_count(result), ""),
        }
        warnings = [*self._warnings(case, result), flow_rule(case.ground)]
        return Solution(quantities, warnings, lambda: self._details(case, result))

    def _warnings(self, case: CaseType, result: Result) -> list[str]:
        warnings = list(self.notes(case))
        warnings += [f"{warning[0].upper()}{warning[1:]}." for warning in result["warnings"]]
        if result["stands"]:
            warnings.append(self._standing_sentence(case, result))
        elif result["low"] <= 0:
            warnings.append(
                "The ground may stand unsupported: the bounds enclose zero, and the low one is shown as zero."
            )
        return warnings

    def _standing_sentence(self, case: CaseType, result: Result) -> str:
        """That the ground stands unsupported, and by what margin."""
        qualifier = "" if case.ground.associated else " by this estimate"
        sentence = f"The ground stands unsupported{qualifier}, so both bounds are zero."
        # A wall that cannot pull has no load below zero to measure the margin by.
        pull = -result["high"]
        if pull > _NEGLIGIBLE_PULL * result["floor"]:
            sentence += f" It would collapse only under a pull of at least {pull / 1e3:.4g} k{self.unit}."
        return sentence

    def _mechanism_figure(self, name: str, case: CaseType, result: Result) -> Figure:
        panels = self.panels(case, result["mechanism"], "mechanism")
        return Figure(name=name, caption=pictures.CAPTION, panels=panels, columns=2)

    def _details(self, case: CaseType, result: Result) -> Details:
        steps = Table(
            name="refinement",
            caption="The bounds on each mesh; a negative one is a pull.",
            columns=[
                "triangles",
                f"{self.quantity}_low [{self.unit}]",
                f"{self.quantity}_high [{self.unit}]",
                "bracket",
            ],
            rows=result["steps"],
        )
        residuals = Table(
            name="admissibility",
            caption="How far the final fields break each condition.",
            columns=["condition", "residual"],
            rows=list(result["residuals"].items()),
        )
        panel = pictures.refinement_panel(result, 1e3, f"{self.quantity.replace('_', ' ')} [k{self.unit}]")
        refinement = Figure(name="refinement", caption="Both bounds as the mesh is refined.", panels=[panel])
        mechanism = self._mechanism_figure("mechanism", case, result)
        return Details(profiles=[steps, residuals], figures=[mechanism, refinement])
