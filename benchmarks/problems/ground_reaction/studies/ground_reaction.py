"""One opening's whole curve and its stresses, the closed form against the FEM."""

from collections.abc import Mapping

import numpy as np

from benchmarks.core.case import Section
from benchmarks.core.findings import Basis, Findings, verify
from benchmarks.core.job import Job, Result
from benchmarks.core.study import Study
from benchmarks.problems.ground_reaction.case import GroundReactionCase
from benchmarks.problems.ground_reaction.figures import figures
from benchmarks.problems.ground_reaction.formulas import closed_state, reaction_of, reaction_under
from benchmarks.problems.ground_reaction.judge import FEM, JOB, model_state
from benchmarks.problems.ground_reaction.state import STRESSES, Array


def plan(case: GroundReactionCase, settings: Section) -> Mapping[str, Job]:
    """The judge's own job, so that the FEM is solved once."""
    # Ground with no equilibrium is refused here, before any work.
    reaction_of(case)
    return FEM.plan(case)


def assess(case: GroundReactionCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    if JOB not in results:
        return Findings(comparisons=())
    model = model_state(results[JOB])
    initial_stress = case.ground.initial_stress
    pressures = np.clip(model.curve["support_pressure"], 0, initial_stress)
    by_model = -model.curve["wall_displacement"]
    by_formula = -reaction_under(case, pressures).wall_displacement
    axial_yield = model.curve["axial_yield"].astype(bool)
    moved = by_model != 0

    comparisons = []
    assumptions_hold = moved & ~axial_yield
    if assumptions_hold.any():
        comparisons.append(
            verify(
                "convergence along the curve, until the stress along the tunnel yields",
                value=by_formula[assumptions_hold],
                reference=by_model[assumptions_hold],
                scale=by_model[assumptions_hold],
                scale_name="FEM's convergence",
                tolerance=case.tolerances["curve"],
                unit="m",
            )
        )
    statements = []
    if axial_yield.any():
        statements.append(_axial_yield_sentence(pressures / initial_stress, axial_yield))

    profile = reaction_of(case).profile(radius=model.profile["radius"])
    differences = {name: (getattr(profile, name) - model.profile[name]) / initial_stress for name in STRESSES}
    differences["wall_displacement"] = np.divide(
        by_formula - by_model, by_model, out=np.zeros_like(by_model), where=moved
    )
    curves = figures(case, formula=closed_state(case), model=model, differences=differences)
    return Findings(comparisons, statements, curves, model.tables())


def _axial_yield_sentence(pressures: Array, axial_yield: np.ndarray) -> str:
    """Where the FEM leaves the formula's assumptions. The pressures are shares of the initial stress."""
    return (
        "In the FEM the stress along the tunnel yields too, which the formula ignores. That starts at a support "
        f"pressure between {pressures[axial_yield].max():.2g} and {pressures[~axial_yield].min():.2g} of the initial "
        "stress."
    )


STUDY = Study(
    plan=plan,
    assess=assess,
    tolerances=["curve"],
    basis=Basis("model", "formula", "FEM"),
    title="The ground's curve: closed form against elastoplastic FEM",
    source="Salençon, or Carranza-Torres and Fairhurst, from secondary sources",
)
