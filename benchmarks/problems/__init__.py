"""One folder for each problem, found by its name. A folder that starts with an underscore is shared by several."""

import importlib
import pkgutil
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from benchmarks.core.case import Case, Tolerance, match_name, validate
from benchmarks.core.errors import InputError
from benchmarks.core.problem import Problem
from benchmarks.core.saved_map import SavedMap
from benchmarks.core.text import squash
from benchmarks.files.cases import read_toml
from benchmarks.files.maps import read_map


def packages() -> dict[str, Path]:
    """Every package here with its folder, the shared ones too."""
    names = [module.name for module in pkgutil.iter_modules(__path__) if module.ispkg]
    return {f"{__name__}.{name}": Path(importlib.import_module(f"{__name__}.{name}").__path__[0]) for name in names}


def problem_names() -> list[str]:
    return [m.name.replace("_", "-") for m in pkgutil.iter_modules(__path__) if m.ispkg and not m.name.startswith("_")]


def _package(name: str) -> str:
    return f"{__name__}.{match_name(name, problem_names(), 'problem').replace('-', '_')}"


def find_problem(name: str) -> Problem:
    """The `PROBLEM` of the folder's `problem.py`."""
    package = _package(name)
    problem = importlib.import_module(f"{package}.problem").PROBLEM
    return replace(problem, name=package.rpartition(".")[2].replace("_", "-"))


def folder_of(name: str) -> Path:
    return Path(importlib.import_module(_package(name)).__path__[0])


@cache
def saved_maps(problem: str) -> dict[str, SavedMap]:
    """The maps that ship in the problem's folder, by the names of the benchmarks that wrote them."""
    return {path.stem: read_map(path) for path in sorted((folder_of(problem) / "maps").glob("*.json"))}


def template_path(name: str) -> Path:
    """The commented case file that `tunnelcheck new` prints."""
    return folder_of(name) / "template.toml"


def default_tolerances(problem: str) -> dict[str, Tolerance]:
    """The tolerances that the problem's template states."""
    tables = read_toml(template_path(problem)).get("tolerances", {}) if problem else {}
    return {name: validate(Tolerance, table) for name, table in tables.items()}


def tolerances_of(case: Case, also_known: Sequence[str] = ()) -> dict[str, Tolerance]:
    """The case's own tolerances under their proper names, and the template's for the rest."""
    defaults = default_tolerances(case.problem)
    known = list(dict.fromkeys([*also_known, *defaults, "compare", "formula"]))
    return defaults | {match_name(key, known, "key of [tolerances]"): value for key, value in case.tolerances.items()}


def load_case(path: Path) -> Case:
    """Read and validate a case file."""
    tables = read_toml(path)
    try:
        return build_case(tables, path=path)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def build_case(tables: Mapping[str, Any], *, path: Path | None = None, si: bool = False) -> Case:
    """Validate the tables of a case file."""
    keys = {squash(key): key for key in tables}
    if "problem" in keys:
        problem = find_problem(tables[keys["problem"]])
        case = validate(problem.case, {**tables, keys["problem"]: problem.name}, si=si)
    elif set(keys) <= {"benchmark", "tolerances"} and "benchmark" in keys:
        case = validate(Case, tables)
    else:
        raise InputError(f"the key 'problem' is missing; it stands first and is one of {', '.join(problem_names())}")
    case._path = path
    return case
