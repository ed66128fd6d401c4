"""Calibrates a case's rods, confirms them on new seeds, and writes their `[dem]` table."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from benchmarks.core.case import Tolerance
from benchmarks.core.findings import Findings, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.problems import default_tolerances
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.dem_table import DemTable
from benchmarks.problems.trapdoor.rods.fitting import door_ladder, ladder_jobs
from benchmarks.problems.trapdoor.rods.samples import BiaxialSamples, biaxial_figure, biaxial_table, sample_jobs
from benchmarks.problems.trapdoor.rods.setup import rods_of, table_of
from benchmarks.problems.trapdoor.rods.statistics import pooled
from benchmarks.problems.trapdoor.rods.verdicts import SELF_CHECK, soundness
from benchmarks.running.pool import results_of
from dem import Material, calibrate

_FIRST_SEARCH_SEED = 1000
_CONFIRMING_SEEDS = (0, 1)
_ANGLE_REACHED = Tolerance(value=2, reason="Degrees. The search and the confirmation are each uncertain by about one.")


@dataclass(frozen=True)
class Calibrated:
    """The `[dem]` table as text, or nothing if no rods were found. It is to be used only if no check failed."""

    table: str
    findings: Findings


def _run(jobs: Mapping[str, Job], workers: int | None) -> dict[str, Result]:
    return dict(zip(jobs, results_of(list(jobs.values()), workers), strict=True))


def _with_tolerances(case: TrapdoorCase) -> TrapdoorCase:
    return case.model_copy(update={"tolerances": default_tolerances("trapdoor") | case.tolerances})


def calibrate_to_angle(case: TrapdoorCase, *, rods: int, workers: int | None) -> Calibrated:
    """By biaxial tests alone, on samples of about `rods` rods."""
    target = case.ground.friction_angle

    def test(material: Material, seeds: Sequence[int]) -> BiaxialSamples:
        jobs = sample_jobs("rods", material, seeds, rods=rods)
        return BiaxialSamples.gather("calibrated rods", material, jobs, _run(jobs, workers))

    def measure(material: Material, trial: int) -> float:
        angle = test(material, [_FIRST_SEARCH_SEED + trial]).mean("friction_angle").mean
        tried = f"friction {material.friction:g}, rolling resistance {material.rolling_resistance:g}"
        print(f"Trial {trial + 1}: {tried} gives φ = {angle:.1f}°", file=sys.stderr)
        return angle

    search = calibrate(material=rods_of(case).material, friction_angle=target, measure=measure)
    samples = test(search.material, _CONFIRMING_SEEDS)
    angle = samples.mean("friction_angle").mean
    advice = "Try another friction for round rods, or another number of sides or solid fraction."
    reached = verify("friction angle", value=angle, reference=target, tolerance=_ANGLE_REACHED, unit="deg", note=advice)
    columns = [search.parameter.replace("_", " "), "φ [deg]"]
    findings = Findings(
        comparisons=SELF_CHECK.on([reached, *samples.soundness(_with_tolerances(case).tolerances)]),
        statements=[samples.statement()],
        figures=[biaxial_figure([samples])],
        tables=[
            Table(name="trials", caption="The search.", columns=columns, rows=search.trials),
            biaxial_table([samples]),
        ],
    )
    comment = f"calibrated by biaxial tests alone, to a friction angle of {angle:.1f}"
    value = getattr(search.material, search.parameter)
    return Calibrated(_table_text(table_of(case), search.parameter, value, comment), findings)


def calibrate_to_door(
    case: TrapdoorCase, *, door_pressure: float, frictions: Sequence[float], beds: int, workers: int | None
) -> Calibrated:
    """Fit the friction to a measured pressure on the case's door, with `beds` beds at each of the `frictions`."""
    case = _with_tolerances(case)
    rods = rods_of(case)
    groups = ladder_jobs(case, rods, frictions, beds=beds, first_seed=_FIRST_SEARCH_SEED)
    jobs = {name: job for group in groups.values() for name, job in group.items()}
    minutes = sum(job.seconds for job in jobs.values()) * (1 + 1 / len(frictions)) / 60
    print(f"{len(jobs) + beds} beds will take about {minutes:.1f} CPU minutes.", file=sys.stderr)
    ladder = door_ladder(case, rods, groups, _run(jobs, workers))
    findings = ladder.findings(door_pressure)
    fit = ladder.fit(door_pressure)
    if fit is None:
        advice = "Try other frictions with --friction, more beds with --beds, or another packing."
        return Calibrated("", findings + Findings(statements=[advice]))

    friction = float(f"{fit.friction:.3g}")
    fitted = replace(rods, name="calibrated", material=replace(rods.material, friction=friction), basis="fitted")
    new_jobs = ladder_jobs(case, fitted, [friction], beds=beds, first_seed=0)[friction]
    new_beds = list(_run(new_jobs, workers).values())
    (load,) = pooled([[bed["door_pressure"] / 1e3 for bed in new_beds]])
    reached = verify(
        "door pressure of new beds [kPa]",
        value=load.mean,
        reference=door_pressure / 1e3,
        scale=door_pressure / 1e3,
        scale_name="measured load",
        tolerance=case.tolerances["door_pressure"],
        note="Try frictions that lie closer together with --friction, or more beds with --beds.",
    )
    findings += Findings(
        comparisons=[*SELF_CHECK.on([reached]), *soundness(fitted, new_beds, case.tolerances)],
        statements=[
            f"{beds} new beds with a friction of {friction:g} carry {load.text()} kPa. These rods are fitted, so this "
            "door's load can no longer test them: compare them with your other covers."
        ],
    )
    cover_ratio = case.door.cover / case.door.width
    comment = f"fitted to a door pressure of {door_pressure / 1e3:g} kPa at H/D {cover_ratio:.3g}"
    return Calibrated(_table_text(table_of(case), "friction", friction, comment), findings)


def _table_text(table: DemTable, parameter: str, value: float, comment: str) -> str:
    """The case's own `[dem]` keys with the calibrated one, ready to take that table's place."""
    shown = {"material", parameter, *table.model_fields_set}
    lines = [f"[dem]  # {comment}"]
    for key, given, unit in table.model_copy(update={parameter: value}).described():
        if key in shown:
            lines.append(f"{key} = {_toml_value(given, unit)}")
    return "\n".join(lines)


def _toml_value(value: object, unit: str) -> str:
    if unit:
        return f'"{value} {unit}"'
    if isinstance(value, str):
        return f'"{value}"'
    return str(value).lower()
