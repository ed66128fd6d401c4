"""Plane-strain elasticity by scikit-fem's bases and forms. Tension is positive.

A scikit-fem mesh holds one kind of cell and numbers its own unknowns, so each block of cells has its own basis. What
is returned is on the unknowns of the whole mesh: x₀, y₀, x₁, y₁...
"""

from collections.abc import Callable, Iterator

import numpy as np
import skfem
from scipy import sparse
from skfem.helpers import ddot, div, dot, eye, grad, sym_grad
from skfem.refdom import RefQuad

from fem.arrays import FloatArray, IndexArray
from fem.material import LOCKING_POISSON_RATIO, Material
from fem.mesh.cells import ELEMENTS, Cells, at_nodes, quadrature, shapes

Field = Callable[[FloatArray, FloatArray], FloatArray]
"""A function of x and y, with its components on the first axis."""

_MESHES = {3: skfem.MeshTri1, 6: skfem.MeshTri2, 4: skfem.MeshQuad1, 9: skfem.MeshQuad2}
_STIFFEST = 1e6
"""λ / μ at ν = 0.5, which leaves an error of about its inverse."""
_AT_ONCE = 2000
"""A basis holds every function's gradient at every point, and is quickest while they fit in the processor's cache."""


@skfem.BilinearForm
def _strain_energy(u: skfem.DiscreteField, v: skfem.DiscreteField, w: dict) -> FloatArray:
    """ε(u) : ∇v is ε(u) : ε(v), since ε(u) is symmetric, and is quicker."""
    return 2 * w["shear_modulus"] * ddot(sym_grad(u), grad(v)) + w["lame_modulus"] * div(u) * div(v)


@skfem.BilinearForm
def _volume_change(u: skfem.DiscreteField, q: skfem.DiscreteField, _: dict) -> FloatArray:
    return div(u) * q


@skfem.BilinearForm
def _mass(p: skfem.DiscreteField, q: skfem.DiscreteField, _: dict) -> FloatArray:
    return p * q


@skfem.LinearForm
def _stress_work(v: skfem.DiscreteField, w: dict) -> FloatArray:
    return ddot(w["stress"], sym_grad(v))


@skfem.LinearForm
def _force_work(v: skfem.DiscreteField, w: dict) -> FloatArray:
    return dot(w["force"], v)


class _LinearPressure(skfem.ElementH1):
    """1, ξ and η in each quadrilateral, which is as much pressure as a quadratic one bears without locking."""

    interior_dofs = 3
    maxdeg = 1
    refdom = RefQuad
    dofnames = ("p", "p_xi", "p_eta")

    def lbasis(self, at: FloatArray, index: int) -> tuple[FloatArray, FloatArray]:
        one = np.ones_like(at[0])
        return (one, *at)[index], np.multiply.outer(np.eye(3)[index, 1:], one)


_PRESSURES = {
    "triangle": skfem.ElementTriP0,
    "triangle6": skfem.ElementTriP0,
    "quad": skfem.ElementQuad0,
    "quad8": _LinearPressure,
    "quad9": _LinearPressure,
}


def bases(
    points: FloatArray, cells: Cells, rule: tuple[FloatArray, FloatArray] | None = None
) -> Iterator[tuple[skfem.Basis, IndexArray]]:
    """Bases of displacement for these cells, some at a time, each with the whole mesh's number for its unknowns.

    `rule` is the points and weights of a quadrature other than the full one.
    """
    for start in range(0, len(cells.nodes), _AT_ONCE):
        some = Cells(cells.kind, cells.nodes[start : start + _AT_ONCE])
        used, nodes = np.unique(some.nodes, return_inverse=True)
        places = points[used]
        nodes = nodes.reshape(some.nodes.shape)
        if cells.kind == "quad8":
            # scikit-fem has no mesh of eight-node cells, but nine nodes give the same shape.
            centres = shapes("quad8", np.full((2, 1), 0.5))[0][0] @ places[nodes]
            places = np.vstack([places, centres])
            nodes = np.column_stack([nodes, used.size + np.arange(len(nodes))])
        mesh = _MESHES[nodes.shape[1]](places.T.copy(), nodes.T.copy(), sort_t=False, validate=False)
        element = skfem.ElementVector(ELEMENTS[cells.kind]())
        basis = skfem.Basis(mesh, element, quadrature=rule or quadrature(cells.kind), disable_doflocs=True)
        unknowns = np.empty(basis.N, dtype=np.int32)
        unknowns[basis.element_dofs] = some.unknowns.T
        yield basis, unknowns


