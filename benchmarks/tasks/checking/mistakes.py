"""The usual mistakes in what a formula returns, and in the units and conventions of what it takes."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.core import units
from benchmarks.core.evaluation import Reply, Trial, try_formula
from benchmarks.core.field_pairing import SampledField
from benchmarks.core.readings import Array
from benchmarks.core.units import Dimension
from benchmarks.tasks.checking.examination import Examination
from benchmarks.tasks.checking.function import UserFunction
from benchmarks.tasks.checking.misses import Cause, Correction, Misses
from benchmarks.tasks.checking.notation import Term, option
from benchmarks.tasks.checking.rounding import Precision, precisions_of, roundings
from benchmarks.tasks.checking.vocabulary import Vocabulary, units_of

PREFIXES = (1e3, 1e6, 1e9, 1e-3, 1e-6, 1e-9)
MOST_CALLED_AGAIN = 24
"""Failing trials, for a correction that calls the function again."""
_DEGREE = math.pi / 180
_SIGN = "the sign (compression, outward displacement and a moment with tension on the inner face are positive)"


def of_result(vocabulary: Vocabulary, misses: Misses, returned: Term) -> Iterator[Correction]:
    """Mistakes in what is returned. `returned` is the quantity itself, or what was given in its place."""
    name = misses.quantity
    flip = option("--flip", "", returned.key)
    yield Correction(Cause(_SIGN, flip), partial(_multiplied, name, -1), gross="sign")
    if name in vocabulary.space.twins:
        twin, mistake = vocabulary.space.twins[name]
        yield Correction(Cause(mistake), partial(_against_twin, name, twin, 1))
        yield Correction(Cause(f"{mistake}, with the sign reversed"), partial(_against_twin, name, twin, -1))
    ratio = misses.usual_ratio()
    if ratio is None or not math.isfinite(ratio):
        return
    others = _other_units(vocabulary.outputs[returned.key], returned.factor)
    metric = [factor for factor in others if factor in PREFIXES]
    for factors in (metric, [factor for factor in others if factor not in metric]):
        if factors:
            nearest = min(factors, key=lambda factor: abs(math.log(abs(ratio) * factor)))
            yield _other_unit(name, returned, math.copysign(nearest, ratio), others[nearest])
    words = f"a constant factor: it is {ratio:.4g} times the model's value"
    yield Correction(Cause(words, is_fitted=True, factor=1 / ratio), partial(_multiplied, name, 1 / ratio))


def _other_units(dimension: Dimension, stated: float) -> dict[float, str]:
    """What our value of a number would be multiplied by if the number were in each other unit, or had a prefix."""
    others = {} if dimension.bare else dict.fromkeys(PREFIXES, "")
    sizes = {unit: units.factor(unit, dimension) for unit in units_of(dimension)}
    if dimension == units.RATIO:
        sizes["1"] = 1.0
    others |= {float(f"{size / stated:.12g}"): unit for unit, size in sizes.items()}
    others.pop(1.0, None)
    return others


def _other_unit(name: str, returned: Term, factor: float, unit: str) -> Correction:
    """The result is in another unit, and with a negative `factor` has the other sign too."""
    size = abs(factor)
    if size > 1:
        words = f"units: it is too small by a factor of {size:,.6g}"
    else:
        words = f"units: it is too large by a factor of {1 / size:,.6g}"
    options = []
    if unit:
        words += f", as if in {unit}"
        symbol = "" if returned.symbol == returned.key else returned.symbol
        options.append(option("--returns", symbol, returned.key, unit))
    if factor < 0:
        words += ", and the sign"
        options.append(option("--flip", "", returned.key))
    cause = Cause(words, " ".join(options), factor=factor)
    return Correction(cause, partial(_multiplied, name, factor), "size" if factor > 0 and _is_gross(size) else None)


def _is_gross(factor: float) -> bool:
    return max(factor, 1 / factor) >= 999


def _multiplied(name: str, factor: float, trial: Trial) -> Trial:
    """The trial of one quantity or field alone, multiplied."""
    reply = trial.reply
    values = {name: factor * reply.values[name]} if name in reply.values else {}
    fields = {}
    if name in reply.fields:
        fields[name] = SampledField(reply.fields[name].places, factor * reply.fields[name].values)
    formula = trial.formula
    if name in formula.rounding:
        formula = replace(formula, rounding={name: abs(factor) * formula.rounding[name]})
    return Trial(formula, trial.judged, Reply(values, fields))


def _against_twin(name: str, twin: str, sign: int, trial: Trial) -> Trial | None:
    """The formula's value beside the judge's value of the quantity that it may have been taken for."""
    judgement = trial.judged.judgement
    if twin not in judgement.quantities:
        return None
    swapped = {**judgement.quantities, name: judgement.quantities[twin], twin: judgement.quantities[name]}
    judged = replace(trial.judged, judgement=replace(judgement, quantities=swapped))
    return replace(_multiplied(name, sign, trial), judged=judged)


def of_rounding(examination: Examination, misses: Misses, returned: Term) -> Iterator[Correction]:
    """The answers are right to the few digits that they have."""
    if not misses.test_exactness:
        return
    trials = [*misses.failing, *misses.passing][:MOST_CALLED_AGAIN]
    outputs = [examination.outputs(trial) for trial in trials]
    outputs = [{returned.key: case[returned.key]} for case in outputs if returned.key in case]
    precision = precisions_of(outputs, examination.returned).get(returned.key)
    # A formula that gives one round number everywhere has not been rounded to it.
    if precision and len({value for case in outputs for value in case.get(returned.key, ())}) > 2:
        words = f"rounding: it agrees to the {precision.words} given, but exactness needs six digits"
        undo = partial(_allowing_rounding, examination, {returned.key: precision})
        yield Correction(Cause(words, is_rounding=True), undo, most_trials=MOST_CALLED_AGAIN)


def _allowing_rounding(examination: Examination, precisions: Mapping[str, Precision], trial: Trial) -> Trial:
    rounding = roundings(examination.vocabulary, trial.judged.case, examination.outputs(trial), precisions)
    return replace(trial, formula=replace(trial.formula, rounding=rounding))


def calling(function: UserFunction) -> Callable[[Trial], Trial]:
    """What tries a changed function in a trial's place."""
    return lambda trial: try_formula(replace(trial.formula, solve=function.solve), trial.judged)


