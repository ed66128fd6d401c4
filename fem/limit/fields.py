"""A field whose product with the girth is a piecewise polynomial, sampled at quadrature points.

Derivatives come from a complex step through the polynomials themselves, so that the checks share nothing with the
differences of control values that the cone programs are built from.
"""

from dataclasses import dataclass

import numpy as np
from skfem.quadrature import get_quadrature_line, get_quadrature_tri

from fem.limit import bernstein
from fem.limit.bernstein import Floats
from fem.limit.grid import Grid, off_axis
from fem.limit.problem import Problem

ORDER = 8
"""Up to degree 4, these points fix a polynomial uniquely and integrate the product of two exactly."""


@dataclass(frozen=True)
class Samples:
    """A field at the quadrature points of every triangle and every edge."""

    inside: Floats
    """[triangle, point, component]"""
    gradient: Floats
    """[triangle, point, component, axis]"""
    areas: Floats
    inner_levels: Floats
    girths: Floats
    """[triangle, point]. Areas and lengths include the girth."""
    along: Floats
    """[hand, edge, point, component]"""
    lengths: Floats
    edge_girths: Floats
    levels: Floats
    """[edge, point]"""
    barycentric: Floats
    """[point, vertex] of the points inside."""
    fractions: Floats
    """How far along its edge each point lies."""


def sample(problem: Problem, grid: Grid, controls: Floats, degree: int) -> Samples:
    """Evaluate the field, given the control values [triangle, point, component] of its product with the girth."""
    (s, t), weights = get_quadrature_tri(ORDER)
    barycentric = np.column_stack([1 - s - t, s, t])
    step = 1e-30
    slopes = bernstein.values(degree, barycentric + 1j * step * np.array([[[-1, 1, 0]], [[-1, 0, 1]]])).imag / step
    inverse = np.linalg.inv(grid.vertices[:, 1:] - grid.vertices[:, :1])
    (fractions,), line_weights = get_quadrature_line(ORDER)
    ends = grid.mesh.p.T[grid.mesh.facets]
    points = ends[0, :, None] + fractions[:, None] * (ends[1] - ends[0])[:, None]
    local = (points - grid.vertices[grid.owners, :1]) @ inverse[grid.owners]
    on_edges = bernstein.values(degree, np.concatenate([1 - local.sum(axis=-1, keepdims=True), local], axis=-1))
    girths, edge_girths = problem.girth(grid.vertices[..., 0] @ barycentric.T), problem.girth(points[..., 0])
    inside = bernstein.values(degree, barycentric) @ controls / girths[..., None]
    gradient = np.einsum("rpn,tnc,tar->tpca", slopes, controls, inverse, optimize=True)
    if problem.axisymmetric:
        gradient[..., 0] -= inside
    return Samples(
        inside=inside,
        gradient=gradient / girths[..., None, None],
        areas=2 * grid.areas[:, None] * weights * girths,
        inner_levels=grid.vertices[..., 1] @ barycentric.T,
        girths=girths,
        along=on_edges @ controls[grid.owners] / off_axis(edge_girths)[..., None],
        lengths=grid.lengths[:, None] * line_weights * edge_girths,
        edge_girths=edge_girths,
        levels=points[..., 1],
        barycentric=barycentric,
        fractions=fractions,
    )


def resolve(grid: Grid, vectors: Floats) -> tuple[Floats, Floats]:
    """The normal and tangential parts of vectors [..., edge, point, axis]."""
    x, y = grid.normals.T[:, :, None]
    return vectors[..., 0] * x + vectors[..., 1] * y, vectors[..., 1] * x - vectors[..., 0] * y


def tractions(grid: Grid, stress: Samples) -> tuple[Floats, Floats]:
    """The normal and shear stress [hand, edge, point]."""
    x, y = grid.normals.T[:, :, None]
    xx, yy, xy = np.moveaxis(stress.along[..., :3], -1, 0)
    return resolve(grid, np.stack([xx * x + xy * y, xy * x + yy * y], axis=-1))


def strain_rates(problem: Problem, velocity: Samples) -> Floats:
    """εx, εy, γxy and, in axisymmetry, εθ as [triangle, point, component]; extension is positive."""
    gradient = velocity.gradient
    plane = [gradient[..., 0, 0], gradient[..., 1, 1], gradient[..., 0, 1] + gradient[..., 1, 0]]
    return np.stack([*plane, velocity.inside[..., 0] / velocity.girths] if problem.axisymmetric else plane, axis=-1)
