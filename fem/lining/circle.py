"""The circular lining, solved once on one grid, in units of its outer radius.

The ground's unknown is its movement since the initial state. Making the opening takes the initial traction off the
wall. A lining that was there before the ground was stressed ("external") must also follow the wall's initial
displacement, which enters as a jump across the ties. The far boundary knows only the initial state.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from fem.arrays import FloatArray, IndexArray, scatter, selection
from fem.contact import open_interface
from fem.lining.settings import Settings, grids
from fem.lining.tunnel import Tunnel, require
from fem.lining.wall import Wall
from fem.material import LOCKING_POISSON_RATIO, turned, turned_vector
from fem.polar.body import INNER, OUTER, Body
from fem.polar.grid import Grid
from fem.polar.system import System


@dataclass(frozen=True)
class Contact:
    """An interface that may open, at points along the wall: their parameter, and the fields there."""

    around: FloatArray
    fields: dict[str, FloatArray]


@dataclass(frozen=True)
class Circle:
    """Fields at the Gauss points, as `Body.fields` gives them, and along the wall the traction on the lining."""

    ground_grid: Grid
    ground: FloatArray
    lining_grid: Grid | None
    lining: FloatArray | None
    traction: FloatArray
    wall_displacement: FloatArray
    contact: Contact | None
    unknowns: int


def solve_circle(tunnel: Tunnel, radius: float, thickness: float, settings: Settings) -> Circle:
    ground_grid, lining_grid = grids(tunnel, radius, thickness, settings)
    body = partial(Body, order=settings.order, radial_order=settings.radial_order)
    ground = body(ground_grid, tunnel.ground, mixed=settings.mixes(tunnel.ground))
    wall = Wall(ground)
    fixed = _supports(ground, settings)
    sine, cosine = np.sin(wall.angles), np.cos(wall.angles)
    load = ground.face_forces(INNER, turned(tunnel.initial_stress(cosine, radius), sine, cosine)[[0, 2]])
    pore_pressure = np.array([tunnel.pore_pressure(cosine, radius), np.zeros_like(cosine)])

    released = load
    if lining_grid is not None:
        # The water holds the wall until the lining is placed.
        released = tunnel.release * (load - ground.face_forces(INNER, -pore_pressure) if tunnel.wet else load)
    before = System([ground], fixed=fixed).solve([released])[0] if released.any() else np.zeros(ground.shape)
    jump = np.zeros((2, wall.size))
    if tunnel.external:
        moved = turned_vector(tunnel.initial_displacement(sine, cosine, radius), sine, cosine)
        jump = -wall.density(wall.forces(moved))
    displacement = ground.radial_displacement(before, INNER)
    if lining_grid is None:
        displacement -= wall.values(jump)[0]
        traction = np.zeros((2, *sine.shape))
        return Circle(ground_grid, ground.fields(before), None, None, traction, displacement, None, ground.size)

    mixed = tunnel.lining_poisson_ratio > LOCKING_POISSON_RATIO
    lining = body(lining_grid, tunnel.lining, mixed=mixed, offset=ground.end)
    tied = slice(2 if tunnel.bonded else 1)
    followers, leaders = wall.unknowns(ground, INNER)[tied], wall.unknowns(lining, OUTER)[tied]
    system = System([ground, lining], fixed=fixed, followers=followers.ravel(), leaders=leaders.ravel())
    loads = [load - released, np.zeros(lining.shape)]
    misfit = scatter(followers, jump[tied], system.size)
    states = system.solve(loads, misfit)

    contact = None
    if not tunnel.tension:
        # Water fills a gap, so the faces part where the effective pressure would be a tension.
        water = wall.forces(pore_pressure)
        opening, gap = _opening(system, wall, followers[0], wall.forces_on(lining, states[1]) + water)
        states = system.solve(loads, misfit + opening) if opening.any() else states
        contact = _contact(wall, wall.forces_on(lining, states[1]), water, gap)
        displacement += wall.values(opening[followers])[0]
    # By way of the lining: in the ground, a stiff lining's small movement is the difference of two large ones.
    displacement += lining.radial_displacement(states[1], OUTER)
    return Circle(
        ground_grid=ground_grid,
        ground=ground.fields(before + states[0]),
        lining_grid=lining_grid,
        lining=lining.fields(states[1]),
        traction=wall.values(wall.density(wall.forces_on(lining, states[1]))),
        wall_displacement=displacement,
        contact=contact,
        unknowns=ground.size + lining.size,
    )


def _supports(ground: Body, settings: Settings) -> IndexArray:
    if ground.grid.pole:
        # The cell that holds the point at infinity takes the tunnel's buoyancy.
        return ground.unknowns[-settings.subdivisions :, -settings.subdivisions :].ravel()
    if settings.outer_boundary == "traction":
        return np.zeros(0, dtype=np.intp)
    holds = ground.material.poisson_ratio < 0.5
    require("outer_boundary", "fixed", holds, "'traction' in incompressible ground, or the opening could not close")
    return ground.side(OUTER).ravel()


def _opening(system: System, wall: Wall, normal: IndexArray, forces: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The jump across the `normal` ties that frees the interface of tension, and the gap at the wall's nodes."""
    from scipy import sparse

    _, cardinal = wall.nodes()
    jumps = sparse.csc_array(selection(normal, system.size) @ sparse.csc_array(cardinal))
    gap = open_interface(system.tied.jump_stiffness(jumps), -forces[0] @ cardinal)
    return jumps @ gap, gap


def _contact(wall: Wall, forces: FloatArray, water: FloatArray, gap: FloatArray) -> Contact:
    """Nodal forces over nodal lengths, which unlike a polynomial fit are exactly the water's in the gap."""
    around, cardinal = wall.nodes()
    if not gap.any():
        return Contact(around, {"gap": gap})
    lengths = wall.forces(np.ones((1, *wall.lengths.shape)))[0] @ cardinal
    pressure = np.where(gap == 0, -forces[0] @ cardinal, water[0] @ cardinal) / lengths
    return Contact(around, {"contact_pressure": pressure, "gap": gap})
