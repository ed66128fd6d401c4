"""The likely cause of a lining formula's errors. A cause is named only if it reproduces them."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from benchmarks.user.function import Formula, Inputs
from benchmarks.user.trial import Trial, judge

_CASES_TRIED = 8
_FEWEST_FOR_A_FACTOR = 3
_UNIT_FACTORS = {
    **dict.fromkeys((10.0, 100.0, 1e3, 1e6, 1e9), "metric prefixes, as kPa for Pa or mm for m"),
    **dict.fromkeys((9.80665, 9806.65, 98066.5), "kgf or tf for newtons"),
    **dict.fromkeys((6894.757293, 0.3048, 0.0254), "psi, feet or inches"),
}
_SCALED_INPUTS = ("outer_radius", "thickness", "ground_modulus", "lining_modulus")


def _plane_stress(*materials: str) -> Callable[[Inputs], Inputs]:
    """Plane stress is plane strain with E (1 + 2ν) / (1 + ν)² and ν / (1 + ν)."""

    def change(case: Inputs) -> Inputs:
        changes = {}
        for material in materials:
            ratio = case[f"{material}_poisson_ratio"]
            changes[f"{material}_modulus"] = case[f"{material}_modulus"] * (1 + 2 * ratio) / (1 + ratio) ** 2
            changes[f"{material}_poisson_ratio"] = ratio / (1 + ratio)
        return changes

    return change


def _other_loading(case: Inputs) -> Inputs:
    return {"loading": "external" if case["loading"] == "excavation" else "excavation", "release": 0.0}


# Each mistake, as the change of inputs that makes the FEM commit it too.
_MISTAKES: dict[str, Callable[[Inputs], Inputs]] = {
    "swapped interface: it gives full slip for no slip, or the reverse": lambda case: {
        "interface": "full-slip" if case["interface"] == "no-slip" else "no-slip"
    },
    "the release is ignored": lambda case: {"release": 0.0},
    "swapped loading: it gives the external case for excavation, or the reverse": _other_loading,
    "plane stress for plane strain": _plane_stress("ground", "lining"),
    "plane stress for plane strain in the lining": _plane_stress("lining"),
    "plane stress for plane strain in the ground": _plane_stress("ground"),
    "the two Poisson's ratios are swapped": lambda case: {
        "ground_poisson_ratio": case["lining_poisson_ratio"],
        "lining_poisson_ratio": case["ground_poisson_ratio"],
    },
}


def likely_cause(formula: Formula, trials: Sequence[Trial], quantity: str) -> str | None:
    """What would explain a quantity's errors in the cases where it fails, if any of the usual mistakes does."""
    failing = [trial for trial in trials if trial.misses(quantity) and math.isfinite(trial.answer.values[quantity])]
    if not failing:
        return None
    return next(_causes(formula, failing, quantity), None)


def _causes(formula: Formula, failing: Sequence[Trial], quantity: str) -> Iterator[str]:
    """The causes that fit, cheapest to test first."""

    def fits(trials: Sequence[Trial], expected: Callable[[Trial], float], factor: float = 1.0) -> bool:
        return bool(trials) and all(
            abs(trial.answer.values[quantity] / factor - expected(trial)) <= 3 * trial.allowed(quantity)
            for trial in trials
        )

    def model(trial: Trial) -> float:
        return trial.model.values[quantity]

    if fits(failing, model, -1):
        yield "the sign (compression, outward displacement and tension on the inner face are positive)"
    field, _, place = quantity.rpartition("_")
    if place in ("crown", "springline"):
        other = f"{field}_{'springline' if place == 'crown' else 'crown'}"
        for sign, words in ((1, ""), (-1, ", with the sign reversed")):
            if fits(failing, lambda trial: trial.model.values[other], sign):
                yield f"crown for springline (θ runs from the crown){words}"
    clearest = max(failing, key=lambda trial: abs(model(trial)) / trial.allowed(quantity))
    factor = clearest.answer.values[quantity] / model(clearest) if model(clearest) else 0.0
    if factor and len(failing) >= _FEWEST_FOR_A_FACTOR and fits(failing, model, factor):
        yield _name_factor(factor)
    few = failing[:: max(1, len(failing) // _CASES_TRIED)]
    for key in (key for key in _SCALED_INPUTS if key in formula.arguments):
        for scale in (1e-9, 1e-6, 1e-3, 1e-2, 1e2, 1e3, 1e6, 1e9):
            if all(_mended_by(formula, trial, quantity, {key: trial.case[key] * scale}) for trial in few):
                yield f"units: it is right if {key} is first multiplied by {scale:g}, but every input is in SI"
    for mistake, change in _MISTAKES.items():
        # The external case has no release, so there is no telling what a formula that swaps them does with one.
        tried = [trial for trial in failing if not trial.case["release"]][:_CASES_TRIED]
        if fits(tried if change is _other_loading else few, _with_mistake(change, quantity)):
            yield mistake


def _with_mistake(change: Callable[[Inputs], Inputs], quantity: str) -> Callable[[Trial], float]:
    return lambda trial: judge({**trial.case, **change(trial.case)}).values.get(quantity, math.nan)


def _mended_by(formula: Formula, trial: Trial, quantity: str, changes: dict[str, Any]) -> bool:
    value = formula({**trial.case, **changes}).values.get(quantity, math.nan)
    return abs(value - trial.model.values[quantity]) <= trial.allowed(quantity)


def _name_factor(factor: float) -> str:
    for size, units in _UNIT_FACTORS.items():
        if np.isclose(abs(factor), (size, 1 / size), rtol=5e-4, atol=0).any():
            return f"units: it is {factor:.6g} times the model's value, which is in SI ({units})"
    return f"a constant factor: it is {factor:.6g} times the model's value"
