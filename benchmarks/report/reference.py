"""The part of a full run that the repository keeps: the long jobs, the report, and the figures that the docs show.

`make reference` calls this as `python -m benchmarks.report.reference FOLDER`, from the top of the repository.
Everything else that a run writes would add megabytes to the history each time.
"""

import re
import sys
from collections.abc import Collection
from pathlib import Path

from benchmarks.core.errors import InputError
from benchmarks.core.results import Results
from benchmarks.files.output import LEDGER, write_atomically, write_files, written_files
from benchmarks.files.results import load_results
from benchmarks.report.documents import markdown_report
from benchmarks.report.names import figure_stems

REFERENCE = Path("results/reference")
REPORT = "report.md"

_MARKDOWN_LINK = re.compile(r"(?<!\\)\[(?:\\.|[^\]\\])*\]\((?P<target>[^)\s]+)\)")
_HTML_LINK = re.compile(r'<(?:img|a)\b[^>]*\b(?:src|href)="(?P<target>[^"]+)"')
_NOTE = (
    "This copy has only the figures that the manual shows. "
    "`make reference` writes the whole report, with every figure and every file named here, to `{folder}/`."
)


def _local_file(link: re.Match[str]) -> str | None:
    """The file that a link leads to, unless it leads to the web or within the page."""
    target = link["target"].partition("#")[0]
    return target if target and ":" not in target else None


def linked_files(page: Path) -> set[Path]:
    """The files that a Markdown page shows or links to."""
    text = page.read_text(encoding="utf-8")
    links = [*_MARKDOWN_LINK.finditer(text), *_HTML_LINK.finditer(text)]
    return {(page.parent / target).resolve() for target in map(_local_file, links) if target}


def files_in_the_manual(root: Path) -> set[str]:
    """The files of the reference, besides its report, that the README or a page of docs/ shows or links to."""
    reference = (root / REFERENCE).resolve()
    linked = {path for page in (root / "README.md", *root.glob("docs/**/*.md")) for path in linked_files(page)}
    names = {path.relative_to(reference).as_posix() for path in linked if path.is_relative_to(reference)}
    return {name for name in names if name not in (".", REPORT) and not name.startswith("jobs")}


def _with_only_these_figures(results: Results, kept: Collection[str]) -> Results:
    pictures = {
        id(figure): f"figures/{stem}.{'gif' if figure.frames else 'png'}" for figure, stem in figure_stems(results)
    }
    shown = {figure for figure, picture in pictures.items() if picture in kept}
    outcomes = []
    for outcome in results.benchmarks:
        figures = [figure for figure in outcome.figures if id(figure) in shown]
        sketch = outcome.sketch if id(outcome.sketch) in shown else None
        outcomes.append(outcome.model_copy(update={"figures": figures, "sketch": sketch}))
    return results.model_copy(update={"benchmarks": outcomes})


def short_report(results: Results, kept: Collection[str]) -> str:
    """The Markdown report with only the `kept` figures. Any other file is named, and not linked."""

    def link_or_name(link: re.Match[str]) -> str:
        target = _local_file(link)
        return link[0] if target is None or target in kept else f"`{target}`"

    return _MARKDOWN_LINK.sub(link_or_name, markdown_report(_with_only_these_figures(results, kept)))


def keep_reference(folder: Path, root: Path) -> None:
    """Bring the repository's reference up to date from the output `folder` of a full run."""
    reference = root / REFERENCE
    results = load_results(folder)
    kept = files_in_the_manual(root)
    if missing := sorted(name for name in kept if not (folder / name).is_file()):
        raise InputError(f"the README or docs/ shows what the run in {folder} did not write: {', '.join(missing)}")

    long_jobs = {f"jobs/{job.key}.json.gz" for outcome in results.benchmarks for job in outcome.jobs if job.by_version}
    for name in long_jobs:
        write_atomically(reference / name, (folder / name).read_bytes())

    title, _, body = short_report(results, kept).partition("\n")
    files = {name: (folder / name).read_bytes() for name in kept}
    files[REPORT] = f"{title}\n\n{_NOTE.format(folder=folder.as_posix())}\n{body}".encode()
    _remove_earlier_output(reference)
    write_files(reference, files)


def _remove_earlier_output(reference: Path) -> None:
    """Delete what tunnelcheck wrote there, so that a figure leaves the repository with the last page that shows it."""
    for name in written_files(reference):
        (reference / name).unlink(missing_ok=True)
    (reference / LEDGER).unlink(missing_ok=True)


if __name__ == "__main__":
    try:
        keep_reference(Path(sys.argv[1]), root=Path())
    except InputError as error:
        sys.exit(f"Error: {error}")
