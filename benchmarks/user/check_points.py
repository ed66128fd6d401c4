"""A user's door or face formula against the saved results of the rod campaign and of limit analysis."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import plots
from benchmarks.case import Tolerance, match_name
from benchmarks.errors import InputError
from benchmarks.findings import Comparison, Findings, Table, validate
from benchmarks.problem import find_problem
from benchmarks.reading import units
from benchmarks.report.wording import share, tally
from benchmarks.user.function import Inputs, call_faults, formula_of
from benchmarks.user.sampling import parse_ends, range_key

SUMMARIES = Path(__file__).parent.parent / "data" / "summaries"
DEFAULT_BAND = 0.1

_JUDGED = {"trapdoor": ("door_pressure", "Pa"), "face": ("support_force", "N/m")}
_UNJUDGED = {"trapdoor": ("edge_pressure", "decay_length", "arch_height"), "face": ("slip_width",)}
_ORDINARY = {"direction": "down", "cohesion": 0, "surcharge": 0}


@dataclass(frozen=True)
class Point:
    """A model's interval for one case. A point that its material was fitted to gets no verdict."""

    model: str
    inputs: Inputs
    low: float
    high: float
    fitted: bool = False

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def size(self) -> float:
        """The door's width or the face's height."""
        return self.inputs.get("width") or self.inputs["height"]

    @property
    def scale(self) -> float:
        """The model's value, but at least 0.05 γD or 0.05 γH², since ground may stand alone."""
        return max(self.middle, 0.05 * self.inputs["unit_weight"] * self.size ** (1 if "width" in self.inputs else 2))


def saved_points(problem: str) -> Iterator[Point]:
    """The points that ship with the package, each with every key of its case file."""
    for path in sorted(SUMMARIES.glob("*.json")):
        summary = json.loads(path.read_text(encoding="utf-8"))
        for point in summary.get("points", ()) if summary.get("problem") == problem else ():
            inputs = _with_defaults(problem, point["inputs"])
            yield Point(
                point.get("model", "limit analysis"), inputs, point["low"], point["high"], point.get("fitted", False)
            )


def _with_defaults(problem: str, inputs: Inputs) -> Inputs:
    case = find_problem(problem).case
    filled: dict[str, Any] = {}
    for table in ("ground", "door" if problem == "trapdoor" else "face"):
        section: Any = case.model_fields[table].annotation
        filled |= {key: inputs.get(key, field.default) for key, field in section.model_fields.items()}
    if filled.get("lateral_ratio_beside", 0) is None:
        filled["lateral_ratio_beside"] = float(1 - np.sin(np.radians(filled["friction_angle"])))
    return filled


def _within(points: Sequence[Point], problem: str, ranges: Mapping[str, Any]) -> list[Point]:
    dimensions = {key.rpartition(".")[2]: kind for key, kind in find_problem(problem).case.numeric_keys().items()}
    kept = list(points)
    for written, given in ranges.items():
        key = range_key(written, list(points[0].inputs))
        if isinstance(points[0].inputs[key], str):
            choice = match_name(given, sorted({point.inputs[key] for point in points}), key)
            kept = [point for point in kept if point.inputs[key] == choice]
        else:
            low, high = parse_ends(key, given, dimensions.get(key, units.RATIO))
            kept = [point for point in kept if point.inputs[key] is not None and low <= point.inputs[key] <= high]
    return kept


