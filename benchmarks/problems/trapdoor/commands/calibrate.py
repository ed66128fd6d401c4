"""`tunnelcheck calibrate`."""

import math
import sys
import time
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.core.errors import InputError

_FRICTIONS = (0.25, 0.45, 0.8)
_BEDS = 4


def command(
    path: Annotated[Path, typer.Argument(metavar="CASE.toml", help="A trapdoor case.")],
    out: Annotated[Path | None, typer.Option(help="Also write a report of the confirming tests here.")] = None,
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes; by default one for each core.")] = None,
    rods: Annotated[int, typer.Option(min=200, max=20_000, help="Rods in each biaxial sample.")] = 1200,
    door_pressure: Annotated[
        str | None,
        typer.Option(help='Fit the friction to this measured pressure on the case\'s door, such as "1.2 kPa".'),
    ] = None,
    friction: Annotated[
        list[float] | None,
        typer.Option(help="With --door-pressure: a friction to try. Give two or more; by default 0.25, 0.45 and 0.8."),
    ] = None,
    beds: Annotated[
        int | None, typer.Option(min=2, max=100, help="With --door-pressure: beds at each friction; by default 4.")
    ] = None,
) -> None:
    """Find rods with the case's friction angle, or with a measured door load, and print their [dem] table."""
    from benchmarks.files.output import claim
    from benchmarks.files.results import REPORT_FILES
    from benchmarks.problems import load_case
    from benchmarks.problems.trapdoor.case import TrapdoorCase
    from benchmarks.problems.trapdoor.rods.calibration import calibrate_to_angle, calibrate_to_door
    from benchmarks.report.publish import publish_findings

    if door_pressure is None and (friction or beds):
        raise InputError("--friction and --beds are for a fit to a door load: give --door-pressure too")
    target = None if door_pressure is None else _pressure(door_pressure)
    frictions = _frictions(friction)
    case = load_case(path)
    if not isinstance(case, TrapdoorCase):
        raise InputError(f"{path}: the key 'problem' is '{case.problem}', and rods are calibrated for a 'trapdoor'")
    if out:
        claim(out, REPORT_FILES)
    started = time.perf_counter()
    try:
        if target is None:
            calibrated = calibrate_to_angle(case, rods=rods, workers=jobs)
        else:
            calibrated = calibrate_to_door(
                case, door_pressure=target, frictions=frictions, beds=beds or _BEDS, workers=jobs
            )
    except ValueError as error:
        raise InputError(f"{path}: {error}") from error
    findings = calibrated.findings
    print(*findings.statements, sep="\n", file=sys.stderr)
    failed = [check for check in findings.comparisons if check.verdict == "FAIL"]
    for check in failed:
        wanted = f"within {(check.tolerance or 0) * check.scale:.3g} of {check.reference:.3g}"
        print(f"FAIL: {check.name} is {check.value:.3g}, not {wanted}. {check.note}".strip(), file=sys.stderr)
    usable = bool(calibrated.table) and not failed
    if usable:
        print(calibrated.table)
    if out:
        title = f"{path.stem}: calibration of the rods"
        publish_findings(f"{path.stem}-calibration", title, findings, out, started=started)
        print(f"Report: {out / 'report.html'}", file=sys.stderr)
    raise typer.Exit(0 if usable else 1)


def _pressure(written: str) -> float:
    from benchmarks.core import units

    try:
        pressure = units.parse_value(written, units.STRESS)
    except ValueError as error:
        raise InputError(f"--door-pressure: {error}") from error
    if not 0 < pressure < math.inf:
        raise InputError(f"--door-pressure is {written}, and must be above zero")
    return pressure


def _frictions(given: list[float] | None) -> list[float]:
    frictions = sorted(set(given or _FRICTIONS))
    if len(frictions) < 2 or not all(0 < friction <= 10 for friction in frictions):
        raise InputError("--friction must be given two or more times, with different values above 0 and at most 10")
    return frictions
