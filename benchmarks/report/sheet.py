"""A table of text, which the terminal and both reports each show in their own way."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

MARKED = re.compile(r"\b(?:PASS|FAIL|AGREES|DIFFERS|INCONCLUSIVE|unverified|(?<!never )(?<!not )unsafe)\b")
"""The words of a cell that are shown in colour."""


@dataclass(frozen=True)
class Sheet:
    """Rows under headings. It is false if it has no rows."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    harmful_rows: Collection[int] = ()
    """Those of a formula that falls short by enough to hurt a design."""

    def __bool__(self) -> bool:
        return bool(self.rows)

    def without(self, *names: str) -> "Sheet":
        """The same, less the named columns and those that are empty."""
        filled = [index for index in range(len(self.columns)) if any(row[index] for row in self.rows)]
        kept = [index for index in filled if self.columns[index] not in names]
        rows = [[row[index] for index in kept] for row in self.rows]
        return Sheet([self.columns[index] for index in kept], rows, self.caption, self.harmful_rows)
