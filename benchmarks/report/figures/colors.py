"""The colours of series, and of values."""

from typing import Any

import numpy as np
from matplotlib import colormaps, rcParams, rcParamsDefault
from matplotlib.colors import CenteredNorm, Colormap, ListedColormap, LogNorm, Normalize
from numpy.typing import ArrayLike, NDArray

from benchmarks.core import plots

# Okabe and Ito's colours, without the yellow that vanishes on white.
_PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#777777")
_NAMED = {"grey": "#777777", "light": "#d9d9d9", "ground": "#efe5d0", "lining": "#9aa5b1"}


def color_of(color: plots.Color) -> str:
    """A layer's colour, as matplotlib names it."""
    if isinstance(color, int):
        cycle = rcParams["axes.prop_cycle"]
        users = cycle.by_key().get("color") if cycle != rcParamsDefault["axes.prop_cycle"] else None
        palette = users or _PALETTE
        return palette[color % len(palette)]
    # On a dark page, black is the colour of its text.
    return rcParams["text.color"] if color == "black" else _NAMED.get(color, color)


def coloring(values: ArrayLike, colors: plots.Colors) -> dict[str, Any]:
    """Matplotlib's `norm` and `cmap` for these values."""
    numbers = np.asarray(values, dtype=float)
    return {"norm": _norm(numbers[np.isfinite(numbers)], colors), "cmap": _colormap(colors)}


def _norm(values: NDArray[np.float64], colors: plots.Colors) -> Normalize:
    limits = colors.limits
    if limits and not (np.isfinite(limits).all() and limits[0] < limits[1]):
        limits = None
    if colors.log and (values > 0).any():
        low, high = limits if limits and limits[0] > 0 else (values[values > 0].min(), values.max())
        return LogNorm(low, high, clip=True) if low < high else LogNorm(low / 10, high * 10, clip=True)
    if limits:
        return Normalize(*limits)
    if colors.centre is not None:
        return CenteredNorm(colors.centre, np.abs(values - colors.centre).max(initial=0) or 1)
    if values.size and values.min() < values.max():
        return Normalize(values.min(), values.max())
    # One value, or none, gives no range: the scale then starts from zero.
    only = float(values[0]) if values.size else 0.0
    return Normalize(only, 0) if only < 0 else Normalize(0, only or 1)


def _colormap(colors: plots.Colors) -> Colormap:
    if colors.centre is None:
        scale = colormaps["YlOrBr" if colors.light else rcParams["image.cmap"]]
    else:
        scale = colormaps["RdBu_r"]
        if colors.limits and not colors.log:
            # The part of a scale that is even about its centre.
            steps = np.linspace(colors.limits[0], colors.limits[1], 256) - colors.centre
            scale = ListedColormap(scale(0.5 + np.nan_to_num(steps / (2 * np.abs(steps).max() or 1))))
    return scale.with_extremes(bad=_NAMED["light"])
