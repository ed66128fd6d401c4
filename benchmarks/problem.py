"""What a problem module provides, and what one model says about one case."""

import importlib
import math
import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from benchmarks import problems
from benchmarks.case import Case, match_name
from benchmarks.errors import InputError
from benchmarks.findings import Table
from benchmarks.plots import Figure

TEMPLATES = Path(__file__).parent / "templates"


@dataclass(frozen=True)
class Quantity:
    """A finite value and its SI unit: "m", "Pa", "N", "N/m", "N*m/m", "deg", or "" for a plain number."""

    value: float
    unit: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "value", self.value if isinstance(self.value, int) else float(self.value))
        if not math.isfinite(self.value):
            raise ArithmeticError(f"the model gave {self.value} {self.unit}, which is not a finite number")


@dataclass(frozen=True)
class Solution:
    """One model's answer to one case."""

    quantities: Mapping[str, Quantity]
    warnings: Sequence[str] = ()
    details: Callable[[], "Details"] | None = None
    """Builds the profiles and figures. A sweep solves thousands of cases and never asks for them."""


@dataclass(frozen=True)
class Details:
    """What `solve --out` writes beside the quantities."""

    profiles: Sequence[Table] = ()
    figures: Sequence[Figure] = ()
    files: Mapping[str, bytes] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    """The solver's settings and seed, where the case file leaves them to the model."""


Model = Callable[[Any], Solution]


@dataclass(frozen=True)
class Problem:
    """A problem's case file, the models that solve it, and its drawing."""

    case: type[Case]
    models: Mapping[str, Model]
    sketch: Callable[[Any], Figure]


def lazy(name: str) -> Model:
    """A model named as "module:function" and imported only when it is asked for."""
    return lambda case: pkgutil.resolve_name(name)(case)


def problem_names() -> list[str]:
    """The problems: one for each module of `benchmarks.problems`."""
    return [module.name for module in pkgutil.iter_modules(problems.__path__) if not module.name.startswith("_")]


def find_problem(name: str) -> Problem:
    """The problem of this name."""
    return importlib.import_module(f"{problems.__name__}.{match_name(name, problem_names(), 'problem')}").PROBLEM


def template_path(name: str) -> Path:
    """The commented case file that `tunnelcheck new` prints."""
    return TEMPLATES / f"{match_name(name, problem_names(), 'problem')}.toml"


def model_name(case: Case, model: str) -> str:
    """The proper name of one of the models that can solve this case."""
    if not case.problem:
        raise InputError("the key 'problem' is missing: this file is a study, for `tunnelcheck run`")
    return match_name(model, list(find_problem(case.problem).models), "--model")


def solve(case: Case, model: str) -> Solution:
    """Solve a case with one model. The models refuse impossible input with a `ValueError` that names it."""
    try:
        return find_problem(case.problem).models[model_name(case, model)](case)
    except ValueError as error:
        raise InputError(str(error)) from error
