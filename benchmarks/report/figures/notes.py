"""Keeps the texts inside a panel apart: its notes, and the numbers in a map's cells."""

from collections.abc import Sequence
from itertools import combinations

from matplotlib.axes import Axes
from matplotlib.text import Text
from matplotlib.transforms import Bbox, ScaledTranslation

from benchmarks.report.figures.text import wrapped

CELL = "cell"
"""The label of a text that writes a map's value in its cell."""

# Journals ask for no less.
_SMALLEST_POINTS = 7
_CLEARANCE_INCHES = 0.005
_NUDGES = 30


def wrap_notes(axes: Axes, width: float) -> None:
    """Break any note that is wider than `width`, in inches."""
    for note in _notes_of(axes):
        note.set_text(wrapped(note.get_text(), note.get_fontproperties(), width))


def declutter(axes: Axes) -> bool:
    """Shrink or move texts that overlap. False if a map's cells are too small for their numbers, which then go."""
    dpi = axes.figure.dpi
    numbers = [text for text in axes.texts if text.get_label() == CELL]
    numbers_fit = _shrink_until_apart(numbers, dpi)
    if not numbers_fit:
        for number in numbers:
            number.remove()
    notes = _notes_of(axes)
    if not _shrink_until_apart(notes, dpi):
        _nudge_apart(notes, axes)
    return numbers_fit


def _notes_of(axes: Axes) -> list[Text]:
    return [text for text in axes.texts if text.get_text() and text.get_label() != CELL]


def _shrink_until_apart(texts: Sequence[Text], dpi: float) -> bool:
    """False if they still overlap at the smallest size."""
    if len(texts) < 2:
        return True
    size = float(texts[0].get_fontsize())
    while _any_overlap([text.get_window_extent().padded(_CLEARANCE_INCHES * dpi) for text in texts]):
        if size <= _SMALLEST_POINTS:
            return False
        size = max(size - 1, _SMALLEST_POINTS)
        for text in texts:
            text.set_fontsize(size)
    return True


def _any_overlap(boxes: Sequence[Bbox]) -> bool:
    return any(box.count_overlaps(boxes[:index]) for index, box in enumerate(boxes))


def _nudge_apart(texts: Sequence[Text], axes: Axes) -> None:
    dpi = axes.figure.dpi
    before = [text.get_window_extent().padded(1.5 * _CLEARANCE_INCHES * dpi) for text in texts]
    boxes = list(before)
    for _ in range(_NUDGES):
        for first, second in combinations(range(len(boxes)), 2):
            if boxes[first].fully_overlaps(boxes[second]):
                x, y = _shortest_escape(boxes[first], boxes[second])
                boxes[first] = boxes[first].translated(-x / 2, -y / 2)
                boxes[second] = boxes[second].translated(x / 2, y / 2)
    for text, start, end in zip(texts, before, boxes, strict=True):
        x, y = (end.p0 - start.p0) / dpi
        text.set_transform(text.get_transform() + ScaledTranslation(x, y, axes.figure.dpi_scale_trans))


def _shortest_escape(fixed: Bbox, moving: Bbox) -> tuple[float, float]:
    """The least move, across or up, that takes one box off another."""
    across = min(fixed.x1 - moving.x0, fixed.x0 - moving.x1, key=abs)
    up = min(fixed.y1 - moving.y0, fixed.y0 - moving.y1, key=abs)
    return (across, 0.0) if abs(across) < abs(up) else (0.0, up)
