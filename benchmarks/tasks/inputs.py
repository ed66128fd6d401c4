"""What every task starts from: a case, and perhaps an output folder."""

from os import PathLike
from pathlib import Path
from typing import Any

from benchmarks.core import units
from benchmarks.core.case import Case
from benchmarks.core.errors import InputError, shorten
from benchmarks.core.numbers import is_number
from benchmarks.core.problem import Problem
from benchmarks.files.output import claim
from benchmarks.files.results import REPORT_FILES
from benchmarks.problems import build_case, find_problem, load_case

FilePath = str | PathLike[str]


def load(path: FilePath) -> Case:
    """Read and validate a case file. Its values are then in SI, with angles in degrees."""
    return load_case(Path(path))


def case(problem: str, **tables: Any) -> Case:
    """A case from the tables of a case file, each a dict of the values that the file would hold."""
    return build_case({"problem": problem, **tables})


def as_case(given: Case | FilePath) -> Case:
    if not isinstance(given, Case | str | PathLike):
        raise InputError(f"expected a case or the path of a case file, got {shorten(given)}")
    return given if isinstance(given, Case) else load(given)


def problem_of(case: Case) -> Problem:
    if not case.problem:
        raise InputError("the key 'problem' is missing: this file is a study, for `tunnelcheck run`")
    return find_problem(case.problem)


def output_folder(out: FilePath | None, *also: str) -> Path | None:
    """The folder, refused before any work if a file of the user's is in the way of the report or of `also`."""
    if out is None:
        return None
    claim(Path(out), [*REPORT_FILES, *also])
    return Path(out)


def read_band(given: float | str | None) -> float | None:
    """A --band, given as a share or in per cent. A bare 5 is more likely to mean 5 % than 500 %, and is refused."""
    if given is None:
        return None
    text = str(given)
    try:
        band = units.parse_value(text, units.RATIO)
    except InputError as error:
        raise InputError(f"--band: {error}") from error
    if band <= 0:
        raise InputError(f"--band must be a positive share of the scale, such as 0.05 or 5%; got {text}")
    if band >= 1 and is_number(text):
        raise InputError(f"--band {text} would allow {100 * band:g} % of the scale; write {band:g}% or {100 * band:g}%")
    return band
