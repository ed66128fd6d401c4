"""Whether the loads are physics or settings: each setting is changed by a factor of two, one at a time.

A seed's bed does not depend on the solver, so a change of solver is measured on pairs of runs of one bed.
"""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Literal, get_args

import numpy as np
from pydantic import Field

from benchmarks.core.case import Section
from benchmarks.core.findings import Findings, Table
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Band, Figure, Layer, Level, Panel
from benchmarks.core.study import Study
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.dem_table import MaterialName
from benchmarks.problems.trapdoor.rods.charts import markers, nudged
from benchmarks.problems.trapdoor.rods.jobs import bed_job
from benchmarks.problems.trapdoor.rods.series import ON_DOOR, folded_pressures
from benchmarks.problems.trapdoor.rods.setup import (
    ChosenRods,
    apparatus_of,
    materials_of,
    named_solver,
    solver_of,
    table_of,
)
from benchmarks.problems.trapdoor.rods.statistics import SampleMean, pooled
from benchmarks.problems.trapdoor.rods.verdicts import SELF_CHECK, SOUNDNESS, compare_mean, failed_checks, soundness
from dem import Apparatus, Material, Solver

Change = Literal[
    "half the step",
    "twice the iterations",
    "half the door speed",
    "twice the box",
    "twice the diameters",
    "graded sides",
]
BedsBySeed = Mapping[int, Result]

_UNCHANGED = "unchanged"
_CHANGES = get_args(Change)
_OF_THE_SOLVER = _CHANGES[:3]
_GRADED_BOX = 10
"""In door widths, as Adachi's."""
_FAR_SCALE = 3.0


class Settings(Section):
    materials: list[MaterialName] = Field(default_factory=list)
    """By default, the case's own."""
    changes: list[Change] = Field(default_factory=lambda: list(_CHANGES[:5]), min_length=1)
    seeds: int = Field(default=4, ge=2, le=1000)
    more_seeds: dict[Change, Annotated[int, Field(ge=2, le=1000)]] = Field(default_factory=dict)
    """In place of `seeds`, for the changes that need a new bed and so scatter more."""
    mirrored: bool = False
    """Fill the wider box with the unchanged bed and its mirror images, so that those two make a pair too."""
    base_seeds: int = Field(default=4, ge=2, le=1000)
    """Every effect is measured from the unchanged beds, so more of those narrow every interval."""
    frames: int = Field(default=0, ge=0, le=40)
    """The pictures of the first unchanged bed. As many as a campaign takes make it the same job."""


@dataclass(frozen=True)
class _Response:
    """One load over γH: its unchanged mean, and how far each change moves it."""

    unchanged: SampleMean
    effects: Mapping[str, SampleMean]


@dataclass(frozen=True)
class _Sensitivity:
    rods: ChosenRods
    door: _Response
    first_block: _Response
    """The block next to the door."""
    counts: Mapping[str, str]
    """How many beds or pairs stand behind each setting, in words."""


def _setup(case: TrapdoorCase, material: Material, change: str) -> tuple[Material, Apparatus, Solver]:
    box = apparatus_of(case)
    solver = solver_of(case, material, box)
    match change:
        case "half the step":
            solver = replace(solver, step=solver.step / 2)
        case "twice the iterations":
            solver = replace(solver, iterations=2 * solver.iterations)
        case "half the door speed":
            solver = replace(solver, door_speed=solver.door_speed / 2)
        case "twice the box":
            box = replace(box, box_width=2 * box.box_width)
        case "twice the diameters":
            material = material.scaled(2)
            solver = named_solver(case, material, box)
        case "graded sides":
            box = replace(box, box_width=_GRADED_BOX * box.door_width, far_scale=_FAR_SCALE)
    return material, box, solver


def _jobs(case: TrapdoorCase, settings: Settings, rods: ChosenRods) -> dict[str, dict[str, Job]]:
    """For the unchanged beds and for each change, the jobs by name."""
    first_seed = table_of(case).seed
    counts = {_UNCHANGED: settings.base_seeds}
    for change in _CHANGES:
        if change in settings.changes:
            counts[change] = settings.more_seeds.get(change, settings.seeds)
    groups: dict[str, dict[str, Job]] = {}
    for change, count in counts.items():
        material, box, solver = _setup(case, rods.material, change)
        mirrored = settings.mirrored and change == "twice the box"
        groups[change] = {}
        for seed in range(first_seed, first_seed + count):
            pictures = settings.frames if change == _UNCHANGED and seed == first_seed else 0
            job = bed_job(material, box, seed=seed, solver=solver, pictures=pictures, mirrored=mirrored)
            groups[change][f"{rods.name}, {change}, seed {seed}"] = job
    return groups


def plan(case: TrapdoorCase, settings: Settings) -> dict[str, Job]:
    groups = [jobs for rods in materials_of(case, settings.materials) for jobs in _jobs(case, settings, rods).values()]
    return {name: job for jobs in groups for name, job in jobs.items()}


