"""One panel on a page, with the ticks, labels, colour bars and legend round it. Lengths are in inches."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.gridspec import GridSpecBase
from matplotlib.transforms import Bbox, ScaledTranslation, Transform

from benchmarks.core import plots
from benchmarks.report.figures.legends import Entries, add_legend
from benchmarks.report.figures.notes import wrap_notes
from benchmarks.report.figures.panels import draw_layers, mark_if_empty
from benchmarks.report.figures.text import em, font_of, height_of, literal, width_of, wrapped
from benchmarks.report.figures.ticks import fit_ticks, multiplier_of, side_name, tick_reach

_BAR_WIDTH = 0.09
_BAR_GAP = 0.06


@dataclass
class ColorBar:
    axes: Axes
    label: str


@dataclass(eq=False)
class Subplot:
    """A panel on its axes."""

    axes: Axes
    panel: plots.Panel
    column: int
    bars: Sequence[ColorBar]
    legend_entries: Entries = field(default_factory=dict)
    has_y_labels: bool = True
    y_tick_reach: float = 0.0
    """How far the y ticks' labels stand out to the left."""

    @property
    def width(self) -> float:
        return self.axes.bbox.width / self.axes.figure.dpi

    @property
    def height(self) -> float:
        return self.axes.bbox.height / self.axes.figure.dpi

    @property
    def grid(self) -> GridSpecBase:
        grid = self.axes.get_gridspec()
        assert grid is not None
        return grid

    @property
    def likely_margin(self) -> float:
        """A generous guess at the width that its ticks, labels and colour bars will take."""
        beside = 6.5 if self.panel.axes and self.has_y_labels else 1.5
        return em() * (beside + 6 * len(self.bars))

    def hide_y_labels(self) -> None:
        self.has_y_labels = False
        self.axes.tick_params(axis="y", which="both", labelleft=False)
        self.axes.yaxis.offsetText.set_visible(False)

    def drawn_size(self, width: float, height: float) -> tuple[float, float]:
        """The size of the axes in a space of this size, which a drawing to scale does not fill."""
        if not self.panel.equal:
            return width, height
        aspect = self.axes.get_data_ratio()
        return min(width, height / aspect), min(height, width * aspect)

    def wanted_height(self, width: float, ordinary: float) -> float:
        """The height that suits axes of this width, where a plain plot has the `ordinary` height."""
        height = ordinary * self.panel.height
        if self.panel.equal:
            return self.drawn_size(width, height * (1.15 if self.panel.axes else 1.4))[1]
        return height

    def least_height(self, width: float, ordinary: float) -> float:
        """The least height at which it is legible, with room for its named ticks and each word of its y label."""
        legible = min(self.wanted_height(width, ordinary), 9 * em() * self.panel.height)
        names = [side_name(self.axes.yaxis, literal(name)) for _, name in self.panel.y_ticks]
        tallest = max((height_of(name, font_of("ytick.labelsize")) for name in names), default=0)
        words = [width_of(word, font_of("axes.labelsize")) for word in self.panel.y_label.replace("$", "").split()]
        return max(legible, 5 * em(), 1.1 * tallest * len(names), min(max(words, default=0), 8 * em()))

    def fit_text(self, width: float, height: float) -> float:
        """Choose the ticks and wrap the text for a space of this size. Returns its height above and below."""
        drawn_width, drawn_height = self.drawn_size(width, height)
        wrap_notes(self.axes, width)
        self._fit_bars(drawn_height, height)
        below = 0.0
        if self.panel.axes:
            self._fit_y_axis(drawn_height, height)
            below = self._fit_x_axis(drawn_width, width)
        return below + self._fit_heading(width)

    def _fit_x_axis(self, length: float, room: float) -> float:
        """Returns the height that it takes."""
        font = font_of("axes.labelsize")
        fit_ticks(self.axes.xaxis, length, self.panel.x_ticks)
        reach = tick_reach(self.axes.xaxis)
        label = wrapped(literal(self.panel.x_label), font, room)
        self.axes.set_xlabel(label)
        self.axes.xaxis.set_label_coords(0.5, 0, _shifted(self.axes, 0, -reach - _label_pad()))
        return reach + _label_pad() + height_of(label, font) if label else reach

    def _fit_y_axis(self, length: float, room: float) -> None:
        fit_ticks(self.axes.yaxis, length, self.panel.y_ticks)
        self.y_tick_reach = tick_reach(self.axes.yaxis)
        if self.has_y_labels:
            self.axes.set_ylabel(wrapped(literal(self.panel.y_label), font_of("axes.labelsize"), room + 0.3 * em()))

    def _fit_bars(self, length: float, room: float) -> None:
        """Stand the colour bars side by side, as high as the axes."""
        start = _BAR_GAP
        for bar in self.bars:
            fit_ticks(bar.axes.yaxis, length)
            bar.axes.set_ylabel(wrapped(bar.label, font_of("axes.labelsize"), room))
            bar.axes.set_axes_locator(_Beside(self.axes, start))
            extent = bar.axes.get_tightbbox()
            assert extent is not None
            start += (extent.x1 - bar.axes.bbox.x0) / self.axes.figure.dpi + _BAR_GAP

    def _fit_heading(self, room: float) -> float:
        """Put the legend above the axes, and the title above that. Returns the height that they take."""
        above = 0.0
        if self.panel.axes and multiplier_of(self.axes.yaxis):
            above = 1.3 * em()
        if self.legend_entries:
            above += self._fit_legend(room, above)
        font = font_of("axes.titlesize")
        font.set_weight(rcParams["axes.titleweight"])
        title = wrapped(literal(self.panel.title), font, room + 0.3 * em())
        pad = max(rcParams["axes.titlepad"] / 72, above + 0.3 * em())
        self.axes.set_title(title, y=1, pad=72 * pad)
        return pad + height_of(title, font) - 0.3 * em() if title else above

    def _fit_legend(self, room: float, lift: float) -> float:
        """Returns its height. One that is wider than the axes reaches over the y labels, to their left."""
        spare = self.y_tick_reach + em() if self.panel.axes and self.has_y_labels else 0
        legend = add_legend(self.axes, self.legend_entries, room + spare, loc="lower center", borderaxespad=0)
        extent = legend.get_window_extent()
        if extent.width / self.axes.figure.dpi > room:
            legend.set_loc("lower right")
        legend.set_bbox_to_anchor((0, 1, 1, 0), _shifted(self.axes, 0, lift))
        return extent.height / self.axes.figure.dpi


