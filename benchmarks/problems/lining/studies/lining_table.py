"""The lining's closed form against a table that was computed from the boundary conditions at 50 digits."""

from collections.abc import Mapping

import numpy as np

from analytic import lining
from benchmarks.core.case import Case, Section
from benchmarks.core.findings import Basis, Findings, verify
from benchmarks.core.job import Result
from benchmarks.core.plots import Figure, Layer, Level, Markers, Panel
from benchmarks.core.study import Study
from benchmarks.files.published import published
from benchmarks.problems.lining.fields import RING_QUANTITIES, STIFFNESSES, closed_quantities, unit_of
from benchmarks.problems.lining.studies._against_fem import in_words

_INPUTS = ("outer_radius", "thickness", "ground_modulus", "lining_modulus", "vertical_stress", "lateral_ratio")


def assess(case: Case, settings: Section, results: Mapping[str, Result]) -> Findings:
    table = published("lining")
    tolerance = case.tolerances["table"]
    inputs = {key: table[key] for key in (*_INPUTS, "interface", "loading", "release")}
    inputs |= {f"{part}_poisson_ratio": table[f"{part}_poisson"] for part in ("ground", "lining")}
    rows = np.arange(table["case"].size)
    solved = [closed_quantities(lining.solve(**{key: column[row] for key, column in inputs.items()})) for row in rows]
    groups = {name: [f"{name}_crown", f"{name}_springline"] for name in RING_QUANTITIES}
    groups["support_stiffness"] = list(STIFFNESSES)
    comparisons = []
    layers: list[Layer] = [Level(y=tolerance.value, label="tolerance", dashes="dashed")]
    for name, keys in groups.items():
        values = np.array([[quantities[key] for quantities in solved] for key in keys])
        reference = np.array([table[key] for key in keys])
        label = in_words(name)
        scale, scale_name = (np.abs(reference).max(axis=0), "peak") if name in RING_QUANTITIES else (1.0, "1")
        comparisons.append(
            verify(
                label,
                value=values,
                reference=reference,
                scale=scale,
                scale_name=scale_name,
                unit=unit_of(name),
                tolerance=tolerance,
            )
        )
        layers.append(Markers(x=rows + 1, y=np.abs(values - reference).max(axis=0) / scale, label=label))
    panel = Panel(layers=layers, x_label="row of the table", y_label="|difference| / scale", y_log=True)
    caption = "The closed form against each row. The table is rounded to 12 digits, which is the difference seen here."
    return Findings(comparisons, figures=[Figure(name="errors", caption=caption, panels=[panel])])


STUDY = Study(assess=assess, tolerances=["table"], basis=Basis("coding", "Kiyama", "reference table"))