def assess(case: TrapdoorCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    checks = []
    warnings = []
    sensitivities = []
    for rods in materials_of(case, settings.materials):
        groups = _jobs(case, settings, rods)
        finished = {name: results[name] for jobs in groups.values() for name in jobs if name in results}
        sound = {name: bed for name, bed in finished.items() if not failed_checks(rods, bed, case.tolerances)}
        checks += soundness(rods, list(finished.values()), case.tolerances)
        warnings += [f"The bed '{name}' is unsound, and is left out." for name in finished if name not in sound]
        beds = {}
        for change, jobs in groups.items():
            if by_seed := {job.inputs["seed"]: sound[name] for name, job in jobs.items() if name in sound}:
                beds[change] = by_seed
        if _UNCHANGED in beds and len(beds) > 1:
            sensitivities.append(_sensitivity(case, settings, rods, beds))
    band = case.tolerances["effect"]
    effects = [
        compare_mean(f"{material.rods.label}: {change}", effect, reference=0.0, scale=1.0, scale_name="γH", band=band)
        for material in sensitivities
        for change, effect in material.door.effects.items()
    ]
    statements = []
    for material in sensitivities:
        statements += [
            _statement(material.rods, "the door load", material.door),
            _statement(material.rods, "the load on the block beside the door", material.first_block),
            material.rods.describe(),
        ]
    return Findings(
        comparisons=[*effects, *checks],
        statements=statements,
        figures=[_figure(sensitivities, band.value)] if sensitivities and len(settings.changes) > 1 else [],
        tables=[_table(sensitivities)],
        warnings=warnings,
    )


def _sensitivity(
    case: TrapdoorCase, settings: Settings, rods: ChosenRods, beds: Mapping[str, BedsBySeed]
) -> _Sensitivity:
    overburden = case.ground.unit_weight * case.door.cover
    on_same_bed = [*_OF_THE_SOLVER, "twice the box"] if settings.mirrored else _OF_THE_SOLVER
    pairs = {change: len(beds[change].keys() & beds[_UNCHANGED].keys()) for change in on_same_bed if change in beds}
    paired = [change for change, count in pairs.items() if count]
    return _Sensitivity(
        rods,
        door=_response(beds, paired, lambda bed: bed["door_pressure"] / overburden),
        first_block=_response(beds, paired, lambda bed: folded_pressures(bed, "second half")[ON_DOOR] / overburden),
        counts={
            change: f"{pairs[change]} pairs" if change in paired else f"{len(beds[change])} beds" for change in beds
        },
    )


def _response(beds: Mapping[str, BedsBySeed], paired: Sequence[str], load_of: Callable[[Result], float]) -> _Response:
    loads = {change: {seed: load_of(bed) for seed, bed in by_seed.items()} for change, by_seed in beds.items()}
    unchanged = loads[_UNCHANGED]
    unpaired = [change for change in loads if change not in paired]
    means = dict(zip(unpaired, pooled([list(loads[change].values()) for change in unpaired]), strict=True))
    differences = [
        [load - unchanged[seed] for seed, load in loads[change].items() if seed in unchanged] for change in paired
    ]
    effects = dict(zip(paired, pooled(differences), strict=True))
    effects |= {change: mean.minus(means[_UNCHANGED]) for change, mean in means.items()}
    return _Response(means[_UNCHANGED], {change: effects[change] for change in loads if change != _UNCHANGED})


def _statement(rods: ChosenRods, load: str, response: _Response) -> str:
    changes = ", ".join(f"{effect.text()} with {change}" for change, effect in response.effects.items())
    real = [change for change, effect in response.effects.items() if abs(effect.mean) > effect.half_width]
    ending = f"The interval excludes zero for {' and '.join(real)}." if real else "Every interval includes zero."
    return (
        f"{rods.label}: {load} is {response.unchanged.text()} γH, and changes by {changes} (90 % intervals). {ending}"
    )


def _table(sensitivities: Sequence[_Sensitivity]) -> Table:
    rows = []
    for material in sensitivities:
        label = material.rods.label
        unchanged = material.door.unchanged.mean
        rows.append([label, _UNCHANGED, material.counts[_UNCHANGED], round(unchanged, 3), "", ""])
        for change, effect in material.door.effects.items():
            on_block = material.first_block.effects[change].text(2)
            rows.append(
                [label, change, material.counts[change], round(unchanged + effect.mean, 3), effect.text(), on_block]
            )
    caption = "A pair is one laid bed, run with and without the change. Other beds are independent. Intervals are 90 %."
    columns = ["material", "setting", "beds", "door / γH", "effect on the door / γH", "on the block beside it / γH"]
    return Table(name="effects", caption=caption, columns=columns, rows=rows)


def _figure(sensitivities: Sequence[_Sensitivity], band: float) -> Figure:
    changes = list(dict.fromkeys(change for material in sensitivities for change in material.door.effects))
    layers: list[Layer] = [Band(x=[-0.5, len(changes) - 0.5], low=-band, high=band, label="band"), Level(y=0)]
    for index, material in enumerate(sensitivities):
        effects = material.door.effects
        x = nudged(np.array([changes.index(change) for change in effects], float), index, len(sensitivities), 0.15)
        layers.append(markers(x, list(effects.values()), label=material.rods.label, color=index))
    ticks = [(place, textwrap.fill(change, 10)) for place, change in enumerate(changes)]
    panel = Panel(layers=layers, y_label="change in door pressure / γH", x_ticks=ticks)
    return Figure(name="effects", caption="The effect of each setting, with its 90 % interval.", panels=[panel])


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["effect", *SOUNDNESS],
    title="Sensitivity of the door load",
    basis=SELF_CHECK,
)