def add_subplot(axes: Axes, panel: plots.Panel, column: int) -> Subplot:
    """Draw the panel's layers and colour bars. Its text waits until its size is known."""
    bars = []
    for colored, label in draw_layers(axes, panel):
        bar = axes.inset_axes((1, 0, 0.05, 1))
        axes.figure.colorbar(colored, cax=bar)
        bars.append(ColorBar(bar, label))
    mark_if_empty(axes, panel)
    # To measure a spine, matplotlib makes its ticks again.
    for spine in axes.spines.values():
        spine.set_in_layout(False)
    return Subplot(axes, panel, column, bars)


def align_y_labels(column: Sequence[Subplot]) -> None:
    """Put the y labels of a column in line, beyond its widest ticks.

    Labels are pinned, here and below the axes, because matplotlib would measure every tick again whenever it drew one.
    """
    # A drawing to scale may be narrower than its column.
    in_line = [subplot for subplot in column if subplot.axes.get_ylabel() and not subplot.panel.equal]
    widest = max((subplot.y_tick_reach for subplot in in_line), default=0)
    for subplot in column:
        reach = widest if subplot in in_line else subplot.y_tick_reach
        subplot.axes.yaxis.set_label_coords(0, 0.5, _shifted(subplot.axes, -reach - _label_pad(), 0))


@dataclass(frozen=True)
class _Beside:
    """Locates a colour bar at a distance to the right of its panel, wherever the layout moves that."""

    panel_axes: Axes
    distance: float

    def __call__(self, bar: object, renderer: object) -> Bbox:
        panel, canvas = self.panel_axes.bbox, self.panel_axes.figure
        box = Bbox.from_bounds(panel.x1 + self.distance * canvas.dpi, panel.y0, _BAR_WIDTH * canvas.dpi, panel.height)
        return box.transformed(canvas.transFigure.inverted())


def _label_pad() -> float:
    return float(rcParams["axes.labelpad"]) / 72


def _shifted(axes: Axes, right: float, up: float) -> Transform:
    """The axes' coordinates from 0 to 1, moved by these lengths."""
    return axes.transAxes + ScaledTranslation(right, up, axes.figure.dpi_scale_trans)
