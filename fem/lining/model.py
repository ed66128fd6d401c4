"""The circular lining's public call and its result."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fem.arrays import FloatArray
from fem.lining.circle import solve_circle
from fem.lining.quantities import ANGLES, Ring, cautions, estimate_errors, is_accurate, read_quantities, relative_error
from fem.lining.recovery import Recovery
from fem.lining.settings import Settings
from fem.lining.tunnel import ShearedTunnel, Tunnel, require

_THINNEST = 1e-6
_SHALLOWEST = 1.02
_DEEPEST = 1e5


@dataclass(frozen=True)
class LiningResult:
    """A solved circular lining. Compression is positive, and angles run in degrees from the crown to the right."""

    quantities: Mapping[str, float]
    errors: Mapping[str, float]
    """An estimate of the absolute error of each quantity, and of each field of `ring` anywhere on the ring."""
    relative_error: float | None
    """The largest estimate over its field's peak. Without an estimate it is None, and `errors` is empty."""
    unknowns: int
    warnings: tuple[str, ...]
    settings: Settings
    """Those of the model that gave the quantities and the ring."""
    _recovery: Recovery = field(repr=False)
    _ring_only: bool = field(repr=False)

    @cached_property
    def _inside(self) -> Recovery:
        """A model that was chosen for the ring is too coarse within the ground, so those fields get their own."""
        coarse = self._recovery
        return _recover(coarse.tunnel, coarse.radius, coarse.thickness, Settings()) if self._ring_only else coarse

    def ring(self, *, angle: ArrayLike) -> dict[str, FloatArray]:
        """thrust, moment, shear, contact_pressure, contact_shear, inner_hoop_stress, and wall_displacement.

        There may also be a gap, and a water_pressure, which is part of the contact pressure.
        """
        return self._recovery.ring(angle)

    def ground(self, *, radius: ArrayLike, angle: ArrayLike) -> dict[str, FloatArray]:
        """radial_stress, hoop_stress, shear_stress, radial_displacement and tangential_displacement in the ground."""
        return self._inside.field(radius, angle, in_ground=True)

    def lining(self, *, radius: ArrayLike, angle: ArrayLike) -> dict[str, FloatArray]:
        """The fields of `ground`, in the lining."""
        return self._inside.field(radius, angle, in_ground=False)

    def vtu(self) -> bytes:
        """A VTU file of the whole lining and the ground near it."""
        from fem.lining.drawing import circle_vtu

        return circle_vtu(self._inside)

    @property
    def cell_edges(self) -> tuple[FloatArray, FloatArray]:
        """The radii of the cells' edges above the crown, and their angles on the wall."""
        circle = self._recovery.circle
        zero = np.zeros(1)
        grid = circle.ground_grid
        inside = circle.lining_grid.outward[:-1] if circle.lining_grid else np.zeros(0)
        radii = self._recovery.radius * np.exp(grid.position(np.concatenate([inside, grid.outward]), zero)[0])
        return radii, np.degrees(grid.position(zero, grid.around)[1])


