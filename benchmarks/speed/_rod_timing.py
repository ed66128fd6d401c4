"""Times the rod model: against LAMMPS at equal convergence, on a deep bed, and per rod and step as the bed grows."""

import math
import sys
import time
from collections.abc import Mapping, Sequence
from dataclasses import astuple, replace

import numpy as np

from benchmarks.core.case import Tolerance
from benchmarks.core.errors import InputError
from benchmarks.core.findings import Basis, Findings, Table, validate, verify
from benchmarks.speed import _lammps
from benchmarks.speed._lammps import Timed
from benchmarks.speed._memory import peak_memory
from dem import MATERIALS, Apparatus, Solver, trapdoor_test
from dem.assembly import STRIDE, Assembly
from dem.laying import lay_bed
from dem.material import Material
from dem.rods import NO_RODS, Rods
from dem.trapdoor import lay, run_door
from dem.units import Units, large_radius

_STIFFNESSES = (0.25, 0.5, 1, 2, 4, 16)
"""Each engine's ladder of settings, whose last rung stands for its stiff limit. Cost goes as their square root."""
_OVERLAP = 0.005
"""LAMMPS's mean overlap over the small radius, at a stiffness of 1."""
_CONVERGED = 0.02
"""Of γH, from the stiff limit."""
_SIZES = (3_000, 10_000, 30_000, 100_000)
_TILE_WIDTH = 110.0
_EXACT = Tolerance(value=0, reason="The limit itself.")
_SAME_LOAD = Tolerance(value=0.02, reason="A share of γH. The two engines solve the same physics.")
_BALANCE = Tolerance(value=0.01, reason="A bed that is all but at rest carries its own weight.")

Ladder = Mapping[str, Timed]
"""An engine's runs by their settings, from the softest to the stiffest."""


def measure(*, box_width: float, beds: int, scaling: bool, deep: bool) -> Findings:
    try:
        _lammps.start().close()
    except (ImportError, OSError) as error:
        raise InputError(f'this needs LAMMPS: in the checkout, pip install ".[lammps]" ({error})') from error
    material = MATERIALS["adachi"].material
    apparatus = Apparatus(cover=0.1, box_width=box_width)
    laid = [lay(material, apparatus, seed) for seed in range(beds)]
    ours, theirs = zip(*(_ladders(material, apparatus, bed) for bed in laid), strict=True)
    findings = compare(_mean(ours), _mean(theirs), f"{beds} × {len(laid[0]):,} adachi rods")
    if deep:
        findings += _deep_bed(material)
    if scaling:
        findings += Findings(tables=[_scaling()])
    return findings


def _ladders(material: Material, apparatus: Apparatus, bed: Rods) -> tuple[Ladder, Ladder]:
    """The engines take turns, so that both meet the same load on the machine. Their doors have the same speed."""
    lean = Solver.lean(material, apparatus)
    ours = {}
    theirs = {}
    for stiffness in _STIFFNESSES:
        print(f"Both engines at a stiffness of {stiffness:g}", file=sys.stderr)
        solver = replace(lean, step=lean.step / math.sqrt(stiffness))
        overlap = _OVERLAP / stiffness
        ours[f"step {1e3 * solver.step:.2f} ms"] = _run_ours(material, apparatus, solver, bed)
        theirs[f"overlap {100 * overlap:.2g} %"] = _lammps.run_door(material, apparatus, bed, overlap, lean.door_speed)
    return ours, theirs


def _run_ours(material: Material, apparatus: Apparatus, solver: Solver, bed: Rods) -> Timed:
    began = time.process_time()
    test = run_door(material, apparatus, solver, bed)
    load = test.door_pressure / (material.unit_weight * apparatus.cover)
    return Timed(time.process_time() - began, test.steps, test.overlap, load, test.weight_balance)


def _mean(ladders: Sequence[Ladder]) -> Ladder:
    return {rung: Timed(*np.mean([astuple(bed[rung]) for bed in ladders], axis=0).tolist()) for rung in ladders[0]}


def cheapest_converged(ladder: Ladder) -> str:
    """The quickest sound rung near the stiff limit. One below a rung that is not near it is there by chance."""
    *rungs, stiffest = ladder
    converged = [stiffest]
    for rung in reversed(rungs):
        run = ladder[rung]
        if abs(run.door_load - ladder[stiffest].door_load) > _CONVERGED or abs(run.weight_balance - 1) > _BALANCE.value:
            break
        converged.append(rung)
    return min(converged, key=lambda rung: ladder[rung].seconds)


