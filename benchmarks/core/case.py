"""What a case file may hold: its tables, the types of its values, and the tables that every case shares."""

import copy
import json
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar, get_args, get_origin

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PrivateAttr,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from benchmarks.core import units
from benchmarks.core.errors import InputError, shorten, unknown
from benchmarks.core.numbers import built_in
from benchmarks.core.text import squash
from benchmarks.core.units import Dimension

_IN_SI = {"bare numbers": "SI"}


def _read_as(dimension: Dimension) -> BeforeValidator:
    def read(value: object, info: ValidationInfo) -> float:
        already_si = info.context == _IN_SI and not isinstance(value, str)
        return units.parse_value(value, units.RATIO if already_si else dimension)

    return BeforeValidator(read)


Length = Annotated[float, units.LENGTH, _read_as(units.LENGTH)]
Stress = Annotated[float, units.STRESS, _read_as(units.STRESS)]
UnitWeight = Annotated[float, units.UNIT_WEIGHT, _read_as(units.UNIT_WEIGHT)]
StressGradient = Annotated[float, units.STRESS_GRADIENT, _read_as(units.STRESS_GRADIENT)]
Speed = Annotated[float, units.SPEED, _read_as(units.SPEED)]
Time = Annotated[float, units.TIME, _read_as(units.TIME)]
Density = Annotated[float, units.DENSITY, _read_as(units.DENSITY)]
Angle = Annotated[float, units.ANGLE, _read_as(units.ANGLE)]
Number = Annotated[float, units.RATIO, _read_as(units.RATIO)]


def _parts(annotation: Any) -> Iterator[Any]:
    """A type, and every type inside it."""
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def _choices(annotation: Any) -> list[Any]:
    return [choice for part in _parts(annotation) if get_origin(part) is Literal for choice in get_args(part)]


def match_name(name: object, known: list[str], what: str) -> str:
    """The one of `known` that `name` spells, in any letter case or spacing."""
    for candidate in known:
        if isinstance(name, str) and squash(candidate) == squash(name):
            return candidate
    raise InputError(unknown(what, name, known))


def match_choice(written: object, choices: Sequence[str | bool], what: str) -> str | bool:
    """The same among choices that may be true and false, which a spreadsheet or MATLAB writes as 1 and 0."""
    spellings = {str(choice).lower(): choice for choice in choices}
    text = str(written)
    if isinstance(choices[0], bool):
        text = {"1": "true", "0": "false", "yes": "true", "no": "false"}.get(text.lower().removesuffix(".0"), text)
    return spellings[match_name(text, list(spellings), what)]


class Section(BaseModel):
    """A table of a case file. Keys and choices match in any letter case or spacing; an unknown key is refused."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _match_names(cls, table: Any) -> Any:
        if not isinstance(table, Mapping):
            return table
        matched = {}
        for written, value in table.items():
            key = match_name(written, list(cls.model_fields), "key")
            if key in matched:
                raise InputError(f"the key '{key}' is given twice")
            choices = _choices(cls.model_fields[key].annotation)
            spelled = [choice for choice in choices if isinstance(value, str) and squash(str(choice)) == squash(value)]
            matched[key] = spelled[0] if spelled else built_in(value)
        return matched

    @classmethod
    def dimension_of(cls, key: str) -> Dimension | None:
        """The dimension of one of this table's keys, if it holds numbers of a declared type."""
        field = cls.model_fields[key]
        return next((p for p in (*field.metadata, *_parts(field.annotation)) if isinstance(p, Dimension)), None)

    @classmethod
    def _single_keys(cls) -> Iterator[tuple[str, type["Section"], str]]:
        """Each key that holds one value: as `table.key`, and as its table's class with its name there."""
        for key, field in cls.model_fields.items():
            parts = list(_parts(field.annotation))
            if any(get_origin(part) in (list, tuple, dict) for part in parts):
                continue
            tables = [part for part in parts if isinstance(part, type) and issubclass(part, Section)]
            if tables:
                yield from ((f"{key}.{inner}", table, name) for inner, table, name in tables[0]._single_keys())
            yield key, cls, key

    @classmethod
    def numeric_keys(cls) -> dict[str, Dimension]:
        """Every key that holds a number, as `table.key`, with its dimension."""
        keys = {}
        for key, table, name in cls._single_keys():
            parts = list(_parts(table.model_fields[name].annotation))
            if int in parts or float in parts:
                keys[key] = table.dimension_of(name) or units.RATIO
        return keys

    @classmethod
    def choice_keys(cls) -> dict[str, list[str | bool]]:
        """Every key that holds a word, or true or false, with its choices: none if its type does not list them."""
        keys: dict[str, list[str | bool]] = {}
        for key, table, name in cls._single_keys():
            annotation = table.model_fields[name].annotation
            if choices := _choices(annotation):
                keys[key] = choices
            elif bool in _parts(annotation):
                keys[key] = [True, False]
            elif str in _parts(annotation):
                keys[key] = []
        return keys

    def value_of(self, key: str) -> Any:
        """The value of `table.key`, or of `layers.1.key`; None if the table is left out."""
        value: Any = self
        for part in key.split("."):
            if isinstance(value, Sequence):
                value = value[int(part) - 1]
            elif value is not None:
                value = getattr(value, part)
        return value

    def forced(self, key: str, value: Any) -> Self:
        """With another value of `table.key` and no validation: for seeing what a formula makes of it."""
        first, _, rest = key.partition(".")
        return self.model_copy(update={first: getattr(self, first).forced(rest, value) if rest else value})

    def described(self) -> Iterator[tuple[str, Any, str]]:
        """Each key that has a value, defaults included: `table.key`, the value and its unit."""
        for key in type(self).model_fields:
            value = getattr(self, key)
            if isinstance(value, Section):
                yield from ((f"{key}.{inner}", item, unit) for inner, item, unit in value.described())
            elif value is not None:
                dimension = self.dimension_of(key)
                yield key, self.model_dump(mode="json", include={key})[key], dimension.unit if dimension else ""


