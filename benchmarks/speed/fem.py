"""`tunnelcheck speed fem`."""

import itertools
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from benchmarks.core.findings import Findings
    from benchmarks.core.plots import Figure

LINING: dict[str, Any] = {
    "outer_radius": 1.0,
    "thickness": 0.05,
    "ground_modulus": 1.0,
    "ground_poisson_ratio": 0.4,
    "lining_modulus": 100.0,
    "lining_poisson_ratio": 0.2,
    "vertical_stress": 1.0,
    "lateral_ratio": 0.5,
    "interface": "no-slip",
    "loading": "excavation",
}
OURS = "tunnelcheck"
DEFAULT = "tunnelcheck's default, with its estimate"
_RINGS = "NGSolve on tunnelcheck's mesh"
_TRIANGLES = "NGSolve on its own triangles"
_PROGRAMS = (OURS, DEFAULT, _RINGS, _TRIANGLES)
_TARGET = 1e-6
_SECTORS = {
    3: (2, 4),
    4: (3, 6),
    5: (4, 8, 10),
    6: (3, 4, 5, 6),
    7: (2, 3, 4),
    8: (2, 3),
    9: (1, 2),
    10: (1, 2),
    11: (1,),
}
"""For each order, the cell counts on either side of the target."""
_DISTANCES = (1e4, 1e5)


@dataclass
class Candidate:
    """One program on one mesh. `solve` gives the quantities and the count of unknowns."""

    program: str
    mesh: str
    solve: Callable[[], tuple[Mapping[str, float], int]]
    times: list[float] = field(default_factory=list)
    error: float = float("nan")
    unknowns: int = 0

    @property
    def seconds(self) -> float:
        return median(self.times)


def command(
    rounds: Annotated[int, typer.Option(min=1, max=100, help="Timed runs of each mesh; the median counts.")] = 5,
    out: Annotated[Path, typer.Option(help="Write the table and the plot here.")] = Path("results/latest/speed-fem"),
) -> None:
    """Solve one lining with this FEM and with NGSolve in turn, on one thread, and plot error against time."""
    from threadpoolctl import threadpool_limits

    from benchmarks.core.errors import InputError
    from benchmarks.files.output import claim
    from benchmarks.files.results import REPORT_FILES
    from benchmarks.report.publish import publish_findings

    if find_spec("ngsolve") is None:
        raise InputError("NGSolve is not installed: pip install ngsolve")
    claim(out, REPORT_FILES)
    candidates = all_candidates()
    ngsolve = import_module("ngsolve")  # Its BLAS must be loaded to be limited.
    with threadpool_limits(1):
        measure(candidates, rounds)
    findings = findings_of(candidates, peer_version=ngsolve.__version__)
    for candidate in _quickest_to_target(candidates).values():
        print(f"{candidate.program}: {candidate.error:.1e} in {1e3 * candidate.seconds:.1f} ms ({candidate.mesh}).")
    print(*findings.statements, sep="\n")
    publish_findings("speed-fem", "Speed of the FEM against NGSolve", findings, out)


def all_candidates() -> list[Candidate]:
    """Both programs on every mesh in turn, and NGSolve also on its own."""
    import numpy as np

    from benchmarks.speed import _ngsolve
    from fem import lining

    def ours(settings: lining.Settings | None) -> tuple[Mapping[str, float], int]:
        result = lining.solve(**LINING, settings=settings, estimate=settings is None)
        return result.quantities, result.unknowns

    candidates = [Candidate(DEFAULT, "default", partial(ours, None))]
    for order, counts in _SECTORS.items():
        for sectors, (rings, distance) in itertools.product(counts, enumerate(_DISTANCES, 2)):
            settings = lining.Settings(order=order, sectors=sectors, rings=rings, outer_distance=distance)
            radii = lining.solve(**LINING, settings=settings, estimate=False).cell_edges[0]
            peer = partial(_ngsolve.rings, LINING, order=order, sectors=sectors, edges=np.log(radii[1:]).tolist())
            name = f"order {order}, {sectors} × {rings + 1} cells"
            candidates += [Candidate(OURS, name, partial(ours, settings)), Candidate(_RINGS, name, peer)]
    for order, size in itertools.product((4, 6, 7, 8, 9), (0.6, 0.3, 0.2, 0.1)):
        peer = partial(_ngsolve.triangles, LINING, order=order, size=size)
        candidates.append(Candidate(_TRIANGLES, f"order {order}, size {size} b", peer))
    return candidates


