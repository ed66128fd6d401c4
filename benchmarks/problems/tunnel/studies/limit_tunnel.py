"""The tunnel's formulas against the bounds on its least support pressure."""

from pydantic import Field

from benchmarks.core.case import Number
from benchmarks.core.findings import Basis
from benchmarks.core.study import Study
from benchmarks.problems._limit.case import unless_dry_and_uniform
from benchmarks.problems._limit.grid import MapSettings, Names
from benchmarks.problems._limit.judging import SOUNDNESS
from benchmarks.problems._limit.survey import Survey, Variant
from benchmarks.problems.tunnel.case import TunnelCase
from benchmarks.problems.tunnel.formulas import FORMULAS
from benchmarks.problems.tunnel.limit import COLLAPSE


class Settings(MapSettings):
    cover_ratios: list[Number] = Field(default_factory=list)


def _variants(case: TunnelCase, settings: Settings) -> dict[str, Variant]:
    return {formula.title: Variant(formula.name, formula.name) for formula in FORMULAS}


_SURVEY = Survey(COLLAPSE, Names("c/γD", "C/D", "p/γD", "tunnel.diameter", "tunnel.cover"), _variants)

STUDY = Study(
    plan=_SURVEY.plan,
    assess=_SURVEY.assess,
    settings=Settings,
    tolerances=["formula", *SOUNDNESS],
    title="The tunnel's formulas against limit analysis",
    basis=Basis("model", "the formula", "limit analysis"),
    declines=unless_dry_and_uniform,
)
