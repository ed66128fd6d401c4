"""The strength factor F: what c and tan φ may be divided by before the ground collapses on a given support.

Each trial solves both bounds for the weakened ground. A stress field that needs no more than the support gives proves
that F is at least the trial's, and a mechanism that needs more proves that it is less. The search only chooses the
trials, so it cannot spoil a bound.
"""

import math
from dataclasses import dataclass, replace

from fem.limit.adapt import MAX_ELEMENTS, attempt_both, check_targets, first_grid, refined
from fem.limit.admissibility import TOLERANCE, Checked, CheckedFlow, gap_shares
from fem.limit.bernstein import Floats
from fem.limit.grid import Grid, mean_on_load
from fem.limit.ground import STEEPEST, Strata
from fem.limit.problem import Edge, Problem
from fem.limit.result import NoUniformPressureError, StrengthFactor

BRACKET = 0.03
FACTOR_RANGE = (0.1, 10.0)
"""The search goes no further than this, nor so far that φ would pass the model's range."""
_MOST_TRIALS = 30
_LONGEST_STEP = math.log(2)


@dataclass(frozen=True)
class _Trial:
    """Both bounds at one factor, as what the support has to spare. The margin falls as the factor grows."""

    logarithm: float
    static_margin: float
    """Minus infinity if there is no stress field."""
    kinematic_margin: float
    """Infinity if there is no mechanism, and minus infinity if the ground fails at any pressure."""
    gaps: tuple[Floats, Floats] | None
    """Where the mesh should be refined, if there are both fields."""

    @property
    def width(self) -> float:
        return self.kinematic_margin - self.static_margin

    @property
    def margin(self) -> float:
        return (self.static_margin + self.kinematic_margin) / 2


def find_strength_factor(
    problem: Problem, *, pressure: float | None = None, bracket: float = BRACKET, max_elements: int = MAX_ELEMENTS
) -> StrengthFactor:
    """Bounds on F under a support of this mean total `pressure`, or with none that carries more than the water.

    A pressure on a face or in a tunnel may also be so high that it blows the ground out, and F allows for both.
    A door or a wall does not push: `pressure` is what it can bear.
    """
    check_targets(bracket, max_elements)
    if problem.sense > 0:
        raise ValueError("a support that pushes into the ground, such as a rising door, has no strength factor")
    if pressure is not None and not (math.isfinite(pressure) and pressure >= 0):
        raise ValueError(f"provided_pressure must be at least 0, not {pressure:g}")
    grid = first_grid(problem)
    water = mean_on_load(problem, grid, Strata.pore_pressure_at)
    provided = 0.0 if pressure is None else pressure / problem.stress_unit - water
    steepest = math.tan(math.radians(problem.strata.friction_angle.max()))
    limits = (max(FACTOR_RANGE[0], steepest / math.tan(math.radians(STEEPEST))), FACTOR_RANGE[1])
    if not grid.edges(Edge.PRESSURE).size:
        if abs(provided) <= TOLERANCE:
            problem = _without_wall(problem)
        return _search(problem, provided, 1.0, limits, bracket, max_elements)

    # The ground most likely falls in under a pressure below the geostatic one, and blows out under one above it.
    geostatic = mean_on_load(problem, grid, Strata.effective_overburden_at)
    sense = -1 if provided <= geostatic else 1
    likely = _search(replace(problem, sense=sense), provided, 1.0, limits, bracket, max_elements)
    if likely.low == 0:
        return likely
    # The pressures that the ground bears fill an interval, so a field on each side of the support's proves that one.
    other = _search(
        replace(problem, sense=-sense), provided, likely.low, (limits[0], likely.low), bracket, max_elements
    )
    if other.low >= likely.low:
        return likely
    return other if other.high < likely.high else replace(likely, low=other.low, warnings=other.warnings)


def _without_wall(problem: Problem) -> Problem:
    """A wall that cannot pull and carries nothing is a free surface, and a pull on that measures the margin."""
    outline = tuple((point, Edge.PRESSURE if kind == Edge.LOOSE_PLATE else kind) for point, kind in problem.outline)
    return replace(problem, outline=outline)


