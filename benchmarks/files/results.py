"""Reads a saved `results.json`."""

import json
from pathlib import Path

from pydantic import ValidationError

from benchmarks.core.errors import InputError
from benchmarks.core.results import FORMAT_VERSION, Results
from benchmarks.files.text import read_text

RESULTS_FILE = "results.json"
REPORT_FILES = (RESULTS_FILE, "errors.csv", "report.html", "report.md")
RESULTS_FILE_BYTES = 500_000_000


def load_results(folder: Path) -> Results:
    """Read the `results.json` of an output folder, or that file by its own path."""
    path = folder if folder.is_file() else folder / RESULTS_FILE
    text = read_text(path, limit=RESULTS_FILE_BYTES, what="results file")
    try:
        saved = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid JSON: {error}") from error
    version = saved.get("format_version") if isinstance(saved, dict) else None
    if version != FORMAT_VERSION:
        raise InputError(
            f"{path} has format_version {version!r}, and this tunnelcheck reads {FORMAT_VERSION}: "
            "it comes from a later release, or from another program"
        )
    try:
        return Results.model_validate(saved)
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(f"{path} is damaged at {'.'.join(map(str, fault['loc']))}: {fault['msg']}") from error
    except TypeError as error:
        raise InputError(f"{path} is damaged: {error}") from error
