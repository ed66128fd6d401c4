"""Murayama's force with means over two layers, against the bounds for the layers themselves."""

from collections.abc import Mapping
from dataclasses import replace

from pydantic import Field

from benchmarks.core.case import Angle, Section, Stress
from benchmarks.core.evaluation import evaluate
from benchmarks.core.findings import Answer, Basis, Findings, Table
from benchmarks.core.job import Job, Result
from benchmarks.core.judged_case import JudgedCase
from benchmarks.core.plots import Colors, Figure, Map, Panel
from benchmarks.core.study import Study
from benchmarks.core.summary import summarise
from benchmarks.problems import find_problem
from benchmarks.problems._limit.grid import warnings_of
from benchmarks.problems._limit.judging import SOUNDNESS, precision, soundness
from benchmarks.problems.face.case import FaceCase
from benchmarks.problems.face.limit import COLLAPSE
from benchmarks.report.sentences import error_words

_LABEL = "limit analysis in layers"


class Strength(Section):
    friction_angle: Angle
    cohesion: Stress = 0.0

    @property
    def words(self) -> str:
        return f"φ {self.friction_angle:g}°, c {self.cohesion / 1e3:g} kPa"


class Settings(Section):
    grounds: list[Strength] = Field(min_length=2)
    """Each is tried at the face under each as the cover."""


def _cases(case: FaceCase, settings: Settings) -> dict[tuple[str, str], FaceCase]:
    """By the words for the cover and for the face, the case with one layer down to the crown."""
    cases = {}
    for cover in settings.grounds:
        for face in settings.grounds:
            layer = {"thickness": case.face.cover, "unit_weight": case.ground.unit_weight} | cover.model_dump()
            changes = {f"layers.1.{key}": value for key, value in layer.items()}
            changes |= {f"ground.{key}": value for key, value in face.model_dump().items()}
            cases[cover.words, face.words] = case.changed(changes)
    return cases


def _label(cover: str, face: str) -> str:
    return f"{face} at the face under {cover}"


def plan(case: FaceCase, settings: Settings) -> dict[str, Job]:
    return {_label(*key): COLLAPSE.job(layered, mechanism=False) for key, layered in _cases(case, settings).items()}


def assess(case: FaceCase, settings: Settings, results: Mapping[str, Result]) -> Findings:
    problem = find_problem("face")
    cases = _cases(case, settings)
    judged_cases = []
    for key, layered in cases.items():
        # Under a title of their own, these cases stay apart from the formula's rating in uniform ground.
        judgement = replace(COLLAPSE.judgement(layered, results[_label(*key)]), label=_LABEL)
        judged_cases.append(JudgedCase(problem, layered, problem.judge("limit"), judgement, _label(*key)))
    evaluation = evaluate([problem.formula("murayama")], judged_cases, name=case.name)
    answers = dict(zip(cases, evaluation.answers, strict=True))
    return Findings(
        comparisons=soundness(case, results.values()),
        statements=[*_statements(answers), precision(results.values())],
        figures=[_figure([ground.words for ground in settings.grounds], answers)],
        tables=[_table(answers)],
        warnings=warnings_of(results),
        answers=evaluation.answers,
    )


def _statements(answers: Mapping[tuple[str, str], Answer]) -> list[str]:
    groups = {
        "With one ground throughout": [answer for (cover, face), answer in answers.items() if cover == face],
        "With means over two layers": [answer for (cover, face), answer in answers.items() if cover != face],
    }
    statements = []
    for opening, group in groups.items():
        unsafe = [answer for answer in group if answer.unsafe]
        sentence = f"{opening}, Murayama's force is unsafe in {len(unsafe)} of {len(group)} cases."
        if unsafe:
            worst = summarise(unsafe).smallest
            sentence += f" At worst it is {error_words(worst)}, with {worst.case_label}."
        statements.append(sentence)
    return statements


def _table(answers: Mapping[tuple[str, str], Answer]) -> Table:
    rows = [
        [
            *key,
            *(round(force / 1e3, 1) for force in (answer.value, answer.low, answer.high)),
            "unsafe" if answer.unsafe else "",
        ]
        for key, answer in answers.items()
    ]
    columns = ["cover", "face", "Murayama [kN/m]", "low [kN/m]", "high [kN/m]", "side"]
    return Table(name="layers", caption="Murayama's force and the bounds.", columns=columns, rows=rows)


def _figure(grounds: list[str], answers: Mapping[tuple[str, str], Answer]) -> Figure:
    errors = [[100 * answers[cover, face].difference for face in grounds] for cover in grounds]
    places = range(len(grounds))
    ticks = [(place, words.replace(", ", "\n")) for place, words in enumerate(grounds)]
    colors = Colors(label="difference [%]", centre=0, limits=(-100, 100))
    panel = Panel(
        layers=[Map(x=places, y=places, values=errors, colors=colors, cell_format="+z.0f")],
        x_label="ground at the face",
        y_label="cover",
        x_ticks=ticks,
        y_ticks=ticks,
    )
    caption = (
        "Murayama's force with means over the layers, against the middle of the bounds. Below zero it is too small."
    )
    return Figure(name="murayama", caption=caption, panels=[panel])


STUDY = Study(
    plan=plan,
    assess=assess,
    settings=Settings,
    tolerances=["formula", *SOUNDNESS],
    basis=Basis("model", "Murayama", "limit analysis"),
    declines=lambda case: "it lays the layers itself, and the case has its own" if case.layers else None,
)
