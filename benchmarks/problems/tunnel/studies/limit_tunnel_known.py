"""The bounds for a tunnel against published ones, and what the polygon that stands for it changes."""

from collections.abc import Mapping

from analytic.tunnel import atkinson_potts, atkinson_potts_mechanism
from benchmarks.core.case import Case
from benchmarks.core.findings import Basis, Findings, Table
from benchmarks.core.job import Job, Result
from benchmarks.core.study import Study
from benchmarks.problems._limit.grid import warnings_of
from benchmarks.problems._limit.jobs import bounds_job
from benchmarks.problems._limit.judging import SOUNDNESS, element_count, overlap, precision, soundness
from benchmarks.problems._limit.table import LimitTable

WILSON = {
    (1, 0): (2.43, 2.45),
    (1, 1): (1.25, 1.26),
    (2, 0): (3.45, 3.48),
    (2, 1): (1.17, 1.20),
    (3, 0): (4.12, 4.16),
    (3, 1): (0.79, 0.84),
}
"""By C/D and γD/c, the bounds on (q − p)/c in clay of Wilson, Abbo, Sloan and Lyamin (2011), at second hand."""
_MARGIN = 3.0
"""In undrained clay a surcharge only shifts the pressure. It is set so that the pressure is about this many times c."""
_SAND = {"diameter": 1.0, "cover": 2.0, "unit_weight": 1.0, "friction_angle": 30.0}
_FINE = "sand, 128 sides"


def _name(cover: float, weight: float) -> str:
    return f"C/D {cover:g}, γD/c {weight:g}"


def _surcharge(cover: int, weight: int) -> float:
    return round(WILSON[cover, weight][0]) + _MARGIN


def plan(case: Case, settings: LimitTable) -> dict[str, Job]:
    jobs = {}
    for cover, weight in WILSON:
        clay = {
            "unit_weight": float(weight),
            "friction_angle": 0.0,
            "cohesion": 1.0,
            "surcharge": _surcharge(cover, weight),
        }
        jobs[_name(cover, weight)] = bounds_job("tunnel", {"diameter": 1.0, "cover": float(cover), **clay}, settings)
    for name, arguments in {"sand": _SAND, _FINE: _SAND | {"sides": 128}}.items():
        jobs[name] = bounds_job("tunnel", arguments, settings.model_copy(update={"max_elements": 8000}))
    return jobs


def _against_wilson(case: Case, results: Mapping[str, Result]) -> Findings:
    comparisons = []
    rows = []
    overlapping = 0
    for (cover, weight), published in WILSON.items():
        result = results[_name(cover, weight)]
        ours = (_surcharge(cover, weight) - result["high"], _surcharge(cover, weight) - result["low"])
        checks = overlap(case, _name(cover, weight), ours, published)
        overlapping += all(check.verdict == "PASS" for check in checks)
        comparisons += checks
        rows.append([cover, weight, *(round(end, 3) for end in ours), *published, element_count(result)])
    table = Table(
        name="wilson",
        caption="Bounds on (q − p)/c for a tunnel in clay.",
        columns=["C/D", "γD/c", "low", "high", "Wilson's low", "Wilson's high", "triangles"],
        rows=rows,
    )
    statement = f"The bounds overlap {overlapping} of the {len(WILSON)} brackets of Wilson and others."
    return Findings(comparisons, [statement], tables=[table])


def _in_sand(case: Case, results: Mapping[str, Result]) -> Findings:
    low, high = results["sand"]["low"], results["sand"]["high"]
    fine = (results[_FINE]["low"], results[_FINE]["high"])
    wedge = float(atkinson_potts_mechanism(**_SAND).support_pressure)
    safe = float(atkinson_potts(diameter=1, unit_weight=1, friction_angle=_SAND["friction_angle"]).support_pressure)
    comparisons = overlap(case, "sand, within Atkinson and Potts's bounds", (high, low), (wedge, safe))
    comparisons += overlap(case, "sand, with twice the polygon's sides", (low, high), fine)
    shift = abs(sum(fine) / (low + high) - 1)
    statements = [
        f"In sand with φ 30° and C/D 2, p/γD is {low:.4f} to {high:.4f}. Atkinson and Potts put it between {wedge:.3f} "
        f"and {safe:.3f}.",
        f"A polygon of 128 sides in place of 64 moves the middle of those bounds by {100 * shift:.2f} %.",
    ]
    return Findings(comparisons, statements)


def assess(case: Case, settings: LimitTable, results: Mapping[str, Result]) -> Findings:
    own_checks = Findings(
        soundness(case, results.values()), [precision(results.values())], warnings=warnings_of(results)
    )
    return _against_wilson(case, results) + _in_sand(case, results) + own_checks


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=LimitTable,
    tolerances=["enclosure", *SOUNDNESS],
    basis=Basis("self", "limit analysis", "known bounds"),
)
