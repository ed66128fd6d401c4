"""Where the thin rings hold, between the FEM's points: their peaks against the thick ring's, on a fine grid."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np

from analytic import lining
from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Findings
from benchmarks.core.job import Result
from benchmarks.core.plots import Colors, Figure, Map, Panel
from benchmarks.core.study import Study
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.formulas import PEAK_ANGLES, THIN_RINGS, thin_ring

_THICKNESS_RATIOS = np.geomspace(0.01, 0.2, 27)
_MODULUS_RATIOS = np.geomspace(1, 1e4, 33)


def _differences(name: str, arguments: Mapping[str, Any], field: str) -> np.ndarray:
    """Per cent of the thick ring's peak: a row for each stiffness, and a column for each thickness."""

    def peak(ring: Any) -> np.ndarray:
        return np.abs(getattr(ring, field)(angle=PEAK_ANGLES[:, None, None])).max(axis=0)

    return 100 * (peak(thin_ring(name, arguments)) / peak(lining.solve(**arguments)) - 1)


def _figure(case: LiningCase, name: str) -> Figure:
    arguments = case.arguments()
    arguments["thickness"] = _THICKNESS_RATIOS * arguments["outer_radius"]
    arguments["lining_modulus"] = _MODULUS_RATIOS[:, None] * arguments["ground_modulus"]
    band = 100 * case.tolerances["idealisation"].value
    colors = Colors(label="difference [%]", centre=0, limits=(-50, 50))
    panels = []
    for interface, field in product(("no-slip", "full-slip"), ("thrust", "moment")):
        percents = _differences(name, arguments | {"interface": interface}, field).round(2)
        cells = Map(x=_THICKNESS_RATIOS, y=_MODULUS_RATIOS, values=percents, colors=colors, contours=[-band, band])
        panels.append(
            Panel(
                layers=[cells],
                title=f"largest {field}, {interface}",
                x_label="t / b",
                y_label="Ē / E",
                x_log=True,
                y_log=True,
                x_ticks=[(tick, f"{tick:g}") for tick in (0.01, 0.02, 0.05, 0.1, 0.2)],
                height=0.8,
            )
        )
    lateral = "" if case.ovaling else f" and k = {case.ground.lateral_ratio:g}"
    caption = (
        f"How far {THIN_RINGS[name].title} is from the thick ring, which the FEM confirms, at ν ="
        f" {case.ground.poisson_ratio:g}{lateral}. Where the difference is negative its force is too small. The lines"
        f" are ±{band:g} %, and the colours stop at ±50 %."
    )
    return Figure(name=name, caption=caption, panels=panels, columns=2)


def assess(case: LiningCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    names = [name for name, formula in THIN_RINGS.items() if formula.loading == case.lining.loading]
    return Findings([], figures=[_figure(case, name) for name in names])


STUDY = Study(assess=assess, tolerances=["idealisation"], basis=Basis("model", "thin ring", "FEM"))