class Tolerance(Section):
    """A tolerance or band, as a share of the comparison's scale, and why it has that size."""

    value: Number = Field(ge=0)
    reason: str = Field(min_length=1)


class Benchmark(Section):
    """The optional `[benchmark]` table: how a case is run and presented."""

    title: str = ""
    source: str = ""
    suite: Literal["quick", "full"] = "quick"
    study: str = ""
    settings: dict[str, Any] = Field(default_factory=dict)
    formulas: list[str] = Field(default_factory=list)
    """By default, every formula that claims the case."""
    judges: list[str] = Field(default_factory=list)
    """By default every judge that can take the case, or none if a `study` is named."""
    quantities: list[str] = Field(default_factory=list)
    """Those to judge; by default all. A large `vary` is the lighter for naming a few."""
    vary: dict[str, list[Any]] = Field(default_factory=dict)
    """Values of keys of the case. The formulas then meet the judges at every combination."""
    saved: list[str] = Field(default_factory=list)
    """Names or patterns of the problem's saved maps. The formulas then meet those results, and nothing is solved."""


class Case(Section):
    """A validated case file. Each problem adds its own tables; values are in SI, angles in degrees."""

    problem: str = ""
    benchmark: Benchmark = Field(default_factory=Benchmark)
    tolerances: dict[str, Tolerance] = Field(default_factory=dict)
    _path: Path | None = PrivateAttr(default=None)

    @property
    def name(self) -> str:
        """What its results are called: the file's stem, or else the problem."""
        return self._path.stem if self._path else self.problem

    @property
    def folder(self) -> Path:
        return self._path.parent if self._path else Path()

    def repeated_tables(self) -> dict[str, Section]:
        """The tables of a kind that may be repeated, such as `[[layers]]`, numbered from 1 as "layers.1"."""
        lists = {name: value for name, value in self if isinstance(value, list | tuple)}
        return {f"{name}.{number}": table for name, tables in lists.items() for number, table in enumerate(tables, 1)}

    def numeric_inputs(self) -> dict[str, Dimension]:
        """The `numeric_keys`, with those of this case's repeated tables."""
        keys = self.numeric_keys()
        for name, table in self.repeated_tables().items():
            keys |= {f"{name}.{key}": dimension for key, dimension in table.numeric_keys().items()}
        return keys

    def described(self) -> Iterator[tuple[str, Any, str]]:
        for key, value, unit in super().described():
            if not isinstance(value, list) or "." in key:
                yield key, value, unit
        for name, table in self.repeated_tables().items():
            yield from ((f"{name}.{key}", value, unit) for key, value, unit in table.described())

    def keys_given(self) -> dict[str, Any]:
        """The physical `table.key`s that were given, in SI."""
        tables: dict[str, Any] = {}
        for name, table in self.tables().items():
            if isinstance(table, list):
                tables |= {f"{name}.{number}": repeated for number, repeated in enumerate(table, 1)}
            elif name not in Case.model_fields:
                tables[name] = table
        return {f"{name}.{key}": value for name, table in tables.items() for key, value in table.items()}

    def tables(self) -> dict[str, Any]:
        """The physical keys that were given, in SI, as JSON values."""
        return self.model_dump(mode="json", exclude_unset=True, exclude_none=True, exclude={"benchmark"})

    def changed(self, changes: Mapping[str, Any], *, si: bool = True) -> Self:
        """The case with other values of some `table.key`s: text as a case file would hold it, or numbers in SI."""
        for key, dimension in ({} if si else self.numeric_inputs()).items():
            if key in changes and not isinstance(changes[key], str):
                try:
                    units.parse_value(changes[key], dimension)
                except InputError as error:
                    raise InputError(f"{key}: {error}") from error
        case = validate(type(self), with_keys(self.tables(), changes) | {"benchmark": self.benchmark}, si=True)
        case._path = self._path
        return case

    def text(self) -> str:
        """A case file of the physical keys."""
        lines = [f'problem = "{self.problem}"']
        open_table = ""
        for key, value, unit in self.described():
            table, _, name = key.rpartition(".")
            if table and table != "benchmark" and name in self.value_of(table).model_fields_set:
                if table != open_table:
                    lines.append(f"[[{table.partition('.')[0]}]]" if table in self.repeated_tables() else f"[{table}]")
                lines.append(f"{name} = {json.dumps(f'{value!r} {unit}' if unit else value)}")
                open_table = table
        return "\n".join([*lines, ""])

    def resolve(self, path: str) -> Path:
        """A file that the case names, relative to the case file."""
        # Unlike Path.expanduser, this leaves a "~" that is no user's home as it stands.
        return (self.folder / os.path.expanduser(path)).resolve()  # noqa: PTH111

    def input_digests(self) -> list[str]:
        """For each file that the case names, a text that changes when its content does."""
        return []


