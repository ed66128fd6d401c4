"""What the cases of every problem with a collapse load have in common."""

from typing import Protocol, TypeVar

from benchmarks.problems._limit.ground import Soil
from benchmarks.problems._limit.table import LimitTable


class CollapseCase(Protocol):
    """A case that limit analysis can take: it has a `[ground]` and a `[limit]` table."""

    @property
    def ground(self) -> Soil: ...

    @property
    def limit(self) -> LimitTable: ...


CaseType = TypeVar("CaseType", bound=CollapseCase)
