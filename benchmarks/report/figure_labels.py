"""A figure with a user's labels and titles. Nothing here draws."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import cycle
from string import ascii_lowercase

from benchmarks.core import plots, units
from benchmarks.core.errors import InputError, shorten, unknown
from benchmarks.core.numbers import is_number
from benchmarks.core.text import plain
from benchmarks.report.figure_panels import stacks_of
from benchmarks.report.figure_units import NAME_AND_UNIT, factor_between, unit_of
from benchmarks.report.page import Markup

# A user may put a unit in round brackets too.
_USERS_UNIT = re.compile(r"[\[(]([^\[\]()]+)[\])]\s*$")

_Rewrite = Callable[[str], str]


def texts_of(figure: plots.Figure) -> list[str]:
    """Every title, label, legend entry and note."""
    texts: list[str] = []

    def collect(text: str) -> str:
        texts.append(text)
        return text

    _rewritten(figure, collect)
    return list(dict.fromkeys(filter(None, texts)))


def split_label(option: str, texts: Collection[str]) -> tuple[str, str]:
    """OLD and NEW of "OLD=NEW". Either may hold an =, as "Kh = 1" does, so OLD is sought among the figure's `texts`."""
    splits = [(option[:at].strip(), option[at + 1 :].strip()) for at, mark in enumerate(option) if mark == "="]
    if not splits:
        raise InputError(f"--label must be OLD=NEW, got {shorten(option)}")
    known = {key for text in texts for key in (_key(text), _name(text))}
    return next(((old, new) for old, new in reversed(splits) if _key(old) in known), splits[0])


def with_labels(figure: plots.Figure, labels: Mapping[str, str]) -> plots.Figure:
    """Replace whole texts. An axis label that is named without its present unit keeps that, unless it gets one."""
    texts = texts_of(figure)
    meant_by = {text: old for text in texts if (old := _naming(text, labels)) is not None}
    for old in labels:
        if old not in meant_by.values():
            raise InputError(f"--label: {unknown('text', old, texts)}")

    def replace(text: str) -> str:
        if text not in meant_by:
            return text
        old = meant_by[text]
        new = labels[old]
        if new and _key(old) != _key(text) and not _users_unit(new):
            new = f"{new} [{text.rpartition('[')[2]}"
        return _users_label(text, new)

    return _rewritten(figure, replace)


def with_headings(
    figure: plots.Figure, *, x_label: str | None, y_label: str | None, title: str | None, letters: bool
) -> plots.Figure:
    """Set the x label below each stack, and the y label, title and letter at its top."""
    panels = list(figure.panels)
    stacks = stacks_of(figure)
    tops = [stack[0] for stack in stacks]
    feet = [index for stack in stacks for index in stack if panels[index].x_label or index == stack[-1]]
    for part, text, indices in (("x_label", x_label, feet), ("y_label", y_label, tops), ("title", title, tops)):
        if text is None:
            continue
        if text and len({getattr(panels[index], part) for index in indices}) > 1:
            flag = "--" + part.replace("_", "-")
            raise InputError(f"{flag} would stand on unlike panels; choose a --panel, or use --label OLD=NEW")
        for index in indices:
            panels[index] = panels[index].model_copy(update={part: _users_label(getattr(panels[index], part), text)})
    if letters:
        for letter, index in zip(cycle(ascii_lowercase), tops):
            plain_title = panels[index].title
            # The type tells a user's mathematics from plain text.
            lettered = type(plain_title)(f"({letter}) {plain_title}".strip())
            panels[index] = panels[index].model_copy(update={"title": lettered})
    return figure.model_copy(update={"panels": panels})


def _key(text: str) -> str:
    """A text whatever its case and spacing."""
    return "".join(plain(text).casefold().split())


def _name(text: str) -> str:
    """The key of a label without its unit."""
    parts = NAME_AND_UNIT.fullmatch(text)
    return _key(parts[1] if parts else text)


def _naming(text: str, names: Collection[str]) -> str | None:
    """Which of the user's names means this text: in whole, or else without its unit."""
    matches = [name for name in names if _key(name) == _key(text)]
    if NAME_AND_UNIT.fullmatch(text):
        matches += [name for name in names if _name(name) == _name(text)]
    return matches[0] if matches else None


def _users_unit(label: str) -> str:
    bracketed = _USERS_UNIT.search(label)
    return bracketed[1] if bracketed and units.is_unit(bracketed[1]) else ""


def _users_label(old: str, new: str) -> Markup:
    """The new label, unless it names another unit than the numbers are in."""
    present, written = unit_of(old), _users_unit(new)
    if present and written and factor_between(present, written) not in (None, 1):
        raise InputError(f"the axis {shorten(new)} is in {present}; add --unit {written} to convert it")
    return Markup(new)


def _rewritten(figure: plots.Figure, rewrite: _Rewrite) -> plots.Figure:
    """The figure with each of its texts passed through `rewrite`."""
    return figure.model_copy(update={"panels": [_rewritten_panel(panel, rewrite) for panel in figure.panels]})


def _rewritten_panel(panel: plots.Panel, rewrite: _Rewrite) -> plots.Panel:
    changes = {
        "title": rewrite(panel.title),
        "x_label": rewrite(panel.x_label),
        "y_label": rewrite(panel.y_label),
        "x_ticks": _rewritten_ticks(panel.x_ticks, rewrite),
        "y_ticks": _rewritten_ticks(panel.y_ticks, rewrite),
        "layers": [_rewritten_layer(layer, rewrite) for layer in panel.layers],
    }
    return panel.model_copy(update=changes)


def _rewritten_ticks(ticks: Sequence[tuple[float, str]], rewrite: _Rewrite) -> list[tuple[float, str]]:
    return [(place, text if is_number(text) else rewrite(text)) for place, text in ticks]


def _rewritten_layer(layer: plots.Layer, rewrite: _Rewrite) -> plots.Layer:
    changes: dict[str, object] = {
        part: rewrite(getattr(layer, part)) for part in ("label", "text") if hasattr(layer, part)
    }
    if isinstance(layer, plots.ColoredLayer):
        changes["colors"] = layer.colors.model_copy(update={"label": rewrite(layer.colors.label)})
    return layer.model_copy(update=changes)
