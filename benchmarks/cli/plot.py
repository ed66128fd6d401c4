"""`tunnelcheck plot`."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from benchmarks.core.plots import Figure


def _option(metavar: str, words: str) -> Any:
    return typer.Option(metavar=metavar, help=words)


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="An output folder, or a results.json.")],
    figure: Annotated[str | None, typer.Argument(metavar="[FIGURE]", help="Leave it out to list the figures.")] = None,
    panel: Annotated[list[str] | None, _option("N", "Only this panel, from 1 by rows; may be repeated.")] = None,
    width: Annotated[str | None, _option("LENGTH", "The page's exact width, as 85mm, 3.5in or 240pt.")] = None,
    height: Annotated[str | None, _option("LENGTH", "Its exact height; by default what suits the figure.")] = None,
    font_size: Annotated[str | None, _option("POINTS", "The size of all text; 8 where a width is given.")] = None,
    style: Annotated[list[str] | None, _option("FILE", "A matplotlib style, by file or name; may be repeated.")] = None,
    unit: Annotated[list[str] | None, _option("[OLD=]UNIT", "Convert every axis of its kind; may be repeated.")] = None,
    label: Annotated[list[str] | None, _option("OLD=NEW", "Replace a text, or remove it; may be repeated.")] = None,
    x_label: Annotated[str | None, typer.Option("--x-label", "--xlabel", metavar="TEXT", help="The x label.")] = None,
    y_label: Annotated[str | None, typer.Option("--y-label", "--ylabel", metavar="TEXT", help="The y label.")] = None,
    title: Annotated[str | None, _option("TEXT", 'The title; "" removes it.')] = None,
    letters: Annotated[bool, typer.Option("--letters", help="Mark the plots (a), (b), ...")] = False,
    dpi: Annotated[str | None, _option("N", "Of a PNG, and of dense fields in a PDF or SVG; 600 by default.")] = None,
    out: Annotated[
        list[Path] | None, _option("FILE", "A .pdf, .svg, .png or .csv; may be repeated. By default FIGURE.pdf.")
    ] = None,
) -> None:
    """Draw a saved figure again for a paper, without solving anything."""
    from benchmarks.report.drawing import Drawing
    from benchmarks.report.printing import print_warnings
    from benchmarks.tasks.plot import figures_of, find_figure, plot

    figures = figures_of(folder)
    options: dict[str, Any] = {
        "panel": panel,
        "width": width,
        "height": height,
        "font_size": font_size,
        "style": style,
        "unit": unit,
        "labels": label,
        "x_label": x_label,
        "y_label": y_label,
        "title": title,
        "dpi": dpi,
    }
    if figure is None and not out and not letters and all(value in (None, []) for value in options.values()):
        _print_figures(figures)
        return
    name = find_figure(figures, figure)
    paths = out or [Path("-".join([name, *(panel or ())]) + ".pdf")]
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", UserWarning)
        plot(Drawing(figures[name]), **options, letters=letters, out=paths)
    print_warnings(str(note.message) for note in notes)
    for path in paths:
        print(f"Wrote {path}")


def _print_figures(figures: "Mapping[str, Figure]") -> None:
    """List the figures, and the panels of those that have several."""
    from benchmarks.report.figure_panels import standalone_panels

    if not figures:
        print("These results hold no figure.")
    for name, figure in figures.items():
        print(f"{name}: {figure.caption}")
        if len(figure.panels) == 1:
            continue
        for number, panel in enumerate(standalone_panels(figure), 1):
            axes = " against ".join(filter(None, (panel.y_label, panel.x_label)))
            description = ": ".join(filter(None, (panel.title, axes)))
            print(f"  {number:>2}  {' '.join(description.split())}")
