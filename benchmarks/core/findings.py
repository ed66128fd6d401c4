"""Comparisons with their verdicts, and all else that a benchmark finds."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BeforeValidator, Field

from benchmarks.core.case import Tolerance
from benchmarks.core.plots import Figure, Record
from benchmarks.core.saved_map import SavedMap

Kind = Literal["verification", "validation"]
Verdict = Literal["PASS", "FAIL", "AGREES", "DIFFERS", "INCONCLUSIVE"]
Side = Literal["both", "at most", "at least"]
Evidence = Literal["model", "measurement", "coding", "self"]
"""A formula against an independent model; a formula or a model against a measurement; a formula against its own
statics or its paper's calculated values, which shows only that it is coded rightly; a model's check of itself."""


class Comparison(Record):
    """A value against its reference. The error is (value − reference) / scale."""

    name: str
    kind: Kind
    value: float
    reference: float
    unit: str
    scale: float
    scale_name: str
    error: float
    interval: tuple[float, float] | None
    """The uncertainty of the error; validation only."""
    tolerance: float | None
    side: Side
    reason: str
    verdict: Verdict | None
    points: int
    """How many points were compared. The other fields describe the worst."""
    note: str
    evidence: Evidence | None = None
    """With the next three, its `Basis`. A file from before they were recorded has none."""
    subject: str = ""
    judge: str = ""
    swapped: bool = False


@dataclass(frozen=True)
class Basis:
    """What a comparison rests on: its kind of evidence, the `subject` that is checked, and the `judge` of it."""

    evidence: Evidence
    subject: str
    judge: str = "expected"
    swapped: bool = False
    """Whether the comparison's `value` is the judge's, and its `reference` the subject's."""

    def on(self, comparisons: Iterable[Comparison]) -> list[Comparison]:
        """The comparisons, with this basis wherever they state none of their own."""
        return [stated if stated.evidence else stated.model_copy(update=vars(self)) for stated in comparisons]


def _excess(error: Any, side: Side) -> Any:
    """How far an error goes in the direction that counts."""
    return {"both": np.abs(error), "at most": error, "at least": -error}[side]


def _worst_point(value: ArrayLike, reference: ArrayLike, scale: ArrayLike, side: Side) -> dict[str, Any]:
    arrays = [np.asarray(array, dtype=float) for array in (value, reference, scale)]
    values, references, scales = (array.ravel() for array in np.broadcast_arrays(*arrays))
    if values.size == 0:
        raise ValueError("a comparison needs at least one point")
    with np.errstate(all="ignore"):
        errors = np.where(np.isfinite(scales) & (scales > 0), (values - references) / scales, np.nan)
    worst = np.argmax(np.where(np.isfinite(errors), _excess(errors, side), np.inf))
    columns = {"value": values, "reference": references, "scale": scales, "error": errors}
    return {key: float(array[worst]) for key, array in columns.items()} | {"points": values.size, "side": side}


def verify(
    name: str,
    *,
    value: ArrayLike,
    reference: ArrayLike = 0.0,
    scale: ArrayLike = 1.0,
    scale_name: str = "1",
    tolerance: Tolerance,
    side: Side = "both",
    unit: str = "",
    note: str = "",
    basis: Basis | None = None,
) -> Comparison:
    """PASS or FAIL for two solutions of the same mathematics, or for a soundness check. Arrays give their worst point.

    With `side="at most"` the value may lie any distance below the reference, and with "at least" above it.
    """
    point = _worst_point(value, reference, scale, side)
    passed = math.isfinite(point["error"]) and _excess(point["error"], side) <= tolerance.value
    return Comparison(
        name=name,
        kind="verification",
        unit=unit,
        scale_name=scale_name,
        interval=None,
        tolerance=tolerance.value,
        reason=tolerance.reason,
        verdict="PASS" if passed else "FAIL",
        note=note,
        **point,
        **(vars(basis) if basis else {}),
    )


def within_band(low: float, high: float, band: float, side: Side = "both") -> Verdict:
    """The verdict on an error that lies between two ends."""
    floor = -math.inf if side == "at most" else -band
    ceiling = math.inf if side == "at least" else band
    if floor <= low and high <= ceiling:
        return "AGREES"
    return "DIFFERS" if high < floor or low > ceiling else "INCONCLUSIVE"


def validate(
    name: str,
    *,
    value: ArrayLike,
    reference: ArrayLike,
    scale: ArrayLike,
    scale_name: str,
    band: Tolerance | None,
    interval: tuple[float, float] | None = None,
    side: Side = "both",
    unit: str = "",
    note: str = "",
    basis: Basis | None = None,
) -> Comparison:
    """AGREES, DIFFERS or INCONCLUSIVE where the physics differs or the reference is rough.

    `interval` holds the uncertainty of value − reference, as its two ends in the value's unit and not yet scaled;
    without one the difference is exact. With no `band` there is no verdict, as for a fitted point: say why in `note`.
    """
    point = _worst_point(value, reference, scale, side)
    error = point["error"]
    low, high = error, error
    if interval is not None and math.isfinite(error):
        low, high = sorted(float(end) / point["scale"] for end in interval)
    verdict = within_band(low, high, band.value, side) if band else None
    if not all(map(math.isfinite, (error, low, high))):
        verdict = "FAIL"
    return Comparison(
        name=name,
        kind="validation",
        unit=unit,
        scale_name=scale_name,
        interval=(low, high),
        tolerance=band.value if band else None,
        reason=band.reason if band else "",
        verdict=verdict,
        note=note,
        **point,
        **(vars(basis) if basis else {}),
    )


