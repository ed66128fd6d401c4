"""Rods and walls in a pymunk space: the only module that knows the engine. Model units throughout."""

import gc
import math
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Flag

import numpy as np
import pymunk
from numpy.typing import NDArray
from pymunk import batch

from dem.internals import force_limiter, free_at_once
from dem.material import Material
from dem.rods import NO_RODS, FloatArray, Rods
from dem.units import MODEL_GRAVITY, SMALL_RADIUS, large_radius

# The rolling resistance follows the contact forces once in this many steps.
STRIDE = 10

SLOP = 0.01
"""The overlap beyond which rods are moved apart. pymunk's default, 0.1, would let a bed sink into itself."""
_DENSE_SLOP = 0.04
"""In the densest packing, moving one pair apart opens loaded contacts nearby. They lose their force, so the bed creeps
and never comes to rest. This slop is above the overlaps that laying and loading leave."""
_OVERLAP_CORRECTED_PER_STEP = 0.1
_WALLS = pymunk.ShapeFilter(group=1)

_Body, _Pair = batch.BodyFields, batch.ArbiterFields
_MOTION = _Body.BODY_ID | _Body.ANGLE | _Body.POSITION | _Body.VELOCITY
_CONTACT = (
    _Pair.BODY_A_ID
    | _Pair.BODY_B_ID
    | _Pair.TOTAL_IMPULSE
    | _Pair.NORMAL
    | _Pair.CONTACT_COUNT
    | _Pair.DISTANCE_1
    | _Pair.DISTANCE_2
)
_MOTION_LAYOUT, _CONTACT_LAYOUT = batch.get_body_layout(_MOTION), batch.get_arbiter_layout(_CONTACT)


@dataclass(frozen=True)
class Contacts:
    """The touching pairs. Free rods are numbered from 0, then the fixed rods, then the walls in order of adding."""

    first: NDArray[np.intp]
    second: NDArray[np.intp]
    normal_force: FloatArray
    overlap: FloatArray
    normal: FloatArray
    """From the first toward the second."""
    force: FloatArray
    """On the first."""

    @property
    def mean_overlap(self) -> float:
        """As a share of the small rods' radius."""
        return float(self.overlap.mean() / SMALL_RADIUS) if self.overlap.size else 0.0


