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
from benchmarks.problems.ground_reaction.state import STRESSES


def plan(case: GroundReactionCase, _: Section) -> Mapping[str, Job]:
    # Ground with no equilibrium is refused here, before any work.
    reaction_of(case)
    return FEM.plan(case)


def assess(case: GroundReactionCase, _: Section, results: Mapping[str, Result]) -> Findings:
    if JOB not in results:
        return Findings(comparisons=())
    formula, model, stress = closed_state(case), model_state(results[JOB]), case.ground.initial_stress
    pressure, moved = np.clip(model.curve["support_pressure"], 0, stress), model.curve["wall_displacement"]
    expected, profile = (
        reaction_under(case, pressure).wall_displacement,
        reaction_of(case).profile(radius=model.profile["radius"]),
    )
    differences = {name: (getattr(profile, name) - model.profile[name]) / stress for name in STRESSES}
    differences["wall_displacement"] = np.divide(expected - moved, moved, out=np.zeros_like(moved), where=moved != 0)
    corner = model.curve["axial_yield"].astype(bool)
    comparisons, statements = [], []
    if (held := ~corner & (moved != 0)).any():
        comparisons.append(
            verify(
                "convergence along the curve, until the stress along the tunnel yields",
                value=-expected[held],
                reference=-moved[held],
                scale=-moved[held],
                scale_name="FEM's convergence",
                tolerance=case.tolerances["curve"],
                unit="m",
            )
        )
    if corner.any():
        statements.append(
            f"In the FEM the stress along the tunnel yields too, from a support pressure between "
            f"{pressure[~corner].min() / stress:.2g} and {pressure[corner].max() / stress:.2g} of the initial stress "
            f"down. At {pressure[-1] / stress:.2g} of it, the formula gives {expected[-1] / moved[-1]:.4f} of the "
            "FEM's convergence."
        )
    drawn = figures(case, formula=formula, model=model, differences=differences)
    return Findings(comparisons, statements, drawn, model.tables())


STUDY = Study(
    plan=plan,
    assess=assess,
    tolerances=["curve"],
    basis=Basis("model", "formula", "FEM"),
    title="The ground's curve: closed form against elastoplastic FEM",
    source="Salençon, or Carranza-Torres and Fairhurst, from secondary sources",
)