SectionType = TypeVar("SectionType", bound=Section)


def with_keys(tables: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Tables with the values of some `table.key`s replaced. None removes a key."""
    changed = copy.deepcopy(dict(tables))
    for key, value in changes.items():
        *path, last = key.split(".")
        table: Any = changed
        for part, following in pairwise([*path, last]):
            if part.isdecimal():
                if not 1 <= int(part) <= len(table) + 1:
                    raise InputError(f"{key}: there are {len(table)} such tables, numbered from 1")
                if int(part) > len(table):
                    table.append({})
                table = table[int(part) - 1]
            elif value is None and part not in table:
                table = {}
                break
            else:
                table = table.setdefault(part, [] if following.isdecimal() else {})
        if value is None:
            table.pop(last, None)
        else:
            table[last] = value
    return changed


def validate(
    section: type[SectionType], table: Mapping[str, Any], *, within: str = "", si: bool = False
) -> SectionType:
    """Validate one table, with a message that names each key at fault. With `si`, numbers need no unit."""
    try:
        return section.model_validate(table, context=_IN_SI if si else None)
    except ValidationError as error:
        faults = [_describe(fault, within) for fault in error.errors()[:10]]
        raise InputError("\n".join(faults)) from error


def _describe(fault: Mapping[str, Any], within: str) -> str:
    # People count repeated tables from 1.
    place = [part + 1 if isinstance(part, int) else part for part in fault["loc"]]
    key = ".".join(str(part) for part in (within, *place) if part != "")
    if fault["type"] == "missing":
        return f"the key '{key}' is missing"
    if fault["type"] == "value_error":
        reason = str(fault["ctx"]["error"])
    elif fault["type"] == "literal_error":
        reason = unknown("choice", fault["input"], re.findall("'([^']*)'", fault["ctx"]["expected"]))
    elif fault["type"] in ("model_type", "dict_type"):
        reason = f"must be a table, got {shorten(fault['input'])}"
    else:
        reason = f"{fault['msg'].replace('Input should', 'must')}, got {shorten(fault['input'])}"
    return f"{key}: {reason}" if key else reason