def compare(ours: Ladder, theirs: Ladder, beds: str) -> Findings:
    """The two engines' times at equal convergence, and their loads at their stiffest. `beds` says what was run."""
    ladders = {"pymunk": ours, "LAMMPS": theirs}
    chosen = {engine: cheapest_converged(ladder) for engine, ladder in ladders.items()}
    rows = [
        [
            f"{engine}, {rung}",
            *(round(run.seconds, 1), round(run.steps), round(100 * run.overlap, 2), round(run.door_load, 3)),
            round(run.weight_balance, 3),
            "yes" if rung == chosen[engine] else "",
        ]
        for engine, ladder in ladders.items()
        for rung, run in ladder.items()
    ]
    columns = ["run", "CPU time [s]", "steps", "mean overlap [%]", "door load / γH", "weight balance", "compared"]
    caption = f"Settling {beds} and lowering the door 2 mm, on one thread: means over the beds."
    our_run, their_run = (ladders[engine][rung] for engine, rung in chosen.items())
    our_limit, their_limit = (list(ladder.values())[-1].door_load for ladder in ladders.values())
    ratio = their_run.seconds / our_run.seconds
    name = "LAMMPS's time over pymunk's, at equal convergence"
    balances = [our_run.weight_balance, their_run.weight_balance]
    comparisons = [
        validate(name, value=ratio, reference=1, scale=1, scale_name="1", band=_EXACT, side="at least"),
        validate("door load", value=our_limit, reference=their_limit, scale=1, scale_name="γH", band=_SAME_LOAD),
        verify("weight balance", value=balances, reference=1.0, scale_name="weight", tolerance=_BALANCE),
    ]
    statement = (
        f"{name}: {ratio:.2f}. Each has its cheapest settings whose door load is within {_CONVERGED:g} γH of that of "
        f"its own stiffest: {chosen['pymunk']} and {chosen['LAMMPS']}. One run's load scatters by about 0.01 γH, "
        "which can move either engine by a rung or two; more beds steady it. At their stiffest the door carries "
        f"{our_limit:.3f} γH in pymunk and {their_limit:.3f} γH in LAMMPS."
    )
    return Findings(
        comparisons=Basis("self", "pymunk", "LAMMPS").on(comparisons),
        statements=[statement],
        tables=[Table(name="engines", caption=caption, columns=columns, rows=rows)],
        warnings=[
            f"{engine} has not converged: no other setting is near its stiffest, so its time is too short if anything."
            for engine, ladder in ladders.items()
            if chosen[engine] == list(ladder)[-1]
        ],
    )


def _deep_bed(material: Material) -> Findings:
    print("pymunk, one bed at H/D 4", file=sys.stderr)
    apparatus = Apparatus(cover=0.4, box_width=0.8)
    began = time.process_time()
    test = trapdoor_test(material=material, apparatus=apparatus, solver=Solver.lean(material, apparatus))
    statement = (
        f"One bed at H/D 4 in the campaign's 800 mm box, of {test.rod_count:,} rods of true size, took "
        f"{(time.process_time() - began) / 60:.1f} CPU minutes to lay and run{_memory_words()}."
    )
    balance = verify("deep bed: weight balance", value=test.weight_balance, reference=1.0, tolerance=_BALANCE)
    return Findings(comparisons=Basis("self", "rods").on([balance]), statements=[statement])


def _memory_words() -> str:
    return f", and at most {peak_memory() * 1e6 / 2**30:.2f} GB" if sys.platform == "linux" else ""


def _scaling() -> Table:
    columns = {name: _step_costs(named.material) for name, named in MATERIALS.items()}
    rows = [[size, *(round(1e6 * costs[row], 2) for costs in columns.values())] for row, size in enumerate(_SIZES)]
    caption = "Time per rod and step with the default settings, under 100 mm of cover."
    return Table(name="scaling", caption=caption, columns=["rods", *(f"{name} [µs]" for name in columns)], rows=rows)


def _step_costs(material: Material) -> list[float]:
    """Laying 100,000 rods would take longer than timing them, so one narrow bed is set side by side with its copies."""
    print("pymunk, time per rod and step", file=sys.stderr)
    solver = Solver.suited_to(material, Apparatus(cover=0.1))
    units = Units.of(material)
    tile = lay_bed(material, width=_TILE_WIDTH, height=100, random=np.random.default_rng(0))
    costs = []
    for size in _SIZES:
        copies = max(1, round(size / len(tile)))
        bed = sum((replace(tile, x=tile.x + copy * _TILE_WIDTH) for copy in range(copies)), NO_RODS)
        bed = bed.in_strips(2 * large_radius(material))
        width = copies * _TILE_WIDTH
        assembly = Assembly(material, bed, step=solver.step / units.time, iterations=solver.iterations)
        for wall in ((-3, 0, 0, 120), (width, width + 3, 0, 120)):
            assembly.add_wall(*wall)
        assembly.add_wall(0, width, -3, 0, rough=True)
        assembly.advance()
        strides = max(1, 30_000 // size)
        began = time.process_time()
        for _ in range(strides):
            assembly.advance()
        costs.append((time.process_time() - began) / (strides * STRIDE * len(bed)))
    return costs
