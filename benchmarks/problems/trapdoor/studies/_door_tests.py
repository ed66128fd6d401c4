"""Ono and Mai's measured door loads, in their units: gram-force and centimetres."""

from typing import Literal, NamedTuple

import numpy as np
from scipy.special import stdtrit

from benchmarks.core.judge import DATA_JUDGE, Interval, Judgement
from benchmarks.core.judged_case import JudgedCase
from benchmarks.files.published import published
from benchmarks.problems import find_problem
from benchmarks.problems.trapdoor.case import TrapdoorCase
from benchmarks.problems.trapdoor.studies.ono_mai import STRIP_WIDTH, strip_loads

TITLE = "Ono and Mai's tests"
MEANS = "12-20 cm doors, means of Fig. 11"
MIDDLE_DEPTH = 50.0
_DEPTHS = (25.0, MIDDLE_DEPTH, 100.0)
"""Table 2 gives one load for all depths of sand, which ran over this range."""
_GRAM_FORCE_PER_SQUARE_CENTIMETRE = 98.0665


class DoorTest(NamedTuple):
    """A measured load, with the half-width of its 95 % interval if it is a mean of trials."""

    group: str
    shape: Literal["circle", "strip"]
    width: float
    depths: tuple[float, ...]
    load: float
    uncertainty: float = 0.0

    @property
    def is_large_circle(self) -> bool:
        """The authors set the two smallest doors apart, as the only ones whose arch is not a hemisphere."""
        return self.shape == "circle" and self.width > 6

    @property
    def door(self) -> str:
        return f"{self.shape}, mean of Fig. 11" if self.group == MEANS else self.shape


def door_tests() -> list[DoorTest]:
    """Tables 2, 3 and 6 and Fig. 11, with repeated trials averaged."""
    table = published("ono-mai-measured")
    widths = table["door_diameter_cm"]
    depths = table["sand_depth_cm"]
    loads = table["least_load_gf"]
    in_table_2 = table["table"] == 2
    tests = []
    for width, load in zip(widths[in_table_2], loads[in_table_2], strict=True):
        tests.append(DoorTest("4-6 cm doors" if width <= 6 else "8-20 cm doors", "circle", width, _DEPTHS, load))
    for width, mean in zip(widths, table["figure_11_mean_gf"], strict=True):
        if np.isfinite(mean):
            tests.append(DoorTest(MEANS, "circle", width, _DEPTHS, mean))
    for width, depth in sorted(set(zip(widths[~in_table_2], depths[~in_table_2], strict=True))):
        trials = loads[(widths == width) & (depths == depth)]
        uncertainty = stdtrit(trials.size - 1, 0.975) * trials.std(ddof=1) / np.sqrt(trials.size)
        tests.append(DoorTest("45-60 cm doors", "circle", width, (depth,), trials.mean(), uncertainty))
    for depth, load in zip(published("ono-mai-strip")["sand_depth_cm"], strip_loads(), strict=True):
        tests.append(DoorTest("strip", "strip", STRIP_WIDTH, (depth,), load))
    return tests


def judged_test(case: TrapdoorCase, test: DoorTest) -> JudgedCase:
    """One test in the case's sand, with its load as a mean pressure in SI."""
    depth = float(np.median(test.depths))
    area = np.pi / 4 * test.width**2 if test.shape == "circle" else test.width
    to_pressure = _GRAM_FORCE_PER_SQUARE_CENTIMETRE / area
    pressure = Interval(to_pressure * (test.load - test.uncertainty), to_pressure * (test.load + test.uncertainty))
    judgement = Judgement(
        {"door_pressure": pressure},
        label=TITLE,
        evidence="measurement",
        band=case.tolerances["measured"],
        assumptions=(
            f"dry sand with its friction angle before loosening, and {MIDDLE_DEPTH:g} cm of cover where the paper "
            f"gives one load for {_DEPTHS[0]:g} to {_DEPTHS[-1]:g} cm"
        ),
    )
    door = {"door.shape": test.shape, "door.width": test.width / 100, "door.cover": depth / 100}
    label = f"{test.width:g} cm {test.door}, under {depth:g} cm"
    return JudgedCase(find_problem("trapdoor"), case.changed(door), DATA_JUDGE, judgement, label)
