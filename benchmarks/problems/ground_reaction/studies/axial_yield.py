"""Where the closed forms stop holding: the `[benchmark.vary]` grid, whose last keys are a strength and ν."""

import itertools
from collections.abc import Mapping, Sequence

import numpy as np

from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Findings, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.plots import Colors, Figure, Line, Map, Panel
from benchmarks.core.study import Study
from benchmarks.problems.ground_reaction.case import GroundReactionCase
from benchmarks.problems.ground_reaction.formulas import reaction_of
from benchmarks.problems.ground_reaction.judge import FEM, JOB
from benchmarks.problems.ground_reaction.space import SPACE
from benchmarks.problems.ground_reaction.state import Array

_STRENGTHS = {"ground.cohesion": "c/p0", "ground.intact_strength": "σci/p0"}
_PANEL_LABELS = {
    "friction_angle": "φ = {:g}°",
    "mb": "mb = {:g}",
    "dilation_angle": "ψ = {:g}°",
    "support_ratio": "pi/p0 = {:g}",
}


def _grid(case: GroundReactionCase) -> dict[str, GroundReactionCase]:
    """Every case of the grid by the name of its job, with ν changing fastest."""
    vary = case.benchmark.vary
    allowed_endings = [[key, "ground.poisson_ratio"] for key in _STRENGTHS]
    if case.lining or list(vary)[-2:] not in allowed_endings:
        raise ValueError(f"benchmark.vary must end with {' or '.join(_STRENGTHS)} and ground.poisson_ratio, unlined")
    return {
        f"case {number}": case.changed(dict(zip(vary, row, strict=True)), si=False)
        for number, row in enumerate(itertools.product(*vary.values()), start=1)
    }


def plan(case: GroundReactionCase, settings: Section) -> dict[str, Job]:
    """The judge's own jobs, so that each case is solved once."""
    return {name: FEM.plan(varied)[JOB] for name, varied in _grid(case).items()}


def integrated_displacement(case: GroundReactionCase) -> float:
    """The wall's displacement with axial yield, by quadrature: a check of the FEM where no closed form holds.

    Statics fix the stresses in the section, and σz is capped at σθ. On a face of the yield surface and at its corner
    alike the flow obeys εr + Kψ (εθ + εz) = 0, so (r^Kψ u)′ = r^Kψ (er + Kψ (eθ + ez)), with the elastic strains e and
    u inward.
    """
    ground = case.ground
    wall = case.opening.radius
    reaction = reaction_of(case)
    flow = np.tan(np.radians(45 + ground.dilation_angle / 2)) ** 2
    log_radius = np.linspace(0, np.log(reaction.plastic_radius / wall), 20_001)
    profile = reaction.profile(radius=wall * np.exp(log_radius))
    axial_stress = np.minimum(profile.axial_stress, profile.hoop_stress)
    change = np.array([profile.radial_stress, profile.hoop_stress, axial_stress]) - ground.initial_stress
    poisson = ground.poisson_ratio
    radial, hoop, axial = ((1 + poisson) * change - poisson * change.sum(axis=0)) / ground.youngs_modulus
    in_yielded_ring = np.trapezoid(np.exp((flow + 1) * log_radius) * (radial + flow * (hoop + axial)), log_radius)
    return float(np.exp(flow * log_radius[-1]) * profile.radial_displacement[-1] + wall * in_yielded_ring)


