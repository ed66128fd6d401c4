"""What is read from an excavation: the lining's forces, the yielded zone, and what a designer must know of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from fem.arrays import FloatArray
from fem.lining.quantities import SAFETY, cautions, relative_error
from fem.material import LOCKING_POISSON_RATIO
from fem.mesh import MeshResult
from fem.mesh.assembly import Assembly
from fem.mesh.cells import averaged_at_nodes
from fem.mesh.layout import Frame
from fem.mesh.model import quantities_and_errors
from fem.mesh.solved import Solved, read_state
from fem.mesh.statics import State, state_of
from fem.yielding.excavation import Excavated
from fem.yielding.points import points_of
from fem.yielding.zone import Zone, zone_of

_SMALL_STRAIN = 0.03
_REFINED_FOR = ("thrust", "wall_displacement")
_RAYS = {"plastic_radius_crown": 1, "plastic_radius_springline": 0}


@dataclass(frozen=True)
class Model:
    """One mesh, solved and read."""

    excavated: Excavated
    solved: Solved
    zone: Zone

    def plastic_radii(self) -> dict[str, float]:
        frame = self.solved.frame
        # Between two nodes the wall is taken as straight, which lies just inside a circle.
        least = frame.length if frame.is_circular else 0.0
        reaches = {name: self.zone.reach(axis) for name, axis in _RAYS.items()}
        return {name: max(reach, least) for name, reach in reaches.items() if reach is not None}


@dataclass(frozen=True)
class YieldingResult(MeshResult):
    """A solved tunnel in ground that may yield. Its quantities gain the plastic radii and lose the stiffnesses.

    `relative_error` is that of thrust and displacement. `errors` has the others, and a warning names any that is large.
    Its VTU file gains `stress_zz`, along the tunnel, and `yielded`, which is 1 or 0.
    """

    _model: Model = field(repr=False)

    @property
    def yielded(self) -> bool:
        """Whether the ground has yielded anywhere."""
        return bool(self._model.excavated.end.relief.any())

    def ring(self, *, angle: ArrayLike) -> dict[str, FloatArray]:
        """The fields of `fem.lining.LiningResult.ring`, at these degrees from the crown."""
        if not np.isfinite(angle).all():
            raise ValueError(f"angle is {angle!r}, but must be finite")
        return self._solved.ring(np.asarray(angle, dtype=float))

    def yielded_zone(self) -> list[FloatArray]:
        """Polygons (corner, 2), from the axis, that together cover the meshed ground which has yielded at any time."""
        return self._model.zone.outlines()

    def _fields(self) -> dict[str, FloatArray]:
        excavated = self._model.excavated
        assembly = excavated.body.assembly
        tunnel = assembly.tunnel
        points = excavated.body.points
        in_ground = tunnel.pore_pressure(points.heights, assembly.length) - excavated.end.stress[3]
        along = averaged_at_nodes(points.blocks, points.at_nodes(in_ground[:, None]), len(assembly.points))[:, 0]
        in_lining = tunnel.lining_poisson_ratio * self._solved.stress[:, :2].sum(axis=1)
        return super()._fields() | {
            "stress_zz": tunnel.vertical_stress * np.where(assembly.in_ground, along, in_lining),
            "yielded": (self._model.zone.level > 0).astype(float),
        }


def read_model(excavated: Excavated, frame: Frame, *, lined: bool) -> Model:
    body = excavated.body
    change = body.points.at_nodes((excavated.end.stress - body.initial_stress)[:3].T)
    state = state_of(body.assembly, excavated.displacement, change, excavated.gap, excavated.end.imbalance)
    solved = read_state(body.assembly, frame, _with_smooth_lining(body.assembly, state))
    if not lined:
        profile = {name: values + 0.0 for name, values in solved.profile.items() if name != "inner_hoop_stress"}
        solved = replace(solved, state=replace(solved.state, blocks=body.assembly.ground_blocks), profile=profile)
    return Model(excavated, solved, zone_of(excavated))


def _with_smooth_lining(assembly: Assembly, state: State) -> State:
    """A stiff ring that bends has a wavy stress along each eight-node cell, but a true one at the four points."""
    lining = assembly.tunnel.lining
    if lining.poisson_ratio > LOCKING_POISSON_RATIO or any(block.kind != "quad8" for block in assembly.lining_blocks):
        return state
    points = points_of(assembly.points, assembly.lining_blocks)
    stress = (points.strain @ state.displacement.ravel()).reshape(-1, 3) @ lining.elasticity(lining.lame_modulus)
    in_lining = averaged_at_nodes(points.blocks, points.at_nodes(stress), len(assembly.points))
    return replace(state, stress=np.where(assembly.in_ground[:, None], state.stress, in_lining))


def result_of(model: Model, rival: Model | None, warnings: Sequence[str]) -> YieldingResult:
    """The answers are the `model`'s, and their errors come from its difference from the `rival`."""
    solved = model.solved
    rival_ring = None if rival is None else solved.ring_of_rival(rival.solved)
    quantities, errors = quantities_and_errors(solved, rival_ring, stiffnesses=False)
    quantities |= model.plastic_radii()
    if rival is not None:
        errors |= {name: SAFETY * abs(quantities[name] - radius) for name, radius in rival.plastic_radii().items()}
    return YieldingResult(
        quantities=quantities,
        errors=errors,
        relative_error=relative_error(solved.ring(), {name: errors[name] for name in _REFINED_FOR if errors}),
        profile=solved.profile,
        unknowns=solved.state.points.size,
        imbalance=solved.state.imbalance,
        warnings=(*warnings, *cautions(solved.ring(), errors, solved.assembly.tunnel), *_yield_cautions(model)),
        _solved=solved,
        _model=model,
    )


def _yield_cautions(model: Model) -> list[str]:
    body = model.excavated.body
    assembly = body.assembly
    outer = np.unique(assembly.layout.outer)
    warnings = []
    closure = np.abs(model.solved.profile["wall_displacement"]).max() / assembly.length
    if closure > _SMALL_STRAIN:
        warnings.append(f"The wall moves by {100 * closure:.2g} % of its radius, which is too much for small strain")
    if body.ground.forms_bands and model.excavated.end.relief.any():
        warnings.append(
            "Ground that dilates far less than its friction angle can break into shear bands, which only a very fine"
            " mesh shows. They can move the answers by more than the error estimate"
        )
    if not body.may_yield.all():
        below = -body.points.heights[~body.may_yield].max() * assembly.length
        depth = (below + (assembly.tunnel.axis_depth or 0.0)) / (assembly.tunnel.axis_depth or 1.0)
        warnings.append(
            f"Below {depth:.2g} times the axis's depth, ground of this strength could not carry its initial stress."
            " It is taken to be stronger there, and stays elastic"
        )
    if assembly.tunnel.axis_depth is None and model.zone.has_yielded(outer):
        warnings.append("The yielded zone reaches the mesh's outer boundary, which then decides the answers")
    return warnings
