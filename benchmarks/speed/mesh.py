"""`tunnelcheck speed mesh`."""

import math
import time
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any

import typer

from benchmarks.speed._memory import peak_memory
from benchmarks.speed.fem import LINING

_SHARES_OF_LARGEST = (0.1, 0.3, 1.0)
_UNKNOWNS_PER_SECTOR_SQUARED = 68
"""Of a whole ring of quadratic triangles."""


def time_mesh(*, path: str) -> dict[str, Any]:
    """A job that reads and solves one mesh, and gives its row of the table."""
    from analytic import lining
    from benchmarks.problems.lining.fields import worst_errors
    from fem import mesh

    physics = {key: value for key, value in LINING.items() if key not in ("outer_radius", "thickness")}
    start = time.perf_counter()
    tunnel = mesh.read(path, ground="ground", lining="lining")
    middle = time.perf_counter()
    result = mesh.solve(mesh=tunnel, **physics, estimate=False)
    end = time.perf_counter()
    exact = {"moment": lining.solve(**LINING).moment(angle=result.profile["angle"])}
    error = worst_errors(result.profile, exact, LINING)["moment"]
    return {"row": [result.unknowns, middle - start, end - middle, peak_memory(), error]}


def _growth(costs: Sequence[float], unknowns: Sequence[int]) -> float:
    """The power of the unknowns by which a cost grows from the smallest mesh to the largest."""
    return math.log(costs[-1] / costs[0]) / math.log(unknowns[-1] / unknowns[0])


def command(
    largest: Annotated[int, typer.Option(min=20_000, max=900_000, help="Unknowns of the largest mesh.")] = 500_000,
    out: Annotated[Path, typer.Option(help="Write the table and the plot here.")] = Path("results/latest/speed-mesh"),
) -> None:
    """Time and memory for a user's mesh of quadratic triangles, over a tenfold range of size, on one thread."""
    from benchmarks.core.findings import Findings, Table
    from benchmarks.core.job import Job
    from benchmarks.core.plots import Figure, Markers, Panel
    from benchmarks.files.output import claim
    from benchmarks.files.results import REPORT_FILES
    from benchmarks.problems.lining.studies._fem_plain_meshes import ring_mesh, write_gmsh
    from benchmarks.report.printing import print_table
    from benchmarks.report.publish import publish_findings
    from benchmarks.running.pool import results_of

    claim(out, REPORT_FILES)
    rows = []
    for share in _SHARES_OF_LARGEST:
        sectors = round(math.sqrt(share * largest / _UNKNOWNS_PER_SECTOR_SQUARED))
        with TemporaryDirectory() as folder:
            path = Path(folder) / "ring.msh"
            shape = {"radius": LINING["outer_radius"], "thickness": LINING["thickness"]}
            write_gmsh(path, *ring_mesh(kind="triangle6", sectors=sectors, quarters=4, **shape), binary=False)
            # A process of its own for each, so that the peak is that mesh's.
            rows.append(results_of([Job(time_mesh, {"path": str(path)})], 1)[0]["row"])

    columns = ["unknowns", "read and check [s]", "solve [s]", "peak memory [MB]", "moment's error / peak"]
    print_table(columns, [[f"{row[0]:,}", *(f"{value:.4g}" for value in row[1:])] for row in rows])
    unknowns, reading, solving, memory, _ = zip(*rows, strict=True)
    seconds = [read + solve for read, solve in zip(reading, solving, strict=True)]
    series = {"time [s]": seconds, "peak memory [MB]": list(memory)}
    sentence = f"Time grows as the unknowns to the power {_growth(seconds, unknowns):.2f}."
    if math.isfinite(memory[0]):
        sentence += f" Memory grows to the power {_growth(memory, unknowns):.2f}."
    print(sentence)
    panels = [
        Panel(
            layers=[Markers(x=unknowns, y=values, joined=True)],
            x_label="unknowns [thousands]",
            y_label=label,
            x_log=True,
            y_log=True,
            x_ticks=[(count, f"{count / 1000:.0f}") for count in unknowns],
            y_ticks=[(value, f"{value:.4g}") for value in values if math.isfinite(value)],
        )
        for label, values in series.items()
    ]
    caption = "A whole model in a Gmsh text file, without the error estimate."
    figure = Figure(name="growth", caption=caption, panels=panels, columns=2)
    table = Table(name="times", caption=caption, columns=columns, rows=rows)
    publish_findings("speed-mesh", "Time and memory on a user's mesh", Findings([], [sentence], [figure], [table]), out)
