"""The ground's curve and its stresses: the closed form as lines, the FEM as markers."""

from collections.abc import Mapping, Sequence

import numpy as np

from benchmarks.core.plots import Dashes, Figure, Layer, Level, Line, Markers, Panel
from benchmarks.core.units import engineering
from benchmarks.problems.ground_reaction.case import GroundReactionCase
from benchmarks.problems.ground_reaction.state import STRESSES, Array, State

_WIDEST = 4
"""The curve is cut off at this many times the case's convergence, so that the support stays readable."""
_DASHES: tuple[Dashes, ...] = ("solid", "dashed", "dashdot")
_STRESS_LABELS = {"radial_stress": "radial", "hoop_stress": "hoop", "axial_stress": "along the tunnel"}


def figures(
    case: GroundReactionCase,
    *,
    formula: State | None = None,
    model: State | None = None,
    differences: Mapping[str, Array] | None = None,
) -> list[Figure]:
    """The curve and the stresses, by either or both. `differences` are formula − model at its points, as shares."""
    return [_curve_figure(case, formula, model, differences), _stress_figure(case, formula, model, differences)]


def _in_units(size: float, unit: str) -> tuple[float, str]:
    """The factor to an engineer's unit that suits this size, and that unit."""
    scaled, name = engineering(size, unit)
    return scaled / size, name


def _widest_convergence(case: GroundReactionCase, states: Sequence[State]) -> float:
    """Where the curve's axis ends."""
    widest = max(-state.curve["wall_displacement"][-1] for state in states)
    convergence = -states[0].end["wall_displacement"]
    if convergence:
        widest = min(widest, _WIDEST * convergence)
    return widest or case.opening.radius


def _curve_figure(
    case: GroundReactionCase, formula: State | None, model: State | None, differences: Mapping[str, Array] | None
) -> Figure:
    states = [state for state in (formula, model) if state]
    main = states[0]
    widest = _widest_convergence(case, states)
    length_factor, length_unit = _in_units(widest, "m")
    stress_factor, stress_unit = _in_units(case.ground.initial_stress, "Pa")

    def plotted(values: Mapping[str, Array] | Mapping[str, float]) -> tuple[Array, Array]:
        """Convergence and pressure in the axes' units."""
        convergence = -length_factor * np.atleast_1d(values["wall_displacement"])
        return convergence, stress_factor * np.atleast_1d(values["support_pressure"])

    caption = "The ground's curve: the pressure on the wall against its convergence."
    layers: list[Layer] = []
    if formula:
        x, y = plotted(formula.curve)
        layers.append(Line(x=x, y=y, label="closed form", color="black"))
    if model:
        x, y = plotted(model.curve)
        layers.append(Markers(x=x, y=y, label="FEM", color=0, joined=not formula))
    if main.end["critical_pressure"] > 0:
        layers.append(Level(y=stress_factor * main.end["critical_pressure"], label="the ground yields"))
    end_x, end_y = plotted(main.end)
    if case.lining:
        # The lining's line runs a quarter beyond the meeting point.
        share = np.array([0, 1.25])
        start = -length_factor * main.placed
        layers.append(
            Line(x=start + share * (end_x - start), y=share * end_y, label="lining", color=1, dashes="dashed")
        )
        caption += " The lining's line starts where it is placed."
    if case.lining or case.opening.support_pressure:
        label = "meeting point" if case.lining else "this case"
        layers.append(Markers(x=end_x, y=end_y, label=label, color=1, symbol="D", filled=True))
    if case.lining and formula and model:
        x, y = plotted(model.end)
        layers.append(Markers(x=x, y=y, label="FEM with the lining", color=0, symbol="s", size=10))
    x_label = f"convergence of the wall [{length_unit}]"
    x_limits = (0, 1.04 * length_factor * widest)
    upper = Panel(layers=layers, y_label=f"support pressure [{stress_unit}]", x_limits=x_limits, x_label=x_label)
    if not (model and differences):
        return Figure(name="curve", caption=caption, panels=[upper])

    x, _ = plotted(model.curve)
    shown = x <= x_limits[1]
    below: list[Layer] = [Level(y=0), Markers(x=x[shown], y=100 * differences["wall_displacement"][shown], color=0)]
    lower = Panel(layers=below, x_label=x_label, y_label="formula − FEM [%]", x_limits=x_limits, height=0.5)
    caption += " Below, the difference in convergence at the same pressure."
    return Figure(name="curve", caption=caption, panels=[upper.model_copy(update={"x_label": ""}), lower], share_x=True)


def _stress_figure(
    case: GroundReactionCase, formula: State | None, model: State | None, differences: Mapping[str, Array] | None
) -> Figure:
    main = formula or model
    assert main is not None
    wall = case.opening.radius
    factor, unit = _in_units(case.ground.initial_stress, "Pa")
    layers: list[Layer] = []
    below: list[Layer] = [Level(y=0)]
    for color, name in enumerate(STRESSES):
        label = _STRESS_LABELS[name]
        if formula:
            x, y = formula.profile["radius"] / wall, factor * formula.profile[name]
            layers.append(Line(x=x, y=y, label=label, color=color, dashes=_DASHES[color]))
        if model:
            x, y = model.profile["radius"] / wall, factor * model.profile[name]
            layers.append(Markers(x=x, y=y, label=f"{label}, FEM", color=color, joined=not formula))
            if differences:
                below.append(Markers(x=x, y=100 * differences[name], color=color))
    if main.end["plastic_radius"] > wall:
        layers.append(Level(x=main.end["plastic_radius"] / wall, label="plastic radius"))
    caption = "The stresses along a radius, in the end."
    x_label = "radius / the opening's radius"
    panels = [Panel(layers=layers, y_label=f"stress [{unit}]", x_label="" if differences else x_label)]
    if differences:
        panels.append(Panel(layers=below, x_label=x_label, y_label="difference / p0 [%]", height=0.5))
        caption += " Lines are the closed form, and the difference is formula − FEM."
    return Figure(name="stresses", caption=caption, panels=panels, share_x=True)