class Answer(Record):
    """One formula's quantity against one judge's, in SI."""

    case: str
    formula: str
    quantity: str
    unit: str
    value: float
    judge: str
    low: float
    high: float
    verdict: Verdict | None
    unsafe: bool | None
    """Whether the formula's magnitude is too small; None where neither side is the safe one."""
    difference: float
    """The formula less the middle of the judge's interval, over the scale."""
    scale: float
    scale_name: str
    band: float
    problem: str = ""
    judge_title: str = ""
    rigorous: bool = False
    leading: bool = True
    where: Mapping[str, Any] = Field(default_factory=dict)
    """The case's place in its problem's space, by the parameters' labels."""
    note: str = ""
    """Why there is no verdict, or how the formula went wrong."""
    evidence: Evidence = "model"
    formula_title: str = ""
    quantity_title: str = ""
    """What sentences call the two, where their names do not serve."""
    assumptions: str = ""
    """The judge's, in a line."""
    case_id: str = ""
    """The same for the same inputs. A file from before it was recorded has none."""
    case_label: str = ""
    """What tells its case from the others of the benchmark, such as the keys that were varied."""
    practical: bool = True
    """Whether the case is among those that its problem calls practical."""
    exactness: bool = False
    """Whether the verdict is on exactness, and not on a band."""
    stands: bool = False
    """Formula and judge both say that the ground stands unsupported."""
    water: float = 0.0
    """The part of the load that is the water's. The verdict is on the rest."""

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def excess(self) -> float:
        """The difference in magnitude: below zero the formula is too small, whatever the quantity's sign."""
        judged = self.middle - self.water
        return self.difference * math.copysign(1, judged) if judged else abs(self.difference)

    @property
    def is_on_own_scale(self) -> bool:
        """Whether the error is a share of the judge's own value, and not of a peak or a floor."""
        return math.isclose(self.scale, abs(self.middle - self.water), rel_tol=0.02)

    @property
    def holds(self) -> bool:
        return self.verdict in ("PASS", "AGREES")

    @property
    def is_fault(self) -> bool:
        """Whether the formula raised, or gave no finite number."""
        return not math.isfinite(self.difference)

    @property
    def case_key(self) -> Hashable:
        """What the answers of one case have in common."""
        return self.case_id or (self.case, *self.where.items())


GapKind = Literal["declined", "refused", "no result", "no quantity"]
"""The formula declines the case; the judge cannot take it; the judge found no result; the two share no quantity."""


class Gap(Record):
    """A formula, case and judge that were asked for and gave no answer. The names are those of `Answer`."""

    case: str
    formula: str
    reason: str
    kind: GapKind
    judge: str
    judge_title: str
    case_id: str
    case_label: str
    where: Mapping[str, Any]


def _cells(rows: Any) -> list[list[Any]]:
    return [[cell.item() if isinstance(cell, np.generic) else cell for cell in row] for row in rows]


class Table(Record):
    """Rows under headings that carry their unit, as "thrust [kN/m]". Saved as CSV, and shown in the report."""

    name: str
    caption: str
    columns: Sequence[str]
    rows: Annotated[Any, BeforeValidator(_cells)]
    in_row_unit: Sequence[str] = ()
    """The columns whose values are in the SI unit that their row's "unit" cell names."""
    is_main_result: bool = False
    """Its file stands beside the report, and not in `tables/`."""


class Headline(Record):
    """One of the product's main results, which a report shows on its first screen."""

    heading: str
    sentence: str
    table: str
    figure: str
    """The names of a small table and of a figure of the same benchmark."""


@dataclass(frozen=True)
class Findings:
    """What one benchmark found. Every sentence that states a result is generated from the results."""

    comparisons: Sequence[Comparison] = ()
    statements: Sequence[str] = ()
    figures: Sequence[Figure] = ()
    tables: Sequence[Table] = ()
    warnings: Sequence[str] = ()
    sketch: Figure | None = None
    """Replaces the problem's own sketch."""
    files: Mapping[str, bytes] = field(default_factory=dict)
    """Written under `fields/`, as the files of its jobs are."""
    saved_map: SavedMap | None = None
    """A judge's results that ship with the package, in the problem's `maps/`. It is not written after a FAIL, unless
    its `left_out` names that comparison as one whose faulty runs are in none of its points."""
    answers: Sequence[Answer] = ()
    gaps: Sequence[Gap] = ()
    headline: Headline | None = None

    def __add__(self, other: "Findings") -> "Findings":
        """Both, these first."""
        lists = ("comparisons", "statements", "figures", "tables", "answers", "gaps")
        return Findings(
            **{name: [*getattr(self, name), *getattr(other, name)] for name in lists},
            warnings=[*dict.fromkeys([*self.warnings, *other.warnings])],
            sketch=self.sketch or other.sketch,
            files={**self.files, **other.files},
            saved_map=self.saved_map or other.saved_map,
            headline=self.headline or other.headline,
        )
