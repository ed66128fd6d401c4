"""The main lining result: full slip and no slip, with and without pre-deformation, in one table and one figure."""

from collections.abc import Mapping

import numpy as np

from benchmarks.core.case import Section
from benchmarks.core.evaluation import Trial, try_formula
from benchmarks.core.findings import Basis, Findings, Headline, Table
from benchmarks.core.job import Job, Result
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.plots import Figure
from benchmarks.core.study import Study
from benchmarks.core.summary import summarise
from benchmarks.problems import find_problem
from benchmarks.problems.lining.case import LiningCase
from benchmarks.problems.lining.fields import ANGLES
from benchmarks.problems.lining.figures import ANGLE_LABEL, Curves, comparison_figure
from benchmarks.problems.lining.formulas import KIYAMA
from benchmarks.problems.lining.judge import FEM, detailed_plan
from benchmarks.report import sentences

# In pre-deformed ground the stress acts before the tunnel is dug. Otherwise it is put on the lined opening.
_CASES = {
    "full slip, pre-deformed": ("full-slip", "excavation"),
    "no slip, pre-deformed": ("no-slip", "excavation"),
    "full slip, not pre-deformed": ("full-slip", "external"),
    "no slip, not pre-deformed": ("no-slip", "external"),
}
_PLOTTED = ("thrust", "moment")
_QUARTER = ANGLES <= 90


def _cases(case: LiningCase) -> dict[str, LiningCase]:
    return {
        label: case.changed({"lining.interface": interface, "lining.loading": loading})
        for label, (interface, loading) in _CASES.items()
    }


def plan(case: LiningCase, settings: Section) -> dict[str, Job]:
    return {label: job for label, variant in _cases(case).items() for job in detailed_plan(variant).values()}


def assess(case: LiningCase, settings: Section, results: Mapping[str, Result]) -> Findings:
    trials = {}
    for label, variant in _cases(case).items():
        judgement = FEM.measure(variant, {variant.lining.interface: results[label]})
        trials[label] = try_formula(KIYAMA, JudgedCase(find_problem("lining"), variant, FEM, judgement, label))
    answers = {label: trial.answers(case.name) for label, trial in trials.items()}
    rows = []
    for label, its_answers in answers.items():
        worst = summarise(its_answers).worst
        rows.append([label, sentences.tiny_share(worst.difference), worst.verdict])
    every_answer = [answer for its_answers in answers.values() for answer in its_answers]
    summary = summarise(every_answer)
    if summary.is_exact:
        sentence = (
            "Kiyama's solution is exact. Its forces, stresses and displacements match a plane-strain finite-element "
            f"model to {sentences.tiny_share(summary.worst.difference)} of their peaks in all four cases. Pre-deformed "
            "ground bears its stress before the tunnel is dug."
        )
    else:
        sentence = sentences.summary_sentence(summary)
    table = Table(
        name="four-cases",
        caption="The largest error of any quantity in each case, as a share of that quantity's peak.",
        columns=["Case", "Largest error", "Verdict"],
        rows=rows,
    )
    figure = _figure(trials, results)
    return Findings(
        statements=[sentence],
        figures=[figure],
        tables=[table],
        answers=every_answer,
        headline=Headline(
            heading="The lined opening: formula against FEM", sentence=sentence, table=table.name, figure=figure.name
        ),
    )


def _figure(trials: Mapping[str, Trial], results: Mapping[str, Result]) -> Figure:
    """A quarter of the ring, which symmetry repeats."""
    curves = []
    for label, trial in trials.items():
        closed = {name: trial.reply.curves[name](ANGLES[_QUARTER]) for name in _PLOTTED}
        model = {name: np.asarray(results[label]["ring"][name])[_QUARTER] for name in _PLOTTED}
        scales = {name: trial.pairings[name].scale for name in _PLOTTED}
        curves.append(Curves(label, ANGLES[_QUARTER], closed, model, scales))
    caption = (
        "Thrust and moment from crown to springline. Lines are Kiyama's solution and markers the FEM. Below is the "
        "solution minus the FEM, over each field's peak."
    )
    return comparison_figure("four-cases", caption, _PLOTTED, curves, ANGLE_LABEL, one_label=True)


STUDY = Study(plan=plan, assess=assess, basis=Basis("model", "Kiyama", "FEM"))
