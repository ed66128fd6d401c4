"""A case made ready to run: its study, the judges that can take it, and all their jobs."""

import importlib
import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks import problems
from benchmarks.core.case import Case, Section, match_name, validate
from benchmarks.core.errors import InputError, unknown
from benchmarks.core.findings import Findings
from benchmarks.core.formula import Named
from benchmarks.core.job import Job
from benchmarks.core.study import Study
from benchmarks.core.text import file_name, squash
from benchmarks.files.cases import read_toml
from benchmarks.tasks.answering import EvaluationPlan, plan_evaluation
from benchmarks.tasks.inputs import FilePath, as_case

_NO_STUDY = Study(assess=lambda case, settings, results: Findings())


@dataclass(frozen=True)
class Plan:
    """A named case with its study and that study's jobs, and the evaluation of its formulas if it has one."""

    name: str
    case: Case
    study: Study
    settings: Section
    study_jobs: Mapping[str, Job]
    evaluation: EvaluationPlan | None

    @property
    def jobs(self) -> Mapping[str, Job]:
        jobs = {**self.study_jobs, **(self.evaluation.jobs if self.evaluation else {})}
        return jobs if self.is_reference else {name: replace(job, by_version=False) for name, job in jobs.items()}

    @property
    def is_reference(self) -> bool:
        """Whether this is one of our own long benchmarks, whose jobs ship with their model's version."""
        path = self.case._path
        if self.case.benchmark.suite != "full" or path is None or path.stem not in bundled_cases():
            return False
        return path.resolve() == bundled_cases()[path.stem].resolve()

    @property
    def title(self) -> str:
        return self.case.benchmark.title or self.study.title or self.name

    @property
    def source(self) -> str:
        return self.case.benchmark.source or self.study.source


def _study_files(pattern: str) -> dict[str, tuple[str, Path]]:
    """The files in every `studies` folder by their names, each with its package."""
    packages = problems.packages() | {str(__package__): Path(__file__).parent}
    files = {
        path.stem.replace("_", "-"): (f"{package}.studies", path)
        for package, folder in packages.items()
        for path in folder.glob(f"studies/[!_]{pattern}")
    }
    return dict(sorted(files.items()))


def find_study(name: str) -> Study:
    """The `STUDY` of the module of this name."""
    modules = _study_files("*.py")
    package, path = modules[match_name(name, list(modules), "benchmark.study")]
    module = importlib.import_module(f"{package}.{path.stem}")
    if not hasattr(module, "STUDY"):
        raise InputError(f"benchmark.study: '{name}' is not a study")
    return module.STUDY


def _study_of(case: Case) -> Study:
    """The one that is named. A plain case gets that with its problem's name, which shows more than answers do."""
    table = case.benchmark
    plain = not (table.vary or table.judges or table.saved) and case.problem in _study_files("*.py")
    if case.problem and not (table.study or plain):
        return _NO_STUDY
    study = find_study(table.study or case.problem)
    reason = study.declines(case)
    if reason and table.study:
        raise InputError(f"benchmark.study: '{table.study}' cannot take this case, since {reason}")
    return _NO_STUDY if reason else study


def make_plan(given: Case | FilePath, *, name: str | None = None, formulas: Sequence[Named] = ()) -> Plan:
    """Plan a case's jobs. Bad input is refused here, before any work starts."""
    case = as_case(given)
    try:
        study = _study_of(case)
        table = case.benchmark
        settings = validate(study.settings, table.settings, within="benchmark.settings")
        case = case.model_copy(update={"tolerances": problems.tolerances_of(case, study.tolerances)})
        for key in study.tolerances:
            if key not in case.tolerances:
                raise InputError(f"the key 'tolerances.{key}' is missing")
        asks_for_answers = table.judges or table.vary or table.saved or formulas
        is_plain = squash(table.study) in ("", squash(case.problem))
        evaluation = None
        if case.problem and (asks_for_answers or is_plain):
            evaluation = plan_evaluation(case, formulas or table.formulas)
        return Plan(name or case.name, case, study, settings, study.plan(case, settings), evaluation)
    except ValueError as error:
        raise InputError(f"{case._path or case.name}: {error}") from error


def bundled_cases() -> dict[str, Path]:
    """The bundled benchmarks by name."""
    return {path.stem: path for _, path in _study_files("*.toml").values()}


def _suite(suite: str) -> list[Path]:
    tables = {path: read_toml(path).get("benchmark", {}) for path in bundled_cases().values()}
    # Each problem's own comparison leads the report, before the special studies.
    ordered = sorted(tables, key=lambda path: "study" in tables[path])
    return [path for path in ordered if suite == "full" or tables[path].get("suite", "quick") == "quick"]


def select_plans(targets: Iterable[Case | FilePath], suite: str | None, formulas: Sequence[Named] = ()) -> list[Plan]:
    """The plans for cases, files and names, and for a suite. With neither, the quick suite. Full includes quick."""
    given = [target if isinstance(target, Case) else _locate(str(target)) for target in targets]
    if suite or not given:
        given += _suite(match_name(suite or "quick", ["quick", "full"], "--suite"))
    plans: dict[str, Plan] = {}
    for case in map(as_case, {id(t) if isinstance(t, Case) else t.resolve(): t for t in given}.values()):
        # Two folders may each hold a case.toml, and neither may take the other's figures.
        names = itertools.chain([case.name], (f"{case.name[:50]}-{copy}" for copy in itertools.count(2)))
        name = next(name for name in names if file_name(name) not in plans)
        plans[file_name(name)] = make_plan(case, name=name, formulas=formulas)
    return list(plans.values())


def _locate(target: str) -> Path:
    if Path(target).is_file() or target.casefold().endswith(".toml"):
        return Path(target)
    bundled = bundled_cases()
    for name, path in bundled.items():
        if squash(name) == squash(target):
            return path
    raise InputError(unknown("benchmark or case file", target, bundled))
