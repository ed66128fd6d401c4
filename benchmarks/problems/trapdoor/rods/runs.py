"""Beds of one material at several covers: their jobs, and the sound ones as a series."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pydantic import Field

from benchmarks.core.case import Length, Number, Section
from benchmarks.core.findings import Comparison
from benchmarks.core.job import Job, Result
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.dem_table import MaterialName, SolverName
from benchmarks.problems.trapdoor.rods.jobs import bed_job
from benchmarks.problems.trapdoor.rods.series import CoverBeds, CoverSeries
from benchmarks.problems.trapdoor.rods.setup import ChosenRods, apparatus_of, solver_of, table_of
from benchmarks.problems.trapdoor.rods.verdicts import failed_checks, soundness
from dem import Apparatus


class Run(Section):
    """The beds at one cover."""

    cover_ratio: Number = Field(gt=0)
    seeds: int = Field(ge=1, le=1000)
    box_width: Length | None = Field(default=None, gt=0)
    far_scale: Number | None = Field(default=None, ge=1, le=4)
    solver: SolverName | None = None
    """These three are by default the `[dem]` table's."""
    materials: list[MaterialName] = Field(default_factory=list)
    """By default, all of the study's."""


@dataclass(frozen=True)
class CheckedBeds:
    """What became of the beds that finished."""

    series: CoverSeries | None
    """The sound beds, if there are any."""
    checks: Sequence[Comparison]
    left_out: Mapping[str, Sequence[str]]
    """For each check that failed, the beds that failed it."""

    @property
    def warnings(self) -> list[str]:
        unsound = dict.fromkeys(name for names in self.left_out.values() for name in names)
        return [f"The bed '{name}' is unsound, and is left out of every mean." for name in unsound]


@dataclass(frozen=True)
class PlannedBeds:
    """One material's jobs by name, for each box from the shallowest."""

    case: TrapdoorCase
    rods: ChosenRods
    boxes: Mapping[Apparatus, Mapping[str, Job]]

    @property
    def jobs(self) -> dict[str, Job]:
        return {name: job for jobs in self.boxes.values() for name, job in jobs.items()}

    def check(self, results: Mapping[str, Result]) -> CheckedBeds:
        """A bed that fails a check is a FAIL, and enters no mean."""
        ground = self.case.ground
        finished = {name: results[name] for name in self.jobs if name in results}
        left_out: dict[str, list[str]] = {}
        sound = {}
        for name, bed in finished.items():
            failures = failed_checks(self.rods, bed, self.case.tolerances)
            for failure in failures:
                left_out.setdefault(failure.name, []).append(name)
            if not failures:
                sound[name] = bed
        covers = []
        for box, jobs in self.boxes.items():
            if beds := [sound[name] for name in jobs if name in sound]:
                covers.append(CoverBeds.of(box, ground.unit_weight, beds))
        return CheckedBeds(
            series=CoverSeries(self.rods, covers, ground.friction_angle) if covers else None,
            checks=soundness(self.rods, list(finished.values()), self.case.tolerances),
            left_out=left_out,
        )


def plan_beds(case: TrapdoorCase, rods: ChosenRods, runs: Sequence[Run], *, frames: int = 0) -> PlannedBeds:
    """The first bed at the cover nearest to H/D 1 takes `frames` pictures."""
    if len({run.cover_ratio for run in runs}) < len(runs):
        raise ValueError("benchmark.settings.runs lists a cover_ratio twice")
    runs = sorted(runs, key=lambda run: run.cover_ratio)
    pictured = min(runs, key=lambda run: abs(run.cover_ratio - 1))
    first_seed = table_of(case).seed
    boxes: dict[Apparatus, dict[str, Job]] = {}
    for run in runs:
        cover = run.cover_ratio * case.door.width
        box = apparatus_of(case, cover=cover, box_width=run.box_width, far_scale=run.far_scale)
        solver = solver_of(case, rods.material, box, run.solver)
        boxes[box] = {}
        for seed in range(first_seed, first_seed + run.seeds):
            pictures = frames if run is pictured and seed == first_seed else 0
            name = f"{rods.name}, H/D {run.cover_ratio:g}, seed {seed}"
            boxes[box][name] = bed_job(rods.material, box, seed=seed, solver=solver, pictures=pictures)
    return PlannedBeds(case, rods, boxes)
