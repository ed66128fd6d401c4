"""A figure in the user's hands: to draw on their own axes, to show in a notebook, or to save for a paper."""

import base64
import html
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from benchmarks.core.errors import InputError, shorten, unknown
from benchmarks.core.plots import Figure
from benchmarks.files.exports import SEAL, write_export
from benchmarks.files.output import csv_bytes, csv_text
from benchmarks.report.figure_data import COLUMNS, data_rows
from benchmarks.report.figure_panels import panel_index, standalone, standalone_panels
from benchmarks.report.page import Page

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ENDINGS = ("pdf", "svg", "png", "csv")
_SCREEN_DOTS_PER_INCH = 130


@dataclass(frozen=True, repr=False)
class Drawing:
    """A figure that can be drawn again. `data` holds its panels and their numbers."""

    data: Figure
    page: Page = field(default_factory=Page)

    def draw(self, axes: "Axes | Iterable[Axes]", *, panel: int | None = None, legend: bool = True) -> None:
        """Draw onto matplotlib axes, in their style.

        One pair of axes takes the `panel`, counted from 1, or else the first. Several take the panels in order.
        """
        from benchmarks.report.figures.panels import draw_panel

        targets = list(np.ravel(np.asarray(axes, dtype=object)))
        if not targets or not all(hasattr(target, "xaxis") for target in targets):
            raise InputError(f"draw takes matplotlib axes, as from plt.subplots(); got {shorten(axes)}")
        panels = (
            standalone_panels(self.data) if panel is None else [standalone(self.data, panel_index(self.data, panel))]
        )
        if len(targets) > len(panels):
            noun = "panel" if len(panels) == 1 else "panels"
            raise InputError(f"{len(targets)} axes were given for {len(panels)} {noun}")
        for target, chosen in zip(targets, panels, strict=False):
            draw_panel(target, chosen, legend=legend)

    def csv(self) -> str:
        """Its numbers, with a row for each point."""
        return csv_text(COLUMNS, data_rows(self.data))

    def save(self, path: str | PathLike[str]) -> list[str]:
        """Write a PDF, SVG, PNG or CSV file, by its ending. Returns what the user should know about it."""
        ending = ending_of(path)
        if ending == "csv":
            write_export(Path(path), csv_bytes(COLUMNS, data_rows(self.data), read_by_heading=True))
            return []
        from benchmarks.report.figures.pictures import for_paper

        content, notes = for_paper(self.data, self.page, ending, SEAL)
        write_export(Path(path), content)
        return notes

    def __repr__(self) -> str:
        return f"<figure {self.data.name}: {self.data.caption}>"

    def _repr_png_(self) -> bytes:
        from benchmarks.report.figures.pictures import for_paper

        return for_paper(self.data, replace(self.page, dpi=_SCREEN_DOTS_PER_INCH), "png")[0]


def ending_of(path: str | PathLike[str]) -> str:
    """Which of `ENDINGS` a file is to be written as."""
    ending = Path(path).suffix.removeprefix(".").lower()
    if ending not in ENDINGS:
        raise InputError(f"--out {path} must be a file that ends in .pdf, .svg, .png or .csv")
    return ending


class _UnknownFigureError(InputError, KeyError):
    """What a mapping must raise, with a message that is not quoted."""

    __str__ = InputError.__str__


@dataclass(frozen=True, repr=False, eq=False)
class Drawings(Mapping[str, Drawing]):
    """Figures by name. A notebook shows them all."""

    named: Mapping[str, Drawing]

    def __getitem__(self, name: str) -> Drawing:
        if name not in self.named:
            raise _UnknownFigureError(unknown("figure", name, self.named))
        return self.named[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.named)

    def __len__(self) -> int:
        return len(self.named)

    def __repr__(self) -> str:
        return "\n".join(f"{name}: {drawing.data.caption}" for name, drawing in self.items()) or "no figures"

    def _repr_html_(self) -> str:
        parts = []
        for name, drawing in self.items():
            picture = f'<img src="data:image/png;base64,{base64.b64encode(drawing._repr_png_()).decode()}">'
            parts.append(f"{picture}<p><b>{html.escape(name)}</b>: {html.escape(drawing.data.caption)}</p>")
        return "".join(parts)