def numeric_inputs(function: UserFunction) -> list[Term]:
    return [term for term in function.inputs if term.key and term.key not in function.vocabulary.space.choices]


def of_arguments(function: UserFunction) -> Iterator[Correction]:
    """Mistakes in the units and conventions that a function takes its arguments in."""
    vocabulary = function.vocabulary
    alike = defaultdict(list)
    for term in numeric_inputs(function):
        alike[vocabulary.inputs[term.key], term.factor].append(term)
        yield from _other_argument_units(function, [term])
    for terms in alike.values():
        if len(terms) > 1:
            yield from _other_argument_units(function, terms)
    # A pressure that pulls counts as none on its way to a force, so its sign cannot be undone afterwards.
    for name in vocabulary.problem.terms.substitutes:
        flipped = replace(function, notation=function.notation.with_flip(name))
        yield Correction(Cause(_SIGN, option("--flip", "", name)), calling(flipped), "sign", MOST_CALLED_AGAIN)
    line = vocabulary.problem.terms.line
    if not (line and function.gives_fields):
        return
    for words, conventions in line.misreadings.items():
        changed = replace(function, notation=replace(function.notation, **conventions))  # type: ignore[arg-type]
        if changed.conventions != function.conventions:
            options = " ".join(f"--{key.replace('_', '-')} {value}" for key, value in conventions.items())
            yield Correction(Cause(words, options), calling(changed), most_trials=MOST_CALLED_AGAIN)


def _other_argument_units(function: UserFunction, terms: Sequence[Term]) -> Iterator[Correction]:
    """Some arguments, which are all in one unit, are meant to be in another."""
    dimension = function.vocabulary.inputs[terms[0].key]
    stated = terms[0].factor
    symbols = [term.symbol for term in terms]
    they_are = f"{symbols[0]} is" if len(symbols) == 1 else f"{' and '.join(symbols)} are"

    def correction(words: str, factor: float, unit: str) -> Correction:
        options = " ".join(option("--arg", term.symbol, term.key, unit) for term in terms) if unit else ""
        undo = calling(function.rescaled(symbols, 1 / factor))
        return Correction(Cause(words, options), undo, "size" if _is_gross(factor) else None, MOST_CALLED_AGAIN)

    if dimension == units.ANGLE:
        given, taken = ("degrees", "radians") if stated == 1 else ("radians", "degrees")
        words = f"{given} for {taken}: {they_are} given in {given}, and the function takes {taken}"
        yield replace(correction(words, 1 / _DEGREE if stated == 1 else 1 / stated, taken[:3]), gross="angle")
        return
    for factor, unit in _other_units(dimension, stated).items():
        change = f"given in {unit}" if unit else f"first multiplied by {1 / factor:g}"
        yield correction(f"units: it is right if {they_are} {change}", factor, unit)


def of_places(vocabulary: Vocabulary) -> Iterator[Correction]:
    """Mistakes in the angles of a table's fields."""
    if vocabulary.line_key and vocabulary.inputs[vocabulary.line_key] == units.ANGLE:
        words = f"degrees for radians: the {vocabulary.line_key} is given in degrees, and was taken as radians"
        yield Correction(Cause(words), partial(_moved, np.degrees))
        words = "crown for springline: the angle was taken from the other one (see --angle-origin)"
        yield Correction(Cause(words), partial(_moved, lambda angles: angles + 90))


def _moved(move: Callable[[Array], Array], trial: Trial) -> Trial:
    fields = {name: SampledField(move(field.places), field.values) for name, field in trial.reply.fields.items()}
    return replace(trial, reply=Reply(fields=fields))
