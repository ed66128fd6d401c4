"""Murayama's support force against the bounds on the true one."""

from pydantic import Field

from benchmarks.core.case import Number
from benchmarks.core.findings import Basis
from benchmarks.core.study import Study
from benchmarks.problems._limit.case import unless_dry_and_uniform
from benchmarks.problems._limit.grid import MapSettings, Names
from benchmarks.problems._limit.judging import SOUNDNESS
from benchmarks.problems._limit.survey import Survey, Variant
from benchmarks.problems.face.case import FaceCase
from benchmarks.problems.face.limit import COLLAPSE


class Settings(MapSettings):
    cover_ratios: list[Number] = Field(default_factory=list)
    width_factors: list[Number] = Field(default_factory=list)
    """Values of Murayama's α to judge beside the case's own."""


def _variants(case: FaceCase, settings: Settings) -> dict[str, Variant]:
    return {
        f"Murayama with α {factor:g}": Variant(f"murayama-{factor:g}", "murayama", {"face.width_factor": factor})
        for factor in (case.face.width_factor, *settings.width_factors)
    }


_SURVEY = Survey(COLLAPSE, Names("c/γH", "C/H", "P/γH²", "face.height", "face.cover"), _variants)

STUDY = Study(
    plan=_SURVEY.plan,
    assess=_SURVEY.assess,
    settings=Settings,
    tolerances=["formula", *SOUNDNESS],
    title="Murayama's face support against limit analysis",
    basis=Basis("model", "Murayama", "limit analysis"),
    declines=unless_dry_and_uniform,
)
