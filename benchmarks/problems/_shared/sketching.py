"""What the sketches and figures share."""

from benchmarks.core.plots import Color, Dashes, Polygons

DASHES: tuple[Dashes, ...] = ("solid", "dashed", "dashdot", "dotted")
"""One for each curve of a panel, so that they survive grey print."""


def box(
    left: float, bottom: float, right: float, top: float, fill: Color, *, edge: Color = "black", hatch: str = ""
) -> Polygons:
    """A filled rectangle."""
    corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
    return Polygons(outlines=[corners], fill=fill, edge=edge, hatch=hatch)


def length_text(metres: float) -> str:
    """A length for a label: in millimetres below one metre."""
    return f"{metres * 1e3:.4g} mm" if 0 < metres < 1 else f"{metres:.4g} m"
