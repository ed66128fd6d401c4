"""The problems of `fem_exact`, solved with the same cells, ties and solvers as a tunnel."""

import numpy as np

from benchmarks.problems.lining.studies._fem_plain_meshes import lattice
from fem.arrays import FloatArray
from fem.material import Material, turned, turned_vector
from fem.mesh import cells, elasticity
from fem.mesh.constraints import Constrained
from fem.polar.body import INNER, OUTER, Body
from fem.polar.grid import Grid
from fem.polar.system import System

_MODULUS = 7.0


def manufactured(x: FloatArray, y: FloatArray, material: Material) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Displacement, stress (tension positive) and body force, with their components on axis 0."""
    shear = material.shear_modulus
    poisson = material.poisson_ratio
    turning = np.array([2 * np.sin(x) * np.cos(2 * y), -np.cos(x) * np.sin(2 * y)])
    swelling = np.array([np.sin(2 * x) * np.cos(y), np.cos(2 * x) * np.sin(y) / 2])
    turning_strain = 2 * np.cos(x) * np.cos(2 * y)
    swelling_strain = np.cos(2 * x) * np.cos(y)
    strain = np.array([turning_strain, -turning_strain, -1.5 * np.sin(x) * np.sin(2 * y)])
    strain += (1 - 2 * poisson) * np.array([2 * swelling_strain, swelling_strain / 2, -np.sin(2 * x) * np.sin(y)])
    # The pressure, over 2μ, which stays finite as ν reaches 0.5.
    strain[:2] += 2.5 * poisson * swelling_strain
    return (
        turning + (1 - 2 * poisson) * swelling,
        2 * shear * strain,
        5 * shear * (turning + 2 * (1 - poisson) * swelling),
    )


def ring_error(order: int, poisson_ratio: float) -> float:
    """A quarter ring under the manufactured tractions and body force: the larger of its two fields' errors."""
    material = Material(_MODULUS, poisson_ratio)
    grid = Grid(np.linspace(-0.5, 0.5, 4), np.linspace(0, np.pi / 2, 5))
    body = Body(grid, material, order=order, mixed=poisson_ratio == 0.5)

    def polar(radius: FloatArray | float, angle: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        sine, cosine = np.sin(angle), np.cos(angle)
        displacement, stress, force = manufactured(radius * sine, radius * cosine, material)
        return (
            turned_vector(displacement, sine, cosine),
            turned(stress, sine, cosine),
            turned_vector(force, sine, cosine),
        )

    log_radius, angle = grid.position(*grid.gauss_points(body.cell.count))
    displacement, stress, force = polar(np.exp(log_radius), angle)
    load = body.volume_forces(force * np.exp(2 * log_radius))
    for side, outward in ((INNER, -1), (OUTER, 1)):
        _, (radial_stress, _, shear_stress), _ = polar(*body.face(side)[:2])
        load += body.face_forces(side, outward * np.array([radial_stress, shear_stress]))
    fields = body.fields(System([body]).solve([load])[0])
    pairs = (fields[:2], displacement), (fields[2:] / np.exp(log_radius), stress)
    return float(np.max([np.abs(solved - exact).max() / np.abs(exact).max() for solved, exact in pairs]))


def _solve_with_held_edge(
    points: FloatArray, block: cells.Cells, material: Material, edge: np.ndarray, given: FloatArray, load: FloatArray
) -> FloatArray:
    """The displacement under a load, with the nodes on the `edge` held as `given`."""
    system = Constrained(elasticity.stiffness(points, block, material), np.flatnonzero(np.repeat(edge, 2)))
    return system.settle(load, (given * edge[:, None]).ravel()).reshape(-1, 2)


def _square(kind: str, count: int) -> tuple[FloatArray, cells.Cells, np.ndarray]:
    """The unit square in `count` by `count` cells: its points, its cells, and which points lie on its edge."""
    points, (block,) = lattice(np.linspace(0, 1, count + 1), np.linspace(0, 1, count + 1), kind)
    used, nodes = np.unique(block.nodes, return_inverse=True)
    points = points[used]
    on_edge = np.abs(points - 0.5).max(axis=1) > 0.5 - 1e-9
    return points, cells.Cells(kind, nodes.reshape(block.nodes.shape)), on_edge


def patch_error(kind: str, poisson_ratio: float) -> float:
    """A uniform strain and a rotation on the edge of shaken cells must give the uniform stress inside."""
    points, block, edge = _square(kind, 3)
    material = Material(_MODULUS, poisson_ratio)
    shaking = np.random.default_rng(0).uniform(-1, 1, points.shape) * (0.025 if block.quadratic else 0.1)
    points[~edge] += shaking[~edge]
    slope = np.array([[0.3, -0.7], [1.1, -0.2]])
    displacement = _solve_with_held_edge(
        points, block, material, edge, points @ slope.T + [0.4, -0.9], np.zeros(points.size)
    )
    exact = 2 * material.shear_modulus * np.array([slope[0, 0], slope[1, 1], (slope[0, 1] + slope[1, 0]) / 2])
    exact[:2] += _MODULUS * poisson_ratio / ((1 + poisson_ratio) * (1 - 2 * poisson_ratio)) * np.trace(slope)
    return float(np.abs(elasticity.stresses(points, block, material, displacement) - exact).max() / np.abs(exact).max())


def square_error(kind: str, count: int) -> float:
    """The manufactured solution on a smoothly distorted square: the relative error in the displacement norm."""
    points, block, edge = _square(kind, count)
    material = Material(_MODULUS, 0.3)
    points = points + 0.06 * np.sin(np.pi * points).prod(axis=1, keepdims=True) * [1, -0.5]
    load = elasticity.load(points, block, force=lambda x, y: manufactured(x, y, material)[2])
    given, _, _ = manufactured(points[:, 0], points[:, 1], material)
    displacement = _solve_with_held_edge(points, block, material, edge, given.T, load)
    squares = np.zeros(2)
    for basis, unknowns in elasticity.bases(points, block):
        x, y = np.asarray(basis.global_coordinates())
        exact, _, _ = manufactured(x, y, material)
        solved = np.asarray(basis.interpolate(displacement.ravel()[unknowns]))
        squares += [(field**2 * basis.dx).sum() for field in (solved - exact, exact)]
    return float(np.sqrt(squares[0] / squares[1]))
