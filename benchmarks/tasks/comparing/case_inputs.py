"""The columns that say which case a row is: the keys of a case, their multiples and their ratios."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from benchmarks.core import units
from benchmarks.core.case import Case
from benchmarks.core.errors import InputError
from benchmarks.core.problem import Problem
from benchmarks.core.units import Dimension

_OTHER_NAMES = {"friction_angle": ("phi", "friction", "内部摩擦角"), "cohesion": ("c", "粘着力"), "depth": ("z",)}


@dataclass(frozen=True)
class CaseInput:
    """A column that sets a key, to its own value times `factor` and times the keys that it is a ratio `over`."""

    key: str
    dimension: Dimension
    label: str
    """What the problem's maps call it."""
    names: Sequence[str] = ()
    symbols: Sequence[str] = ()
    factor: float = 1.0
    over: Sequence[str] = ()


@dataclass(frozen=True)
class CaseInputs:
    """All such columns for one case file, and the case that a row of them makes."""

    problem: Problem
    case: Case

    @cached_property
    def columns(self) -> dict[str, CaseInput]:
        """By their meanings, which for a key is `table.key`."""
        return self._keys | self._multiples | dict(self._ratios())

    def case_with(self, values: Mapping[str, float]) -> Case:
        """A key's own column counts before a multiple of it, and that before a ratio."""
        changes: dict[str, float] = {}
        for name, column in self.columns.items():
            if name not in values or column.key in changes:
                continue
            sizes = [changes.get(key, self.case.value_of(key)) for key in column.over]
            if None in sizes:
                raise InputError(f"{name} needs {' and '.join(column.over)}, which the case does not give")
            value = values[name] * column.factor * math.prod(sizes)
            is_count = isinstance(self.case.value_of(column.key), int) and value.is_integer()
            changes[column.key] = int(value) if is_count else value
        return self.case.changed(changes)

    @cached_property
    def _arguments(self) -> dict[str, str]:
        """The key of each argument that a formula may take."""
        further = [extension.arguments for extension in self.problem.terms.extensions]
        return {name: key for arguments in (self.problem.space.arguments, *further) for name, key in arguments.items()}

    def _symbols(self, name: str) -> list[str]:
        return self.problem.terms.symbols.get(name, "").split()

    @cached_property
    def _keys(self) -> dict[str, CaseInput]:
        """Those of the tables that the case has. A judge's settings are nothing to a formula."""
        space = self.problem.space
        others = {*Case.model_fields, *(judge.name for judge in self.problem.judges)}
        tables = {name for name, table in self.case if table and name not in others}
        dimensions = {key: kind for key, kind in self.case.numeric_inputs().items() if key.partition(".")[0] in tables}
        short_names = [key.partition(".")[2] for key in dimensions]
        argument_of = {key: name for name, key in self._arguments.items()}
        columns = {}
        for key, dimension in dimensions.items():
            short = key.partition(".")[2]
            argument = argument_of.get(key, key)
            label = space.ranges[argument].label if argument in space.ranges else key
            names = [short] if short_names.count(short) == 1 else []
            names += [argument, label, *(alias for alias, name in space.aliases.items() if name == argument)]
            names += _OTHER_NAMES.get(short, ())
            columns[key] = CaseInput(key, dimension, label, names, self._symbols(argument))
        for name, key, factor in self._proportional():
            if factor == 1 and key in columns:
                column = columns[key]
                symbols = [*column.symbols, *self._symbols(name)]
                columns[key] = replace(column, names=[*column.names, name], symbols=symbols)
        return columns

    def _proportional(self) -> Iterator[tuple[str, str, float]]:
        """Each length that is a multiple of a key, as a diameter is, with that key and the factor to it."""
        for name, derived in self.problem.terms.derived.items():
            if derived.dimension == units.LENGTH and len(derived.needs) == 1 and derived.needs[0] in self._arguments:
                yield name, self._arguments[derived.needs[0]], 1 / derived.value(1.0)

    @cached_property
    def _multiples(self) -> dict[str, CaseInput]:
        return {
            name: CaseInput(key, units.LENGTH, name, [name], self._symbols(name), factor)
            for name, key, factor in self._proportional()
            if factor != 1 and key in self._keys
        }

    def _ratios(self) -> Iterator[tuple[str, CaseInput]]:
        """The ratios of the problem's space, and the same over a multiple of their length, as h/D beside h/r."""
        space = self.problem.space
        for name, span in space.ranges.items():
            keys = [space.arguments[argument] for argument in span.ratio]
            if not keys or not all(key in self._keys for key in keys):
                continue
            above, *below = (self._keys[key] for key in keys)
            ratio = _ratio(above, below, span.label)
            aliases = [alias for alias, meant in space.aliases.items() if meant == name]
            yield name, replace(ratio, names=[span.label, *aliases, *ratio.names])
            for length, multiple in self._multiples.items():
                if [multiple.key] == keys[1:]:
                    label = f"{span.ratio[0]}/{length}"
                    yield label, _ratio(above, [multiple], label)


def _ratio(above: CaseInput, below: Sequence[CaseInput], label: str) -> CaseInput:
    """It is written with any of its parts' names, or any of their symbols."""

    def spelled(spellings: Sequence[Sequence[str]]) -> list[str]:
        return [f"{first}/{''.join(rest)}" for first, *rest in itertools.product(*spellings)]

    parts = [above, *below]
    return CaseInput(
        above.key,
        units.RATIO,
        label,
        names=spelled([[name for name in part.names if len(name) > 3] for part in parts]),
        symbols=spelled([part.symbols for part in parts]),
        factor=1 / math.prod(part.factor for part in below),
        over=[part.key for part in below],
    )
