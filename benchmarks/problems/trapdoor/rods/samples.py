"""Biaxial samples of one material: their jobs, what they measure together, and their figures."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np

from benchmarks.core.case import Tolerance
from benchmarks.core.findings import Basis, Comparison, Table, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Dashes, Figure, Layer, Level, Line, Panel
from benchmarks.problems.trapdoor.rods.jobs import BIAXIAL_RODS, sample_job
from benchmarks.problems.trapdoor.rods.statistics import SampleMean, pooled
from benchmarks.problems.trapdoor.rods.verdicts import Tolerances, compare_mean, overlap_check
from dem import Material

PRESSURES = (1e3, 2e3, 4e3, 8e3)
"""The overburden in Adachi's tests runs from 1.05 to 8.4 kPa."""


def sample_jobs(
    name: str,
    material: Material,
    seeds: Sequence[int],
    pressures: Sequence[float] = PRESSURES,
    rods: int = BIAXIAL_RODS,
) -> dict[str, Job]:
    return {
        f"{name}, biaxial, {pressure / 1e3:g} kPa, seed {seed}": sample_job(
            material, pressure=pressure, seed=seed, rods=rods
        )
        for pressure in pressures
        for seed in seeds
    }


@dataclass(frozen=True)
class BiaxialSamples:
    """The finished samples of one material, each with its confining pressure."""

    label: str
    material: Material
    tests: Sequence[tuple[float, Result]]

    @classmethod
    def gather(
        cls, label: str, material: Material, jobs: Mapping[str, Job], results: Mapping[str, Result]
    ) -> "BiaxialSamples":
        return cls(
            label, material, [(job.inputs["pressure"], results[key]) for key, job in jobs.items() if key in results]
        )

    def values(self, quantity: str) -> list[float]:
        return [test[quantity] for _, test in self.tests]

    def mean(self, quantity: str) -> SampleMean:
        """Over all pressures: rigid rods have no stress scale, so pressure cannot change an angle."""
        return pooled([self.values(quantity)])[0]

    @property
    def angles(self) -> tuple[float, float]:
        """Of friction and of dilation, to a tenth of a degree."""
        return round(self.mean("friction_angle").mean, 1), round(self.mean("dilation_angle").mean, 1)

    def by_pressure(self) -> dict[float, list[Result]]:
        return {pressure: [test for applied, test in self.tests if applied == pressure] for pressure, _ in self.tests}

    def soundness(self, tolerances: Tolerances) -> list[Comparison]:
        if not self.tests:
            return []
        return [
            verify(
                f"{self.label}: solid fraction",
                value=self.values("solid_fraction"),
                reference=self.material.solid_fraction,
                tolerance=tolerances["solid_fraction"],
            ),
            overlap_check(self.label, self.values("overlap"), tolerances),
        ]

    def sound(self, tolerances: Tolerances) -> "BiaxialSamples":
        """Without the samples that fail a check."""

        def passes(test: tuple[float, Result]) -> bool:
            return all(check.verdict == "PASS" for check in replace(self, tests=[test]).soundness(tolerances))

        return replace(self, tests=list(filter(passes, self.tests)))

    def against(self, what: str, friction_angle: float, band: Tolerance) -> Comparison:
        name = f"{self.label}: {what}"
        angle = self.mean("friction_angle")
        basis = Basis("measurement", "rods", "the measured angle")
        return compare_mean(
            name, angle, reference=friction_angle, band=band, scale=1.0, scale_name="1°", unit="deg", basis=basis
        )

    def statement(self) -> str:
        friction, dilation = self.mean("friction_angle"), self.mean("dilation_angle")
        scatter = [estimate.error * math.sqrt(len(self.tests)) for estimate in (friction, dilation)]
        volume = 100 * np.mean([test["volume_strain"][-1] for _, test in self.tests])
        spread = f" One sample scatters by {scatter[0]:.1f}° and {scatter[1]:.1f}°." if friction.freedom else ""
        return (
            f"{self.label}: φ = {friction.text(1)}° and the dilation angle at the peak is {dilation.text(1)}°, over "
            f"{len(self.tests)} samples (90 % intervals).{spread} By the end of the test the samples have "
            f"{'contracted' if volume > 0 else 'dilated'} by {abs(volume):.1f} %."
        )

    def panels(self) -> list[Panel]:
        """Stress against strain, volume against strain, and Mohr's circles."""
        stress: list[Layer] = []
        volume: list[Layer] = [Level(y=0)]
        circles: list[Layer] = []
        turn = np.linspace(0, np.pi, 60)
        furthest = 0.0
        for color, (pressure, tests) in enumerate(self.by_pressure().items()):
            mean = {key: np.mean([test[key] for test in tests], axis=0) for key in tests[0]}
            strain = 100 * mean["axial_strain"]
            label = f"σ3 = {pressure / 1e3:g} kPa"
            dashes = get_args(Dashes)[color % 4]
            deviator = (mean["axial_stress"] - mean["lateral_stress"]) / 1e3
            stress.append(Line(x=strain, y=deviator, label=label, color=color, dashes=dashes))
            volume.append(Line(x=strain, y=100 * mean["volume_strain"], color=color, dashes=dashes))
            major, minor = mean["peak_stresses"] / 1e3
            centre, radius = (major + minor) / 2, (major - minor) / 2
            furthest = max(furthest, major)
            circles.append(Line(x=centre + radius * np.cos(turn), y=radius * np.sin(turn), color=color, dashes=dashes))
        angle = self.mean("friction_angle").mean
        reach = np.array([0, 0.7 * furthest])
        circles.append(Line(x=reach, y=reach * math.tan(math.radians(angle)), color="black", dashes="solid"))
        return [
            Panel(layers=stress, x_label="axial strain [%]", y_label="σ1 − σ3 [kPa]", title=self.label),
            Panel(layers=volume, x_label="axial strain [%]", y_label="contraction [%]", height=0.7),
            Panel(
                layers=circles,
                x_label="normal stress [kPa]",
                y_label="shear stress [kPa]",
                title=f"φ = {angle:.1f}°",
                equal=True,
                height=0.8,
            ),
        ]


def biaxial_figure(materials: Sequence[BiaxialSamples]) -> Figure:
    columns = [samples.panels() for samples in materials]
    caption = "Stress and volume change against strain, and Mohr's circles at the peak. Each is a mean over the seeds."
    panels = [panel for row in zip(*columns, strict=True) for panel in row]
    return Figure(name="biaxial", caption=caption, panels=panels, columns=len(columns))


def biaxial_table(materials: Sequence[BiaxialSamples]) -> Table:
    rows = []
    for samples in materials:
        groups = samples.by_pressure()
        friction, dilation, solid = (
            pooled([[test[quantity] for test in tests] for tests in groups.values()])
            for quantity in ("friction_angle", "dilation_angle", "solid_fraction")
        )
        rows += [
            [samples.label, pressure / 1e3, len(tests), friction[i].text(1), dilation[i].text(1), solid[i].text()]
            for i, (pressure, tests) in enumerate(groups.items())
        ]
    columns = ["material", "σ3 [kPa]", "samples", "φ [deg]", "dilation [deg]", "solid fraction"]
    return Table(name="angles", caption="Means at each pressure, with 90 % intervals.", columns=columns, rows=rows)
