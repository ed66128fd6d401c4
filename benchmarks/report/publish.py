"""Writes an output folder."""

import time
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path, PurePath
from typing import Any

from benchmarks.core.errors import InputError
from benchmarks.core.findings import Answer, Findings
from benchmarks.core.results import Outcome, Results
from benchmarks.core.text import file_name
from benchmarks.files.lock import locked
from benchmarks.files.output import claim, csv_bytes, write_files
from benchmarks.files.results import RESULTS_FILE, load_results
from benchmarks.report.contents import contents
from benchmarks.report.documents import html_report, markdown_report
from benchmarks.report.figure_files import draw_figures
from benchmarks.report.names import table_paths
from benchmarks.report.printing import print_warnings

_ERROR_COLUMNS = (
    *("benchmark", "comparison", "kind", "value", "reference", "unit", "scale", "scale_name", "error"),
    *("error_low", "error_high", "tolerance", "side", "points", "verdict", "note"),
)


def outcome_of(
    name: str, title: str, findings: Findings, fields: Mapping[str, bytes] | None = None
) -> tuple[Outcome, dict[str, bytes]]:
    """Findings as they are saved, and their files by the paths that they will have."""
    files = {
        f"fields/{file_name(name)}-{file_name(PurePath(file).stem)}{PurePath(file).suffix}": content
        for file, content in {**(fields or {}), **findings.files}.items()
    }
    answered = {answer.formula for answer in findings.answers}
    outcome = Outcome(
        name=name,
        title=title,
        comparisons=findings.comparisons,
        statements=findings.statements,
        warnings=findings.warnings,
        sketch=findings.sketch,
        figures=findings.figures,
        tables=findings.tables,
        files=list(files),
        answers=findings.answers,
        gaps=findings.gaps,
        headline=findings.headline,
        unjudged={gap.formula: gap.reason for gap in reversed(findings.gaps) if gap.formula not in answered},
    )
    return outcome, files


def results_from(
    name: str, title: str, findings: Findings, *, started: float | None = None, **context: Any
) -> tuple[Results, dict[str, bytes]]:
    """The results of a command with one set of findings, and their files.

    `started` is `time.perf_counter()` at the start of its work. `context` sets other fields of its `Outcome`.
    """
    outcome, files = outcome_of(name, title, findings)
    seconds = None if started is None else round(time.perf_counter() - started, 2)
    return Results(benchmarks=[outcome.model_copy(update=context)], seconds=seconds), files


def publish_findings(
    name: str, title: str, findings: Findings, folder: Path | None, *, keep_earlier: bool = False, **context: Any
) -> Results:
    """The same, written to the output folder if there is one."""
    results, files = results_from(name, title, findings, **context)
    if folder:
        publish(results, folder, files=files, keep_earlier=keep_earlier)
    return results


def publish(
    results: Results,
    folder: Path,
    *,
    files: Mapping[str, bytes],
    workers: int | None = None,
    keep_earlier: bool = False,
) -> None:
    """Save the results first, so that nothing solved is lost if drawing fails, and then draw the report.

    With `keep_earlier`, results, tables and figures of the same names are set aside: they answered another question.
    All are then written at once, so that they get one number.
    """
    claim(folder, ())
    with locked(folder):
        later = keep_earlier and _holds_others(folder, results)
        write_files(folder, files if later else {RESULTS_FILE: results.model_dump_json().encode(), **files})
        draw_report(results, folder, workers=workers, keep_earlier=later)


def _holds_others(folder: Path, results: Results) -> bool:
    """Whether the folder's results have other tables or figures than these."""
    try:
        both = load_results(folder), results
    except InputError:
        return (folder / RESULTS_FILE).exists()
    shown: Any = {"benchmarks": {"__all__": {"name", "tables", "figures"}}}
    return both[0].model_dump_json(include=shown) != both[1].model_dump_json(include=shown)


def draw_report(results: Results, folder: Path, *, workers: int | None = None, keep_earlier: bool = False) -> None:
    """Write the tables, figures and report of saved results."""
    figures = draw_figures(results, workers)
    print_warnings(figures.warnings)
    files = dict(figures.files)
    if keep_earlier:
        files[RESULTS_FILE] = results.model_dump_json().encode()
    for outcome in results.benchmarks:
        files |= {path: csv_bytes(table.columns, table.rows) for table, path in table_paths(outcome)}
    kept = list(files) if keep_earlier else []
    errors = list(_error_rows(results))
    # An earlier run's verdicts must not stay beside this report.
    if errors or (folder / "errors.csv").exists():
        files["errors.csv"] = csv_bytes(_ERROR_COLUMNS, errors, read_by_heading=True)
    answers = [answer for outcome in results.benchmarks for answer in outcome.answers]
    if answers or (folder / "answers.csv").exists():
        columns = [name for name in Answer.model_fields if name not in ("where", "assumptions")]
        rows = [[getattr(answer, name) for name in columns] for answer in answers]
        files["answers.csv"] = csv_bytes(columns, rows, read_by_heading=True)
    shown = contents(figures.results)
    files["report.html"] = html_report(figures.results, figures.previews, shown).encode()
    files["report.md"] = markdown_report(figures.results, shown).encode()
    write_files(folder, files, keep_earlier=kept)


def _error_rows(results: Results) -> Iterable[Sequence[Any]]:
    for outcome in results.benchmarks:
        rows: list[dict[str, Any]] = [
            {"comparison": "crashed", "verdict": "FAIL", "note": crash} for crash in outcome.crashes
        ]
        for comparison in outcome.comparisons:
            low, high = comparison.interval or (None, None)
            rows.append(dict(comparison) | {"comparison": comparison.name, "error_low": low, "error_high": high})
        yield from ([outcome.name, *(row.get(column) for column in _ERROR_COLUMNS[1:])] for row in rows)
