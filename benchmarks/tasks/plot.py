"""`plot`: a saved figure again, for a paper."""

import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, overload

from benchmarks.core import units
from benchmarks.core.errors import InputError, shorten, unknown
from benchmarks.core.numbers import built_in
from benchmarks.core.options import several
from benchmarks.core.plots import Figure
from benchmarks.core.results import Results
from benchmarks.core.solution import Solution
from benchmarks.core.text import file_name, squash
from benchmarks.files.exports import claim_export
from benchmarks.files.results import load_results
from benchmarks.report.drawing import Drawing, Drawings, ending_of
from benchmarks.report.figure_labels import split_label, texts_of, with_headings, with_labels
from benchmarks.report.figure_panels import panel_index, with_panels
from benchmarks.report.figure_units import with_units
from benchmarks.report.names import figure_stems
from benchmarks.report.page import Page, Style
from benchmarks.tasks.inputs import FilePath

_INCH = 0.0254
_PRINTERS_UNITS = {"pt": 1 / 72, "bp": 1 / 72, "pc": 1 / 6}
# The least and the most of each.
_PAGE_INCHES = (20e-3 / _INCH, 2 / _INCH)
_FONT_SIZES = (3, 72)
_DOTS_PER_INCH = (30, 2400)


@overload
def plot(source: Drawing, **options: Any) -> Drawing: ...
@overload
def plot(source: object, figure: str, **options: Any) -> Drawing: ...
@overload
def plot(source: object, figure: None = None, **options: Any) -> Any: ...
def plot(  # type: ignore[misc]
    source: object,
    figure: str | None = None,
    *,
    panel: int | str | Sequence[int | str] = (),
    width: str | None = None,
    height: str | None = None,
    font_size: float | str | None = None,
    style: Style | Sequence[Style] = (),
    unit: str | Sequence[str] = (),
    labels: Mapping[str, str] | Sequence[str] | str | None = None,
    x_label: str | None = None,
    y_label: str | None = None,
    title: str | None = None,
    letters: bool = False,
    dpi: float | str | None = None,
    out: FilePath | Sequence[FilePath] | None = None,
) -> Drawing | Drawings:
    """One figure again, on a page of an exact `width` such as "85 mm". With no `figure`, all of them by name.

    `source` is an output folder, its results.json, what another function returned, or one of its figures. `panel`
    counts from 1. `style` is a matplotlib style: a file, a name or a dict. `unit` converts every axis of its kind, and
    `labels` maps a text to another, which may hold $mathematics$: a dict, or texts of the form OLD=NEW. `out` ends in
    .pdf, .svg, .png or .csv.
    """
    page = Page(
        width=_inches("--width", width),
        height=_inches("--height", height),
        font_size=_number("--font-size", font_size, _FONT_SIZES, "pt"),
        styles=_styles(style),
        dpi=_number("--dpi", dpi, _DOTS_PER_INCH, "dpi"),
    )
    paths = [_claimed(path) for path in several(out)]
    panels = several(panel)
    new_units = [_text("--unit", option) for option in several(unit)]
    headings = {"x_label": x_label, "y_label": y_label, "title": title}
    figures = figures_of(source)
    relabelled = several(labels) or letters or any(text is not None for text in headings.values())
    if figure is None and not (paths or panels or new_units or relabelled or isinstance(source, Drawing)):
        return Drawings({name: Drawing(data, page) for name, data in figures.items()})
    chosen = figures[find_figure(figures, figure)]
    for part, text in headings.items():
        if text is not None:
            _label(f"--{part.replace('_', '-')}", text)
    if panels:
        chosen = with_panels(chosen, [panel_index(chosen, number) for number in panels])
    chosen = with_units(chosen, new_units)
    chosen = with_labels(chosen, _replacements(labels, chosen))
    chosen = with_headings(chosen, **headings, letters=letters)
    if isinstance(source, Drawing):
        page = replace(source.page, **{part: value for part, value in vars(page).items() if value})
    drawing = Drawing(chosen, page)
    for note in dict.fromkeys(note for path in paths for note in drawing.save(path)):
        warnings.warn(note, stacklevel=2)
    return drawing


