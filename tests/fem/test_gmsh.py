"""Meshes made by Gmsh itself."""

import numpy as np
import pytest

from analytic import lining as closed_form
from fem import lining, mesh

try:
    import gmsh
except (ImportError, OSError) as error:
    pytest.skip(f"gmsh, or a system library that it needs, is missing: {error}", allow_module_level=True)

SHAPE = {"outer_radius": 3.0, "thickness": 0.45}
GROUPS = {"ground": "rock mass", "lining": "lining"}


def disc(radius, stretch=1.0):
    return [(2, gmsh.model.occ.addDisk(0, 0, 0, radius * stretch, radius))]


def box(left, bottom, right, top):
    return [(2, gmsh.model.occ.addRectangle(left, bottom, 0, right - left, top - bottom))]


def cut(first, second):
    return gmsh.model.occ.cut(first, second)[0]


def common(first, second):
    return gmsh.model.occ.intersect(first, second)[0]


@pytest.fixture
def make(tmp_path):
    """Mesh a lining between two outlines in a box of ground."""
    gmsh.initialize(readConfigFiles=False, interruptible=False)

    def build(name, *, outside=lambda: disc(3), inside=lambda: disc(2.55), limits=(-90, -90, 90, 90), **options):
        gmsh.clear()
        gmsh.option.setNumber("General.Terminal", 0)
        core, size = options.pop("core", False), options.pop("size", 0.45)
        parts = {
            "rock mass": cut(cut(box(*limits), outside()), inside()),
            "lining": common(cut(outside(), inside()), box(*limits)),
        } | ({"core": inside()} if core else {})
        pieces = gmsh.model.occ.fragment([each for part in parts.values() for each in part], [])[1]
        gmsh.model.occ.synchronize()
        for group, piece in zip(parts, pieces, strict=True):
            gmsh.model.addPhysicalGroup(2, [tag for _, tag in piece], name=group)
        around, ring = ({tag for _, tag in gmsh.model.getBoundary(piece, oriented=False)} for piece in pieces[:2])
        gmsh.model.addPhysicalGroup(1, sorted(around & ring), name="wall")
        base = [tag for tag in around if gmsh.model.getBoundingBox(1, tag)[4] < limits[1] + 1e-3]
        gmsh.model.addPhysicalGroup(1, base, name="base")
        field = gmsh.model.mesh.field.add("MathEval")
        gmsh.model.mesh.field.setString(field, "F", f"{size} + 0.35 * Max(0, Sqrt(x*x + y*y) - 3.5)")
        gmsh.model.mesh.field.setAsBackgroundMesh(field)
        defaults = {"ElementOrder": 2, "MeshSizeExtendFromBoundary": 0, "MeshSizeFromPoints": 0, "MeshSizeMax": 1e9}
        for option, value in (defaults | options).items():
            gmsh.option.setNumber(f"Mesh.{option}", value)
        gmsh.model.mesh.generate(2)
        gmsh.write(str(tmp_path / name))
        return tmp_path / name

    yield build
    gmsh.finalize()


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.msh", {"MshFileVersion": 2.2}),
        ("a.msh", {"MshFileVersion": 2.2, "Binary": 1, "RecombineAll": 1, "limits": (0, -90, 90, 90)}),
        ("a.msh", {"MshFileVersion": 4.1, "SaveAll": 1, "limits": (0, 0, 90, 90)}),
        ("a.msh", {"MshFileVersion": 4.1, "Binary": 1, "RecombineAll": 1, "SecondOrderIncomplete": 1}),
        ("a.inp", {"RecombineAll": 1, "limits": (-90, -90, 0, 90)}),
    ],
)
def test_each_format_matches_the_closed_form(make, physics, name, options):
    physics |= {"interface": "full-slip"}
    tunnel = mesh.read(make(name, **options), **GROUPS, interface="wall")
    assert (tunnel.outer_radius, tunnel.thickness) == pytest.approx((3, 0.45))
    profile = mesh.solve(mesh=tunnel, **physics, estimate=False).profile
    for field in ("thrust", "moment", "wall_displacement"):
        expected = getattr(closed_form.solve(**physics | SHAPE), field)(angle=profile["angle"])
        assert np.abs(profile[field] - expected).max() < 0.02 * np.abs(expected).max()


