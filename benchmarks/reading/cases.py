"""From a case file to a validated case."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from benchmarks.case import Case, Section, match_name
from benchmarks.errors import InputError, shorten, unknown
from benchmarks.problem import find_problem, problem_names
from benchmarks.reading.text import plain, read_text, squash

CASE_FILE_BYTES = 1_000_000

SectionType = TypeVar("SectionType", bound=Section)

_SPACED_KEY = re.compile(r"^(\s*\[?\s*)([A-Za-z][\w' -]{0,60}\w)(?=\s*=|\s*\]\s*(?:#|$))")


def read_toml(path: Path) -> dict[str, Any]:
    """The tables of a TOML file, which may have passed through a word processor."""
    text = read_text(path, limit=CASE_FILE_BYTES, what="case file")
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError):
        lines = [_mended(line) for line in text.split("\n")]
    try:
        return tomllib.loads("\n".join(lines))
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        line = lines[int(place[1]) - 1] if place else "\n".join(lines).rstrip().rpartition("\n")[2]
        raise InputError(
            f"{path}: not valid TOML: {error}: {shorten(line.strip())}. "
            'Each key stands once; a value with a unit goes in quotes, as "48 MPa"; decimals take a point.'
        ) from error


def _mended(line: str) -> str:
    # A line that is valid as it stands keeps its own typography: it may hold a title or a file name.
    try:
        tomllib.loads(line)
    except (ValueError, RecursionError):
        return _SPACED_KEY.sub(lambda key: key[1] + re.sub("[' ]+", "_", key[2]), plain(line)[:10_000])
    return line


def load_case(path: Path) -> Case:
    """Read and validate a case file."""
    tables = read_toml(path)
    try:
        return build_case(tables, folder=path.parent)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def build_case(tables: Mapping[str, Any], *, folder: Path = Path()) -> Case:
    """Validate the tables of a case file."""
    keys = {squash(key): key for key in tables}
    if "problem" in keys:
        name = match_name(tables[keys["problem"]], problem_names(), "problem")
        case = validate(find_problem(name).case, {**tables, keys["problem"]: name})
    elif set(keys) <= {"benchmark", "tolerances"} and "benchmark" in keys:
        case = validate(Case, tables)
    else:
        raise InputError(f"the key 'problem' is missing; it stands first and is one of {', '.join(problem_names())}")
    case._folder = folder
    return case


def validate(section: type[SectionType], table: Mapping[str, Any], *, within: str = "") -> SectionType:
    """Validate one table, with a message that names each key at fault."""
    try:
        return section.model_validate(table)
    except ValidationError as error:
        faults = [_describe(fault, within) for fault in error.errors()[:10]]
        raise InputError("\n".join(faults)) from error


def _describe(fault: Mapping[str, Any], within: str) -> str:
    key = ".".join(str(part) for part in (within, *fault["loc"]) if part != "")
    if fault["type"] == "missing":
        return f"the key '{key}' is missing"
    if fault["type"] == "value_error":
        reason = str(fault["ctx"]["error"])
    elif fault["type"] == "literal_error":
        reason = unknown("choice", fault["input"], re.findall("'([^']*)'", fault["ctx"]["expected"]))
    elif fault["type"] in ("model_type", "dict_type"):
        reason = f"must be a table, got {shorten(fault['input'])}"
    else:
        reason = f"{fault['msg'].replace('Input should', 'must')}, got {shorten(fault['input'])}"
    return f"{key}: {reason}" if key else reason
