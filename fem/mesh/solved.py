"""A solved mesh, read as the circle is: total stresses, the lining's profile, and its ring at fixed angles."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from fem.arrays import FloatArray
from fem.lining.quantities import ANGLES, Ring
from fem.lining.tunnel import Tunnel
from fem.mesh.assembly import Assembly, assemble
from fem.mesh.interface import trace
from fem.mesh.layout import Frame, Layout
from fem.mesh.ring import ring_of
from fem.mesh.sections import sections
from fem.mesh.statics import State


@dataclass(frozen=True)
class Solved:
    assembly: Assembly
    frame: Frame
    state: State
    stress: FloatArray
    """The total stress at the nodes, compression positive, in the model's units."""
    profile: dict[str, FloatArray]

    def ring(self, angles: FloatArray = ANGLES) -> dict[str, FloatArray]:
        smooth = self.frame.is_circular and self.assembly.tunnel.tension
        return ring_of(self.profile, self.assembly.layout, angles, smooth=smooth)

    def ring_of_rival(self, rival: "Solved") -> Ring:
        """The ring of another mesh of the same shape, to be compared with this one's."""
        if self.frame.is_circular:
            return rival.ring()
        # Forces jump at a corner, so only the same sections of the two meshes can be compared.
        ours, theirs = (np.column_stack([model.profile["x"], model.profile["y"]]) for model in (self, rival))
        distance, nearest = KDTree(theirs).query(ours)
        same = distance < 1e-9 * self.frame.length
        matched = {name: np.where(same, rival.profile[name][nearest], values) for name, values in self.profile.items()}
        return replace(self, profile=matched).ring()


def assembly_of(layout: Layout, frame: Frame, tunnel: Tunnel, support: str) -> Assembly:
    return assemble(layout, trace(layout, circular=frame.is_circular), tunnel, frame.length, support)


def read_state(assembly: Assembly, frame: Frame, state: State) -> Solved:
    tunnel = assembly.tunnel
    in_ground = assembly.in_ground
    x, y = state.points[in_ground].T
    stress = -state.stress
    stress[in_ground] -= tunnel.initial_stress(y, frame.length).T
    displacement = state.displacement.copy()
    if tunnel.external:
        displacement[in_ground] += tunnel.initial_displacement(x, y, frame.length).T
    if tunnel.axis_depth is not None:
        wall = np.unique(assembly.layout.wall)
        ends = np.interp([0, 180], _angles(*state.points[wall].T), displacement[wall, 1], period=360)
        displacement[:, 1] -= ends.mean()
    state = replace(state, displacement=displacement)
    return Solved(assembly, frame, state, stress, _profile(assembly, frame, state, stress))


def _profile(assembly: Assembly, frame: Frame, state: State, stress: FloatArray) -> dict[str, FloatArray]:
    """The lining's fields in the caller's units, after the columns that say where they are."""
    layout = assembly.layout
    line = assembly.line
    tunnel = assembly.tunnel
    fields = sections(layout, line, state, stress, circular=frame.is_circular)
    if tunnel.wet:
        fields["water_pressure"] = tunnel.pore_pressure(fields["y"], frame.length)
    profile = {"angle": _angles(fields["x"], fields["y"])}
    profile |= {name: fields.pop(name) * frame.length for name in ("distance", "x", "y")}
    profile |= {name: fields.pop(name) for name in ("normal_x", "normal_y")}
    profile |= {name: values * tunnel.unit_of(name, frame.length) for name, values in fields.items()}
    if line.is_closed:
        crown = int(profile["angle"].argmin())
        perimeter = np.hypot(*np.diff(layout.points[[*line.nodes, line.nodes[0]]], axis=0).T).sum() * frame.length
        profile["distance"] = (profile["distance"] - profile["distance"][crown]) % perimeter
        return {name: np.roll(values, -crown) for name, values in profile.items()}
    if frame.is_circular:
        profile["angle"] = np.unwrap(profile["angle"], period=360)
    return profile


def _angles(x: FloatArray, y: FloatArray) -> FloatArray:
    return np.degrees(np.arctan2(x, y)).round(9).astype(float) % 360
