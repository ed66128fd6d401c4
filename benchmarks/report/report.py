"""What a task returns: its results as objects, for a script or a notebook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from benchmarks.core.findings import Answer, Comparison, Gap, Table
from benchmarks.core.requirement import requirement_name, unmet
from benchmarks.core.results import Results
from benchmarks.core.text import html_table
from benchmarks.report.answer_tables import answer_sheet, table_sheet
from benchmarks.report.contents import answer_of, is_one_case, overview
from benchmarks.report.drawing import Drawing, Drawings
from benchmarks.report.evidence import failures, totals, unverified_sentences
from benchmarks.report.sentences import assumption_sentences
from benchmarks.report.sheet import Sheet


@dataclass(frozen=True, repr=False)
class Report:
    """What `run`, `sweep` or `compare` found. `results` is what `results.json` holds."""

    results: Results
    folder: Path | None = None
    """Where it was written, if anywhere."""
    extra: Mapping[str, Any] = field(default_factory=dict)
    """What only this task finds, such as the "convergence" of `compare`."""

    def _all(self, part: str) -> list[Any]:
        return [item for outcome in self.results.benchmarks for item in getattr(outcome, part)]

    def _by_name(self, part: str) -> dict[str, Any]:
        outcomes = self.results.benchmarks
        if len(outcomes) == 1:
            return {item.name: item for item in self._all(part)}
        return {f"{outcome.name}-{item.name}": item for outcome in outcomes for item in getattr(outcome, part)}

    @property
    def answers(self) -> Sequence[Answer]:
        """Each formula's quantities against each judge's."""
        return self._all("answers")

    @property
    def gaps(self) -> Sequence[Gap]:
        """Each formula, case and judge that was asked for and gave no answer, with the reason."""
        return self._all("gaps")

    @property
    def comparisons(self) -> Sequence[Comparison]:
        return self._all("comparisons")

    @property
    def statements(self) -> Sequence[str]:
        return self._all("statements")

    @property
    def warnings(self) -> Sequence[str]:
        return self._all("warnings")

    @property
    def figures(self) -> Mapping[str, Drawing]:
        """By name, with the benchmark's name in front if there are several."""
        return Drawings({name: Drawing(figure) for name, figure in self._by_name("figures").items()})

    @property
    def tables(self) -> Mapping[str, Table]:
        return self._by_name("tables")

    @property
    def failed(self) -> bool:
        """Whether a verification failed or a job crashed."""
        return self.results.failed

    def unmet(self, requirement: str) -> list[str]:
        """Each way in which the named or default formula misses "safe" or "agrees", as for `--require`."""
        return list(unmet(self.results, requirement_name(requirement) or ""))

    def __repr__(self) -> str:
        warnings = (f"Warning: {warning}" for warning in self.warnings)
        failed = (f"FAIL: {failure}" for failure in failures(self.results))
        unverified = [line for outcome in self.results.benchmarks for line in unverified_sentences(outcome)]
        assumptions = assumption_sentences(self.answers)
        return "\n".join([*unverified, *self.statements, *assumptions, *warnings, *totals(self.results), *failed])

    def _repr_html_(self) -> str:
        outcomes = self.results.benchmarks
        if len(outcomes) > 1:
            sheets = overview(outcomes)
        else:
            sheets = [answer_sheet(self.answers) if is_one_case(outcomes[0]) else answer_of(outcomes[0])]
        sheets += map(table_sheet, list(self.tables.values())[:1])
        sheet = next(filter(None, sheets), Sheet([], []))
        return html_table(sheet.columns, sheet.rows, repr(self).splitlines())
