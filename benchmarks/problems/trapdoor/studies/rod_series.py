"""Rod beds at a series of covers, against Terzaghi and eq. 28 for a lowered door or Tamura for a rising one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic import Field

from benchmarks.core.case import Length, Number, Section
from benchmarks.core.findings import Basis, Comparison, Findings
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure
from benchmarks.core.study import Study
from benchmarks.problems.trapdoor.rods import accounts, charts, pictures, saved, stresses
from benchmarks.problems.trapdoor.rods.comparisons import block_comparisons, door_comparisons, observations, walls
from benchmarks.problems.trapdoor.rods.formulas import Formulas
from benchmarks.problems.trapdoor.rods.jobs import bed_job
from benchmarks.problems.trapdoor.rods.samples import Samples, sample_jobs
from benchmarks.problems.trapdoor.rods.series import Cover, Series, same_ground
from benchmarks.problems.trapdoor.rods.setup import (
    Rods,
    apparatus_of,
    mismatches,
    rods_of,
    solver_of,
    table_of,
    why_no_arching,
)
from benchmarks.problems.trapdoor.rods.table import MaterialName, SolverName
from benchmarks.problems.trapdoor.rods.verdicts import SOUNDNESS, failed_checks, soundness
from dem import Apparatus

TOLERANCES = ("door_pressure", "block_pressure", *SOUNDNESS)

_FEWEST_COVERS_FOR_OBSERVATIONS = 4
FORMULAS_STAND_FOR_DATA = (
    "Adachi's measured points are not available. The rods are compared with the four observations that Kikumoto et "
    "al. report from those tests, and with the formulas that they found to match them."
)


class Run(Section):
    cover_ratio: Number = Field(gt=0)
    seeds: int = Field(ge=1, le=1000)
    box_width: Length | None = Field(default=None, gt=0)
    far_scale: Number | None = Field(default=None, ge=1, le=4)
    solver: SolverName | None = None
    """These three are by default the `[dem]` table's."""
    materials: list[MaterialName] = Field(default_factory=list)
    """By default, all of the study's."""


class Settings(Section):
    runs: list[Run] = Field(min_length=1)
    materials: list[MaterialName] = Field(default_factory=list)
    """By default, the case's own."""
    frames: int = Field(default=1, ge=1, le=40)
    """More than one makes an animation."""
    biaxial_seeds: int = Field(default=0, ge=0, le=100)
    observations: bool = False
    """Judge Adachi's four observations."""
    summary: bool = False
    """Write the mean door pressures where `tunnelcheck check` can compare with them."""


@dataclass(frozen=True)
class _Bed:
    rods: Rods
    apparatus: Apparatus
    job: Job


def _materials(case: Any, settings: Settings) -> list[Rods]:
    return [rods_of(case, name) for name in dict.fromkeys(settings.materials or [table_of(case).material])]


def _runs(rods: Rods, settings: Settings) -> list[Run]:
    runs = [run for run in settings.runs if not run.materials or rods.name in run.materials]
    if not runs:
        raise ValueError(f"benchmark.settings.runs has no run of the '{rods.name}' rods")
    if len({run.cover_ratio for run in runs}) < len(runs):
        raise ValueError("benchmark.settings.runs lists a cover_ratio twice")
    return sorted(runs, key=lambda run: run.cover_ratio)


def _beds(case: Any, settings: Settings) -> dict[str, _Bed]:
    first, beds = table_of(case).seed, {}
    for rods in _materials(case, settings):
        runs = _runs(rods, settings)
        pictured = min(runs, key=lambda run: abs(run.cover_ratio - 1))
        for run in runs:
            cover = run.cover_ratio * case.door.width
            apparatus = apparatus_of(case, cover=cover, box_width=run.box_width, far_scale=run.far_scale)
            solver = solver_of(case, rods.material, apparatus, run.solver)
            for seed in range(first, first + run.seeds):
                frames = settings.frames if run is pictured and seed == first else 0
                job = bed_job(rods.material, apparatus, seed=seed, solver=solver, pictures=frames)
                beds[f"{rods.name}, H/D {run.cover_ratio:g}, seed {seed}"] = _Bed(rods, apparatus, job)
    return beds


def _sample_jobs(rods: Rods, settings: Settings) -> dict[str, Job]:
    return sample_jobs(rods.name, rods.material, range(settings.biaxial_seeds))


def plan(case: Any, settings: Settings) -> dict[str, Job]:
    materials = _materials(case, settings)
    if strays := {name for run in settings.runs for name in run.materials} - {rods.name for rods in materials}:
        raise ValueError(f"benchmark.settings.runs names '{min(strays)}', which is not in benchmark.settings.materials")
    enough = all(len(_runs(rods, settings)) >= _FEWEST_COVERS_FOR_OBSERVATIONS for rods in materials)
    if settings.observations and not (enough and case.door.direction == "down"):
        raise ValueError(
            f"benchmark.settings.observations needs a lowered door and {_FEWEST_COVERS_FOR_OBSERVATIONS} or more covers"
        )
    if reason := why_no_arching(case):
        raise ValueError(f"rods cannot be compared with this case: {reason}")
    jobs = {name: bed.job for name, bed in _beds(case, settings).items()}
    for rods in materials:
        jobs |= _sample_jobs(rods, settings)
    return jobs


