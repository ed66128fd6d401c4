"""The physical problem, and its state before the tunnel."""

import math
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from fem.arrays import FloatArray
from fem.material import Material

WATER = ("water_pressure", "water_depth", "water_unit_weight")


def require(name: str, value: object, holds: bool, allowed: str) -> None:
    if not holds:
        raise ValueError(f"{name} is {value!r}, but must be {allowed}")


@dataclass(frozen=True, kw_only=True)
class Tunnel:
    """All but the lining's shape. The models work in units of the ground's modulus and `vertical_stress`."""

    ground_modulus: float
    ground_poisson_ratio: float
    lining_modulus: float
    lining_poisson_ratio: float
    vertical_stress: float
    lateral_ratio: float
    interface: str
    loading: str
    release: float = 0.0
    tension: bool = True
    axis_depth: float | None = None
    unit_weight: float | None = None
    water_pressure: float | None = None
    water_depth: float | None = None
    water_unit_weight: float | None = None
    turn: ClassVar[float] = 0.0
    """How far left of the crown the model's own vertical lies, in degrees."""

    def __post_init__(self) -> None:
        for name in ("ground_modulus", "lining_modulus"):
            require(name, value := getattr(self, name), 0 < value < math.inf, "positive and finite")
        ratio = self.lining_modulus / self.ground_modulus
        require("lining_modulus / ground_modulus", ratio, 1e-9 <= ratio <= 1e9, "from 1e-9 to 1e9")
        for name in ("ground_poisson_ratio", "lining_poisson_ratio"):
            require(name, value := getattr(self, name), -1 < value <= 0.5, "above -1 and at most 0.5")
        require("interface", self.interface, self.interface in ("no-slip", "full-slip"), "'no-slip' or 'full-slip'")
        self._check_load()
        self._check_water()

    def _check_load(self) -> None:
        allowed = "'excavation' or 'external', or on the built-in circle 'ovaling'"
        require("loading", self.loading, self.loading in ("excavation", "external"), allowed)
        for name in ("vertical_stress", "lateral_ratio"):
            value = getattr(self, name)
            require(name, value, value is not None and 0 <= value < math.inf, "finite and at least 0")
        require("release", self.release, 0 <= self.release <= 1, "from 0 to 1")
        require("release", self.release, self.release == 0 or not self.external, "0 with external loading")
        if self.axis_depth is None:
            require("unit_weight", self.unit_weight, self.unit_weight is None, "left out when axis_depth is")
            return
        require("axis_depth", self.axis_depth, 0 < self.axis_depth < math.inf, "positive and finite")
        heaviest = self.vertical_stress / self.axis_depth
        holds = self.unit_weight is None or 0 <= self.unit_weight <= heaviest * (1 + 1e-9)
        require("unit_weight", self.unit_weight, holds, f"from 0 to vertical_stress / axis_depth = {heaviest:g}")

    def _check_water(self) -> None:
        if self.water_depth is None:
            require("water_unit_weight", self.water_unit_weight, self.water_unit_weight is None, "left out")
            pressure = self.water_pressure or 0.0
            require("water_pressure", pressure, 0 <= pressure <= self.vertical_stress, "from 0 to vertical_stress")
            holds = pressure == 0 or self.axis_depth is None
            require("water_pressure", pressure, holds, "left out with axis_depth: give water_depth")
            return
        require("water_pressure", self.water_pressure, self.water_pressure is None, "left out with water_depth")
        holds = self.axis_depth is not None and math.isfinite(self.water_depth)
        require("water_depth", self.water_depth, holds, "finite, and given with axis_depth")
        weight = self.water_unit_weight
        holds = weight is not None and 0 < weight <= self._unit_weight
        require("water_unit_weight", weight, holds, f"above 0 and at most the ground's, {self._unit_weight:g}")
        least = self._unit_weight * (self.axis_depth or 0.0) + self._open_water
        holds = self.vertical_stress >= least * (1 - 1e-9)
        require("vertical_stress", self.vertical_stress, holds, f"at least the weight of ground and water, {least:g}")

    @property
    def wet(self) -> bool:
        return bool(self.water_pressure) or self.water_depth is not None

    @property
    def external(self) -> bool:
        return self.loading == "external"

    @property
    def bonded(self) -> bool:
        return self.interface == "no-slip"

    @property
    def ground(self) -> Material:
        return Material(1.0, self.ground_poisson_ratio)

    @property
    def lining(self) -> Material:
        return Material(self.lining_modulus / self.ground_modulus, self.lining_poisson_ratio)

    @property
    def _open_water(self) -> float:
        """The pressure of any water that stands on the surface."""
        return max(-(self.water_depth or 0.0), 0.0) * (self.water_unit_weight or 0.0)

    @property
    def _unit_weight(self) -> float:
        if self.axis_depth is None:
            return 0.0
        if self.unit_weight is None:
            return (self.vertical_stress - self._open_water) / self.axis_depth
        return self.unit_weight

    def _gradient(self, length: float) -> float:
        """The share of the stress at the axis that is lost in rising by `length`."""
        return length * self._unit_weight / self.vertical_stress if self.vertical_stress else 0.0

    def pore_pressure(self, y: FloatArray, length: float) -> FloatArray:
        """The water's pressure at heights above the axis in units of `length`."""
        if self.water_depth is None or self.axis_depth is None or self.water_unit_weight is None:
            return np.full(np.shape(y), self.water_pressure / self.vertical_stress if self.water_pressure else 0.0)
        head = np.maximum(self.axis_depth - self.water_depth - y * length, 0)
        return self.water_unit_weight * head / self.vertical_stress

    def initial_stress(self, y: FloatArray, length: float) -> FloatArray:
        """The total (σxx, σyy, σxy) before the tunnel, tension positive, at heights as in `pore_pressure`."""
        vertical = self._gradient(length) * y - 1
        water = self.pore_pressure(y, length)
        return np.array([self.lateral_ratio * (vertical + water) - water, vertical, np.zeros_like(vertical)])

    def initial_displacement(self, x: FloatArray, y: FloatArray, length: float) -> FloatArray:
        """How far the effective stress has moved unbroken ground from its unstressed state, by Hooke's law."""
        below, water, above = self.pore_pressure(np.array([-1.0, 0.0, 1.0]), length)
        # A stress with a kink has no displacement, so the stress at the tunnel's level is carried on as a line.
        holds = math.isclose(below - water, water - above, abs_tol=1e-12)
        require("water_depth", self.water_depth, holds, "above the crown or below the invert with external loading")
        stress = 1 - water
        gradient = self._gradient(length) - (water - above)
        poisson = self.ground_poisson_ratio
        lateral = self.lateral_ratio
        across = (1 + poisson) * (poisson - (1 - poisson) * lateral)
        down = (1 + poisson) * (poisson * lateral - (1 - poisson))
        return np.array(
            [across * x * (stress - gradient * y), down * stress * y + gradient * (across * x**2 - down * y**2) / 2]
        )

    def unit_of(self, field: str, length: float) -> float:
        """What turns a field of a model, whose unit of length is `length`, into the caller's units."""
        if field.endswith("displacement") or field in ("gap", "slip"):
            return self.vertical_stress * length / self.ground_modulus
        return self.vertical_stress * length ** {"thrust": 1, "shear": 1, "moment": 2}.get(field, 0)


