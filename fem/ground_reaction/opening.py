"""The problem: an opening, its ground and its lining."""

from dataclasses import dataclass

from fem.material import Material
from fem.strength import MohrCoulomb, Strength, require


@dataclass(frozen=True, kw_only=True)
class Lining:
    """An elastic ring inside the wall, placed unstressed after the share `release` of the unloading."""

    thickness: float
    modulus: float
    poisson_ratio: float
    release: float = 0.0

    def __post_init__(self) -> None:
        require(self.thickness > 0, "thickness", self.thickness, "above 0")
        require(self.modulus > 0, "the lining's modulus", self.modulus, "above 0")
        require(0 <= self.poisson_ratio <= 0.5, "the lining's poisson_ratio", self.poisson_ratio, "in [0, 0.5]")
        require(0 <= self.release <= 1, "release", self.release, "in [0, 1]")

    @property
    def shear_modulus(self) -> float:
        return Material(self.modulus, self.poisson_ratio).shear_modulus


@dataclass(frozen=True, kw_only=True)
class Opening:
    """A circular opening whose wall is unloaded from the ground's uniform initial stress to `support_pressure`."""

    radius: float
    initial_stress: float
    modulus: float
    poisson_ratio: float
    strength: Strength
    dilation_angle: float = 0.0
    support_pressure: float = 0.0
    lining: Lining | None = None

    def __post_init__(self) -> None:
        for name in ("radius", "initial_stress", "modulus"):
            require(getattr(self, name) > 0, name, getattr(self, name), "above 0")
        require(0 <= self.poisson_ratio <= 0.5, "poisson_ratio", self.poisson_ratio, "in [0, 0.5]")
        dilation = self.dilation_angle
        pressure = self.support_pressure
        stress = self.initial_stress
        require(0 <= dilation < 90, "dilation_angle", dilation, "in [0, 90)")
        if isinstance(self.strength, MohrCoulomb):
            friction = self.strength.friction_angle
            require(dilation <= friction, "dilation_angle", dilation, f"at most friction_angle = {friction:g}")
        require(0 <= pressure <= stress, "support_pressure", pressure, f"from 0 to initial_stress = {stress:g}")
        if self.lining:
            thickness = self.lining.thickness
            require(thickness < self.radius, "thickness", thickness, f"below radius = {self.radius:g}")

    @property
    def shear_modulus(self) -> float:
        return Material(self.modulus, self.poisson_ratio).shear_modulus

    @property
    def unloading(self) -> float:
        """The pressure that is taken off the wall in all."""
        return self.initial_stress - self.support_pressure

    @property
    def unlined_unloading(self) -> float:
        """What is taken off before a lining is placed."""
        return self.unloading * (self.lining.release if self.lining else 1)
