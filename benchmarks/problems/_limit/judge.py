"""A collapse load as a judge, and as a model of `solve`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Generic

from benchmarks.core.figure_guard import figures_or_warning
from benchmarks.core.findings import Findings, Table
from benchmarks.core.job import Job, Result
from benchmarks.core.judge import Interval, Judge, Judgement
from benchmarks.core.plots import Figure, Panel
from benchmarks.core.solution import Details, Quantity, Solution
from benchmarks.problems._limit import pictures
from benchmarks.problems._limit.case import STILL_WATER, CaseType, CollapseCase
from benchmarks.problems._limit.jobs import bounds_job
from benchmarks.problems._limit.judging import (
    bracket_of,
    bracket_warnings,
    element_count,
    enclosure,
    flow_rule,
    largest_residual,
    missed_bracket,
)
from benchmarks.problems._limit.strength import strength_quantities, strength_sentence, strength_warnings

_JOB = "bounds"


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

    def water(self, case: CaseType) -> float:
        """The water's part of the load."""
        top, bottom = case.support_depths
        return case.water_pressure * (1 if self.unit == "Pa" else bottom - top)

    def water_quantities(self, case: CaseType) -> dict[str, Quantity]:
        """The same as a quantity, if the case has water."""
        name = "water_pressure" if self.unit == "Pa" else "water_force"
        return {name: Quantity(self.water(case), self.unit)} if case.is_wet else {}

    def job(self, case: CaseType, *, mechanism: bool = True) -> Job:
        """The job that bounds the case's collapse load."""
        arguments = self.geometry(case) | case.ground_arguments(associated=True)
        return bounds_job(self.shape, arguments, case.limit, mechanism=mechanism)

    def plan(self, case: CaseType) -> dict[str, Job]:
        return {_JOB: self.job(case)}

    def judgement(self, case: CaseType, result: Result, load: float = 1.0) -> Judgement:
        """A job's bounds as a judgement. If the job had no dimensions, `load` is its unit of load in this case."""
        low, high = (load * end + self.water(case) for end in enclosure(result))
        rigorous = case.associated
        label = "" if rigorous else "limit analysis with Davis's rule (an estimate)"
        flow = "associated flow" if rigorous else "its strength reduced for its dilation"
        if case.is_wet:
            ground = f"Mohr-Coulomb ground with {flow}, still water without seepage"
        else:
            ground = f"dry Mohr-Coulomb ground with {flow}"
        return Judgement(
            {self.quantity: Interval(low, high)},
            rigorous=rigorous,
            label=label,
            assumptions=f"{ground}, and {self.body(case)}",
        )

    def measure(self, case: CaseType, results: Mapping[str, Result]) -> Judgement:
        """The judgement of one case, with its warnings, its strength factor and the picture of its mechanism."""
        result = results[_JOB]
        return replace(
            self.judgement(case, result),
            warnings=self._warnings(case, result),
            findings=lambda: self._findings(case, result),
            solution=lambda: self._solution(case, result),
        )

    def solve(self, case: CaseType) -> Solution:
        """Both bounds and how they were reached, for `solve --model limit`."""
        job = self.job(case)
        return self._solution(case, dict(job.function(**job.inputs)))

    def _findings(self, case: CaseType, result: Result) -> Findings:
        rows = [[name, value.value, value.unit] for name, value in self._quantities(case, result).items()]
        table = Table(
            name="limit-analysis",
            caption="What limit analysis found, and how precisely.",
            columns=["quantity", "value", "unit"],
            rows=rows,
            in_row_unit=["value"],
        )
        statements = _strength_sentences(case, result)
        if water := self.water(case):
            statements.append(
                f"Each load includes {water / 1e3:.4g} k{self.unit} of water. Errors and verdicts go by the rest."
            )
        if any(material.friction_angle for material in case.materials.values()):
            statements.append(flow_rule(case))
        misses = [missed_bracket("bracket misses its target", result, case.limit)] if result["warnings"] else []
        figure = figures_or_warning(
            "limit-mechanism", lambda: [self._mechanism_figure("limit-mechanism", case, result)]
        )
        return Findings(misses, statements, tables=[table]) + figure

    def _quantities(self, case: CaseType, result: Result) -> dict[str, Quantity]:
        low, high = (end + self.water(case) for end in enclosure(result))
        factor = result.get("strength_factor")
        return {
            f"{self.quantity}_low": Quantity(low, self.unit),
            f"{self.quantity}_high": Quantity(high, self.unit),
            **self.water_quantities(case),
            **(strength_quantities(factor) if factor else {}),
            "bracket": Quantity(bracket_of(result), ""),
            "admissibility_residual": Quantity(largest_residual(result), ""),
            "element_count": Quantity(element_count(result), ""),
        }

    def _solution(self, case: CaseType, result: Result) -> Solution:
        warnings = self._warnings(case, result)
        if result["stands"]:
            qualifier = "" if case.associated else " by this estimate"
            bounds = "the water's load" if self.water(case) else "zero"
            warnings.insert(0, f"The ground stands unsupported{qualifier}, so both bounds are {bounds}.")
        if case.is_wet:
            warnings.append(STILL_WATER)
        warnings.append(flow_rule(case))
        notes = _strength_sentences(case, result)
        return Solution(self._quantities(case, result), warnings, lambda: self._details(case, result), notes=notes)

    def _warnings(self, case: CaseType, result: Result) -> list[str]:
        warnings = [*self.notes(case), *bracket_warnings(result)]
        if result["low"] <= 0 and not result["stands"]:
            shown = "the water's load" if self.water(case) else "zero"
            warnings.append(f"The ground may stand unsupported: the bounds enclose {shown}, which the low one shows.")
        if self.shape in ("face", "tunnel") and _water_has_a_step(case):
            warnings.append(
                "Undrained clay meets drained ground on the support, below the water table. The support gives water "
                "pressure to the drained ground alone, and the clay may fail at that step: see the mechanism."
            )
        if factor := result.get("strength_factor"):
            warnings += strength_warnings(factor)
        return warnings

    def _mechanism_figure(self, name: str, case: CaseType, result: Result) -> Figure:
        mechanism = result["mechanism"]
        lines = pictures.ground_lines(case, mechanism)
        panels = [
            panel.model_copy(update={"layers": [*panel.layers, *lines]})
            for panel in self.panels(case, mechanism, "mechanism")
        ]
        caption = pictures.CAPTION
        if not pictures.moves(mechanism):
            caption = "The mesh. The ground stands, so nothing follows the support as it withdraws."
        elif result["stands"]:
            caption += " The ground stands, and this is how it would fail if the support pulled on it."
        return Figure(name=name, caption=caption, panels=panels, columns=len(panels))

    def _details(self, case: CaseType, result: Result) -> Details:
        steps = Table(
            name="refinement",
            caption="The bounds on each mesh, less any water; a negative one is a pull.",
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


def _strength_sentences(case: CollapseCase, result: Result) -> list[str]:
    factor = result.get("strength_factor")
    return [strength_sentence(case, factor)] if factor else []


def _water_has_a_step(case: CollapseCase) -> bool:
    profile = case.profile
    slabs = profile.between(*case.support_depths)
    return any(above.drained != below.drained and profile.hydrostatic(below.top) for above, below in pairwise(slabs))
