"""A declared figure as files: those of a report, and one for a paper."""

import io
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, cast

import numpy as np
from matplotlib import rcParams
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure as Canvas
from PIL import Image, ImageOps

from benchmarks.core import plots
from benchmarks.core.errors import InputError, shorten
from benchmarks.report.figure_labels import texts_of
from benchmarks.report.figures.fonts import has_font, use_core_font
from benchmarks.report.figures.layout import lay_out
from benchmarks.report.figures.reflow import natural_width
from benchmarks.report.figures.style import settings_of, styled
from benchmarks.report.figures.text import font_of, width_of
from benchmarks.report.page import Page

_DOTS_PER_INCH = 200
_FRAME_DOTS_PER_INCH = 100
_PRINT_DOTS_PER_INCH = 600
_MOST_PIXELS = 200e6
_TALLEST_INCHES = 10
_PREVIEW_SCALE = 0.62
_FRAME_MILLISECONDS = 300
# The unlabelled ticks of a log axis take a third of the time of its panel. A figure for a paper has them.
_REPORT_STYLE = {"font.size": 9, "legend.fontsize": 8, "xtick.minor.bottom": False, "ytick.minor.left": False}
# A date would make every copy of a figure differ.
_UNDATED: Mapping[str, dict[str, str | None]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {}}


def render(figure: plots.Figure) -> dict[str, bytes]:
    """The figure by file ending, "png", "pdf" and for an animation "gif", and a small WebP "preview"."""
    width = natural_width(figure)
    pdf = io.BytesIO()
    with styled(_REPORT_STYLE):
        use_core_font("".join(texts_of(figure)))
        canvas, _ = lay_out(figure, width, None, _DOTS_PER_INCH)
        picture = _picture(canvas)
        canvas.savefig(pdf, format="pdf", dpi=_DOTS_PER_INCH, metadata=_UNDATED["pdf"])
        stills = [figure.model_copy(update={"panels": panels}) for panels in figure.frames]
        frames = [_picture(lay_out(still, width, None, _FRAME_DOTS_PER_INCH)[0]) for still in stills]
    png = _encoded(_paletted(picture, figure), "png", dpi=(_DOTS_PER_INCH, _DOTS_PER_INCH))
    return {"png": png, "pdf": pdf.getvalue()} | (_animation(frames) if frames else {"preview": _preview(picture)})


def for_paper(figure: plots.Figure, page: Page, ending: str, maker: str = "") -> tuple[bytes, list[str]]:
    """The figure as "pdf", "svg" or "png" on this page, and what the user should know. `maker` goes in its metadata."""
    settings = settings_of(page)
    chosen_width = page.width or settings.get("figure.figsize", [None])[0]
    width = chosen_width or natural_width(figure)
    dpi = page.dpi or _dpi_of(settings)
    if ending == "png":
        # A picture has whole pixels, so its resolution gives way and its size stays exact.
        dpi = (round(width * dpi) + 1e-6) / width
    with styled({"font.size": 8 if chosen_width else 9} | settings):
        canvas, notes = lay_out(figure, width, page.height, _DOTS_PER_INCH)
        height = canvas.get_figheight()
        if width * height * dpi**2 > _MOST_PIXELS:
            raise InputError(f"a page of this size at {dpi:.0f} dpi is too large a picture; give a smaller --dpi")
        if height > _TALLEST_INCHES and not page.height:
            notes.append(f"the figure is {25.4 * height:.0f} mm high; --panel draws a part of it")
        canvas.patch.set_visible(not rcParams["savefig.transparent"])
        metadata = _UNDATED[ending] | {"Software" if ending == "png" else "Creator": maker}
        stream = io.BytesIO()
        with warnings.catch_warnings(record=True) as raised:
            warnings.simplefilter("always")
            canvas.savefig(stream, format=ending, dpi=dpi, metadata=metadata)
    if any("missing from" in str(warning.message) for warning in raised):
        notes.append("the font lacks some characters; name another as font.family in --style")
    return stream.getvalue(), [*_unmet(settings), *notes]


def check_markup(text: str) -> None:
    """Refuse a label whose $...$ matplotlib cannot set."""
    try:
        width_of(text, font_of("font.size"))
    except ValueError as error:
        reason = str(error).strip().splitlines()[-1]
        raise InputError(f"the mathematics in {shorten(text)} cannot be set: {reason}") from error


def _dpi_of(settings: Mapping[str, Any]) -> float:
    """The style's resolution, where it gives a number and not the word "figure"."""
    dpi = settings.get("savefig.dpi")
    return dpi if isinstance(dpi, int | float) else _PRINT_DOTS_PER_INCH


def _unmet(settings: Mapping[str, Any]) -> list[str]:
    """What the user's style asks for and does not get."""
    notes = [f"the font '{name}' is not installed" for name in settings.get("font.family", ()) if not has_font(name)]
    if settings.get("text.usetex"):
        notes.append("text.usetex is ignored, since text set by LaTeX cannot be edited; $...$ works without it")
    return notes


def _picture(canvas: Canvas) -> Image.Image:
    surface = cast("FigureCanvasAgg", canvas.canvas)
    surface.draw()
    return Image.fromarray(np.asarray(surface.buffer_rgba())).convert("RGB")


def _paletted(picture: Image.Image, figure: plots.Figure) -> Image.Image:
    """The figure's picture in 256 colours, for a third of the size."""
    layers = [layer for panel in figure.panels for layer in panel.layers]
    if any(isinstance(layer, plots.ColoredLayer) and layer.values is not None for layer in layers):
        # The quick method would leave bands in a colour scale.
        sample = picture.resize([max(1, side // 3) for side in picture.size], Image.Resampling.NEAREST)
        reduced = picture.quantize(palette=sample.quantize(256, Image.Quantize.MAXCOVERAGE), dither=Image.Dither.NONE)
    else:
        reduced = picture.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    # Either method tints the white of the page.
    palette = np.reshape(reduced.getpalette() or [], (-1, 3))
    palette[palette.min(axis=1) >= 252] = 255
    reduced.putpalette(palette.ravel().tolist())
    return reduced


def _preview(picture: Image.Image) -> bytes:
    small = picture.resize([round(side * _PREVIEW_SCALE) for side in picture.size], Image.Resampling.HAMMING)
    return _encoded(small, "webp", quality=80, method=2)


def _animation(frames: Sequence[Image.Image]) -> dict[str, bytes]:
    """The frames as a "gif", and as a WebP "preview"."""
    # A legend adds to a frame's height, and an animation has one size.
    size = frames[0].width, max(frame.height for frame in frames)
    frames = [ImageOps.pad(frame, size, color="white", centering=(0.5, 0)) for frame in frames]
    reduced = [frame.quantize(64) for frame in frames]
    playing = {"save_all": True, "duration": _FRAME_MILLISECONDS, "loop": 0}
    return {
        "gif": _encoded(reduced[0], "gif", append_images=reduced[1:], **playing),
        "preview": _encoded(frames[0], "webp", append_images=frames[1:], quality=55, **playing),
    }


def _encoded(picture: Image.Image, kind: str, **options: Any) -> bytes:
    stream = io.BytesIO()
    picture.save(stream, format=kind, **options)
    return stream.getvalue()
