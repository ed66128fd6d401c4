"""A problem: all that a task may ask of it."""

import pkgutil
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from benchmarks.core.case import Case, Tolerance, match_name, validate, with_keys
from benchmarks.core.errors import InputError, shorten
from benchmarks.core.formula import Formula, Named
from benchmarks.core.judge import Judge
from benchmarks.core.plots import Figure
from benchmarks.core.readings import Data
from benchmarks.core.solution import Solution
from benchmarks.core.space import Arguments, Space
from benchmarks.core.terms import Terms

_BAND = Tolerance(value=0.1, reason="The default for a formula that assumes its mechanism.")

Scale = tuple[float, str]
"""What a difference is a share of, and its name."""
ScaleRule = Callable[[Any, Mapping[str, float]], Scale]
"""A scale, from the case and a judge's quantities."""


@dataclass(frozen=True)
class Measure:
    """How one quantity is compared."""

    unit: str
    scale: ScaleRule | None = None
    """By default the judge's value."""
    demand: Callable[[Any], bool] = lambda case: True
    """Whether too small a magnitude is unsafe in this case."""
    clipped: bool = False
    """The ground cannot pull, so a negative value means that it stands, and counts as zero."""
    leading: bool = True
    """A design turns on it, so it is shown first, and formulas are rated on it."""
    title: str = ""
    """What a sentence calls its magnitude, as "convergence" for an inward displacement; by default its name."""
    floor: ScaleRule | None = None
    """The least scale for a band or a side: what an error must be measured by to matter. Exactness ignores it."""
    water: Callable[[Any], float] = lambda case: 0.0
    """The part of a load that is still water's. It would hide a formula's error, so verdicts go by the rest."""


@dataclass(frozen=True)
class Subject:
    """A function for measuring the power of `check`. `cause` is a phrase that its diagnosis should hold."""

    function: Callable[..., Any]
    faulty: bool = False
    cause: str = ""
    options: Mapping[str, Any] = field(default_factory=dict)
    """Those of `check`."""
    also_true: Sequence[str] = ()
    """Phrases of other causes that would be true of it, though none need be named."""
    as_table: bool = False
    """It is checked as a table of its answers, less any `lost_column`."""
    lost_column: str = ""


@dataclass(frozen=True)
class Problem:
    """A case file's tables, its quantities, its formulas and judges, and a space of cases to sample."""

    case: type[Case]
    quantities: Mapping[str, Measure]
    """Those that a formula may give."""
    formulas: Sequence[Formula]
    """The default for a case is the first that claims it."""
    judges: Sequence[Judge]
    space: Space
    sketch: Callable[[Any], Figure] | None = None
    overview: Callable[[Any], Solution] | None = None
    """What `solve` gives when no formula is named; by default the default formula's solution."""
    band: Tolerance = _BAND
    data: Data | None = None
    """How `compare` reads measurements that are not simply one case for each row."""
    subjects: Callable[[], Mapping[str, Subject]] = dict
    """Right and faulty functions, on which the `check-power` study tries `check`."""
    measurements: Callable[[], Sequence[Any]] = list
    """Published tests as `JudgedCase`s, on which its formulas are rated beside the saved maps."""
    unmapped: Sequence[str] = ()
    """Keys that bear on a formula's error and that no saved map varies: a case that sets one is unchecked."""
    simplified: Callable[[Any], Any] = lambda case: case
    """The nearest case of the kind that the saved maps hold, by which a case is looked up in them."""
    unsampled: Callable[[Any], Mapping[str, float]] = lambda case: {}
    """By their labels, the parameters without dimension that tell cases apart and that the space leaves out."""
    fields: Mapping[str, Measure] = field(default_factory=dict)
    """What varies along the line of its `terms`, and is compared place by place."""
    terms: Terms = field(default_factory=Terms)
    name: str = ""
    """Its folder's, filled in when it is found."""

    def formula(self, name: Named) -> Formula:
        """One of ours by its name, or the one that a user's decorated function carries."""
        if not isinstance(name, str):
            declared = getattr(name, "formula", None)
            if not isinstance(declared, Formula):
                raise InputError(f'{shorten(name)} is no formula: declare it with @tunnelcheck.formula("{self.name}")')
            if declared.problem != self.name:
                raise InputError(
                    f"{declared.name} is declared for the {declared.problem}, and this case is a {self.name}"
                )
            return declared
        named = {formula.name: formula for formula in self.formulas}
        return named[match_name(name, list(named), f"{self.name} formula")]

    def judge(self, name: str) -> Judge:
        named = {judge.name: judge for judge in self.judges}
        return named[match_name(name, list(named), f"{self.name} judge")]

    def formula_for(self, case: Case, name: Named | None = None) -> Formula:
        """The named formula or else the default, which must claim the case."""
        tried = [self.formula(name)] if name else self.formulas
        for formula in tried:
            if not formula.declines(case):
                return formula
        raise InputError(f"the formula '{tried[0].name}' does not claim this case: {tried[0].declines(case)}")

    def restricted_to(self, names: Collection[str]) -> "Problem":
        """The problem with only these of its quantities and fields."""
        return replace(
            self,
            quantities={name: measure for name, measure in self.quantities.items() if name in names},
            fields={name: measure for name, measure in self.fields.items() if name in names},
        )

    def case_of(self, arguments: Arguments) -> Case:
        """The case that has these arguments of the sample space."""
        return validate(self.case, with_keys({"problem": self.name}, self.space.keys_of(arguments)), si=True)


def lazy(name: str) -> Callable[..., Any]:
    """A function named as "module:function", and imported only when it is called."""
    return lambda *arguments: pkgutil.resolve_name(name)(*arguments)
