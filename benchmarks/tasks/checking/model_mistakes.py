"""Mistakes that are undone by having the judge make them too: the formula is right, but for another case."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from benchmarks.core.errors import InputError
from benchmarks.core.evaluation import Trial
from benchmarks.core.space import Arguments, Mistake
from benchmarks.tasks.checking.misses import Cause, Correction
from benchmarks.tasks.checking.mistakes import PREFIXES
from benchmarks.tasks.checking.vocabulary import Vocabulary
from benchmarks.tasks.judging import judge_cases


def judged_again(trial: Trial, changes: Arguments) -> Trial | None:
    """The formula's reply beside the judge's answer to a changed case. None if the judge has none."""
    judged = trial.judged
    arguments = {**judged.arguments, **changes}
    if arguments == judged.arguments:
        return trial
    try:
        case = judged.problem.case_of(arguments)
    except InputError:
        # The change has made an impossible case, such as a release under an external load.
        return None
    (changed,) = judge_cases(judged.problem, [judged.judge], [case]).cases
    return replace(trial, judged=changed) if changed.judgement.quantities else None


def _committed(mistake: Mistake, trial: Trial) -> Trial | None:
    arguments = trial.judged.arguments
    return judged_again(trial, mistake.change(arguments)) if mistake.applies(arguments) else None


def of_physics(mistakes: Sequence[Mistake], most_trials: int) -> list[Correction]:
    """A problem's own usual mistakes, such as plane stress for plane strain."""
    return [
        Correction(Cause(mistake.words, is_subtle=True), partial(_committed, mistake), most_trials=most_trials)
        for mistake in mistakes
    ]


def of_columns(vocabulary: Vocabulary) -> Iterator[Mistake]:
    """Another tool cannot be asked again, so the judge misreads the columns of its table instead."""
    for key in vocabulary.problem.space.arguments:
        if key in vocabulary.space.choices:
            continue
        for factor in () if vocabulary.inputs[key].bare else PREFIXES:
            words = f"units: the answers are right for {factor:g} times the {key} that the file gives"
            yield Mistake(words, _multiplying(key, factor))
        for factor, amount in ((2.0, "twice"), (0.5, "half")):
            words = f"a factor on an argument: the answers are right for {amount} the {key} that the file gives"
            yield Mistake(words, _multiplying(key, factor))


def _multiplying(key: str, factor: float) -> Callable[[Arguments], Arguments]:
    return lambda arguments: {} if arguments[key] is None else {key: arguments[key] * factor}