class Assembly:
    """Free rods among fixed rods and walls.

    `grip` multiplies the material's friction and rolling resistance. `restitution` is the share of its speed of
    approach with which a contact rebounds. `slop` is by default the one that suits the material's packing.
    """

    def __init__(
        self,
        material: Material,
        rods: Rods,
        *,
        step: float,
        iterations: int,
        fixed: Rods = NO_RODS,
        grip: float = 1.0,
        restitution: float = 0.0,
        slop: float | None = None,
    ) -> None:
        self.step = step
        self.steps_taken = 0
        self._start = rods
        self._buffer = batch.Buffer()
        self._space = space = pymunk.Space()
        weakref.finalize(self, free_at_once, space)
        space.solver_mode = pymunk.SolverMode.AUTO
        space.iterations = iterations
        space.collision_slop = slop or (_DENSE_SLOP if material.densest else SLOP)
        space.collision_bias = (1 - _OVERLAP_CORRECTED_PER_STEP) ** (1 / step)
        # A pair that has parted keeps no impulse to start from when it meets again.
        space.collision_persistence = 1
        cells = np.maximum((rods + fixed).radius / large_radius(material), 1) ** 2
        space.use_spatial_hash(2 * large_radius(material) * material.reach, 3 * round(cells.sum()) + 1000)
        self.set_gravity(1.0)
        # pymunk multiplies the coefficients of the two shapes in a contact.
        self._root_friction = math.sqrt(grip * material.friction)
        self._root_restitution = math.sqrt(restitution)
        self._bodies: list[pymunk.Body] = []
        self._arms = grip * material.rolling_resistance * rods.radius
        with _no_garbage_collection():
            self._add_rods(material, rods, pymunk.Body.DYNAMIC)
            self._motors = [self._add_motor(body) for body in self._bodies] if self._arms.any() else []
            self._add_rods(material, fixed, pymunk.Body.STATIC)
        self._ids = np.array([body.id for body in self._bodies], dtype=np.uintp)
        self._index_bodies()
        self._limit_motors = force_limiter(self._motors)
        self._limit_torques(2 * MODEL_GRAVITY * rods.area)

    def _add_rods(self, material: Material, rods: Rods, kind: int) -> None:
        corners = [(math.cos(a), math.sin(a)) for a in np.linspace(0, math.tau, material.sides, endpoint=False)]
        core, rim = material.reach * (1 - material.rounding), material.reach * material.rounding
        outlines = {
            size: [(size * core * x, size * core * y) for x, y in corners] for size in set(rods.radius.tolist())
        }
        gyration = material.gyration
        for x, y, angle, radius in np.column_stack([rods.x, rods.y, rods.angle, rods.radius]).tolist():
            body = pymunk.Body(math.pi * radius**2, math.pi * radius**4 * gyration, kind)
            body.position, body.angle = (x, y), angle
            shape = pymunk.Poly(body, outlines[radius], radius=rim * radius) if corners else pymunk.Circle(body, radius)
            shape.friction, shape.elasticity = self._root_friction, self._root_restitution
            self._space.add(body, shape)
            self._bodies.append(body)

    def _add_motor(self, body: pymunk.Body) -> pymunk.SimpleMotor:
        motor = pymunk.SimpleMotor(self._space.static_body, body, 0)
        self._space.add(motor)
        return motor

    def _index_bodies(self) -> None:
        self._by_id = np.argsort(self._ids)
        self._sorted_ids = self._ids[self._by_id]

    def _numbers(self, ids: NDArray) -> NDArray[np.intp]:
        return self._by_id[np.searchsorted(self._sorted_ids, ids)]

    def add_wall(
        self, left: float, right: float, bottom: float, top: float, *, rough: bool = False, mass: float | None = None
    ) -> int:
        """Add a rectangle that cannot turn, and return its number. Without a mass, it moves only as it is told."""
        body = pymunk.Body(body_type=pymunk.Body.KINEMATIC) if mass is None else pymunk.Body(mass, math.inf)
        shape = pymunk.Poly(body, [(left, bottom), (right, bottom), (right, top), (left, top)])
        shape.friction = self._root_friction if rough else 0.0
        shape.elasticity, shape.filter = self._root_restitution, _WALLS
        self._space.add(body, shape)
        self._bodies.append(body)
        self._ids = np.append(self._ids, np.uintp(body.id))
        self._index_bodies()
        return len(self._bodies) - 1

    def wall(self, number: int) -> pymunk.Body:
        """A wall's body, whose position is how far it has moved. It lives only as long as the assembly."""
        return self._bodies[number]

    def drive(self, number: int) -> None:
        """Make a wall that has a mass move only as it is told."""
        self._bodies[number].body_type = pymunk.Body.KINEMATIC

    def set_gravity(self, share: float) -> None:
        self._space.gravity = (0, -share * MODEL_GRAVITY)

    def set_damping(self, rate: float) -> None:
        """Let every velocity decay as exp(−rate × time)."""
        self._space.damping = math.exp(-rate)

    def advance(self, gauges: Sequence[int] = (), before_step: Callable[[], None] | None = None) -> FloatArray:
        """Take one stride, and return the mean force (x, y) on each wall in `gauges` over all of its steps."""
        impulses = np.zeros((len(gauges), 2))
        for _ in range(STRIDE):
            if before_step:
                before_step()
            self._space.step(self.step)
            self.steps_taken += 1
            for row, number in enumerate(gauges):
                impulses[row] += self._impulse_on(number)
        if not np.isfinite(impulses).all():
            raise ArithmeticError("the contact solver gave forces that are not finite")
        if self._motors:
            contacts = self.contacts()
            count = len(self._motors)
            ends = np.concatenate([contacts.first, contacts.second])
            self._limit_torques(np.bincount(ends, np.tile(contacts.normal_force, 2), count)[:count])
        return impulses / (STRIDE * self.step)

    def step_once(self, gauges: Sequence[int]) -> float:
        """Take a single step, and return the weight that the walls in `gauges` carried in it."""
        self._space.step(self.step)
        self.steps_taken += 1
        return -math.fsum(self._impulse_on(number)[1] for number in gauges) / self.step

    def halt(self) -> None:
        """Take a step in which every rod loses its velocity and every contact keeps its force."""
        damping = self._space.damping
        self._space.damping = 0
        self.step_once(())
        self._space.damping = damping

    @property
    def time(self) -> float:
        return self.steps_taken * self.step

    def _impulse_on(self, number: int) -> tuple[float, float]:
        impulses: list[pymunk.Vec2d] = []
        self._bodies[number].each_arbiter(lambda pair: impulses.append(pair.total_impulse))
        return math.fsum(impulse.x for impulse in impulses), math.fsum(impulse.y for impulse in impulses)

    def _limit_torques(self, pressed: NDArray) -> None:
        self._limit_motors((self._arms * pressed).tolist())

    def contacts(self) -> Contacts:
        """The contacts of the last step."""
        self._buffer.clear()
        batch.get_space_arbiters(self._space, _CONTACT, self._buffer)
        column = self._columns(_CONTACT_LAYOUT, whole=_Pair.BODY_A_ID | _Pair.BODY_B_ID | _Pair.CONTACT_COUNT)
        first, second = (self._numbers(column[field][:, 0]) for field in (_Pair.BODY_A_ID, _Pair.BODY_B_ID))
        # Pairs arrive in the order of memory addresses, and sums in that order would differ from run to run.
        order = np.argsort(np.minimum(first, second) * len(self._bodies) + np.maximum(first, second))
        order = order[column[_Pair.CONTACT_COUNT][order, 0] > 0]
        force = column[_Pair.TOTAL_IMPULSE][order] / self.step
        normal = column[_Pair.NORMAL][order]
        normal_force = np.abs(force[:, 0] * normal[:, 0] + force[:, 1] * normal[:, 1])
        if not np.isfinite(normal_force).all():
            raise ArithmeticError("the contact solver gave forces that are not finite")
        overlap = -np.minimum(column[_Pair.DISTANCE_1], column[_Pair.DISTANCE_2])[order, 0]
        return Contacts(first[order], second[order], normal_force, overlap, normal, force)

    def _columns(self, layout: batch.Layout, *, whole: Flag) -> dict[Flag, NDArray]:
        """Each field in the buffer, with a row for each record. The `whole` numbers are kept apart from the others."""
        integers = np.frombuffer(self._buffer.int_buf(), dtype=np.uintp).reshape(-1, layout.int_stride)
        floats = np.frombuffer(self._buffer.float_buf()).reshape(-1, layout.float_stride)
        return {
            field: (integers if field in whole else floats)[:, offset : offset + size]
            for field, (offset, size) in layout.fields.items()
        }

    def _motion(self, *fields: Flag) -> FloatArray:
        """A row of these fields for each free rod."""
        self._buffer.clear()
        batch.get_space_bodies(self._space, _MOTION, self._buffer)
        column = self._columns(_MOTION_LAYOUT, whole=_Body.BODY_ID)
        ids = column[_Body.BODY_ID][:, 0]
        values = np.hstack([column[field] for field in fields])
        known = ids != self._space.static_body.id
        motion = np.empty((len(self._bodies), values.shape[1]))
        motion[self._numbers(ids[known])] = values[known]
        if not np.isfinite(motion).all():
            raise ArithmeticError("the contact solver gave positions that are not finite")
        return motion[: len(self._start)]

    def rods(self) -> Rods:
        """The free rods as they lie now."""
        angle, x, y = self._motion(_Body.ANGLE, _Body.POSITION).T
        return Rods(x, y, angle, self._start.radius)

    def agitation(self, among: NDArray[np.bool_] | slice = slice(None)) -> float:
        """The rods' kinetic energy of translation over their weight times a small diameter."""
        speeds_squared = np.sum(self._motion(_Body.VELOCITY)[among] ** 2, axis=1)
        return float(np.average(speeds_squared, weights=self._start.area[among]) / (4 * MODEL_GRAVITY * SMALL_RADIUS))


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """Python would search the growing bed for garbage again and again, which doubles the time to build it."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