def assess(case: GroundReactionCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    """The formula's verdict in each case is among the answers. This adds the checks that those cannot make."""
    grid = _grid(case)
    if len(results) < len(grid):
        return Findings(comparisons=())
    cases = list(grid.values())
    reactions = [reaction_of(varied) for varied in cases]
    by_formula = -np.array([reaction.wall_displacement for reaction in reactions])
    by_model = -np.array([results[name]["values"]["wall_displacement"] for name in grid])
    axial_yield = np.array([results[name]["axial_yield"] for name in grid])
    comparisons = [
        verify(
            "cases in which the formula's warning and the FEM's corner disagree",
            value=np.count_nonzero(axial_yield != [reaction.axial_yield for reaction in reactions]),
            tolerance=case.tolerances["warning"],
        ),
        verify(
            "the FEM's convergence against a quadrature with the corner",
            value=by_model,
            reference=[-integrated_displacement(varied) for varied in cases],
            scale=np.abs([results[name]["errors"]["wall_displacement"] for name in grid]),
            scale_name="FEM's error estimate",
            tolerance=case.tolerances["estimate"],
            unit="m",
            basis=Basis("self", "FEM", "quadrature"),
        ),
    ]
    shortfall = 1 - by_formula / by_model
    return Findings(comparisons, _statements(shortfall, axial_yield), [_figure(case, cases, 100 * shortfall)])


def _statements(shortfall: Array, axial_yield: np.ndarray) -> list[str]:
    statements = []
    if not axial_yield.all():
        statements.append(
            f"In the {np.sum(~axial_yield)} cases that meet its assumptions, the formula is within "
            f"{np.abs(shortfall[~axial_yield]).max():.1e} of the FEM's convergence."
        )
    if axial_yield.any():
        statements.append(
            f"In the {axial_yield.sum()} cases in which the stress along the tunnel yields too, the formula's "
            f"convergence is up to {100 * shortfall[axial_yield].max():.1f} % too small."
        )
    return statements


def _least_poisson_ratio(case: GroundReactionCase) -> float:
    """The ν below which the formula warns: where Hooke's law puts σz at σθ on the wall."""
    stress = case.ground.initial_stress
    at_wall = reaction_of(case).profile(radius=case.opening.radius)
    hoop, radial = float(at_wall.hoop_stress), float(at_wall.radial_stress)
    return (stress - hoop) / (2 * stress - hoop - radial) if hoop < stress else np.nan


def _figure(case: GroundReactionCase, cases: Sequence[GroundReactionCase], percents: Array) -> Figure:
    """A map over strength and ν for each combination of the grid's other keys."""
    *_, strength_key, poisson_key = case.benchmark.vary
    shape = (len(case.benchmark.vary[strength_key]), len(case.benchmark.vary[poisson_key]))
    size = shape[0] * shape[1]
    colors = Colors(limits=(0, max(float(percents.max()), 1)), light=True)
    panels = [
        _map_panel(cases[start : start + size], strength_key, percents[start : start + size].reshape(shape), colors)
        for start in range(0, len(cases), size)
    ]
    caption = "How far the formula's convergence falls short of the FEM's, in per cent."
    return Figure(name="shortfall", caption=caption, panels=panels, columns=min(len(panels), 2))


def _map_panel(cases: Sequence[GroundReactionCase], strength_key: str, percents: Array, colors: Colors) -> Panel:
    """`percents` has a row for each strength and a column for each ν, in the order of the `cases`."""
    first = cases[0]
    poisson_count = percents.shape[1]
    strengths = np.array([varied.value_of(strength_key) for varied in cases[::poisson_count]])
    poisson_ratios = [varied.ground.poisson_ratio for varied in cases[:poisson_count]]
    columns = np.arange(strengths.size)
    between_columns = np.linspace(0, strengths.size - 1, 40)
    between_strengths = np.exp(np.interp(between_columns, columns, np.log(strengths)))
    warning_line = [_least_poisson_ratio(first.changed({strength_key: strength})) for strength in between_strengths]
    parameters = SPACE.parameters_of(SPACE.arguments_of(first))
    labels = [label.format(parameters[name]) for name, label in _PANEL_LABELS.items() if parameters[name] is not None]
    step = poisson_ratios[1] - poisson_ratios[0]
    return Panel(
        layers=[
            Map(x=columns, y=poisson_ratios, values=np.maximum(percents, 0).T, colors=colors, cell_format=".1f"),
            Line(
                x=between_columns, y=warning_line, color=0, dashes="dashed", label="the formula warns below this line"
            ),
        ],
        x_label=_STRENGTHS[strength_key],
        y_label="Poisson's ratio",
        title=", ".join(labels),
        x_ticks=[(index, f"{value / first.ground.initial_stress:g}") for index, value in enumerate(strengths)],
        y_ticks=[(value, f"{value:g}") for value in poisson_ratios],
        y_limits=(poisson_ratios[0] - step / 2, poisson_ratios[-1] + step / 2),
    )


STUDY = Study(plan=plan, assess=assess, tolerances=["warning", "estimate"], basis=Basis("model", "formula", "FEM"))
