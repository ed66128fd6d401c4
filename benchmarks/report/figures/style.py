"""Our matplotlib settings, and a user's on top of them."""

import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
import matplotlib.style
import numpy as np

from benchmarks.core.errors import InputError, unknown
from benchmarks.files.text import read_text
from benchmarks.report.figures.fonts import with_fallbacks
from benchmarks.report.page import Page, Style

_SIZES = ("axes.titlesize", "axes.labelsize", "xtick.labelsize", "ytick.labelsize", "legend.fontsize")
_STYLE_FILE_BYTES = 1_000_000
# A # starts a comment unless it is in quotes, as a colour may be.
_COMMENT = re.compile(r'^((?:[^"#]|"[^"]*")*)#.*')
_OURS = dict.fromkeys(_SIZES, "medium") | {
    "legend.frameon": False,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "axes.formatter.limits": (-3, 5),
    "axes.formatter.useoffset": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.labelpad": 3,
    "axes.titlepad": 4,
    "grid.color": "#e8e8e8",
    "grid.linewidth": 0.6,
    "hatch.linewidth": 0.5,
    **{f"{axis}tick.major.{part}": size for axis in "xy" for part, size in (("size", 3), ("pad", 2.5))},
}
# No style may change the size of the page, or turn text into outlines. Journals refuse Type 3 fonts.
_FIXED = {
    "savefig.bbox": None,
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
    "pdf.fonttype": 42,
    "pdf.use14corefonts": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "tunnelcheck",
    "svg.image_inline": True,
    "text.usetex": False,
    "text.parse_math": True,
    "axes.autolimit_mode": "data",
}


def settings_of(page: Page) -> dict[str, Any]:
    """What the user's styles and font size set, the later over the earlier."""
    settings = {key: value for style in page.styles for key, value in _read(style).items()}
    if page.font_size:
        settings |= dict.fromkeys(_SIZES, "medium") | {"font.size": page.font_size}
    return settings


def _read(style: Style) -> Mapping[Any, Any]:
    """The settings of a style, which is a dict, a file or the name of one of matplotlib's."""
    if isinstance(style, Mapping):
        return {key: _valid(key, value, "style") for key, value in style.items()}
    if style == "default":
        return {}
    if Path(style).is_file():
        return _read_file(Path(style))
    if style not in matplotlib.style.available:
        known = [name for name in matplotlib.style.available if not name.startswith("_")]
        raise InputError(f"--style: there is no such file, and it is an {unknown('style', str(style), known)}")
    return matplotlib.style.library[str(style)]


def _read_file(path: Path) -> dict[str, Any]:
    """Matplotlib's reader skips a line that it cannot read, and the figure would silently lack that setting."""
    settings = {}
    for number, line in enumerate(read_text(path, limit=_STYLE_FILE_BYTES, what="style file").splitlines(), 1):
        where = f"{path}, line {number}"
        setting = _COMMENT.sub(r"\1", line)
        if not setting.strip():
            continue
        key, colon, value = (part.strip() for part in setting.partition(":"))
        if not colon:
            raise InputError(f"{where}: a line of a matplotlib style is KEY: VALUE")
        quoted = value.startswith('"') and value.endswith('"')
        settings[key] = _valid(key, value[1:-1] if quoted else value, where)
    return settings


def _valid(key: Any, value: Any, where: str) -> Any:
    """The value as matplotlib holds it. A backend is not checked, because our figures use none."""
    try:
        return value if key == "backend" else matplotlib.RcParams({key: value})[key]
    except KeyError as error:
        raise InputError(f"{where}: {unknown('setting', key, matplotlib.rcParams).partition(' Known:')[0]}") from error
    except (ValueError, TypeError) as error:
        raise InputError(f"{where}: {error}") from error


@contextmanager
def styled(settings: Mapping[str, Any]) -> Iterator[None]:
    """Matplotlib's defaults, then ours, then `settings`. The caller's own are put back afterwards."""
    with matplotlib.rc_context(), warnings.catch_warnings(), np.errstate(all="ignore"):
        # An empty log axis is plain to see in the picture, and a failed check must still be drawn.
        warnings.simplefilter("ignore", UserWarning)
        styles: Any = ["default", _OURS, dict(settings), _FIXED]
        matplotlib.style.use(styles)
        matplotlib.rcParams["font.family"] = with_fallbacks(matplotlib.rcParams["font.family"])
        yield