def pressure_basis(basis: skfem.Basis, kind: str) -> skfem.Basis:
    """The pressures that this kind of cell bears without locking."""
    return skfem.Basis(basis.mesh, _PRESSURES[kind](), quadrature=basis.quadrature, disable_doflocs=True)


def _split_lame(material: Material) -> tuple[float, float]:
    """The part of λ that acts at every point, and the rest, which acts on the projected change of volume (B-bar)."""
    most = 2 * LOCKING_POISSON_RATIO / (1 - 2 * LOCKING_POISSON_RATIO) * material.shear_modulus
    if material.poisson_ratio <= LOCKING_POISSON_RATIO:
        return material.lame_modulus, 0.0
    stiffest = _STIFFEST * material.shear_modulus
    return most, (stiffest if material.poisson_ratio == 0.5 else min(stiffest, material.lame_modulus)) - most


def _projection(basis: skfem.Basis, kind: str) -> tuple[skfem.Basis, sparse.csr_matrix, sparse.csr_matrix]:
    """The basis of pressure, B = ∫ q div u, and M⁻¹ B, which gives the nearest pressure field to div u in each cell."""
    pressures = pressure_basis(basis, kind)
    coupling = _volume_change.assemble(basis, pressures)
    return pressures, coupling, _mass.elemental(pressures).inverse().tocsr() @ coupling


def stiffness(points: FloatArray, cells: Cells, material: Material) -> sparse.csr_array:
    """∫ 2μ ε(u) : ε(v) + λ div u div v."""
    direct, rest = _split_lame(material)
    entries = []
    for basis, unknowns in bases(points, cells):
        matrix = _strain_energy.assemble(basis, shear_modulus=material.shear_modulus, lame_modulus=direct)
        if rest:
            _, coupling, projection = _projection(basis, cells.kind)
            matrix = matrix + rest * coupling.T @ projection
        matrix = matrix.tocoo()
        entries.append((matrix.data, unknowns[matrix.row], unknowns[matrix.col]))
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    return sparse.csr_array((values, (rows, columns)), shape=(points.size, points.size))


def stresses(points: FloatArray, cells: Cells, material: Material, displacement: FloatArray) -> FloatArray:
    """(σxx, σyy, σxy) at each cell's nodes: (cell, node, 3)."""
    inside = [_stress(b, cells.kind, material, displacement.ravel()[unknowns]) for b, unknowns in bases(points, cells)]
    return at_nodes(cells.kind, np.moveaxis(np.concatenate(inside, axis=2)[[0, 1, 0], [0, 1, 1]], 0, -1))


def _stress(basis: skfem.Basis, kind: str, material: Material, displacement: FloatArray) -> FloatArray:
    """σ = 2μ ε(u) + λ div u I."""
    u = basis.interpolate(displacement)
    direct, rest = _split_lame(material)
    mean = direct * div(u)
    if rest:
        pressures, _, projection = _projection(basis, kind)
        mean = mean + rest * pressures.interpolate(projection @ displacement)
    return 2 * material.shear_modulus * sym_grad(u) + eye(mean, 2)


def cell_forces(points: FloatArray, cells: Cells, material: Material, displacement: FloatArray) -> FloatArray:
    """∫ σ : ε(v), the force that each cell takes at each of its nodes: (cell, node, 2)."""
    forces = []
    for basis, unknowns in bases(points, cells):
        stress = _stress(basis, cells.kind, material, displacement.ravel()[unknowns])
        forces.append(_stress_work.elemental(basis, stress=stress).tolocal())
    return np.concatenate(forces).reshape(*cells.nodes.shape, 2)


def load(points: FloatArray, cells: Cells, *, force: Field, stress: Field | None = None) -> FloatArray:
    """∫ f · v − σ₀ : ε(v), what a body force and an initial stress (σxx, σyy, σxy) leave unbalanced at the nodes."""
    total = np.zeros(points.size)
    for basis, unknowns in bases(points, cells):
        x, y = np.asarray(basis.global_coordinates())
        total[unknowns] += _force_work.assemble(basis, force=force(x, y))
        if stress:
            total[unknowns] -= _stress_work.assemble(basis, stress=stress(x, y)[np.array([[0, 2], [2, 1]])])
    return total
