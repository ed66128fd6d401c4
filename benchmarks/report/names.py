"""The file names of figures and tables."""

from collections.abc import Collection

from benchmarks.core.findings import Table
from benchmarks.core.plots import Figure
from benchmarks.core.results import Outcome, Results
from benchmarks.core.text import file_name


def _unused(stem: str, taken: Collection[str]) -> str:
    return next(name for name in (stem, *(f"{stem}-{n}" for n in range(2, len(taken) + 2))) if name not in taken)


def figure_stems(results: Results) -> list[tuple[Figure, str]]:
    """Every figure with its file's stem, in the report's order. Benchmarks with the same sketch share its file."""
    stems: list[tuple[Figure, str]] = []
    sketches: dict[str, str] = {}
    for outcome in results.benchmarks:
        for figure in [*([outcome.sketch] if outcome.sketch else []), *outcome.figures]:
            stem = _unused(f"{file_name(outcome.name)}-{file_name(figure.name)}", {stem for _, stem in stems})
            if figure is outcome.sketch:
                stem = sketches.setdefault(figure.model_dump_json(), stem)
            stems.append((figure, stem))
    return stems


def table_paths(outcome: Outcome) -> list[tuple[Table, str]]:
    """Each table of a benchmark with the path of its CSV file."""
    stems: list[str] = []
    for table in outcome.tables:
        stems.append(_unused(f"{file_name(outcome.name)}-{file_name(table.name)}", stems))
    # Where nothing is compared, as in `solve`, every table is a main result.
    folder = "tables/" if outcome.comparisons or outcome.answers else ""
    return [
        (table, f"{stem}.csv" if table.is_main_result else f"{folder}{stem}.csv")
        for table, stem in zip(outcome.tables, stems, strict=True)
    ]