def test_a_meshed_core_is_never_dropped_silently(make, physics):
    path = make("a.msh", core=True, ElementOrder=1)
    with pytest.raises(ValueError, match=r"neither ground nor lining.*core"):
        mesh.read(path, **GROUPS)
    with pytest.raises(ValueError, match="not where ground meets lining"):
        mesh.read(path, **GROUPS, excavated="core", interface="base")
    result = mesh.solve(mesh=mesh.read(path, **GROUPS, excavated="core"), **physics, estimate=False)
    assert "excavated cells are left out" in result.warnings[0]


@pytest.mark.parametrize(
    ("options", "change"), [({}, {"support": "rollers", "loading": "external"}), ({"outer_boundary": "base"}, {})]
)
def test_a_shallow_tunnel_matches_the_built_in_half_plane(make, physics, options, change):
    """The two models share no cell, map or recovery, so each checks the other where no closed form exists."""
    tunnel = mesh.read(make("a.msh", limits=(0, -3000, 3000, 6), size=0.3), **GROUPS, **options)
    found = mesh.solve(mesh=tunnel, **physics | change, axis_depth=6, estimate=bool(options))
    change.pop("support", None)
    expected = lining.solve(**physics | SHAPE | change, axis_depth=6, estimate=False).ring(angle=found.profile["angle"])
    for name in ("thrust", "moment", "wall_displacement"):
        assert np.abs(found.profile[name] - expected[name]).max() < 0.01 * np.abs(expected[name]).max()
    with pytest.raises(ValueError, match=r"axis_depth is 9, but must be 6"):
        mesh.solve(mesh=tunnel, **physics, axis_depth=9)


@pytest.mark.parametrize("interface", ["no-slip", "full-slip"])
def test_a_box_culvert_carries_its_contact_pressure(make, physics, interface):
    shape = {"outside": lambda: box(-3, -2, 3, 2), "inside": lambda: box(-2.5, -1.5, 2.5, 1.5), "size": 0.25}
    results = [
        mesh.solve(
            mesh=mesh.read(make("a.msh", **shape, limits=limits), **GROUPS),
            **physics | {"interface": interface},
            estimate=False,
        )
        for limits in ((-60, -60, 60, 60), (0, 0, 60, 60))
    ]
    for name in ("thrust_crown", "thrust_springline", "moment_crown", "moment_springline"):
        assert results[0].quantities[name] == pytest.approx(results[1].quantities[name], rel=0.02)
    profile = results[1].profile
    roof = profile["normal_y"] > 0.99
    carried = np.trapezoid(profile["contact_pressure"][roof], profile["x"][roof])
    assert abs(profile["shear"][roof][-1]) == pytest.approx(carried, rel=0.03)
    # The roof sags, and its inner face's stress is that of a beam with this thrust and moment.
    found = results[1].quantities
    assert found["moment_crown"] > 0
    beam = found["thrust_crown"] / 0.5 - 6 * found["moment_crown"] / 0.5**2
    assert found["inner_hoop_stress_crown"] == pytest.approx(beam, abs=0.05 * found["thrust_crown"] / 0.5)


@pytest.mark.parametrize("limits", [(-60, -60, 60, 60), (0, -60, 60, 60), (-60, -60, 0, 60)])
def test_an_arch_on_a_bare_floor(make, physics, limits):
    shape = {
        "outside": lambda: common(disc(3), box(-4, 0, 4, 4)),
        "inside": lambda: common(disc(2.5), box(-4, 0, 4, 4)),
    }
    tunnel = mesh.read(make("a.msh", **shape, limits=limits, size=0.25), **GROUPS)
    found = mesh.solve(mesh=tunnel, **physics, estimate=False).quantities
    assert tunnel.outer_radius is None
    assert "thrust_invert" not in found
    beam = found["thrust_crown"] / 0.5 - 6 * found["moment_crown"] / 0.5**2
    assert found["inner_hoop_stress_crown"] == pytest.approx(beam, abs=0.1 * found["thrust_crown"] / 0.5)
