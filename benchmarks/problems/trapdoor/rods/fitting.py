"""Tests of one material at a ladder of frictions, and the friction at which they give a measured value."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.core.findings import Comparison, Findings, Table
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Layer, Level, Line, Markers, Panel
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.rods.jobs import bed_job
from benchmarks.problems.trapdoor.rods.setup import ChosenRods, apparatus_of, solver_of
from benchmarks.problems.trapdoor.rods.statistics import pooled
from benchmarks.problems.trapdoor.rods.verdicts import failed_checks, soundness
from dem import FrictionFit, fit_friction

JobsByFriction = Mapping[float, Mapping[str, Job]]


@dataclass(frozen=True)
class FrictionLadder:
    """What the sound tests at each friction gave."""

    quantity: str
    unit: str
    per_unit: float
    """One `unit` in the unit of the values."""
    values: Mapping[float, Sequence[float]]
    checks: Sequence[Comparison]

    def fit(self, target: float) -> FrictionFit | None:
        frictions = [friction for friction, values in self.values.items() for _ in values]
        if len(self.values) < 2 or len(frictions) < 3:
            return None
        return fit_friction(
            frictions=frictions, values=np.concatenate(list(self.values.values())).tolist(), target=target
        )

    def findings(self, target: float) -> Findings:
        """The tests, the line through them, and where it meets the target."""
        if not self.values:
            return Findings(comparisons=self.checks, statements=["No test was sound, so no friction is fitted."])
        heading = f"{self.quantity} [{self.unit}]"
        name = self.quantity.replace(" ", "-")
        means = [mean.times(1 / self.per_unit) for mean in pooled(list(self.values.values()))]
        rows = [
            [friction, len(values), mean.text(2)]
            for (friction, values), mean in zip(self.values.items(), means, strict=True)
        ]
        tried = ", ".join(f"{mean} {self.unit} with a friction of {friction:g}" for friction, _, mean in rows)
        wanted = f"{target / self.per_unit:.4g} {self.unit}"
        if fit := self.fit(target):
            outcome = f"It is {wanted} with {fit.friction:.3f} (90 % interval {fit.low:.3f} to {fit.high:.3f})."
        else:
            outcome = f"These tests do not clearly give {wanted} at any friction between those."
        caption = f"The {self.quantity} at each friction, with 90 % intervals."
        return Findings(
            comparisons=self.checks,
            statements=[f"The {self.quantity} is {tried}. {outcome}"],
            tables=[Table(name=name, caption=caption, columns=["friction", "tests", heading], rows=rows)],
            figures=[self._figure(name, heading, target, fit)],
        )

    def _figure(self, name: str, heading: str, target: float, fit: FrictionFit | None) -> Figure:
        frictions = [friction for friction, values in self.values.items() for _ in values]
        values = np.concatenate(list(self.values.values())) / self.per_unit
        layers: list[Layer] = [
            Level(y=target / self.per_unit, label="target", color="black", dashes="dashed"),
            Markers(x=frictions, y=values, label="one test", color=0),
        ]
        if fit:
            ends = np.array([min(frictions), max(frictions)])
            line = target + fit.slope * np.log(ends / fit.friction)
            layers += [
                Line(x=ends, y=line / self.per_unit, label="fit", color=1, dashes="solid"),
                Level(x=fit.friction),
            ]
        ticks = [(friction, f"{friction:g}") for friction in self.values]
        panel = Panel(layers=layers, x_label="friction between rods", y_label=heading, x_log=True, x_ticks=ticks)
        return Figure(name=name, caption=f"The {self.quantity} against the rods' friction.", panels=[panel])


def ladder_jobs(
    case: TrapdoorCase, rods: ChosenRods, frictions: Sequence[float], *, beds: int, first_seed: int
) -> JobsByFriction:
    """Beds in the case's box. Each has a seed of its own, so that the fit rests on independent beds."""
    box = apparatus_of(case)
    groups = {}
    for place, friction in enumerate(frictions):
        material = replace(rods.material, friction=friction)
        solver = solver_of(case, material, box)
        seeds = range(first_seed + place, first_seed + beds * len(frictions), len(frictions))
        groups[friction] = {
            f"friction {friction:g}, seed {seed}": bed_job(material, box, seed=seed, solver=solver) for seed in seeds
        }
    return groups


def door_ladder(
    case: TrapdoorCase, rods: ChosenRods, groups: JobsByFriction, results: Mapping[str, Result]
) -> FrictionLadder:
    """The door pressures of those beds."""
    finished = {friction: [results[name] for name in jobs if name in results] for friction, jobs in groups.items()}
    pressures = {}
    for friction, beds in finished.items():
        if sound := [bed["door_pressure"] for bed in beds if not failed_checks(rods, bed, case.tolerances)]:
            pressures[friction] = sound
    checks = soundness(rods, [bed for beds in finished.values() for bed in beds], case.tolerances)
    return FrictionLadder("door pressure", "kPa", 1e3, pressures, checks)
