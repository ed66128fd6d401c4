"""The optional `[limit]` table of a case file."""

from pydantic import Field

from benchmarks.core.case import Number, Section, Stress


class LimitTable(Section):
    """When the refinement of a limit analysis stops, and the support whose strength factor it is to find."""

    bracket: Number = Field(default=0.02, gt=0, le=1)
    """The target for (high − low) over the mean of the two."""
    max_elements: int = Field(default=4000, ge=100, le=100_000)
    """No mesh is refined beyond this many triangles."""
    provided_pressure: Stress | None = Field(default=None, ge=0)
    """The support's mean total pressure."""
