"""The two closed forms of the ground's curve."""

import numpy as np
from numpy.typing import ArrayLike

from analytic.ground_reaction import Reaction, carranza_torres, ring_stiffness, salencon
from benchmarks.core.formula import Formula
from benchmarks.core.solution import Details, Quantity, Solution
from benchmarks.problems.ground_reaction.case import GroundReactionCase
from benchmarks.problems.ground_reaction.figures import figures
from benchmarks.problems.ground_reaction.state import CURVE, REACH, UNITS, State, quantity_names


def _react(case: GroundReactionCase, **support: ArrayLike) -> Reaction:
    """The closed form for the case's criterion, with this support."""
    ground = case.ground
    formula = salencon if ground.kind == "mohr-coulomb" else carranza_torres
    return formula(
        opening_radius=case.opening.radius,
        initial_stress=ground.initial_stress,
        ground_modulus=ground.youngs_modulus,
        ground_poisson_ratio=ground.poisson_ratio,
        dilation_angle=ground.dilation_angle,
        **ground.strength(),
        **support,
    )


def reaction_under(case: GroundReactionCase, pressure: ArrayLike) -> Reaction:
    """The case's ground under these pressures, whatever its own support is."""
    return _react(case, support_pressure=pressure)


def reaction_of(case: GroundReactionCase) -> Reaction:
    """The case's ground under its own support: a pressure, or a lining."""
    lining = case.lining
    if lining is None:
        return reaction_under(case, case.opening.support_pressure)
    stiffness = ring_stiffness(
        opening_radius=case.opening.radius,
        thickness=lining.thickness,
        lining_modulus=lining.youngs_modulus,
        lining_poisson_ratio=lining.poisson_ratio,
    )
    return _react(case, support_stiffness=stiffness, release=lining.release)


def closed_state(case: GroundReactionCase) -> State:
    """The closed form's end state, whole curve and profile."""
    reaction = reaction_of(case)
    release = case.lining.release if case.lining else 0
    curve = reaction_under(case, case.least_pressure(float(reaction.support_pressure))).curve()
    plastic_radius = float(reaction.plastic_radius)
    radius = np.union1d(np.geomspace(case.opening.radius, REACH * plastic_radius, 150), [plastic_radius])
    return State(
        end={name: float(getattr(reaction, name)) for name in UNITS},
        placed=float(reaction_under(case, (1 - release) * case.ground.initial_stress).wall_displacement),
        curve={name: getattr(curve, name) for name in CURVE},
        profile={"radius": radius, **vars(reaction.profile(radius=radius))},
    )


def _solve(case: GroundReactionCase) -> Solution:
    def details() -> Details:
        state = closed_state(case)
        return Details(state.tables(), figures(case, formula=state))

    reaction = reaction_of(case)
    names = quantity_names(lined=bool(case.lining))
    warnings = list(reaction.warnings)
    if reaction.axial_yield:
        warnings[0] += " `tunnelcheck run` measures it."
    return Solution({name: Quantity(float(getattr(reaction, name)), UNITS[name]) for name in names}, warnings, details)


def _formula(name: str, title: str, source: str, kind: str) -> Formula:
    def declines(case: GroundReactionCase) -> str | None:
        return None if case.ground.kind == kind else f"it is for {kind.title()} ground"

    return Formula(name, _solve, title, f"{source}; from secondary sources", declines, exact=True)


FORMULAS = [
    _formula("salencon", "Salençon's solution", "Commonly attributed to Salençon", "mohr-coulomb"),
    _formula(
        "carranza-torres",
        "Carranza-Torres and Fairhurst's solution",
        "Commonly attributed to Carranza-Torres and Fairhurst",
        "hoek-brown",
    ),
]
