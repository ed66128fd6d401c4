"""The fonts that figures are set in."""

import io
import zlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager

from benchmarks.files.output import write_atomically

_FONT = "DejaVu Sans"
_CORE_FONT = "DejaVu Sans Core"
_CORE_CHARACTERS = (
    *range(0x20, 0x7F),
    *range(0xA0, 0x100),
    *range(0x391, 0x3CA),
    *map(ord, "−–—‘’“”…≤≥≈√∞→⁰⁴⁵⁶⁷⁸⁹⁻₀₁₂₃Ēℓ′\u0304"),
)
_JAPANESE_FONTS = ("Noto Sans CJK JP", "Hiragino Sans", "Yu Gothic", "Meiryo", "IPAexGothic")
# The records of a font's family and full names.
_FAMILY_NAME_IDS = (1, 4, 16)


def with_fallbacks(families: Sequence[str]) -> list[str]:
    """Those of these fonts that are installed, and then others for the Greek and Japanese that they may lack."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    fallbacks = [name for name in (_FONT, *_JAPANESE_FONTS) if name in installed]
    return list(dict.fromkeys([*filter(has_font, families), *fallbacks]))


def has_font(family: str) -> bool:
    try:
        font_manager.findfont(font_manager.FontProperties(family=[family]), fallback_to_default=False)
    except ValueError:
        return False
    return True


def use_core_font(text: str) -> None:
    """Within `styled`, change to DejaVu Sans cut down to the usual characters, if `text` has no others.

    Every PDF embeds the glyphs that it uses, and picking them from the whole font costs more than drawing most figures.
    """
    if set(map(ord, text.replace("\n", ""))) <= set(_CORE_CHARACTERS):
        matplotlib.rcParams["font.family"] = [_core_font()]


@cache
def _core_font() -> str:
    """Its family's name. It is made once, and kept in matplotlib's cache."""
    path = Path(matplotlib.get_cachedir(), f"tunnelcheck-{zlib.crc32(repr(_CORE_CHARACTERS).encode())}.ttf")
    try:
        if not path.exists():
            write_atomically(path, _cut_down(Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSans.ttf")))
        font_manager.fontManager.addfont(path)
    except (OSError, RuntimeError):
        return _FONT
    return _CORE_FONT


def _cut_down(path: Path) -> bytes:
    """The font with only the core characters, under the core font's name."""
    from fontTools import subset

    options = subset.Options(glyph_names=True, notdef_outline=True, legacy_kern=True, name_IDs=["*"])
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "MATH", "FFTM"]
    cutter = subset.Subsetter(options)
    stream = io.BytesIO()
    cutter.populate(unicodes=_CORE_CHARACTERS)
    with subset.load_font(str(path), options, dontLoadGlyphNames=False) as font:
        cutter.subset(font)
        # Its PostScript name stays, so an editor that opens the PDF finds the whole font.
        for record in font["name"].names:
            if record.nameID in _FAMILY_NAME_IDS:
                record.string = _CORE_FONT
        font.save(stream)
    return stream.getvalue()
