"""The columns of a table whose rows are cases: what they may be called, and how each quantity is compared."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from benchmarks.core import units
from benchmarks.core.case import Case
from benchmarks.core.formula import Formula
from benchmarks.core.problem import Measure, Problem, Scale
from benchmarks.core.readings import Meaning, SeriesLayout
from benchmarks.core.solution import Quantity, Solution
from benchmarks.core.terms import Substitute
from benchmarks.core.text import squash
from benchmarks.core.units import Dimension
from benchmarks.tasks.comparing.case_inputs import CaseInputs

_LOAD_UNITS = ("Pa", "N", "N/m")
_NOUN_SYMBOLS = {
    "force": ("P", "F"),
    "thrust": ("P", "F"),
    "pressure": ("p", "pu", "pf", "σT", "sigma T"),
    "displacement": ("u",),
}
"""A problem's first quantity that ends in one of these nouns is known by the noun alone, and by its symbols."""
_QUALIFIERS = ("", "measured", "earth", "collapse", "limit")
_DIMENSIONS = {kind.unit: kind for kind in vars(units).values() if isinstance(kind, Dimension)}


@dataclass(frozen=True)
class CaseColumns:
    """The layout that every problem has: any quantity of its formulas against any keys of the case."""

    problem: Problem
    case: Case
    series: SeriesLayout | None = None
    _factors: dict[tuple[str, int], tuple[Case, float]] = field(default_factory=dict)

    @cached_property
    def inputs(self) -> CaseInputs:
        return CaseInputs(self.problem, self.case)

    def takes(self, names: Collection[str]) -> bool:
        """Whether columns of these meanings make such a table."""
        if self.series:
            return self.series.takes([self.inputs.columns[n].key if "/" in n else n for n in names])
        return bool({*names} & {*self.quantities}) and bool({*names} - {*self.quantities})

    @cached_property
    def _solutions(self) -> dict[str, Solution]:
        """Of our formulas that claim the case, by name, the default first."""
        solutions = {}
        for formula in self.problem.formulas:
            if solution := solution_if_any(formula, self.case):
                solutions[formula.name] = solution
        return solutions

    def formula_of(self, quantity: str, asked: Formula) -> Formula:
        """As in `solve`, the other formulas add what the default one does not give."""
        givers = [name for name, solution in self._solutions.items() if quantity in solution.quantities]
        is_default = not asked.problem and asked.name == next(iter(self._solutions), None)
        return self.problem.formula(givers[0]) if is_default and givers and asked.name not in givers else asked

    @cached_property
    def quantities(self) -> dict[str, str]:
        """The unit of each that a formula gives for this case, unless it only repeats a key that the case sets."""
        unit_of = {name: measure.unit for name, measure in self.problem.quantities.items()}
        for solution in self._solutions.values():
            unit_of |= {name: quantity.unit for name, quantity in solution.quantities.items()}
        left_out = {key.partition(".")[2] for key, _, _ in self.case.described() if key in self.inputs.columns}
        # A series has its own names for the quantity that its columns stand for.
        left_out |= {substitute.quantity for substitute in self._series_substitutes.values()}
        own_columns = {name: substitute.dimension.unit for name, substitute in self._series_substitutes.items()}
        return own_columns | {name: unit for name, unit in unit_of.items() if name not in left_out}

    @cached_property
    def _series_substitutes(self) -> dict[str, Substitute]:
        names = self.series.substitutes(self.case) if self.series else {}
        return {column: self.problem.terms.substitutes[name] for column, name in names.items()}

    @cached_property
    def _loads(self) -> dict[str, Substitute]:
        """The columns that are one of the problem's loads in another form, as a face's pressure is its force."""
        measures = self.problem.quantities
        return self._series_substitutes | {
            name: substitute
            for name, substitute in self.problem.terms.substitutes.items()
            if name in self.quantities and name not in measures and measures[substitute.quantity].clipped
        }

    @cached_property
    def meanings(self) -> dict[str, Meaning]:
        columns = self.inputs.columns
        dimensions = {name: column.dimension for name, column in columns.items()}
        for name, unit in self.quantities.items():
            dimensions[name] = _DIMENSIONS.get(unit) or Dimension(name, unit, unit)
        symbols = {name: list(column.symbols) for name, column in columns.items()}
        symbols |= {name: self.problem.terms.symbols.get(name, "").split() for name in self.quantities}
        # The first to claim a spelling has it.
        claims = [(name, name) for name in (*self.quantities, *columns)]
        for noun, noun_symbols in _NOUN_SYMBOLS.items():
            for name in [name for name in self.quantities if name.partition("_")[2] == noun or name == noun][:1]:
                claims += [(f"{word} {noun}", name) for word in (*_QUALIFIERS, self.problem.name)]
                symbols[name] += noun_symbols
        claims += [(spelling, name) for name, column in columns.items() for spelling in column.names]
        # Such as "Cover C" and "Friction angle φ".
        claims += [
            (f"{spelling} {symbol}", name)
            for name, column in columns.items()
            for spelling in (name, *column.names)
            for symbol in (column.label, *column.symbols)
            if len(spelling) > 3
        ]
        owners = {squash(spelling): name for spelling, name in reversed(claims)}
        for name, meaning in (self.problem.data.meanings(self.case) if self.problem.data else {}).items():
            owner = owners.get(squash(name))
            if owner and dimensions[owner] == meaning.dimension:
                owners = {squash(alias): owner for alias in meaning.aliases} | owners
                symbols.setdefault(owner, []).extend(meaning.symbols)
        return {
            name: Meaning(
                dimension,
                [spelling for spelling, owner in owners.items() if owner == name],
                compressive=self.quantities.get(name) in _LOAD_UNITS,
                measured=name in self.quantities,
                symbols=symbols.get(name, ()),
            )
            for name, dimension in dimensions.items()
        }

    def _factor(self, name: str, case: Case) -> float:
        """What one of the problem's loads is multiplied by to give this other form of it."""
        if (name, id(case)) not in self._factors:
            # The case is kept, so that no other takes its id.
            self._factors[name, id(case)] = (case, 1 / self._loads[name].convert(case, lambda **_: 1.0))
        return self._factors[name, id(case)][1]

    def with_loads(self, formula: Formula) -> Formula:
        """The formula, giving its load in each of the other forms too."""

        def solve(case: Case) -> Solution:
            solution = formula.solve(case)
            quantities = dict(solution.quantities)
            for name, substitute in self._loads.items():
                if name not in quantities and substitute.quantity in quantities:
                    value = quantities[substitute.quantity].value * self._factor(name, case)
                    quantities[name] = Quantity(value, self.quantities[name])
            return replace(solution, quantities=quantities)

        return replace(formula, solve=solve)

    def measure(self, name: str, least_scale: float, reference: Callable[[Case], Mapping[str, float]]) -> Measure:
        """How a column is compared: as in `run`, with the data in the model's place.

        `reference` gives our closed form's quantities, for a scale that rests on others than the data have.
        `least_scale` is for a quantity that has no scale but its own value.
        """
        unit = self.quantities[name]
        measure = self.problem.quantities.get(name)
        if name in self._loads:
            measure = self._load_measure(name)
        elif measure is None and unit in _LOAD_UNITS:
            first = next(iter(self.problem.quantities.values()))
            measure = Measure(unit, demand=first.demand, clipped=first.clipped)
        elif measure is None:
            measure = Measure(unit, demand=lambda case: False)
        rule = measure.scale
        floor = measure.floor

        def scale(case: Case, values: Mapping[str, float]) -> Scale:
            if rule is None:
                return max(abs(values[name]), least_scale), "data's value"
            size, words = rule(case, values if measure.clipped else {**reference(case), **values})
            return size, words.replace("model's", "data's")

        def least(case: Case, values: Mapping[str, float]) -> Scale:
            return floor(case, {**reference(case), **values}) if floor else (0.0, "")

        return replace(measure, scale=scale, floor=least, leading=True)

    def _load_measure(self, name: str) -> Measure:
        quantity = self._loads[name].quantity
        measure = self.problem.quantities[quantity]
        rule = measure.scale

        def scale(case: Case, values: Mapping[str, float]) -> Scale:
            assert rule is not None
            size, words = rule(case, {quantity: values[name] / self._factor(name, case)})
            return size * self._factor(name, case), words

        return replace(
            measure,
            unit=self.quantities[name],
            title="",
            scale=scale if rule else None,
            water=lambda case: measure.water(case) * self._factor(name, case),
        )


def solution_if_any(formula: Formula, case: Case) -> Solution | None:
    """For a look at what a formula gives beside the cases that are judged, where a failure is no finding."""
    if formula.declines(case):
        return None
    try:
        return formula.solve(case)
    except (ValueError, ArithmeticError):
        return None
