"""What a study module provides, and a case file made ready to run by its study."""

import importlib
import pkgutil
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks import problems, studies
from benchmarks.case import Case, Section, Tolerance, match_name
from benchmarks.errors import InputError, unknown
from benchmarks.findings import Findings
from benchmarks.job import Job, Result
from benchmarks.problem import template_path
from benchmarks.reading.cases import load_case, read_toml, validate
from benchmarks.reading.text import squash

CASES = Path(__file__).parent / "cases"


def no_jobs(case: Any, settings: Any) -> Mapping[str, Job]:
    """The plan of a study that only evaluates closed forms."""
    return {}


@dataclass(frozen=True)
class Study:
    """`plan(case, settings)` names the jobs; `assess(case, settings, results)` judges those that finished."""

    assess: Callable[[Any, Any, Mapping[str, Result]], Findings]
    plan: Callable[[Any, Any], Mapping[str, Job]] = no_jobs
    settings: type[Section] = Section
    """The keys of `[benchmark.settings]`."""
    tolerances: Sequence[str] = ()
    """The names that it reads from `case.tolerances`. The problem's template gives those that a case leaves out."""
    title: str = ""
    source: str = ""
    """The title and source for a case file that states none."""


@dataclass(frozen=True)
class Plan:
    """A named case with its study, settings and jobs."""

    name: str
    case: Case
    study: Study
    settings: Section
    jobs: Mapping[str, Job]

    @property
    def title(self) -> str:
        return self.case.benchmark.title or self.study.title or self.name

    @property
    def source(self) -> str:
        return self.case.benchmark.source or self.study.source


def find_study(name: str) -> Study:
    """The `STUDY` of the module of this name, under `studies` or else beside its problem."""
    modules = {
        module.name.replace("_", "-"): f"{package.__name__}.{module.name}"
        for package in (problems, studies)
        for module in pkgutil.iter_modules(package.__path__)
    }
    module = importlib.import_module(modules[match_name(name, list(modules), "benchmark.study")])
    if not hasattr(module, "STUDY"):
        raise InputError(f"benchmark.study: '{name}' is not a study")
    return module.STUDY


def default_tolerances(problem: str) -> dict[str, Tolerance]:
    """The tolerances that the problem's template states."""
    tables = read_toml(template_path(problem)).get("tolerances", {}) if problem else {}
    return {name: validate(Tolerance, table) for name, table in tables.items()}


def tolerances_of(case: Case, also_known: Sequence[str] = ()) -> dict[str, Tolerance]:
    """The case's own tolerances under their proper names, and the template's for the rest."""
    defaults = default_tolerances(case.problem)
    known = list(dict.fromkeys([*also_known, *defaults, "compare"]))
    return defaults | {match_name(key, known, "key of [tolerances]"): value for key, value in case.tolerances.items()}


def make_plan(path: Path, *, name: str | None = None) -> Plan:
    """Read a case file and plan its jobs. Bad input is refused here, before any work starts."""
    case = load_case(path)
    try:
        study = find_study(case.benchmark.study or case.problem)
        settings = validate(study.settings, case.benchmark.settings, within="benchmark.settings")
        case = case.model_copy(update={"tolerances": tolerances_of(case, study.tolerances)})
        for key in study.tolerances:
            if key not in case.tolerances:
                raise InputError(f"the key 'tolerances.{key}' is missing")
        return Plan(name or path.stem, case, study, settings, study.plan(case, settings))
    except ValueError as error:
        raise InputError(f"{path}: {error}") from error


def bundled_cases() -> dict[str, Path]:
    """The bundled benchmarks by name."""
    return {path.stem: path for path in sorted(CASES.glob("*.toml"), key=lambda path: path.stem)}


def select_plans(targets: Sequence[str], suite: str | None) -> list[Plan]:
    """The plans for names and case files, and for a suite. With neither, the quick suite. Full includes quick."""
    bundled = bundled_cases()
    paths = [_locate(target, bundled) for target in targets]
    if suite or not targets:
        tables = {path: load_case(path).benchmark for path in bundled.values()}
        # Each problem's own comparison leads the report, before the special studies.
        ordered = sorted(tables, key=lambda path: bool(tables[path].study))
        paths += [path for path in ordered if suite == "full" or tables[path].suite == "quick"]
    plans: dict[str, Plan] = {}
    for path in {path.resolve(): path for path in paths}.values():
        name, copy = path.stem, 1
        # Two folders may each hold a case.toml, and neither may take the other's figures.
        while file_name(name) in plans:
            copy += 1
            name = f"{path.stem[:50]}-{copy}"
        plans[file_name(name)] = make_plan(path, name=name)
    return list(plans.values())


def _locate(target: str, bundled: Mapping[str, Path]) -> Path:
    if Path(target).is_file() or target.casefold().endswith(".toml"):
        return Path(target)
    for name, path in bundled.items():
        if squash(name) == squash(target):
            return path
    raise InputError(unknown("benchmark or case file", target, bundled))


def file_name(name: str) -> str:
    """A name made safe to be part of a file's name on any system."""
    return re.sub(r"[^\w]+", "-", name.casefold()).strip("-")[:60] or "case"
