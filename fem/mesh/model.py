"""The public call for a user's mesh, and its result."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fem.arrays import FloatArray
from fem.lining.quantities import Ring, cautions, estimate_errors, read_quantities, relative_error
from fem.lining.tunnel import Tunnel, require
from fem.material import LOCKING_POISSON_RATIO
from fem.mesh.layout import Frame, Layout, TunnelMesh
from fem.mesh.refine import finer_layout
from fem.mesh.ring import at_real_sections
from fem.mesh.solved import Solved, assembly_of, read_state
from fem.mesh.source import MOST_UNKNOWNS
from fem.mesh.statics import solve_statics
from fem.mesh.supports import held_sides
from fem.vtu import vtu_bytes


@dataclass(frozen=True)
class MeshResult:
    """A solved mesh. `quantities`, `errors` and `relative_error` are as in `fem.lining.LiningResult`."""

    quantities: Mapping[str, float]
    errors: Mapping[str, float]
    """The cells' share of the error only: the mesh's outline and extent are taken as given."""
    relative_error: float | None
    profile: Mapping[str, FloatArray]
    """The fields of `LiningResult.ring` at the interface's vertices, after angle, distance, x, y and the normal."""
    unknowns: int
    imbalance: float
    """The largest force left unbalanced at a node, over the largest load."""
    warnings: tuple[str, ...]
    _solved: Solved = field(repr=False)

    def vtu(self) -> bytes:
        """A VTU file of the mesh where it was drawn, with lengths in the units of the results."""
        state = self._solved.state
        frame = self._solved.frame
        cells = [(block.kind, block.nodes, block.is_lining) for block in state.blocks]
        return vtu_bytes((frame.centre + frame.size * state.points) * frame.unit, cells, self._fields())

    def _fields(self) -> dict[str, FloatArray]:
        solved = self._solved
        tunnel = solved.assembly.tunnel
        fields = dict(
            zip(("stress_xx", "stress_yy", "stress_xy"), tunnel.vertical_stress * solved.stress.T, strict=True)
        )
        return fields | {
            "displacement": solved.state.displacement * tunnel.unit_of("displacement", solved.frame.length)
        }

    def boundaries(self) -> dict[str, FloatArray]:
        """The ends (side, end, 2) of the model's boundary sides, from the axis, by what acts on them.

        The outer boundary is "fixed", on "rollers", or keeps its initial "traction". The others are planes of
        "symmetry" and the "opening". What the model does not have is left out.
        """
        assembly = self._solved.assembly
        layout = assembly.layout
        held = held_sides(layout, assembly.tunnel, assembly.support)
        floor = layout.wall[len(layout.interface) :]
        parts = {assembly.support: layout.outer[held], "traction": layout.outer[~held], "symmetry": layout.mirrors}
        is_lined = any(block.is_lining for block in self._solved.state.blocks)
        parts["opening"] = np.concatenate([layout.inner_face, floor]) if is_lined else layout.wall
        return {name: assembly.length * layout.points[sides[:, :2]] for name, sides in parts.items() if sides.size}

    def ground_cells(self) -> list[FloatArray]:
        """As `lining_cells`, for the ground."""
        return self._cells(is_lining=False)

    def lining_cells(self) -> list[FloatArray]:
        """The corners (cell, corner, 2) of the lining's cells of each kind, from the axis."""
        return self._cells(is_lining=True)

    def _cells(self, *, is_lining: bool) -> list[FloatArray]:
        state = self._solved.state
        blocks = [block for block in state.blocks if block.is_lining == is_lining]
        return [self._solved.frame.length * state.points[block.nodes[:, : block.corners]] for block in blocks]


