"""The FEM verified without any tunnel formula: a patch test, and a manufactured solution.

The manufactured displacement is u = w + (1 − 2ν) g, with w = (2 sin x cos 2y, −cos x sin 2y), which keeps volume, and
g = (sin 2x cos y, ½ cos 2x sin y), a gradient. Its stress is finite at ν = 0.5, and its body force is
5μ (w + 2 (1 − ν) g).
"""

from collections.abc import Mapping

import numpy as np

from benchmarks.core.case import Case, Section
from benchmarks.core.convergence import observed_order
from benchmarks.core.findings import Basis, Findings, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Figure, Markers, Panel
from benchmarks.core.study import Study

_KINDS = {"triangle": 2, "quad": 2, "triangle6": 3, "quad8": 3, "quad9": 3}
"""Each kind of cell, with the theoretical order of its displacement."""
_CELLS = (4, 8, 16, 32)
_ORDERS = (2, 4, 6, 8, 10, 12)
_POISSON_RATIOS = (0.3, 0.5)


def check_cells(*, kind: str) -> Result:
    """The errors of one kind of cell in the patch test, and on finer and finer meshes of a square."""
    from benchmarks.problems.lining.studies import _fem_manufactured as exact

    patches = [exact.patch_error(kind, poisson) for poisson in (0.3, 0.499)]
    return {"patch": patches, "errors": [exact.square_error(kind, count) for count in _CELLS]}


def check_rings(*, poisson_ratio: float) -> Result:
    """The errors of the built-in model's polar cells at each polynomial order."""
    from benchmarks.problems.lining.studies import _fem_manufactured as exact

    return {"errors": [exact.ring_error(order, poisson_ratio) for order in _ORDERS]}


def plan(case: Case, settings: Section) -> dict[str, Job]:
    rings = {f"ν = {ratio}": Job(check_rings, {"poisson_ratio": ratio}, seconds=0.2) for ratio in _POISSON_RATIOS}
    return rings | {kind: Job(check_cells, {"kind": kind}, seconds=0.2) for kind in _KINDS}


def assess(case: Case, settings: Section, results: Mapping[str, Result]) -> Findings:
    sizes = [1 / count for count in _CELLS]
    comparisons = []
    cell_curves = []
    ring_curves = []
    for name, result in results.items():
        if name in _KINDS:
            order = observed_order(sizes=sizes, errors=result["errors"])
            comparisons += [
                verify(f"{name} patch test", value=result["patch"], tolerance=case.tolerances["patch"]),
                verify(f"{name} order", value=order, reference=_KINDS[name], tolerance=case.tolerances["order"]),
            ]
            cell_curves.append(Markers(x=_CELLS, y=result["errors"], label=f"{name}: {order:.2f}", joined=True))
        else:
            tolerance = case.tolerances["fields"]
            comparisons.append(verify(f"polar cells, {name}", value=result["errors"][-1], tolerance=tolerance))
            ring_curves.append(Markers(x=_ORDERS, y=result["errors"], label=name, joined=True))
    panels = [
        Panel(
            layers=cell_curves,
            title="cells of users' meshes",
            x_label="cells along a side",
            y_label="error in the displacement norm",
            x_log=True,
            y_log=True,
            x_ticks=[(count, str(count)) for count in _CELLS],
        ),
        Panel(
            layers=ring_curves,
            title="polar cells",
            x_label="polynomial order",
            y_label="largest error / peak",
            y_log=True,
        ),
    ]
    caption = (
        "A manufactured solution on a distorted square, with observed orders, and on a ring (stress and displacement)."
    )
    patches = [error for result in results.values() for error in result.get("patch", ())]
    statements = (
        [f"Distorted patches of cells return a uniform stress to within {np.max(patches):.1e}."] if patches else []
    )
    return Findings(comparisons, statements, [Figure(name="manufactured", caption=caption, panels=panels, columns=2)])


STUDY = Study(plan=plan, assess=assess, tolerances=["patch", "order", "fields"], basis=Basis("self", "FEM"))
