"""How many injected faults `tunnelcheck check` catches, and whether it rejects a right formula."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from analytic import lining
from benchmarks import plots
from benchmarks.case import Case, Section
from benchmarks.findings import Comparison, Findings, Table, verify
from benchmarks.job import Job, Result
from benchmarks.problems.lining import closed_quantities
from benchmarks.study import Study
from benchmarks.user import paper_formula
from benchmarks.user.check import examine
from benchmarks.user.faults import FAULTS, with_fault
from benchmarks.user.sampling import DEFAULT_SAMPLES


class Settings(Section):
    samples: int = DEFAULT_SAMPLES
    seeds: tuple[int, ...] = (0,)


def _library(**case: Any) -> Mapping[str, Any]:
    return closed_quantities(lining.solve(**case))


def _seven_digits(**case: Any) -> Mapping[str, float]:
    return {name: float(f"{value:.7g}") for name, value in _library(**case).items()}


def _mean_thrust(**case: Any) -> Mapping[str, float]:
    """Lamé's thick cylinder in series with the ground, which shares no step with the other formulas."""
    inner = (1 - case["thickness"] / case["outer_radius"]) ** 2
    ground_ratio, lining_ratio = case["ground_poisson_ratio"], case["lining_poisson_ratio"]
    ground = (1 + ground_ratio) / case["ground_modulus"]
    ring = (1 + lining_ratio) / case["lining_modulus"] * (1 - 2 * lining_ratio + inner) / (1 - inner)
    share = 1 - case["release"] if case["loading"] == "excavation" else 2 * (1 - ground_ratio)
    mean_stress = case["vertical_stress"] * (1 + case["lateral_ratio"]) / 2
    return {"thrust_mean": share * mean_stress * case["outer_radius"] * ground / (ground + ring)}


RIGHT: dict[str, Callable[..., Any]] = {
    "the paper's equations, corrected": paper_formula.lining,
    "analytic.lining": _library,
    "analytic.lining to seven digits": _seven_digits,
    "Lamé's cylinder, mean thrust": _mean_thrust,
}


def _size(comparison: Comparison) -> float:
    """The error, with a support stiffness above 1 as its own scale: it reaches tens of thousands."""
    return abs(comparison.value - comparison.reference) / max(comparison.scale, abs(comparison.reference))


def check_all(*, samples: int, seed: int) -> Result:
    """Check every right and every faulty formula as the command would."""
    outcomes = {}
    for name, function in (RIGHT | {name: with_fault(fault) for name, fault in FAULTS.items()}).items():
        found = examine(function, problem="lining", band=None, ranges={}, samples=samples, seed=seed)
        outcomes[name] = {
            "rejected": any(comparison.verdict == "FAIL" for comparison in found.comparisons),
            "error": max(_size(c) for c in found.comparisons[1:] if np.isfinite(c.error)),
            "causes": sorted({line.partition(": ")[2] for line in found.statements if line.startswith("Likely")}),
        }
    return outcomes


def plan(case: Case, settings: Settings) -> dict[str, Job]:
    return {f"seed {s}": Job(check_all, {"samples": settings.samples, "seed": s}, seconds=25) for s in settings.seeds}


def assess(case: Case, settings: Settings, results: Mapping[str, Result]) -> Findings:
    runs, none = list(results.values()), case.tolerances["mistakes"]
    caught = [name for name in FAULTS if all(run[name]["rejected"] for run in runs)]
    accepted = [name for name in RIGHT if not any(run[name]["rejected"] for run in runs)]
    known = {name: fault.cause for name, fault in FAULTS.items() if fault.cause}
    named = [name for name in known if all(known[name] in " ".join(run[name]["causes"]) for run in runs)]
    comparisons = [
        verify("faults caught", value=len(caught), reference=len(FAULTS), tolerance=none),
        verify("right formulas accepted", value=len(accepted), reference=len(RIGHT), tolerance=none),
        verify("usual mistakes named", value=len(named), reference=len(known), tolerance=none),
    ]
    errors = {name: [run[name]["error"] for run in runs] for name in (*RIGHT, *FAULTS)}
    statements = [
        f"On every one of {len(runs)} seeds, check caught {len(caught)} of {len(FAULTS)} faults and accepted "
        f"{len(accepted)} of {len(RIGHT)} right formulas. It named the cause of {len(named)} of the {len(known)} "
        "faults that are of a kind it knows.",
        f"The largest error of a right formula is {max(max(errors[name]) for name in RIGHT):.1e} of its scale.",
    ]
    rows = [
        [name, name in FAULTS, runs[0][name]["rejected"], runs[0][name]["error"], " ".join(runs[0][name]["causes"])]
        for name in errors
    ]
    columns = ["formula", "faulty", "rejected", "largest error / scale", "cause named"]
    table = Table(name="formulas", caption="Each formula on the first seed.", columns=columns, rows=rows)
    return Findings(comparisons, statements, [_figure(errors, caught)], [table])


def _figure(errors: Mapping[str, list[float]], caught: list[str]) -> plots.Figure:
    names = sorted(errors, key=lambda name: errors[name][0])
    groups = {"right": list(RIGHT), "faulty, caught": caught, "faulty, missed": [n for n in FAULTS if n not in caught]}
    layers = [
        plots.Markers(x=[errors[name][0] for name in own], y=[names.index(name) for name in own], label=label)
        for label, own in groups.items()
        if own
    ]
    panel = plots.Panel(
        layers=layers,
        x_label="largest |error| / scale",
        x_log=True,
        y_ticks=list(enumerate(names)),
        y_limits=(-1, len(names)),
        height=3,
    )
    caption = (
        "The largest finite error of each formula against the FEM; a support stiffness above 1 is its own scale. "
        "A formula that raises is caught for that."
    )
    return plots.Figure(name="errors", caption=caption, panels=[panel])


STUDY = Study(plan=plan, assess=assess, settings=Settings, tolerances=["mistakes"])
