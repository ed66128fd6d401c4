"""What the trials of a formula show: verdicts, the worst case, and where it holds."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from benchmarks.core.case import Tolerance
from benchmarks.core.errors import InputError
from benchmarks.core.findings import Answer, Basis, Comparison, Findings, verify
from benchmarks.core.space import Space
from benchmarks.report.wording import measure, share, tally
from benchmarks.tasks.checking.along import Along
from benchmarks.tasks.checking.diagnosis import Cause
from benchmarks.tasks.checking.display import figures, summary_table, trial_table
from benchmarks.tasks.checking.function import inputs_text
from benchmarks.tasks.checking.legacy_answer import Pairing, per_cent
from benchmarks.tasks.checking.region import where_it_holds
from benchmarks.tasks.checking.trial import Trial, severity

WORST_CASE = "worst-case.toml"


def check_findings(name: str, space: Space, trials: Sequence[Trial], causes: Mapping[str, Cause | None]) -> Findings:
    problem = trials[0].point.problem
    names = (*problem.fields, *problem.quantities)
    paired = {q: own for q in names if (own := [trial.pairings[q] for trial in trials if q in trial.pairings])}
    calls, statements = _call_faults(trials)
    if not paired and not statements:
        judged = dict.fromkeys(q for trial in trials for q in (*trial.point.scales, *trial.point.judgement.fields))
        raise InputError(f"{name} gives no quantity that the models give, in any case: {', '.join(judged)}")
    warnings = list(_unchecked(trials, paired))
    # A function may leave out the cases that it does not cover, and those prove nothing.
    trials = [trial for trial in trials if trial.pairings or trial.reply.fault]
    comparisons = [calls, *(each for own in paired.values() for each in _comparisons(own, named=len(paired) > 1))]
    statements += _by_judge([each for own in paired.values() for each in own if not each.verification])
    files = {}
    if wrong := [trial for trial in trials if trial.misses or trial.reply.fault]:
        worst = max(wrong, key=lambda trial: max(map(_gravity, trial.misses), default=(False, 0.0)))
        heading = f"# The case in which the checked formula is furthest from {worst.point.title}.\n"
        files = {WORST_CASE: (heading + worst.point.case.text()).encode()}
        statements += [*_describe_worst(worst), *_describe_causes(causes)]
    statements += _where(space, trials)
    tables = [summary_table(paired), trial_table(trials, list(paired))]
    answers = _answers(name, trials, paired)
    return Findings(comparisons, statements, figures(space, trials), tables, warnings, files=files, answers=answers)


def _call_faults(trials: Sequence[Trial]) -> tuple[Comparison, list[str]]:
    """The check that every call gave finite numbers, and a sentence with the inputs of each kind that did not."""
    kinds = defaultdict(list)
    for trial in (trial for trial in trials if trial.reply.fault):
        kinds[re.split("[:=]", trial.reply.fault)[0]].append(trial)
    sentences = [
        f"The {'file' if first.origin else 'function'} {first.reply.fault} "
        f"{f'in {first.origin}' if first.origin else f'for {inputs_text(first.point.arguments)}'} "
        f"({1 + len(rest)} of {len(trials)} cases are like this)."
        for first, *rest in list(kinds.values())[:5]
    ]
    none = Tolerance(value=0, reason="Every case is possible input, so every call must give finite numbers.")
    faulty = sum(map(len, kinds.values()))
    basis = Basis("coding", "the formula")
    return verify("calls that raise or give NaN", value=faulty, tolerance=none, side="at most", basis=basis), sentences


def _unchecked(trials: Sequence[Trial], paired: Mapping[str, Sequence[Pairing]]) -> Iterator[str]:
    if partial := [f"{name} ({len(own)})" for name, own in paired.items() if len(own) < len(trials)]:
        yield f"Of {len(trials)} cases, only some were checked for {', '.join(partial)}."
    stood_in = [name for name, each in trials[0].point.problem.terms.substitutes.items() if each.quantity in paired]
    if unjudged := sorted({name for trial in trials for name in trial.reply.values} - {*paired, *stood_in}):
        yield f"The models give no {' or '.join(unjudged)}, so that is not checked."


def _gravity(pairing: Pairing) -> tuple[bool, float]:
    """A failure comes before a difference of physics, and among differences an unsafe one comes first."""
    return pairing.verdict == "FAIL", severity(pairing) + 1e9 * bool(not pairing.verification and pairing.unsafe)


def _worst(pairings: Sequence[Pairing]) -> Pairing:
    return max(pairings, key=lambda each: (each.verdict == "FAIL", np.nan_to_num(abs(each.difference), nan=np.inf)))


def _answers(name: str, trials: Sequence[Trial], paired: Mapping[str, Sequence[Pairing]]) -> list[Answer]:
    """All, but of thousands of exact answers only the worst, and the worst unsafe, of each case and quantity."""
    kept: list[Pairing] = []
    for own in (*(trial.finite for trial in trials), *paired.values()):
        exact = [each for each in own if each.verification and math.isfinite(each.value)]
        kept += [each for each in own if not each.verification and math.isfinite(each.value)]
        kept += [_worst(group) for group in (exact, [each for each in exact if each.unsafe]) if group]
    return [each.answer(name, name) for each in {id(each): each for each in kept}.values()]


def _comparisons(pairings: Sequence[Pairing], *, named: bool) -> Iterator[Comparison]:
    """The worst of those that must match, and each of the rest."""
    if exact := [each for each in pairings if each.verification]:
        missed = sum(each.verdict == "FAIL" for each in exact)
        worst = _worst(exact).comparison(exact[0].quantity, f"fails in {missed} cases" if missed else "")
        yield worst.model_copy(update={"points": len(exact)})
    for each in (each for each in pairings if not each.verification):
        yield each.comparison(f"{each.point.title}: {f'{each.quantity}, ' * named}{_place(each)}")


def _place(pairing: Pairing) -> str:
    place = pairing.point.where.items()
    return ", ".join(v if isinstance(v, str) else f"{label} {v:.3g}" for label, v in place if v and v is not True)


def _by_judge(pairings: Sequence[Pairing]) -> Iterator[str]:
    for title in dict.fromkeys(each.point.title for each in pairings):
        own = [each for each in pairings if each.point.title == title]
        sentence = f"Against {title}: {tally(own)}."
        if errors := [each.difference for each in own if math.isfinite(each.difference)]:
            below = sum(abs(each.value) < max(each.interval.low, -each.interval.high) for each in own)
            sentence += (
                f" The difference runs from {share(min(errors), signed=True)} to {share(max(errors), signed=True)} of "
                f"its scale, and the formula lies below the model's whole interval in {below} of {len(own)} answers."
            )
        yield sentence


def _describe_worst(worst: Trial) -> list[str]:
    if not worst.misses:
        return []
    miss, line = max(worst.misses, key=_gravity), worst.point.problem.terms.line
    yours, model = (measure(float(f"{v:.4g}"), miss.measure.unit) for v in (miss.value, miss.interval.middle))
    at = (
        f" at {measure(float(miss.places[miss.index]), line.dimension.unit)}"
        if line and isinstance(miss, Along)
        else ""
    )
    return [
        f"At worst{f' ({worst.origin})' * bool(worst.origin)} {miss.quantity}{at} is {yours} where {worst.point.title} "
        f"gives {model}: {per_cent(miss.difference)} of the {miss.named_scale[1].replace('1', 'scale')}"
        f"{', on the unsafe side' * bool(miss.unsafe)}."
    ]


def _describe_causes(causes: Mapping[str, Cause | None]) -> Iterator[str]:
    explained = defaultdict(list)
    for name, cause in causes.items():
        explained[cause.remedy.words if cause else ""].append(name)
    for words, names in explained.items():
        listed = "every failing quantity" if len(names) == len(causes) > 2 else ", ".join(names)
        if not (own := [cause for name in names if (cause := causes[name])]):
            yield f"None of the usual mistakes explains {'the error' if len(explained) == 1 else listed}."
            continue
        sentence = f"Likely cause for {listed}: {words}."
        if (least := max(own, key=lambda cause: cause.remaining)).remaining:
            ratio = f"it is typically {least.ratio:.2g} times the model's value, and " if least.ratio else ""
            sentence += (
                f" With that undone, {ratio}{least.remaining} of {least.tried} misses remain: "
                "the formula's own error, or another mistake."
            )
        options = " ".join(dict.fromkeys(cause.remedy.option for cause in own if cause.remedy.option))
        yield sentence + f" If it is meant so, say {options}" * bool(options)


def _where(space: Space, trials: Sequence[Trial]) -> Iterator[str]:
    """Where it holds against the problem's first judge, and where it is safe."""
    trials = [trial for trial in trials if not trial.point.judgement.withheld]
    own = [trial for trial in trials if trial.point.judge.name == trial.point.problem.judges[0].name] or trials
    against = f"Against {own[0].point.title} it" if len(own) < len(trials) else "It"
    cases, holds = [trial.point.parameters for trial in own], np.array([trial.holds for trial in own])
    if own:
        yield where_it_holds(space, cases, holds, f"{against} holds")
    safe = np.array([not any(each.unsafe for each in trial.finite) and not trial.reply.fault for trial in own])
    if not safe.all() and not all(trial.point.judgement.exact for trial in own):
        yield where_it_holds(space, cases, safe, f"{against} is not unsafe")
