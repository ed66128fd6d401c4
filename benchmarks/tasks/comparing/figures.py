"""The overlay of data on a formula."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from benchmarks.core import plots
from benchmarks.core.units import engineering
from benchmarks.tasks.comparing.readings import Reading

_MOST_MARKERS = 400


def _axis_unit(peak: float, unit: str) -> tuple[float, str]:
    """The factor to the unit that an engineer would read this value in, and that unit in brackets."""
    value, name = engineering(peak or 1.0, unit)
    return value / (peak or 1.0), f" [{name.replace('deg', '°')}]" if name else ""


def _thinned(reading: Reading) -> np.ndarray:
    """The points to draw, which include the one that is furthest off."""
    step = math.ceil(reading.x.size / _MOST_MARKERS)
    return np.union1d(np.arange(0, reading.x.size, step), [np.argmax(np.abs(reading.differences))])


def _in_shares(reading: Reading) -> Reading:
    """Tests of several sizes, with every value as a share of its own natural size."""
    assert reading.natural_size is not None
    sizes, size_name = reading.natural_size
    return replace(
        reading,
        name=f"{reading.name} / ({size_name})",
        unit="",
        values=reading.values / sizes,
        reference=reading.reference / sizes,
        scale=reading.scale / sizes,
    )


def _on_one_axis(readings: Mapping[str, Reading]) -> dict[str, Reading]:
    """In shares if all of them can be. Otherwise a curve in shares has no place among them."""
    if all(reading.natural_size for reading in readings.values()):
        return {label: _in_shares(reading) for label, reading in readings.items()}
    return {
        label: replace(reading, curve=None) if reading.natural_size else reading for label, reading in readings.items()
    }


def overlay(name: str, labelled: Mapping[str, Reading]) -> plots.Figure:
    """Each file's readings of one field. Where the rows differ in several keys, no curve joins the formula's values."""
    labelled = _on_one_axis(labelled)
    readings = list(labelled.values())
    first = readings[0]
    curves = [reading.curve for reading in readings if reading.curve is not None]
    sizes = np.concatenate([*(reading.reference for reading in readings), *(y for _, y in curves)])
    peak = float(np.abs(sizes[np.isfinite(sizes)]).max(initial=0)) or float(first.scale.max())
    factor, unit = _axis_unit(peak, first.unit)
    x_factor, x_unit = _axis_unit(max(float(np.abs(reading.x).max()) for reading in readings), first.abscissa.unit)
    title = first.formula_title
    upper: list[plots.Layer] = []
    if len(curves) == len(readings):
        x, y = max(curves, key=lambda curve: float(np.ptp(curve[0])))
        upper.append(plots.Line(x=x_factor * x, y=factor * y, label=title, color="black"))
    else:
        x, y = np.hstack([np.stack([reading.x, reading.reference])[:, _thinned(reading)] for reading in readings])
        upper.append(plots.Markers(x=x_factor * x, y=factor * y, label=title, color="black", symbol="_", size=9))
    lower: list[plots.Layer] = [plots.Level(y=0)]
    for color, (label, reading) in enumerate(labelled.items()):
        points = _thinned(reading)
        x = x_factor * reading.x[points]
        upper.append(plots.Markers(x=x, y=factor * reading.values[points], label=label, color=color))
        lower.append(plots.Markers(x=x, y=100 * reading.differences[points], color=color))
    panels = [
        plots.Panel(layers=upper, y_label=first.name.replace("_", " ") + unit),
        plots.Panel(layers=lower, x_label=first.abscissa.name + x_unit, y_label="formula − data [%]", height=0.5),
    ]
    caption = (
        f"The data and {title}: {name.replace('_', ' ')}. Below is the formula less the data, as a share of the scale "
        f"({first.scale_name})."
    )
    return plots.Figure(name=name.partition(" against ")[0], caption=caption, panels=panels, share_x=True)