def figures_of(source: object) -> dict[str, Figure]:
    """Every figure, sketches included, under the name of its file."""
    if isinstance(source, Drawing):
        return {source.data.name: source.data}
    if isinstance(source, Solution):
        return {figure.name: figure for figure in (source.details().figures if source.details else ())}
    results = _results_of(source)
    stems = {id(figure): stem for figure, stem in figure_stems(results)}
    figures = {}
    for outcome in results.benchmarks:
        if outcome.sketch:
            # Benchmarks with the same sketch share its file, and each still answers to its own name.
            figures[f"{file_name(outcome.name)}-{file_name(outcome.sketch.name)}"] = outcome.sketch
        figures |= {stems[id(figure)]: figure for figure in outcome.figures}
    return figures


def _results_of(source: object) -> Results:
    if isinstance(source, str | PathLike):
        return load_results(Path(source))
    # What `check` returns holds a report, as the others are one.
    report = getattr(source, "report", source)
    results = getattr(report, "results", None)
    if not isinstance(results, Results):
        raise InputError(f"expected an output folder, or what run, sweep, compare or check gave; got {shorten(source)}")
    return results


def find_figure(figures: Mapping[str, Figure], name: str | None) -> str:
    """The full name of a figure, from that, its file's name, or its short name where only one has it."""
    if not figures:
        raise InputError("these results hold no figure")
    if name is None:
        matches = list(figures)
    else:
        bare = squash(re.sub(r"(?i)^.*[/\\]|\.(png|pdf|csv|gif)$", "", str(name)))
        matches = [name] if name in figures else [stem for stem in figures if squash(stem) == bare]
        matches = matches or [stem for stem, figure in figures.items() if squash(figure.name) == bare]
    if not matches:
        short_names = {figure.name: None for figure in figures.values()}
        raise InputError(unknown("figure", name, short_names if len(short_names) == len(figures) else figures))
    if len(matches) > 1:
        raise InputError(f"say which figure: {', '.join(matches)}")
    return matches[0]


def _inches(flag: str, given: str | None) -> float | None:
    """A side of the page, which must be written with its unit."""
    if given is None:
        return None
    try:
        number, unit = units.split_value(str(built_in(given)))
        if not unit:
            raise InputError(f'{shorten(given)} has no unit: write it as "85 mm" or "3.5 in"')
        size = _PRINTERS_UNITS.get(unit.casefold()) or units.factor(unit, units.LENGTH) / _INCH
    except InputError as error:
        raise InputError(f"{flag}: {error}") from error
    if not _PAGE_INCHES[0] - 1e-9 <= number * size <= _PAGE_INCHES[1] + 1e-9:
        raise InputError(f"{flag} must be from 20 mm to 2 m, got {shorten(given)}")
    return number * size


def _number(flag: str, given: float | str | None, limits: tuple[float, float], unit: str) -> float | None:
    """A number within limits, which may be written with its unit."""
    if given is None:
        return None
    try:
        number, written = units.split_value(str(built_in(given)))
    except InputError as error:
        raise InputError(f"{flag}: {error}") from error
    if written.casefold() not in ("", unit) or not limits[0] <= number <= limits[1]:
        raise InputError(f"{flag} must be from {limits[0]} to {limits[1]} {unit}, got {shorten(given)}")
    return number


def _styles(given: Style | Sequence[Style]) -> list[Style]:
    """The styles, read at once so that a fault in one is refused whether or not anything is then saved."""
    styles = [given] if isinstance(given, Mapping) else several(given)
    for style in styles:
        if not isinstance(style, str | Mapping):
            raise InputError(f"--style must be a file, a name or a dict, got {shorten(style)}")
    if styles:
        from benchmarks.report.figures.style import settings_of

        settings_of(Page(styles=styles))
    return styles


def _claimed(out: object) -> Path:
    """The path of a file that we can write, and that holds none of the user's work."""
    path = Path(_text("--out", out))
    ending_of(path)
    claim_export(path)
    return path


def _replacements(labels: Mapping[str, str] | Sequence[str] | str | None, figure: Figure) -> dict[str, str]:
    """The new texts, by the old."""
    if isinstance(labels, Mapping):
        pairs = list(labels.items())
    else:
        pairs = [split_label(_text("--label", option), texts_of(figure)) for option in several(labels)]
    return {_text("--label", old): _label("--label", new) for old, new in pairs}


def _label(flag: str, given: object) -> str:
    """A user's text, whose mathematics can be set."""
    text = _text(flag, given)
    if "$" in text:
        from benchmarks.report.figures.pictures import check_markup

        check_markup(text)
    return text


def _text(flag: str, given: object) -> str:
    if not isinstance(given, str):
        raise InputError(f"{flag} must be text, got {shorten(given)}")
    return given
