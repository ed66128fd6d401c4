"""Released columns of rods against the laws that Nguyen, Bui and Fukagawa fitted to their 48 tests."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.core.job import Job, Result
from benchmarks.problems.trapdoor.rods.jobs import column_job
from benchmarks.problems.trapdoor.rods.statistics import SampleMean, pooled
from dem import Material
from dem.rods import FloatArray

Size = tuple[float, float]
"""A column's width and height."""

QUANTITIES = {"final_height": "final height", "reach": "reach"}
LEAST_FOR_REACH = 0.65
"""The abstract gives no law for the reach of a squatter column. The next is continued there, with no verdict."""


def measured_height(aspect: ArrayLike) -> FloatArray:
    """h∞/h0 for a column `aspect` times as high as wide (arXiv 1512.05180, abstract).

    >>> measured_height([0.5, 1, 2]).round(2).tolist()
    [1.0, 0.7, 0.44]
    """
    aspect = np.asarray(aspect, dtype=float)
    return np.where(aspect < 0.65, 1.0, 1 / (1.42 * aspect ** (2 / 3)))


def measured_reach(aspect: ArrayLike) -> FloatArray:
    """d∞/d0, from the wall.

    >>> measured_reach([1, 2]).round(2).tolist()
    [4.25, 7.3]
    """
    aspect = np.asarray(aspect, dtype=float)
    return 1 + np.where(aspect <= 1.5, 3.25 * aspect**0.96, 3.8 * aspect**0.73)


def measured(quantity: str, size: Size) -> float:
    """One of `QUANTITIES` by its measured law, in metres."""
    width, height = size
    if quantity == "final_height":
        return float(measured_height(height / width)) * height
    return float(measured_reach(height / width)) * width


def job_name(name: str, size: Size, seed: int) -> str:
    return f"{name}, column {1e3 * size[0]:g} × {1e3 * size[1]:g} mm, seed {seed}"


def column_jobs(name: str, material: Material, sizes: Sequence[Size], seeds: int, **options: float) -> dict[str, Job]:
    return {
        job_name(name, size, seed): column_job(material, width=size[0], height=size[1], seed=seed, frames=0, **options)
        for size in sizes
        for seed in range(seeds)
    }


@dataclass(frozen=True)
class CollapsedColumns:
    """The finished columns of one material, by size."""

    label: str
    tests: Mapping[Size, Sequence[Result]]

    @classmethod
    def gather(
        cls, name: str, label: str, sizes: Sequence[Size], seeds: int, results: Mapping[str, Result]
    ) -> "CollapsedColumns":
        return cls(label, {size: [results[job_name(name, size, seed)] for seed in range(seeds)] for size in sizes})

    def means(self, quantity: str) -> dict[Size, SampleMean]:
        groups = [[test[quantity] for test in tests] for tests in self.tests.values()]
        return dict(zip(self.tests, pooled(groups, relative=True), strict=True))

    def errors(self, quantity: str) -> FloatArray:
        """Of each size's mean, relative to the law."""
        return np.array([mean.mean / measured(quantity, size) - 1 for size, mean in self.means(quantity).items()])

    @property
    def misfit(self) -> float:
        """The root-mean-square relative error of heights and reaches together."""
        return float(np.sqrt(np.mean([self.errors(quantity) ** 2 for quantity in QUANTITIES])))
