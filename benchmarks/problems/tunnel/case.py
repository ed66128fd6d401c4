"""The case file of a bored tunnel."""

from pydantic import Field

from benchmarks.core.case import Length, Number, Section
from benchmarks.problems._limit.case import CollapseCase
from benchmarks.problems._limit.ground import Layer, Soil
from benchmarks.problems._limit.table import LimitTable


class Tunnel(Section):
    """The tunnel's size, the ground above its crown, and the coefficient of the loosened column there."""

    diameter: Length = Field(gt=0)
    cover: Length = Field(ge=0)
    lateral_ratio: Number = Field(1.0, ge=0)


class TunnelCase(CollapseCase):
    ground: Soil
    layers: tuple[Layer, ...] = ()
    tunnel: Tunnel
    limit: LimitTable = LimitTable()

    @property
    def support_depths(self) -> tuple[float, float]:
        return self.tunnel.cover, self.tunnel.cover + self.tunnel.diameter

    @property
    def water_pressure(self) -> float:
        return self.profile.water_on_circle(*self.support_depths) if self.is_wet else 0.0
