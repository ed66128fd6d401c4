"""`tunnelcheck speed closed-forms`."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

_TARGET_SECONDS = 2.0
_PEER_CASES = 20


class Workload(NamedTuple):
    """A closed form, ranges for its inputs, and a peer that solves one case by ordinary scipy or numpy."""

    name: str
    cases: int
    ranges: dict[str, tuple[float, float]]
    ours: Callable[..., Any]
    peer_name: str
    peer: Callable[..., Any]


def _workloads() -> list[Workload]:
    import numpy as np

    from analytic import face, lining, shaft, trapdoor
    from benchmarks.problems._shared.column import column_pressure
    from benchmarks.problems.face.statics import FaceGround
    from benchmarks.problems.shaft.statics import cone_thrust

    def ring(**inputs: Any) -> Any:
        tunnel = lining.solve(**inputs, interface="no-slip", loading="excavation")
        places = np.array([[0], [90]])
        return tunnel.thrust(angle=places), tunnel.moment(angle=places), tunnel.wall_displacement(angle=places)

    def door(**inputs: Any) -> Any:
        return trapdoor.kikumoto(**inputs).mean_pressure(start=5, end=6)

    def slices(cover: float, **inputs: Any) -> Any:
        return column_pressure(np.array([cover]), **inputs, cohesion=0, surcharge=0, lateral_ratio=1)

    def polygons(**inputs: Any) -> Any:
        return FaceGround(**inputs, surcharge=0, width_factor=1.8, lateral_ratio=1, loosening_pressure=None).worst()

    def cones(friction_angle: float, hoop_ratio: float, **inputs: Any) -> Any:
        return cone_thrust(**inputs, friction=friction_angle, wall=0, hoop=hoop_ratio)

    sand = {"unit_weight": (15e3, 25e3), "friction_angle": (20.0, 45.0)}
    tunnel = {"outer_radius": (2, 8), "thickness": (0.05, 1), "vertical_stress": (1e5, 1e7), "lateral_ratio": (0.3, 2)}
    tunnel |= {"ground_modulus": (1e7, 1e10), "lining_modulus": (1e9, 4e10)}
    tunnel |= {"ground_poisson_ratio": (0, 0.5), "lining_poisson_ratio": (0, 0.3)}
    heading = sand | {"height": (3, 12), "cover": (0, 50), "cohesion": (0, 3e4)}
    pit = sand | {"radius": (2, 8), "depth": (2, 30)}
    looped = "the same, case by case"
    return [
        Workload("lining", 1_000_000, tunnel, ring, looped, ring),
        Workload("trapdoor", 1_000_000, sand | {"width": (1, 10), "cover": (0, 100)}, door, "solve_ivp", slices),
        Workload("face search", 10_000, heading, face.murayama, "polygons, minimize_scalar", polygons),
        Workload("shaft search", 10_000, pit | {"hoop_ratio": (0.3, 0.6)}, shaft.prater, "minimize_scalar", cones),
        Workload(
            "least bolt length",
            10_000,
            pit | {"plan_angle": (10, 60)},
            shaft.least_bolt_length,
            looped,
            shaft.least_bolt_length,
        ),
    ]


def _seconds(function: Callable[..., Any], inputs: dict[str, Any]) -> float:
    start = time.perf_counter()
    function(**inputs)
    return time.perf_counter() - start


def command(
    share: Annotated[float, typer.Option(min=1e-4, max=1, help="Run this share of the cases.")] = 1.0,
    out: Annotated[Path, typer.Option(help="Write the table here.")] = Path("results/latest/speed-closed-forms"),
) -> None:
    """Time a million lining and trapdoor cases, and ten thousand face and shaft searches, on one core."""
    import numpy as np

    from benchmarks.core.findings import Table
    from benchmarks.files.output import claim
    from benchmarks.files.results import REPORT_FILES
    from benchmarks.speed._table import publish_table

    claim(out, REPORT_FILES)
    random = np.random.default_rng(0)
    rows = []
    for work in _workloads():
        count = max(1, round(share * work.cases))
        inputs = {key: random.uniform(*ends, count) for key, ends in work.ranges.items()}
        singles = [{key: float(values[i]) for key, values in inputs.items()} for i in range(min(count, _PEER_CASES))]
        # The best of three leaves out the imports of a first call.
        seconds = min(_seconds(work.ours, inputs) for _ in range(3))
        peer_seconds = count * float(np.median([_seconds(work.peer, single) for single in singles]))
        target = f"{share * _TARGET_SECONDS:g}"
        rows.append(
            [work.name, f"{count:,}", f"{seconds:.3f}", target, work.peer_name, f"{peer_seconds / seconds:,.0f}"]
        )
    columns = ["closed form", "cases", "time [s]", "target [s]", "peer", "times faster"]
    caption = (
        "Random cases in one call, with every input an array: the best of three wall times on one core. "
        f"A peer's time is its median over the first {_PEER_CASES} cases."
    )
    table = Table(name="times", caption=caption, columns=columns, rows=rows)
    publish_table("speed-closed-forms", "Speed of the closed forms", table, out)