def _search(
    problem: Problem, provided: float, start: float, limits: tuple[float, float], bracket: float, max_elements: int
) -> StrengthFactor:
    """Close in on the factor at which the ground fails in the problem's sense, in steps of its logarithm."""
    least, most = (math.log(limit) for limit in limits)
    target = math.log((2 + bracket) / (2 - bracket))
    grid = first_grid(problem)
    low, high = -math.inf, math.inf
    # No stress field was found from here up, so there is nothing to gain by looking there.
    ceiling = math.inf
    logarithm = math.log(start)
    previous: _Trial | None = None
    slope = None
    can_refine = True
    for _ in range(_MOST_TRIALS):
        weakened = replace(problem, strata=problem.strata.weakened(math.exp(logarithm)))
        trial = _try(weakened, grid, provided, logarithm)
        if trial.static_margin >= 0:
            low = max(low, logarithm)
        if trial.kinematic_margin < 0:
            high = min(high, logarithm)
        if trial.static_margin == -math.inf:
            ceiling = min(ceiling, logarithm)
        upper = min(high, ceiling)
        if upper - low <= target or low >= most or upper <= least:
            break
        slope = _slope(previous, trial) or slope
        previous = trial
        root, spread = _estimate(trial, slope, low, upper)
        if can_refine and trial.gaps and spread > 0.8 * target and abs(root - logarithm) < spread + 0.1:
            excess = min(spread / (0.7 * target), 100)
            if finer := refined(weakened, grid, trial.gaps, excess, max_elements):
                grid = finer
                previous = None
                logarithm = min(max(root, least), most)
                continue
            can_refine = False
        # The next trial goes just outside the range that this mesh leaves open, on the side that is less well known.
        reach = max(0.48 * target, 0.6 * min(spread, _LONGEST_STEP))
        if not can_refine and upper - low <= 2.5 * reach:
            break
        step = root - reach if root - low > upper - root else root + reach
        if abs(root - logarithm) > 3 * reach:
            step = root
        logarithm = min(max(step, least), most)
    return _bounds(problem, low, high, limits, bracket, grid.areas.size)


def _try(problem: Problem, grid: Grid, provided: float, logarithm: float) -> _Trial:
    stress, flow = attempt_both(problem, grid)
    static_margin = problem.sense * (stress.pressure - provided) if isinstance(stress, Checked) else -math.inf
    if isinstance(flow, CheckedFlow):
        kinematic_margin = problem.sense * (flow.pressure - provided)
    else:
        kinematic_margin = -math.inf if isinstance(flow, NoUniformPressureError) else math.inf
    if isinstance(stress, Checked) and isinstance(flow, CheckedFlow):
        return _Trial(logarithm, static_margin, kinematic_margin, gap_shares(problem, grid, stress, flow))
    return _Trial(logarithm, static_margin, kinematic_margin, None)


def _slope(previous: _Trial | None, trial: _Trial) -> float | None:
    """How fast the margin falls with the logarithm of the factor, from two trials on one mesh."""
    if previous is None or previous.gaps is None or trial.gaps is None or previous.logarithm == trial.logarithm:
        return None
    slope = (previous.margin - trial.margin) / (trial.logarithm - previous.logarithm)
    return slope if slope > TOLERANCE else None


def _estimate(trial: _Trial, slope: float | None, low: float, high: float) -> tuple[float, float]:
    """The logarithm at which the margin is likely zero, and the width of the range that this mesh leaves open."""
    here = trial.logarithm
    if trial.gaps and slope:
        root = here + min(max(trial.margin / slope, -_LONGEST_STEP), _LONGEST_STEP)
        spread = trial.width / slope
    elif trial.gaps:
        root = here + math.copysign(_LONGEST_STEP / 2, trial.margin)
        spread = 0.0
    else:
        root = here + (_LONGEST_STEP if here <= low else -_LONGEST_STEP)
        spread = 0.0
    if not low < root < high:
        root = (max(low, high - _LONGEST_STEP) + min(high, low + _LONGEST_STEP)) / 2
    return root, spread


def _bounds(
    problem: Problem, low: float, high: float, limits: tuple[float, float], bracket: float, elements: int
) -> StrengthFactor:
    """The result, from the logarithms of the two proven factors."""
    least, most = (math.log(limit) for limit in limits)
    factor = StrengthFactor(
        # At the end of the range, its own value spares the caller a rounding.
        low=limits[1] if low >= most else math.exp(low),
        high=math.exp(high),
        blows_out=problem.sense > 0,
        elements=elements,
    )
    if low >= most or high <= least or factor.bracket <= bracket:
        return factor
    warning = f"the strength factor's bracket missed its target of {bracket:.0%}, on a mesh of {elements} triangles"
    return replace(factor, warnings=(warning,))