def _series(case: Any, settings: Settings, rods: Rods, beds: Sequence[tuple[Apparatus, Result]]) -> Series:
    covers = [
        Cover.of(apparatus, case.ground.unit_weight, [bed for own, bed in beds if own == apparatus])
        for apparatus in dict.fromkeys(apparatus for apparatus, _ in beds)
    ]
    return Series(rods, covers, case.ground.friction_angle, stands_for_tests=settings.observations)


def bed_pictures(all_series: Sequence[Series]) -> Iterator[Figure]:
    pictured = [(s.rods, c.apparatus, bed) for s in all_series for c in s.covers for bed in c.beds if bed["rods"]]
    for rods, apparatus, bed in pictured:
        yield pictures.bed_figure(bed, apparatus, name=rods.name, label=rods.label)
    for rods, apparatus, bed in pictured[:1]:
        if len(bed["chains"]) > 1:
            yield pictures.arch_animation(bed, apparatus, label=rods.label)


def assess(case: Any, settings: Settings, results: Mapping[str, Result]) -> Findings:
    planned, tolerances, formulas = _beds(case, settings), case.tolerances, Formulas.of(case)
    checks: list[Comparison] = []
    left_out: dict[str, list[str]] = {}
    all_series, warnings, angles = [], [], {}
    for rods in _materials(case, settings):
        solid = rods.material.solid_fraction
        beds = {name: results[name] for name, bed in planned.items() if bed.rods == rods and name in results}
        failed = {name: failed_checks(rods.label, bed, solid, tolerances) for name, bed in beds.items()}
        unsound = [name for name in beds if failed[name]]
        for name in unsound:
            for check in failed[name]:
                left_out.setdefault(check, []).append(name)
        checks += soundness(rods.label, list(beds.values()), solid, tolerances) if beds else []
        warnings += [f"The bed '{name}' is unsound, and is left out of every mean." for name in unsound]
        warnings += mismatches(case, rods, angle=not settings.observations)
        if sound := [(planned[name].apparatus, bed) for name, bed in beds.items() if name not in unsound]:
            all_series.append(_series(case, settings, rods, sound))
        samples = Samples.gather(rods.label, rods.material, _sample_jobs(rods, settings), results).sound(tolerances)
        if samples.tests:
            angles[rods.name] = samples.angles
    warnings = list(dict.fromkeys(warnings))
    if not all_series:
        return Findings(comparisons=checks, statements=["No bed was sound, so no load is reported."], warnings=warnings)

    band = tolerances["door_pressure"].value
    compared: list[Comparison] = []
    statements = [accounts.door_statement(series, formulas, band) for series in all_series]
    for series in all_series:
        if settings.observations and len(series.unfitted) >= _FEWEST_COVERS_FOR_OBSERVATIONS - 1:
            observed = observations(series, formulas, tolerances)
            compared += [comparison for group in observed.values() for comparison in group]
            compared.append(walls(series))
            statements.append(accounts.observation_statement(series, observed))
        else:
            compared += door_comparisons(series, formulas, tolerances) + block_comparisons(series, formulas, tolerances)
    for series in all_series:
        warnings += accounts.wall_warnings(series)
        angle, _ = angles.get(series.rods.name, (None, None))
        if angle and series.stands_for_tests and not same_ground(angle, series.friction_angle):
            statements.append(accounts.own_angle_statement(series, formulas, angle))
        statements += stresses.statements(series, formulas)
        statements.append(series.rods.describe() + (f" Their biaxial φ is {angle:g}°." if angle else ""))
    statements += [accounts.scope_statement(all_series), *([FORMULAS_STAND_FOR_DATA] if settings.observations else [])]
    figures = [
        charts.load_against_cover(all_series, formulas, band),
        charts.load_against_travel(all_series, formulas),
        charts.block_loads(all_series, formulas),
        *([charts.lateral_ratios(all_series, formulas)] if len(settings.runs) > 1 else []),
        *stresses.figures(all_series, formulas),
        *bed_pictures(all_series),
    ]
    return Findings(
        comparisons=[*compared, *checks],
        statements=statements,
        figures=figures,
        tables=[
            accounts.load_table(all_series, formulas),
            accounts.block_table(all_series, formulas),
            *stresses.tables(all_series, formulas),
        ],
        warnings=warnings,
        saved_map=saved.summary(all_series, angles, left_out) if settings.summary else None,
    )


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=TOLERANCES,
    title="Rod beds against the formulas",
    basis=Basis("self", "rods"),
)