def measure(candidates: list[Candidate], rounds: int) -> None:
    """An untimed run gives the error and warms each program's tables. A time covers mesh, solution and forces."""
    from analytic import lining
    from benchmarks.problems.lining.fields import RING_QUANTITIES, worst_errors

    exact = {name: getattr(lining.solve(**LINING), name)(angle=[0, 90]) for name in RING_QUANTITIES}
    for candidate in candidates:
        quantities, candidate.unknowns = candidate.solve()
        pairs = {name: [quantities[f"{name}_crown"], quantities[f"{name}_springline"]] for name in exact}
        candidate.error = max(worst_errors(pairs, exact, LINING).values())
    for _, candidate in itertools.product(range(rounds), candidates):
        start = time.perf_counter()
        candidate.solve()
        candidate.times.append(time.perf_counter() - start)


def _unbeaten(candidates: list[Candidate], program: str) -> list[Candidate]:
    """A program's meshes from the quickest on, without those that a quicker one betters."""
    unbeaten: list[Candidate] = []
    for candidate in sorted(candidates, key=lambda candidate: candidate.seconds):
        if candidate.program == program and (not unbeaten or candidate.error < unbeaten[-1].error):
            unbeaten.append(candidate)
    return unbeaten


def _quickest_to_target(candidates: list[Candidate]) -> dict[str, Candidate]:
    """By program, for those that reach the target."""
    quickest = {}
    for program in _PROGRAMS:
        if reaching := [candidate for candidate in _unbeaten(candidates, program) if candidate.error <= _TARGET]:
            quickest[program] = reaching[0]
    return quickest


def _statements(quickest: Mapping[str, Candidate]) -> list[str]:
    statements = [f"{program} does not reach {_TARGET:g}." for program in _PROGRAMS if program not in quickest]
    peers = {program: quickest[program].seconds for program in (_RINGS, _TRIANGLES) if program in quickest}
    if peers and DEFAULT in quickest:
        ratio = min(peers.values()) / quickest[DEFAULT].seconds
        statements.append(f"NGSolve's best takes {ratio:.1f} times as long as {DEFAULT}.")
    if OURS in quickest:
        for program, seconds in peers.items():
            ratio = seconds / quickest[OURS].seconds
            statements.append(f"{program} takes {ratio:.1f} times as long as tunnelcheck's quickest mesh.")
    return statements


def _figure(candidates: list[Candidate]) -> "Figure":
    from benchmarks.core.plots import Figure, Layer, Level, Markers, Panel

    layers: list[Layer] = [Level(y=_TARGET)]
    for program in _PROGRAMS:
        unbeaten = _unbeaten(candidates, program)
        milliseconds = [1e3 * candidate.seconds for candidate in unbeaten]
        errors = [candidate.error for candidate in unbeaten]
        layers.append(Markers(x=milliseconds, y=errors, label=program, joined=len(unbeaten) > 1))
    times = [1e3 * candidate.seconds for candidate in candidates]
    ticks = [(tick, str(tick)) for tick in (1, 2, 5, 10, 20, 50, 100, 200, 500) if min(times) / 2 < tick < max(times)]
    panel = Panel(
        layers=layers, x_label="time [ms]", y_label="largest error / peak", x_log=True, y_log=True, x_ticks=ticks
    )
    caption = "The worst of ten quantities against the median time, for the meshes that no quicker one betters."
    return Figure(name="error", caption=caption, panels=[panel])


def findings_of(candidates: list[Candidate], peer_version: str) -> "Findings":
    """The ratios, the plot and the tables of candidates that have been measured."""
    from benchmarks.core.findings import Findings, Table

    def table(name: str, caption: str, listed: Iterable[Candidate]) -> Table:
        rows = [[row.program, row.mesh, row.unknowns, row.error, 1e3 * row.seconds] for row in listed]
        columns = ["program", "mesh", "unknowns", "error / peak", "time [ms]"]
        return Table(name=name, caption=caption, columns=columns, rows=rows)

    quickest = _quickest_to_target(candidates)
    caption = f"Each program's quickest mesh with an error of at most {_TARGET:g}. NGSolve's version is {peer_version}."
    tables = [table("quickest", caption, quickest.values()), table("times", "Every mesh that was tried.", candidates)]
    return Findings(comparisons=(), statements=_statements(quickest), figures=[_figure(candidates)], tables=tables)
