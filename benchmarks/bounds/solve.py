"""`solve --model limit`."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn

from analytic.face import murayama
from benchmarks.bounds import pictures
from benchmarks.bounds.jobs import bounds_job
from benchmarks.bounds.judging import ASSOCIATED_FLOW, bracket_of, enclosure
from benchmarks.case import Case
from benchmarks.errors import InputError
from benchmarks.findings import Table
from benchmarks.job import Result
from benchmarks.plots import Figure, Panel
from benchmarks.problem import Details, Quantity, Solution

if TYPE_CHECKING:
    from benchmarks.problems.face import FaceCase
    from benchmarks.problems.trapdoor import TrapdoorCase

_GROUND = {"unit_weight", "friction_angle", "cohesion", "surcharge"}


def solve_face(case: "FaceCase") -> Solution:
    """Bounds on the support force."""
    arguments = {"height": case.face.height, "cover": case.face.cover, **case.ground.model_dump(include=_GROUND)}
    job = bounds_job("face", arguments, case.limit, mechanism=True)
    result = dict(job.function(**job.inputs))

    def panels() -> list[Panel]:
        support = murayama(**case.face.model_dump(), **case.ground.model_dump(include=_GROUND))
        return pictures.face_panels(result["mechanism"], support, "mechanism")

    ignored = "face.loosening_pressure belongs to Murayama's formula: limit analysis takes its load from the cover."
    return _solution("support_force", "N/m", result, panels, [ignored] * (case.face.loosening_pressure is not None))


def solve_trapdoor(case: "TrapdoorCase") -> Solution:
    """Bounds on the mean pressure on a strip door."""
    require_strip(case)
    arguments = case.door.model_dump(include={"width", "cover", "direction"}) | case.ground.model_dump(include=_GROUND)
    job = bounds_job("trapdoor", arguments, case.limit, mechanism=True)
    result = dict(job.function(**job.inputs))
    panels = partial(
        pictures.door_panels, result["mechanism"], case.ground.friction_angle, case.door.direction, "mechanism"
    )
    return _solution("door_pressure", "Pa", result, panels, [])


def solve_shaft(case: Case) -> NoReturn:
    """A shaft has no plane-strain model."""
    raise InputError("limit analysis is plane strain only, and a shaft is axisymmetric: use --model analytic")


def require_strip(case: "TrapdoorCase") -> None:
    """Refuse a circular door."""
    if case.door.shape != "strip":
        raise InputError(
            'limit analysis is plane strain only, so it cannot solve a circular door: set door.shape = "strip", '
            "or use --model analytic"
        )


def _solution(name: str, unit: str, result: Result, panels: Callable[[], list[Panel]], notes: list[str]) -> Solution:
    low, high = enclosure(result)
    quantities = {
        f"{name}_low": Quantity(low, unit),
        f"{name}_high": Quantity(high, unit),
        "bracket": Quantity(bracket_of(result), ""),
        "admissibility_residual": Quantity(max(result["residuals"].values()), ""),
        "element_count": Quantity(result["steps"][-1][0], ""),
    }
    notes = [*notes, *(f"{warning[0].upper()}{warning[1:]}." for warning in result["warnings"])]
    if result["stands"]:
        notes.append(
            f"The ground stands unsupported, so both bounds are zero. It would take a pull of at least "
            f"{abs(result['high']) / 1e3:.4g} k{unit} to bring it down."
        )
    elif low == 0:
        notes.append("The ground may stand unsupported: the bounds enclose zero, and the low one is shown as zero.")
    return Solution(quantities, [*notes, ASSOCIATED_FLOW], partial(_details, name, unit, result, panels))


def _details(name: str, unit: str, result: Result, panels: Callable[[], list[Panel]]) -> Details:
    columns = ["triangles", f"{name}_low [{unit}]", f"{name}_high [{unit}]", "bracket"]
    residuals: list[Any] = list(result["residuals"].items())
    refinement = pictures.refinement_panel(result, 1e3, f"{name.replace('_', ' ')} [k{unit}]")
    return Details(
        profiles=[
            Table(
                name="refinement",
                caption="The bounds on each mesh; a negative one is a pull.",
                columns=columns,
                rows=result["steps"],
            ),
            Table(
                name="admissibility",
                caption="How far the final fields break each condition.",
                columns=["condition", "residual"],
                rows=residuals,
            ),
        ],
        figures=[
            Figure(name="mechanism", caption=pictures.CAPTION, panels=panels(), columns=2),
            Figure(name="refinement", caption="Both bounds as the mesh is refined.", panels=[refinement]),
        ],
    )
