"""Biaxial tests of the rod materials, against the friction angle that the case states."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import Field

from benchmarks.core.case import Section, Stress
from benchmarks.core.findings import Basis, Findings
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Arrows, Figure, Layer, Panel, Polygons, Text
from benchmarks.core.study import Study
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.dem_table import MaterialName
from benchmarks.problems.trapdoor.rods.jobs import BIAXIAL_RODS
from benchmarks.problems.trapdoor.rods.pictures import rectangle
from benchmarks.problems.trapdoor.rods.samples import (
    PRESSURES,
    BiaxialSamples,
    biaxial_figure,
    biaxial_table,
    sample_jobs,
)
from benchmarks.problems.trapdoor.rods.setup import ChosenRods, materials_of, table_of
from dem import measured


class Settings(Section):
    materials: list[MaterialName] = Field(default_factory=list)
    """By default, the case's own."""
    pressures: list[Annotated[Stress, Field(gt=0)]] = Field(default_factory=lambda: list(PRESSURES), min_length=1)
    seeds: int = Field(default=3, ge=1, le=100)
    rods: int = Field(BIAXIAL_RODS, ge=200, le=20_000)


def _jobs(case: TrapdoorCase, settings: Settings) -> list[tuple[ChosenRods, dict[str, Job]]]:
    first_seed = table_of(case).seed
    seeds = range(first_seed, first_seed + settings.seeds)
    materials = materials_of(case, settings.materials)
    return [
        (rods, sample_jobs(rods.name, rods.material, seeds, settings.pressures, settings.rods)) for rods in materials
    ]


def plan(case: TrapdoorCase, settings: Settings) -> dict[str, Job]:
    return {name: job for _, jobs in _jobs(case, settings) for name, job in jobs.items()}


def _target_angles(case: TrapdoorCase, rods: ChosenRods) -> dict[str, float]:
    """By the names of their comparisons. Two angles are published for Adachi's sizes of rod."""
    if rods.is_named("measured"):
        return {"friction angle": measured.FRICTION_ANGLE}
    targets = {"friction angle": case.ground.friction_angle}
    if rods.is_named("adachi"):
        targets["friction angle, against the other published one"] = measured.FRICTION_ANGLE
    return targets


def assess(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    planned = _jobs(case, settings)
    finished = [BiaxialSamples.gather(rods.label, rods.material, jobs, results) for rods, jobs in planned]
    sound = [kept for samples in finished if (kept := samples.sound(case.tolerances)).tests]
    targets = {rods.label: _target_angles(case, rods) for rods, _ in planned}
    band = case.tolerances["friction_angle"]
    angles = [samples.against(name, angle, band) for samples in sound for name, angle in targets[samples.label].items()]
    checks = [check for samples in finished for check in samples.soundness(case.tolerances)]
    return Findings(
        comparisons=[*angles, *checks],
        statements=[*(samples.statement() for samples in sound), *(rods.describe() for rods, _ in planned)],
        figures=[biaxial_figure(sound)] if sound else [],
        tables=[biaxial_table(sound)],
        sketch=sketch(),
    )


def sketch() -> Figure:
    platens = [
        rectangle(-0.7, 0.7, -0.08, 0),
        rectangle(-0.7, 0.7, 2, 2.08),
        rectangle(-0.58, -0.5, 0, 2),
        rectangle(0.5, 0.58, 0, 2),
    ]
    pushes = [(side * 1.0, y, side * 0.6, y) for side in (-1, 1) for y in (0.4, 1, 1.6)]
    layers: list[Layer] = [
        Polygons(outlines=[rectangle(-0.5, 0.5, 0, 2)], fill="ground"),
        Polygons(outlines=platens, fill="lining"),
        Arrows(ends=[*pushes, (0, 2.5, 0, 2.1)]),
        Text(x=0, y=1, text="rods"),
        Text(x=1.08, y=1, text="σ3, held", align="left"),
        Text(x=0.1, y=2.35, text="σ1, steady strain rate", align="left"),
    ]
    panel = Panel(layers=layers, equal=True, axes=False, x_limits=(-2.2, 2.2))
    return Figure(name="sketch", caption="A sample between four smooth platens, without gravity.", panels=[panel])


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["friction_angle", "solid_fraction", "overlap"],
    title="Biaxial tests of the rods",
    basis=Basis("self", "rods"),
)