def solve(
    *,
    outer_radius: float,
    thickness: float,
    ground_modulus: float,
    ground_poisson_ratio: float,
    lining_modulus: float,
    lining_poisson_ratio: float,
    vertical_stress: float | None = None,
    lateral_ratio: float | None = None,
    interface: str,
    loading: str,
    release: float = 0.0,
    shear_strain: float | None = None,
    tension: bool = True,
    axis_depth: float | None = None,
    unit_weight: float | None = None,
    water_pressure: float | None = None,
    water_depth: float | None = None,
    water_unit_weight: float | None = None,
    settings: Settings | None = None,
    estimate: bool = True,
) -> LiningResult:
    """Solve a lined circular opening in plane strain by finite elements, in any consistent units.

    `interface` is "no-slip" or "full-slip", and `loading` is "excavation" or "external", or "ovaling" with the free
    field's `shear_strain` in place of `vertical_stress` and `lateral_ratio`. `release` is the share of the wall's
    traction released before lining. A `thickness` of 0 leaves the opening unlined. Without `tension` the interface may
    open. With `axis_depth` the ground has a free surface and its own weight: `vertical_stress` holds at the axis, and
    whatever of it `unit_weight` does not explain is a surcharge.

    The lining is watertight. A deep tunnel may have a `water_pressure`, and one under a surface a `water_depth`
    (negative under open water) with the `water_unit_weight`. `vertical_stress` and the results stay total stresses,
    while `lateral_ratio` and `release` apply to the effective stress.

    `estimate` solves a second model. With it and no `settings`, a deep lining whose interface stays closed is solved
    at rising orders until the estimate is under 1e-6.

    >>> result = solve(
    ...     outer_radius=5, thickness=0.125, ground_modulus=48e6, ground_poisson_ratio=0.34, lining_modulus=25e9,
    ...     lining_poisson_ratio=0.15, vertical_stress=600e3, lateral_ratio=0.5, interface="no-slip",
    ...     loading="excavation",
    ... )
    >>> round(result.quantities["thrust_crown"]), result.errors["thrust_crown"] < 1
    (1592732, True)
    """
    tunnel = _tunnel(
        ground_modulus=ground_modulus,
        ground_poisson_ratio=ground_poisson_ratio,
        lining_modulus=lining_modulus,
        lining_poisson_ratio=lining_poisson_ratio,
        vertical_stress=vertical_stress,
        lateral_ratio=lateral_ratio,
        interface=interface,
        loading=loading,
        release=release,
        shear_strain=shear_strain,
        tension=tension,
        axis_depth=axis_depth,
        unit_weight=unit_weight,
        water_pressure=water_pressure,
        water_depth=water_depth,
        water_unit_weight=water_unit_weight,
    )
    check_shape(outer_radius, thickness, axis_depth)
    shallow = axis_depth is not None
    opening = not tension and thickness > 0

    def model(settings: Settings) -> tuple[Recovery, Ring]:
        recovery = _recover(tunnel, outer_radius, thickness, settings)
        return recovery, recovery.ring(ANGLES)

    def read(ring: Ring) -> dict[str, float]:
        return read_quantities(ring, tunnel, outer_radius)

    if climbs := estimate and settings is None and thickness > 0 and not (shallow or opening):
        settings, *finer = Settings.ladder(tunnel.ground)
        recovery, ring = model(settings)
        for settings in finer:
            rival = ring
            recovery, ring = model(settings)
            errors = estimate_errors(ring, rival, read)
            if is_accurate(ring, errors, tunnel):
                break
    else:
        settings = settings or Settings.suited_to(shallow=shallow, opening=opening)
        recovery, ring = model(settings)
        errors = {}
        if estimate:
            errors = estimate_errors(ring, model(settings.rival(shallow=shallow, opening=opening))[1], read)
    return LiningResult(
        quantities=read(ring),
        errors=errors,
        relative_error=relative_error(ring, errors),
        unknowns=recovery.circle.unknowns,
        warnings=cautions(ring, errors, tunnel),
        settings=settings,
        _recovery=recovery,
        _ring_only=climbs,
    )


def _tunnel(*, shear_strain: float | None, **physics: Any) -> Tunnel:
    if physics["loading"] == "ovaling":
        return ShearedTunnel.of(shear_strain=shear_strain, **physics)
    require("shear_strain", shear_strain, shear_strain is None, "left out unless loading is 'ovaling'")
    return Tunnel(**physics)


def _recover(tunnel: Tunnel, radius: float, thickness: float, settings: Settings) -> Recovery:
    return Recovery(tunnel, radius, thickness, solve_circle(tunnel, radius, thickness, settings))


def check_shape(radius: float, thickness: float, axis_depth: float | None) -> None:
    require("outer_radius", radius, 0 < radius < math.inf, "positive and finite")
    holds = thickness == 0 or _THINNEST <= thickness / radius <= 1 - _THINNEST
    require("thickness", thickness, holds, f"0, or from {_THINNEST:g} to {1 - _THINNEST:g} of outer_radius in the FEM")
    holds = axis_depth is None or _SHALLOWEST <= axis_depth / radius <= _DEEPEST
    require("axis_depth", axis_depth, holds, f"from {_SHALLOWEST:g} to {_DEEPEST:g} times outer_radius in the FEM")
