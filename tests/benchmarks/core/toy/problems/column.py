"""A toy problem, added as any other would be: one module and its template."""

from typing import Literal

import toy_jobs
from pydantic import Field

from benchmarks import plots
from benchmarks.case import Case, Length, Section, UnitWeight
from benchmarks.findings import Findings, Table, verify
from benchmarks.job import Job
from benchmarks.problem import Problem, Quantity, Solution
from benchmarks.study import Study


class Ground(Section):
    unit_weight: UnitWeight = Field(gt=0)
    depth: Length = Field(ge=0)
    state: Literal["bone-dry", "moist"] = "moist"


class ColumnCase(Case):
    ground: Ground


class Settings(Section):
    fault: str = ""
    folder: str = ""


def solve(case):
    return Solution(quantities={"pressure": Quantity(case.ground.unit_weight * case.ground.depth, "Pa")})


def sketch(case):
    layers = [plots.Text(x=0.5, y=0.5, text=case.benchmark.title)]
    return plots.Figure(name="sketch", caption="A column.", panels=[plots.Panel(layers=layers)])


def plan(case, settings):
    inputs = {"unit_weight": case.ground.unit_weight, "depth": case.ground.depth, **settings.model_dump()}
    return {f"slice {index}": Job(toy_jobs.integrate, inputs | {"index": index}, version="1") for index in range(3)}


def assess(case, settings, results):
    exact = solve(case).quantities["pressure"].value
    checks = [
        verify(name, value=result["pressure"], reference=exact, scale=exact, tolerance=case.tolerances["pressure"])
        for name, result in results.items()
    ]
    table = Table(name="title", caption="The title.", columns=["title"], rows=[[case.benchmark.title]])
    return Findings(comparisons=checks, tables=[table])


PROBLEM = Problem(case=ColumnCase, models={"analytic": solve}, sketch=sketch)
STUDY = Study(plan=plan, assess=assess, settings=Settings, tolerances=["pressure"])