@dataclass(frozen=True, kw_only=True)
class ShearedTunnel(Tunnel):
    """Ovaling, seen in the principal axes of the shear: its planes of symmetry, which the model needs, are diagonal.

    There the ground is loaded externally by a pressure τ = G γ one way and a tension τ the other.
    """

    turn: ClassVar[float] = 45.0

    @classmethod
    def of(cls, *, shear_strain: float | None, **physics: Any) -> "ShearedTunnel":
        """From the keywords of `Tunnel`, without any other load."""
        for name in ("vertical_stress", "lateral_ratio", "axis_depth", "unit_weight", *WATER):
            require(name, value := physics.pop(name), value is None, "left out with ovaling, which is shear alone")
        holds = shear_strain is not None and 0 <= shear_strain < math.inf
        require("shear_strain", shear_strain, holds, "finite and at least 0")
        unloaded = cls(**physics, vertical_stress=0.0, lateral_ratio=-1.0)
        stress = unloaded.ground_modulus * unloaded.ground.shear_modulus * (shear_strain or 0.0)
        return replace(unloaded, vertical_stress=stress)

    def _check_load(self) -> None:
        require("release", self.release, self.release == 0, "0 with ovaling")
        require("tension", self.tension, self.tension, "true with ovaling: a gap would depend on the static load too")

    @property
    def external(self) -> bool:
        return True
