"""Murayama's block as a polygon."""

import math
from dataclasses import dataclass

import numpy as np

from benchmarks.problems._shared.column import column_pressure
from benchmarks.problems._shared.search import maximum

_SIDES = 512


@dataclass(frozen=True)
class FaceGround:
    """The inputs of a face, and the balance of moments on the block that slides into it."""

    height: float
    cover: float
    unit_weight: float
    friction_angle: float
    cohesion: float
    surcharge: float
    width_factor: float
    lateral_ratio: float
    loosening_pressure: float | None

    def balance(self, toe_angle: float) -> tuple[float, float]:
        """The support force and the slip width of one spiral."""
        friction = math.radians(self.friction_angle)
        turn = np.linspace(0, math.radians(90 - toe_angle), 2 * _SIDES + 1)
        # From the pole: the real part points ahead of the face, and the imaginary part down.
        points = np.exp(turn * math.tan(friction) + 1j * (friction + turn))
        points *= self.height / (points[-1] - points[0]).imag
        start, toe = points[0], points[-1]
        width = start.real - toe.real
        # Chords err as the square of their length, which two polygons remove.
        moment = (4 * self._driving_moment(points) - self._driving_moment(points[::2])) / 3
        moment += self._loosening_pressure(width) * width * (start.real + toe.real) / 2
        support_arm = (start.imag + toe.imag) / 2
        return moment / support_arm, width

    def worst(self) -> tuple[float, float]:
        """The greatest support force and its slip width."""
        span = min(90, 270 - 3 * self.friction_angle)
        angle, _ = maximum(lambda angle: self.balance(angle)[0], 90 - span * np.linspace(1, 0.01, 40))
        return self.balance(angle)

    def _driving_moment(self, points: np.ndarray) -> float:
        """The moment about the pole that drives the block: its weight's, minus the cohesion's along each chord."""
        corner = points[-1].real + 1j * points[0].imag
        near, far = points[:-1], points[1:]
        areas = ((near - corner).conjugate() * (far - corner)).imag / 2
        weight = self.unit_weight * np.sum(areas * (corner + near + far).real / 3)
        return float(weight - self.cohesion * np.sum((near.conjugate() * (far - near)).imag))

    def _loosening_pressure(self, width: float) -> float:
        """The loosening pressure on top of a block of this width."""
        if self.loosening_pressure is not None:
            return self.loosening_pressure
        (pressure,) = column_pressure(
            np.array([self.cover]),
            width=self.width_factor * width,
            unit_weight=self.unit_weight,
            friction_angle=self.friction_angle,
            cohesion=self.cohesion,
            surcharge=self.surcharge,
            lateral_ratio=self.lateral_ratio,
        )
        return pressure
