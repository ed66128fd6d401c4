"""The peer: a bonded lining under excavation in NGSolve, on a quarter model with b = E = p = 1.

It has two meshes. `triangles` is how NGSolve is ordinarily used. `rings` hands it this package's own idea, a few
quadrilaterals in the plane of (ln r, θ), so that only the two programs differ. NGSolve is optional, so it is
imported where it is used. Outside a TaskManager it runs on one thread.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from fem.arrays import FloatArray
from fem.polar.reference import from_gauss, gauss

Inputs = Mapping[str, Any]
Solved = tuple[dict[str, float], int]
"""The quantities, and the count of unknowns."""


def _stress(mesh: Any, inputs: Inputs) -> Callable[[Any], Any]:
    """Hooke's law for the strains (ε₁₁, ε₂₂, γ₁₂)."""
    import ngsolve as ng

    moduli = {"lining": inputs["lining_modulus"], "ground": 1.0}
    poisson = {part: inputs[f"{part}_poisson_ratio"] for part in moduli}
    shear = mesh.MaterialCF({part: moduli[part] / (2 * (1 + nu)) for part, nu in poisson.items()})
    lame = mesh.MaterialCF({part: moduli[part] * nu / ((1 + nu) * (1 - 2 * nu)) for part, nu in poisson.items()})
    along = lame + 2 * shear
    return lambda strain: ng.CF((along, lame, 0, lame, along, 0, 0, 0, shear), dims=(3, 3)) * strain


def _solve(space: Any, strain: Callable[[Any], Any], stress: Callable[[Any], Any], traction: Any) -> Any:
    """The displacement under a traction on the wall, with the cells' interiors condensed out."""
    import ngsolve as ng

    trial, test = space.TnT()
    form = ng.BilinearForm(space, condense=True, symmetric=True)
    form += (stress(strain(trial)) * strain(test)).Compile() * ng.dx
    load = ng.LinearForm(traction * test * ng.ds("wall", bonus_intorder=4)).Assemble()
    form.Assemble()
    solution = ng.GridFunction(space)
    solution.vec.data = form.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky") * load.vec
    solution.vec.data += form.harmonic_extension * solution.vec
    return solution


def _read(inputs: Inputs, sample: Callable[[str, FloatArray], FloatArray]) -> dict[str, float]:
    """The quantities, from rows of (radial displacement, radial stress, hoop stress) at radii on each axis."""
    thickness = inputs["thickness"]
    points, weights = gauss(8)
    # A point on the interface may be found in the ground, so the faces' values are extrapolated.
    faces = from_gauss(points.size, np.array([0.0, 1.0]))
    quantities: dict[str, float] = {}
    for place in ("crown", "springline"):
        displacement, radial, hoop = sample(place, 1 - thickness * points).T
        quantities |= {
            f"thrust_{place}": -thickness * weights @ hoop,
            f"moment_{place}": -(thickness**2) * weights * (0.5 - points) @ hoop,
            f"contact_pressure_{place}": -faces[0] @ radial,
            f"inner_hoop_stress_{place}": -faces[1] @ hoop,
            f"wall_displacement_{place}": faces[0] @ displacement,
        }
    return quantities


def rings(inputs: Inputs, *, order: int, sectors: int, edges: Sequence[float]) -> Solved:
    """Quadrilaterals whose rings end at these values of ln r."""
    import ngsolve as ng
    from netgen.meshing import Element1D, Element2D, FaceDescriptor, Mesh, MeshPoint, Pnt

    outward = [math.log(1 - inputs["thickness"]), *edges]
    around = np.linspace(0, math.pi / 2, sectors + 1)
    grid = Mesh(dim=2)
    node = [[grid.Add(MeshPoint(Pnt(s, angle, 0))) for angle in around] for s in outward]
    for number, part in enumerate(("lining", "ground"), 1):
        grid.Add(FaceDescriptor(surfnr=number, domin=number, bc=number))
        grid.SetMaterial(number, part)
    planes = grid.AddRegion("planes", dim=1)
    wall = grid.AddRegion("wall", dim=1)
    for i in range(len(edges)):
        for j in range(sectors):
            grid.Add(Element2D(min(i, 1) + 1, [node[i][j], node[i + 1][j], node[i + 1][j + 1], node[i][j + 1]]))
        for j in (0, -1):
            grid.Add(Element1D([node[i][j], node[i + 1][j]], index=planes))
    for j in range(sectors):
        grid.Add(Element1D([node[1][j], node[1][j + 1]], index=wall))
    mesh = ng.Mesh(grid)

    def strain(u: Any) -> Any:
        slope = ng.Grad(u)
        return ng.CF((slope[0, 0], slope[1, 1] + u[0], slope[0, 1] + slope[1, 0] - u[1]))

    lateral = inputs["lateral_ratio"]
    sine, cosine = ng.sin(ng.y), ng.cos(ng.y)
    traction = ng.CF((-lateral * sine**2 - cosine**2, (1 - lateral) * sine * cosine))
    space = ng.VectorH1(mesh, order=order, dirichlety="planes")
    stress = _stress(mesh, inputs)
    solution = _solve(space, strain, stress, traction)
    stresses = stress(strain(solution)) * ng.exp(-ng.x)
    fields = ng.CF((solution[0], stresses[0], stresses[1]))

    def sample(place: str, radii: FloatArray) -> FloatArray:
        return fields(mesh(np.log(radii), np.full_like(radii, around[0 if place == "crown" else -1])))

    return _read(inputs, sample), space.ndof


def triangles(inputs: Inputs, *, order: int, size: float, distance: float = 1e4) -> Solved:
    """Netgen's curved triangles, of this size at the lining and growing as fast as it allows."""
    import ngsolve as ng
    from netgen.geom2d import SplineGeometry

    geometry = SplineGeometry()
    radii = (1 - inputs["thickness"], 1.0, distance)
    corners = [[geometry.AppendPoint(*point) for point in ((r, 0), (r, r), (0, r))] for r in radii]
    for index, name in enumerate(("inner", "wall", "outer")):
        domains = {"leftdomain": index, "rightdomain": (index + 1) % 3}
        geometry.Append(["spline3", *corners[index]], bc=name, maxh=size if index < 2 else distance, **domains)
    for index, part in enumerate(("lining", "ground")):
        geometry.Append(["line", corners[index][0], corners[index + 1][0]], bc="floor", leftdomain=index + 1)
        geometry.Append(["line", corners[index + 1][2], corners[index][2]], bc="axis", leftdomain=index + 1)
        geometry.SetMaterial(index + 1, part)
    mesh = ng.Mesh(geometry.GenerateMesh(grading=0.7, curvaturesafety=1, segmentsperedge=0.2))
    mesh.Curve(order)

    def strain(u: Any) -> Any:
        slope = ng.Grad(u)
        return ng.CF((slope[0, 0], slope[1, 1], slope[0, 1] + slope[1, 0]))

    space = ng.VectorH1(mesh, order=order, dirichletx="axis", dirichlety="floor")
    stress = _stress(mesh, inputs)
    solution = _solve(space, strain, stress, ng.CF((-inputs["lateral_ratio"] * ng.x, -ng.y)))
    stresses = stress(strain(solution))

    def sample(place: str, radii: FloatArray) -> FloatArray:
        along = int(place == "crown")
        zeros = np.zeros_like(radii)
        point = (zeros, radii) if place == "crown" else (radii, zeros)
        return ng.CF((solution[along], stresses[along], stresses[1 - along]))(mesh(*point))

    return _read(inputs, sample), space.ndof
