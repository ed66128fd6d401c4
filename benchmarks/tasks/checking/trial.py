"""One case, answered by a formula and by a judge."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from benchmarks.core.case import Tolerance
from benchmarks.core.formula import Formula
from benchmarks.core.readings import Array
from benchmarks.core.terms import Field
from benchmarks.tasks.checking.along import along, sampled
from benchmarks.tasks.checking.function import FaultError, Function
from benchmarks.tasks.checking.legacy_answer import Pairing, Point


@dataclass(frozen=True)
class Reply:
    """What a formula gives in one case. A value that is no finite number is NaN, and `fault` says what went wrong."""

    values: Mapping[str, float] = field(default_factory=dict)
    fields: Mapping[str, tuple[Array, Array]] = field(default_factory=dict)
    """The places of each field, and its values there."""
    fault: str = ""
    curves: Mapping[str, Field] = field(default_factory=dict)
    """The fields at any place, if the formula can be asked again."""

    def times(self, name: str, factor: float) -> "Reply":
        """One of its quantities or fields, multiplied."""
        values = {name: factor * self.values[name]} if name in self.values else {}
        fields = {name: (self.fields[name][0], factor * self.fields[name][1])} if name in self.fields else {}
        return Reply(values, fields)


def reply_of(formula: Formula | Function, point: Point) -> Reply:
    """The formula's quantities, and its fields wherever the judge has them."""
    fields: Mapping[str, Field]
    try:
        if isinstance(formula, Function):
            values, fields = formula.answer(point.case)
        else:
            try:
                solution = formula.solve(point.case)
            except ValueError:
                # A map is made for the judge, so it may hold ground that one of our formulas refuses.
                return Reply()
            values, fields = {name: found.value for name, found in solution.quantities.items()}, solution.fields
            values = {name: value for name, value in values.items() if name in point.scales}
        profiles = point.judgement.fields
        found = {name: sampled(own, profiles[name]) for name, own in fields.items() if name in profiles}
        return Reply(values, found, curves=fields)
    except FaultError as error:
        return Reply({k: v for k, v in error.values.items() if k in point.problem.quantities}, fault=str(error))


@dataclass(frozen=True)
class Trial:
    """Wherever a judge solves the same equations, the formula must match it to within the `band`."""

    point: Point
    reply: Reply
    band: Tolerance | None = None
    origin: str = ""
    """Where a file holds it."""

    def pairing(self, name: str) -> Pairing | None:
        if name in self.reply.fields:
            return along(self.point, name, *self.reply.fields[name], self.band)
        own = {name: self.reply.values[name]} if name in self.reply.values else {}
        return self.point.pairings(own, exact=True, band=self.band).get(name)

    def with_reply(self, reply: Reply) -> "Trial":
        return replace(self, reply=reply)

    @cached_property
    def pairings(self) -> dict[str, Pairing]:
        return {name: found for name in (*self.reply.fields, *self.reply.values) if (found := self.pairing(name))}

    @cached_property
    def finite(self) -> list[Pairing]:
        return [pairing for pairing in self.pairings.values() if math.isfinite(pairing.value)]

    @cached_property
    def misses(self) -> list[Pairing]:
        return [pairing for pairing in self.finite if missed(pairing)]

    @property
    def holds(self) -> bool:
        return not self.reply.fault and all(pairing.verdict in ("PASS", "AGREES") for pairing in self.finite)


def missed(pairing: Pairing) -> bool:
    return pairing.verdict in ("FAIL", "DIFFERS")


def severity(pairing: Pairing) -> float:
    """How badly a quantity misses, for ranking quantities of different kinds."""
    return abs(pairing.value - pairing.interval.middle) / pairing.size