def solve(*, mesh: TunnelMesh, support: str | None = None, estimate: bool = True, **physics: Any) -> MeshResult:
    """Solve a mesh from `read`. `physics` is the keywords of `fem.lining.solve` but the shape and the settings.

    `support` holds the outer boundary: it keeps its initial "traction" (the default for a deep tunnel), or is "fixed"
    (the default under a surface, which stays free), or is on "rollers". `estimate` solves again with four times the
    unknowns, if that is within the limit.
    """
    tunnel = Tunnel(**physics)
    held_by, warnings = checked_support(mesh, tunnel, support)

    def model(layout: Layout) -> Solved:
        assembly = assembly_of(layout, mesh._frame, tunnel, held_by)
        return read_state(assembly, mesh._frame, solve_statics(assembly))

    solved = model(mesh._layout)
    rival = None
    if estimate and 4 * mesh._layout.points.size > MOST_UNKNOWNS:
        warnings.append(f"There is no error estimate: its finer mesh would exceed {MOST_UNKNOWNS:,} unknowns")
    elif estimate:
        rival = solved.ring_of_rival(model(finer_layout(mesh._layout)))
    quantities, errors = quantities_and_errors(solved, rival, stiffnesses=True)
    return MeshResult(
        quantities=quantities,
        errors=errors,
        relative_error=relative_error(solved.ring(), errors),
        profile=solved.profile,
        unknowns=solved.state.points.size,
        imbalance=solved.state.imbalance,
        warnings=(*warnings, *cautions(solved.ring(), errors, tunnel)),
        _solved=solved,
    )


def quantities_and_errors(
    solved: Solved, rival: Ring | None, *, stiffnesses: bool
) -> tuple[dict[str, float], dict[str, float]]:
    """The errors come from the `rival` model's ring. The support `stiffnesses` are for elastic ground."""
    circular = solved.frame.is_circular

    def read(ring: Ring) -> dict[str, float]:
        quantities = read_quantities(ring, solved.assembly.tunnel, solved.frame.length if circular else None)
        if not circular:
            return at_real_sections(quantities, solved.profile["angle"], solved.assembly.layout)
        return {name: value for name, value in quantities.items() if stiffnesses or not name.endswith("stiffness")}

    quantities = read(solved.ring())
    errors = {} if rival is None else estimate_errors(solved.ring(), rival, read)
    for name in () if circular else ("thrust", "moment"):
        quantities[f"{name}_least"] = float(solved.profile[name].min())
        quantities[f"{name}_most"] = float(solved.profile[name].max())
        if errors:
            errors[f"{name}_least"] = errors[f"{name}_most"] = errors[name]
    return quantities, errors


def checked_support(mesh: TunnelMesh, tunnel: Tunnel, support: str | None) -> tuple[str, list[str]]:
    """What holds the outer boundary, and the warnings that this mesh earns with this tunnel."""
    layout = mesh._layout
    support = support or ("traction" if tunnel.axis_depth is None and layout.supported is None else "fixed")
    warnings = [*mesh.notes, *_check(layout, mesh._frame, tunnel, support)]
    if 1 in layout.planes and mesh.outer_radius is None:
        warnings.append(
            "The lining reaches a horizontal edge of the mesh, which is taken as a plane of symmetry. "
            "If the arch stands there instead, mesh the ground below its feet"
        )
    if support == "traction" and layout.supported is not None:
        warnings.append("outer_boundary is not used: with support 'traction' no side is held")
    return support, warnings


def _check(layout: Layout, frame: Frame, tunnel: Tunnel, support: str) -> list[str]:
    require("support", support, support in ("traction", "fixed", "rollers"), "'traction', 'fixed' or 'rollers'")
    if tunnel.axis_depth is not None:
        cover = float(layout.points[:, 1].max()) * frame.length
        require("axis_depth", tunnel.axis_depth, 1 not in layout.planes, "left out for a mesh that is cut horizontally")
        holds = abs(cover / tunnel.axis_depth - 1) < 0.01
        require("axis_depth", tunnel.axis_depth, holds, f"{cover:.6g}, the height of the mesh's top above the axis")
        require("support", support, support != "traction", "'fixed' or 'rollers' when the ground has weight")
    locking = {
        "lining" if block.is_lining else "ground": (tunnel.lining if block.is_lining else tunnel.ground).poisson_ratio
        for block in layout.blocks
        if block.kind == "triangle"
    }
    for part, poisson in locking.items():
        require(f"{part}_poisson_ratio", poisson, poisson < 0.5, "below 0.5 on linear triangles, which lock")
    return [
        f"Linear triangles lock at the {part}'s Poisson's ratio of {poisson:g}: use quadratic cells or quadrilaterals"
        for part, poisson in locking.items()
        if poisson > LOCKING_POISSON_RATIO
    ]
