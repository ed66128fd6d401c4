"""What a case file may hold: its tables, the types of its values, and the tables that every case shares."""

import os
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PrivateAttr, model_validator

from benchmarks.errors import InputError, unknown
from benchmarks.reading import units
from benchmarks.reading.text import squash
from benchmarks.reading.units import Dimension


def _read_as(dimension: Dimension) -> BeforeValidator:
    return BeforeValidator(partial(units.parse_value, dimension=dimension))


Length = Annotated[float, units.LENGTH, _read_as(units.LENGTH)]
Stress = Annotated[float, units.STRESS, _read_as(units.STRESS)]
UnitWeight = Annotated[float, units.UNIT_WEIGHT, _read_as(units.UNIT_WEIGHT)]
Speed = Annotated[float, units.SPEED, _read_as(units.SPEED)]
Time = Annotated[float, units.TIME, _read_as(units.TIME)]
Density = Annotated[float, units.DENSITY, _read_as(units.DENSITY)]
Angle = Annotated[float, units.ANGLE, _read_as(units.ANGLE)]
Number = Annotated[float, units.RATIO, _read_as(units.RATIO)]


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def match_name(name: object, known: list[str], what: str) -> str:
    """The one of `known` that `name` spells, in any letter case or spacing."""
    for candidate in known:
        if isinstance(name, str) and squash(candidate) == squash(name):
            return candidate
    raise InputError(unknown(what, name, known))


class Section(BaseModel):
    """A table of a case file. Keys and choices match in any letter case or spacing; an unknown key is refused."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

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
            parts = _parts(cls.model_fields[key].annotation)
            choices = [choice for part in parts if get_origin(part) is Literal for choice in get_args(part)]
            spelled = [choice for choice in choices if isinstance(value, str) and squash(str(choice)) == squash(value)]
            matched[key] = spelled[0] if spelled else value
        return matched

    @classmethod
    def dimension_of(cls, key: str) -> Dimension | None:
        """The dimension of one of this table's keys, if it holds numbers of a declared type."""
        field = cls.model_fields[key]
        return next((p for p in (*field.metadata, *_parts(field.annotation)) if isinstance(p, Dimension)), None)

    @classmethod
    def numeric_keys(cls) -> dict[str, Dimension]:
        """Every key that holds a number, as `table.key`, with its dimension."""
        found: dict[str, Dimension] = {}
        for key, field in cls.model_fields.items():
            parts = list(_parts(field.annotation))
            if any(get_origin(part) in (list, tuple, dict) for part in parts):
                continue
            tables = [part for part in parts if isinstance(part, type) and issubclass(part, Section)]
            if tables:
                found |= {f"{key}.{inner}": kind for inner, kind in tables[0].numeric_keys().items()}
            elif int in parts or float in parts:
                found[key] = cls.dimension_of(key) or units.RATIO
        return found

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


class Case(Section):
    """A validated case file. Each problem adds its own tables; values are in SI, angles in degrees."""

    problem: str = ""
    benchmark: Benchmark = Benchmark()
    tolerances: dict[str, Tolerance] = Field(default_factory=dict)
    _folder: Path = PrivateAttr(default_factory=Path)

    def resolve(self, path: str) -> Path:
        """A file that the case names, relative to the case file."""
        # Unlike Path.expanduser, this leaves a "~" that is no user's home as it stands.
        return (self._folder / os.path.expanduser(path)).resolve()  # noqa: PTH111
