"""Rows of a table that sum up the others: totals, means and extremes."""

import math
import re
from collections.abc import Iterator, Sequence

from benchmarks.core.errors import InputError
from benchmarks.core.numbers import parse_number
from benchmarks.core.text import plain
from benchmarks.files.cells import Cell, Row, cell_at
from benchmarks.files.headings import is_numeric

_WORD = (
    r"((sub|grand ?)?totals?|sums?|means?|averages?|avg|ave|median|(abs ?)?(max|min)(imum|ima)?|extremes?|range|count"
    r"|overall|peaks?|std|st ?dev\w*|std dev\w*|standard deviation|variance|rms|σ|∑"
    r"|summe|gesamt|mittel(wert)?|somme|moyenne|totale|media|promedio|(合計|総計|小計|計|平均|最大|最小|標準偏差)値?)"
)
_ALONE = re.compile(_WORD)
_LEADING = re.compile(rf"{_WORD}( \w+){{0,4}}|(\w+ ){{1,3}}{_WORD}")
# A total pressure cell is an instrument.
_INSTRUMENT = re.compile(r"\b(cell|gauge|gage|sensor|transducer)\b")
# Solvers follow an extreme with rows that say where it is, and its value.
_SEQUEL = re.compile(r"(at )?(node|elem(ent)?|int pt|value)s?")
_FEWEST_SUMMED = 4


def summary_rows(rows: Sequence[Row], used: Sequence[int]) -> dict[int, str]:
    """Their numbers, each with its label."""
    labels = {number: dict(_labels(cells, min(used))) for number, cells in rows}
    kinds = _columns_of_kinds([labels[n] for n, cells in rows if any(is_numeric(cell_at(cells, i)) for i in used)])
    summaries: dict[int, str] = {}
    after_a_summary = False
    for number, cells in rows:
        row_labels = [label for index, label in labels[number].items() if index not in kinds]
        if row_labels:
            summaries[number] = row_labels[0]
        elif after_a_summary and _SEQUEL.fullmatch(_words(_leading_words(cells))):
            summaries[number] = _leading_words(cells)
        after_a_summary = number in summaries
    rest = [row for row in rows if row[0] not in summaries]
    columns = [[cell_at(cells, index) for _, cells in rest] for index in used]
    filled = [column for column in columns if len(column) > _FEWEST_SUMMED and column[-1] != ""]
    if filled and all(map(_is_sum, filled)):
        summaries[rest[-1][0]] = "the sum of the rows above"
    return summaries


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+|∑", plain(text).casefold()))


def _leading_words(cells: Sequence[Cell]) -> str:
    """The words before a row's first number."""
    end = next((index for index, cell in enumerate(cells) if is_numeric(cell)), len(cells))
    return " ".join(map(str, cells[:end])).strip()


def _labels(cells: Sequence[Cell], first_used: int) -> Iterator[tuple[int, str]]:
    """The cells that call their row a summary. To the right of the numbers stand remarks, so there only a word does."""
    for index, cell in enumerate(cells):
        if isinstance(cell, str) and cell and not is_numeric(cell):
            words = _words(cell)
            if (_LEADING if index <= first_used else _ALONE).fullmatch(words) and not _INSTRUMENT.search(words):
                yield index, cell


def _columns_of_kinds(labels: Sequence[dict[int, str]]) -> set[int]:
    """Columns that say "Max" or "total" in every row, as an envelope's does: they name a kind of result."""
    everywhere = set.intersection(*map(set, labels)) if labels else set()
    return {index for index in everywhere if len({re.sub(r"\d", "", row[index]) for row in labels}) < len(labels)}


def _is_sum(column: Sequence[Cell]) -> bool:
    """Whether the last cell is the sum of the rest, to the digits that such a row is shown with."""
    try:
        *above, last = [parse_number(cell) if isinstance(cell, str) else cell for cell in column]
    except InputError:
        return False
    return any(above) and math.isclose(sum(above), last, abs_tol=1e-3 * sum(map(abs, above)))
