"""What the saved maps say of a formula near one case, without solving anything."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.core.case import Case
from benchmarks.core.console import shell_word
from benchmarks.core.evaluation import try_formula
from benchmarks.core.findings import Answer
from benchmarks.core.formula import Formula
from benchmarks.core.map_cases import judged_point
from benchmarks.core.problem import Problem
from benchmarks.core.region import Place, is_choice
from benchmarks.core.saved_map import MapPoint, SavedMap
from benchmarks.core.summary import by_case, summarise
from benchmarks.problems import saved_maps
from benchmarks.report import sentences
from benchmarks.report.wording import capital

_NEAREST = 4


@dataclass(frozen=True)
class _Neighbour:
    """A saved point with the same parameters and choices as the case."""

    saved: SavedMap
    point: MapPoint
    place: Place


def cautions(problem: Problem, formula: Formula, case: Case) -> list[str]:
    """That an approximate formula is unsafe around this case, or that it is unchecked here, or nothing."""
    if formula.exact or not problem.judges:
        return []
    simplified = problem.simplified(case)
    here = problem.space.place_of(problem.space.arguments_of(simplified)) | dict(problem.unsampled(simplified))
    maps = [saved for saved in saved_maps(problem.name).values() if saved.judge == problem.judges[0].name]
    neighbours = [_neighbours(problem, saved, here) for saved in maps]
    answers = _answers(problem, formula, case, [point for in_map in neighbours for point in _around(in_map, here)])
    title = capital(formula.words)
    command = f"`tunnelcheck run {shell_word(str(case._path or 'CASE.toml'))}`"
    if any(answer.unsafe for answer in answers):
        return [f"{title} {_unsafe_words(answers)}. {command} settles it."]
    unmapped = [key for key in problem.unmapped if key in case.keys_given()]
    if answers and not unmapped:
        return []
    # A quantity that only published tests give, such as a bolt's least length, is in none of the model's maps.
    modelled = {name for saved in maps for point in saved.points for name in point.quantities} or set(
        problem.quantities
    )
    if not modelled & formula.solve(case).quantities.keys():
        return [f"{title} is unchecked here: no model gives any of its quantities."]
    if answers:
        reason = f"no saved map covers {' or '.join(unmapped)}"
    else:
        reason = f"no saved map covers {sentences.place_words([here])}"
        nearest = _by_distance([point for in_map in neighbours for point in in_map], here)[:1]
        if unsafe := [answer for answer in _answers(problem, formula, case, nearest) if answer.unsafe]:
            reason += f", and it is unsafe in the nearest saved case, {_shortfall(unsafe)}"
    return [f"{title} is unchecked here: {reason}. {command} sets it against a model."]


def _unsafe_words(answers: Sequence[Answer]) -> str:
    unsafe = [answer for answer in answers if answer.unsafe]
    cases, unsafe_cases = len(by_case(answers)), len(by_case(unsafe))
    state = "is unsafe here" if unsafe_cases == cases else "may be unsafe here"
    among = f"{unsafe_cases} of the {cases} saved cases around this one" if cases > 1 else "a saved case like this"
    return f"{state}: it is too small in {among}, {_shortfall(unsafe)}"


def _shortfall(unsafe: Sequence[Answer]) -> str:
    answer = summarise(unsafe).smallest
    return (
        f"with a {sentences.quantity_words(answer)} {sentences.error_words(answer)} against {answer.judge_title} "
        f"at {sentences.place_words([answer.where])}"
    )


def _neighbours(problem: Problem, saved: SavedMap, here: Place) -> list[_Neighbour]:
    """`solve` must be quick, so each point's place is found without validating its whole case."""
    space = problem.space
    names = {key: name for name, key in space.arguments.items()}
    arguments_by_keys: dict[tuple[str, ...], Place] = {}
    unsampled_by_keys: dict[tuple[str, ...], Place] = {}
    neighbours = []
    for point in saved.points:
        keys = tuple(point.inputs)
        if keys not in arguments_by_keys:
            first = judged_point(saved, problem, point)
            arguments_by_keys[keys] = first.arguments
            unsampled_by_keys[keys] = problem.unsampled(first.case)
        if not unsampled_by_keys[keys].keys() <= here.keys():
            continue
        changed = {names.get(key, key): value for key, value in point.inputs.items()}
        place = space.place_of({**arguments_by_keys[keys], **changed})
        if unsampled_by_keys[keys]:
            place |= problem.unsampled(judged_point(saved, problem, point).case)
        if place.keys() == here.keys() and all(place[key] == here[key] for key in here if is_choice(here[key])):
            neighbours.append(_Neighbour(saved, point, place))
    return neighbours


def _numeric(place: Place) -> list[str]:
    return [parameter for parameter, value in place.items() if not is_choice(value)]


def _around(neighbours: Sequence[_Neighbour], here: Place) -> list[_Neighbour]:
    """The corners of the grid's cell that holds the case, or in a scattered map the nearest. Outside the map, none."""
    sides = {}
    for parameter in _numeric(here):
        values = {neighbour.place[parameter] for neighbour in neighbours}
        below = [value for value in values if value <= here[parameter]]
        above = [value for value in values if value >= here[parameter]]
        if not (below and above):
            return []
        sides[parameter] = {max(below), min(above)}
    corners = [point for point in neighbours if all(point.place[parameter] in sides[parameter] for parameter in sides)]
    return corners or _by_distance(neighbours, here)[:_NEAREST]


def _by_distance(neighbours: Sequence[_Neighbour], here: Place) -> list[_Neighbour]:
    """Nearest first, counting each parameter in steps between its values, which makes log and linear grids alike."""
    if not neighbours:
        return []
    squares = np.zeros(len(neighbours))
    for parameter in _numeric(here):
        values = [neighbour.place[parameter] for neighbour in neighbours]
        levels = sorted(set(values))
        steps = np.interp([here[parameter], *values], levels, np.linspace(0, 1, len(levels)))
        squares += (steps[1:] - steps[0]) ** 2
    return [neighbours[index] for index in np.argsort(squares, kind="stable")]


def _answers(problem: Problem, formula: Formula, case: Case, neighbours: Sequence[_Neighbour]) -> list[Answer]:
    """The formula at those saved points, with the case's own values of its coefficients."""
    space = problem.space
    dimensions = case.numeric_keys()
    sampled = {*space.ranges, *(span.ratio[0] for span in space.ranges.values() if span.ratio)}
    unsampled = [key for name, key in space.arguments.items() if name not in sampled]
    coefficient_keys = {key for key in unsampled if key in dimensions and not dimensions[key].unit}
    coefficients = {key: value for key, value in case.keys_given().items() if key in coefficient_keys}
    answers = []
    for neighbour in neighbours:
        judged = judged_point(neighbour.saved, problem, neighbour.point)
        judged = replace(judged, case=judged.case.changed(coefficients))
        answers += try_formula(formula, judged).answers(case.name)
    return [answer for answer in answers if not answer.is_fault]
