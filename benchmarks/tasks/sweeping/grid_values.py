"""A sweep's results as arrays over its grid, and the ratios between them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from benchmarks.core.problem import Problem
from benchmarks.core.readings import Array
from benchmarks.tasks.sweeping.axes import Axis
from benchmarks.tasks.sweeping.methods import Method, PointResult

# Below these shares of the sweep's peak, and of the field's at that point, a value is zero but for rounding.
_ZERO_IN_SWEEP = 1e-12
_ZERO_IN_FIELD = 1e-5


@dataclass(frozen=True)
class GridValues:
    """One quantity over the grid, NaN where there is none. Bounds have their mean as `values`."""

    values: Array
    unit: str = ""
    bounds: tuple[Array, Array] | None = None


Ratios = Mapping[tuple[Method, Method], GridValues]
"""By the formula, and what it is divided by."""


def units_of(results: Sequence[PointResult]) -> dict[str, str]:
    """Every quantity that some point has, with its unit."""
    return {name: quantity.unit for result in results for name, quantity in result.quantities.items()}


def bounded_name(name: str) -> str:
    """The quantity that a lower or an upper bound is of; any other name as it stands."""
    return name.removesuffix("_low").removesuffix("_high")


def grid_values_of(results: Sequence[PointResult], axes: Sequence[Axis]) -> dict[str, GridValues]:
    """Each quantity by its name. A pair of bounds is one quantity."""
    shape = [len(axis.values) for axis in axes]

    def grid(name: str) -> Array:
        values = [result.quantities[name].value if name in result.quantities else np.nan for result in results]
        return np.reshape(values, shape).astype(float)

    quantities = {}
    for name, unit in units_of(results).items():
        low, high = grid(f"{bounded_name(name)}_low"), grid(f"{bounded_name(name)}_high")
        if np.isfinite(low + high).any():
            quantities[bounded_name(name)] = GridValues((low + high) / 2, unit, (low, high))
        else:
            quantities[name] = GridValues(grid(name), unit)
    return quantities


def ratios_of(problem: Problem, name: str, grids: Mapping[Method, Mapping[str, GridValues]]) -> Ratios:
    """Each formula over each model at each point, or over the first formula if no model gives this quantity."""
    giving = [method for method in grids if name in grids[method] and grids[method][name].unit != "deg"]
    formulas = [method for method in giving if method.is_formula]
    references = [method for method in giving if not method.is_formula] or formulas[:1]
    least = 0 if name in problem.quantities and problem.quantities[name].clipped else -np.inf
    twin = problem.space.twins.get(name, ("",))[0]
    return {
        (formula, reference): _ratio(grids[formula][name], grids[reference][name], grids[reference].get(twin), least)
        for reference in references
        for formula in formulas
        if formula != reference
    }


def _ratio(above: GridValues, below: GridValues, twin: GridValues | None, least: float) -> GridValues:
    """NaN where the divisor is zero or may be. A load under `least` counts as that, since ground cannot pull."""
    value = np.maximum(above.values, least)
    middle = np.maximum(below.values, least)
    low, high = below.bounds or (middle, middle)
    zero = np.fmax(_ZERO_IN_SWEEP * np.nanmax(np.abs(middle)), _ZERO_IN_FIELD * np.abs(twin.values) if twin else 0)
    surely_not_zero = (low > zero) | (high < -zero)
    middle, low, high = (np.where(surely_not_zero, divisor, np.nan) for divisor in (middle, low, high))
    ends = value / low, value / high
    return GridValues(value / middle, bounds=(np.minimum(*ends), np.maximum(*ends)) if below.bounds else None)