def point_findings(
    function: Callable[..., Any], problem: str, ranges: Mapping[str, Any], band: float | None
) -> Findings:
    """Validate a formula at every saved point within the ranges."""
    (quantity, unit), every = _JUDGED[problem], list(saved_points(problem))
    formula = formula_of(function, every[0].inputs, (quantity, *_UNJUDGED[problem]))
    points, warnings = _within(every, problem, ranges), []
    ranged = {range_key(written, list(every[0].inputs)) for written in ranges}
    for key, ordinary in _ORDINARY.items():
        if key not in (*formula.arguments, *ranged) and any(p.inputs.get(key, ordinary) != ordinary for p in points):
            points = [point for point in points if point.inputs[key] == ordinary]
            warnings.append(f"The function does not take {key}, so only cases with {key} = {ordinary} were tried.")
    if not points:
        raise InputError(f"none of the {len(every)} saved {problem} results lies within the ranges")
    answers = [formula(point.inputs) for point in points]
    calls, faults = call_faults([(point.inputs, answer) for point, answer in zip(points, answers, strict=True)])
    given = [(point, a.values[quantity]) for point, a in zip(points, answers, strict=True) if quantity in a.values]
    if not given and not faults:
        raise InputError(f"the function must return {quantity}, the one {problem} quantity that the models give")
    unjudged = sorted({name for answer in answers for name in answer.values} - {quantity})
    warnings += [f"The models give no {' or '.join(unjudged)}, so that is not checked."] if unjudged else []
    reason = "Set by the user." if band is not None else "The default for a formula that assumes its mechanism."
    allowed = Tolerance(value=DEFAULT_BAND if band is None else band, reason=reason)
    judged = [(point, _compare(point, value, unit, allowed)) for point, value in given]
    statements = [*faults, *(_summarise(model, judged) for model in dict.fromkeys(point.model for point, _ in judged))]
    figures = [_figure(quantity, judged)] if judged else []
    return Findings([calls, *(c for _, c in judged)], statements, figures, [_table(every[0], judged, unit)], warnings)


def _label(point: Point) -> str:
    inputs = point.inputs
    cohesion = inputs["cohesion"] / (inputs["unit_weight"] * point.size)
    parts = [f"φ {inputs['friction_angle']:g}°", f"cover {inputs['cover'] / point.size:g}"]
    parts += [f"cohesion {cohesion:.3g}"] * bool(cohesion) + ["rising"] * (inputs.get("direction") == "up")
    return ", ".join(parts)


def _compare(point: Point, value: float, unit: str, band: Tolerance) -> Comparison:
    return validate(
        f"{point.model}: {_label(point)}",
        value=value,
        reference=point.middle,
        scale=point.scale,
        scale_name="model's value",
        band=None if point.fitted else band,
        interval=(value - point.high, value - point.low),
        unit=unit,
        note="the material was fitted here" if point.fitted else "",
    )


def _summarise(model: str, judged: Sequence[tuple[Point, Comparison]]) -> str:
    own = [(point, comparison) for point, comparison in judged if point.model == model]
    verdicts = f"Against {model}: {tally(comparison for _, comparison in own)}."
    errors = [comparison.error for _, comparison in own if np.isfinite(comparison.error)]
    if not errors:
        return verdicts
    below = sum(comparison.value < point.low for point, comparison in own)
    return (
        f"{verdicts} The difference runs from "
        f"{share(min(errors), signed=True)} to {share(max(errors), signed=True)} of the model's value, and the "
        f"formula lies below the model's whole interval in {below} of {len(own)} cases."
    )


def _figure(quantity: str, judged: Sequence[tuple[Point, Comparison]]) -> plots.Figure:
    parameters: dict[str, Callable[[Point], float]] = {
        "friction angle [°]": lambda point: point.inputs["friction_angle"],
        "cover / width or height": lambda point: point.inputs["cover"] / point.size,
        "c / (γ × width or height)": lambda p: p.inputs["cohesion"] / (p.inputs["unit_weight"] * p.size),
    }
    panels = []
    for label, place in parameters.items():
        layers: list[plots.Layer] = [plots.Level(y=0)]
        for color, model in enumerate(dict.fromkeys(point.model for point, _ in judged)):
            own = [(place(p), c.error, *(c.interval or ())) for p, c in judged if p.model == model]
            x, y, low, high = zip(*own, strict=True)
            layers.append(plots.Markers(x=x, y=y, low=low, high=high, label=model, color=color))
        panels.append(plots.Panel(layers=layers, x_label=label, y_label="(formula − model) / model"))
    caption = f"The formula's {quantity} against each model, with the model's interval."
    return plots.Figure(name="errors", caption=caption, panels=panels, columns=3)


def _table(example: Point, judged: Sequence[tuple[Point, Comparison]], unit: str) -> Table:
    columns = ["model", *example.inputs, f"formula [{unit}]", f"model low [{unit}]", f"model high [{unit}]", "verdict"]
    rows = [[p.model, *p.inputs.values(), c.value, p.low, p.high, c.verdict] for p, c in judged]
    return Table(name="cases", caption="Every case, in SI.", columns=columns, rows=rows)
