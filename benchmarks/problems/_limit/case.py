"""What the cases of every problem with a collapse load have in common."""

from typing import TYPE_CHECKING, TypeVar

from benchmarks.core.case import Case
from benchmarks.problems._limit.ground import Soil
from benchmarks.problems._limit.table import LimitTable


class CollapseCase(Case):
    """A case that limit analysis can take: it has a `[ground]` and a `[limit]` table."""

    # Each problem declares the two itself, so that its tables keep the order of its case file.
    if TYPE_CHECKING:
        ground: Soil
        limit: LimitTable


CaseType = TypeVar("CaseType", bound=CollapseCase)
