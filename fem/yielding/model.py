"""The public calls, and the meshes that each solves."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fem.lining.model import check_shape
from fem.lining.tunnel import Tunnel, require
from fem.mesh import TunnelMesh
from fem.mesh.layout import Frame, Layout
from fem.mesh.model import checked_support
from fem.mesh.refine import finer_layout
from fem.mesh.solved import assembly_of
from fem.plasticity import NotConvergedError
from fem.strength import MohrCoulomb
from fem.yielding.body import body_of
from fem.yielding.circle import circle_layout
from fem.yielding.excavation import CollapseError, Report, excavate
from fem.yielding.result import Model, YieldingResult, read_model, result_of

ACCURACY = 0.01
"""Of thrust and displacement, as a share of their peaks."""
MOST_UNKNOWNS = 120_000
_DEEP_SECTORS = (10, 20, 40)
_SHALLOW_SECTORS = (8, 16, 32)
_FEWEST_SECTORS = 12
_MOST_SECTORS = 64
_STEPS_BY_SECTOR = 0.5
_STEPS_ON_A_MESH = 12
_THINNEST = 1e-3
_DEEPEST = 1000
_ABSENT_RING = 0.1
"""An unlined opening is meshed with a ring that is never placed, because the wall is known by it."""


@dataclass(frozen=True)
class _Problem:
    """All but the mesh."""

    tunnel: Tunnel
    strength: MohrCoulomb
    dilation_angle: float
    frame: Frame
    support: str
    lined: bool
    progress: Report | None

    def solve(self, layout: Layout, steps: int) -> Model:
        assembly = assembly_of(layout, self.frame, self.tunnel, self.support)

        def report(stage: str) -> None:
            if self.progress:
                self.progress(f"{assembly.points.size:,} unknowns: {stage}")

        body = body_of(assembly, self.strength, self.dilation_angle)
        return read_model(excavate(body, lined=self.lined, steps=steps, report=report), self.frame, lined=self.lined)


def solve(
    *,
    outer_radius: float,
    thickness: float,
    friction_angle: float,
    cohesion: float,
    dilation_angle: float = 0.0,
    sectors: int | None = None,
    progress: Report | None = None,
    **physics: Any,
) -> YieldingResult:
    """Solve a circular lining in elastic, perfectly plastic Mohr-Coulomb ground.

    `physics` is the keywords of `fem.lining.solve` from `ground_modulus` to `water_unit_weight`, without ovaling.
    The ground yields on its effective stress. A `thickness` of 0 leaves the opening unlined.

    The cells and the steps are halved until the estimates of thrust and displacement are within 1 %, at most twice.
    With `sectors`, the mesh has so many cells to a quarter instead. `progress` is told how far the solve has come.
    Ground that does not stand until it is lined raises `CollapseError`, and any other failure `NotConvergedError`.

    >>> result = solve(
    ...     outer_radius=5, thickness=0.2, ground_modulus=1.5e9, ground_poisson_ratio=0.3, lining_modulus=15e9,
    ...     lining_poisson_ratio=0.2, vertical_stress=6e6, lateral_ratio=0.7, interface="no-slip", loading="excavation",
    ...     release=0.6, friction_angle=26, cohesion=350e3, dilation_angle=5, sectors=12,
    ... )
    >>> round(result.quantities["thrust_springline"] / 1e6, 1), round(result.quantities["plastic_radius_springline"])
    (7.2, 8)
    """
    tunnel = Tunnel(**physics)
    check_shape(outer_radius, thickness, tunnel.axis_depth)
    share = thickness / outer_radius
    holds = share == 0 or _THINNEST <= share <= 0.9
    require("thickness", thickness, holds, f"0, or from {_THINNEST:g} to 0.9 of outer_radius in ground that yields")
    strength = _checked_strength(tunnel, friction_angle, cohesion, dilation_angle)
    meshed = share or _ABSENT_RING
    depth = None if tunnel.axis_depth is None else tunnel.axis_depth / outer_radius
    holds = depth is None or depth <= _DEEPEST
    require("axis_depth", tunnel.axis_depth, holds, f"left out, or at most {_DEEPEST:g} radii, in ground that yields")
    frame = Frame(np.zeros(2), outer_radius, 1.0, 1 - meshed)
    problem = _Problem(tunnel, strength, dilation_angle, frame, "fixed" if depth else "traction", share > 0, progress)

    def model(sectors: int) -> Model:
        return problem.solve(circle_layout(meshed, depth, sectors), round(_STEPS_BY_SECTOR * sectors))

    if sectors is not None:
        holds = isinstance(sectors, int) and _FEWEST_SECTORS <= sectors <= _MOST_SECTORS
        require("sectors", sectors, holds, f"from {_FEWEST_SECTORS} to {_MOST_SECTORS} in ground that yields")
        rival = model(sectors // 2)
        return result_of(model(sectors), rival, ())

    coarse, middle, fine = _SHALLOW_SECTORS if depth else _DEEP_SECTORS
    rival = model(coarse)
    answer = model(middle)
    result = result_of(answer, rival, ())
    if (result.relative_error or 0.0) <= ACCURACY:
        return result
    try:
        return result_of(model(fine), answer, ())
    except CollapseError:
        raise
    except NotConvergedError as error:
        return result_of(answer, rival, [f"A finer mesh gave no answer, so the estimate may be too small: {error}"])


def solve_mesh(
    *,
    mesh: TunnelMesh,
    friction_angle: float,
    cohesion: float,
    dilation_angle: float = 0.0,
    support: str | None = None,
    estimate: bool = True,
    progress: Report | None = None,
    **physics: Any,
) -> YieldingResult:
    """As `solve`, on a mesh from `fem.mesh.read`. `support` and `estimate` are those of `fem.mesh.solve`."""
    tunnel = Tunnel(**physics)
    strength = _checked_strength(tunnel, friction_angle, cohesion, dilation_angle)
    layout = mesh._layout
    if any(block.kind == "triangle" and not block.is_lining for block in layout.blocks):
        raise ValueError("linear triangles lock in ground that yields: use quadratic cells or quadrilaterals")
    unknowns = layout.points.size
    require(
        "the number of unknowns", unknowns, unknowns <= MOST_UNKNOWNS, f"at most {MOST_UNKNOWNS} in ground that yields"
    )
    held_by, warnings = checked_support(mesh, tunnel, support)
    problem = _Problem(tunnel, strength, dilation_angle, mesh._frame, held_by, True, progress)
    answer = problem.solve(layout, _STEPS_ON_A_MESH)
    rival = None
    if estimate and 4 * unknowns > MOST_UNKNOWNS:
        warnings.append(f"There is no error estimate: its finer mesh would exceed {MOST_UNKNOWNS:,} unknowns")
    elif estimate:
        rival = problem.solve(finer_layout(layout), 2 * _STEPS_ON_A_MESH)
    return result_of(answer, rival, warnings)


def _checked_strength(tunnel: Tunnel, friction_angle: float, cohesion: float, dilation_angle: float) -> MohrCoulomb:
    strength = MohrCoulomb(friction_angle=friction_angle, cohesion=cohesion)
    holds = 0 <= dilation_angle <= friction_angle
    require("dilation_angle", dilation_angle, holds, f"from 0 to friction_angle = {friction_angle:g}")
    require("vertical_stress", tunnel.vertical_stress, tunnel.vertical_stress > 0, "above 0 in ground that yields")
    return strength
