"""That the timing commands compare like with like. Nothing here is timed."""

import pytest

from benchmarks.problems.lining.studies._fem_plain_meshes import ring_mesh, write_gmsh
from benchmarks.speed import fem, mesh


def test_the_ratio_is_between_the_quickest_meshes_that_reach_the_target():
    rows = [(fem.OURS, 0.001, 1e-3), (fem.OURS, 0.004, 1e-7), (fem.OURS, 0.009, 1e-9), (fem._RINGS, 0.012, 9e-7)]
    rows += [(fem.DEFAULT, 0.005, 1e-8), (fem._RINGS, 0.002, 1e-5)]
    findings = fem.findings_of([fem.Candidate(name, "", dict, [seconds], error) for name, seconds, error in rows], "6")
    assert findings.statements[-1].endswith("takes 3.0 times as long as tunnelcheck's quickest mesh.")
    assert findings.statements[-2].startswith("NGSolve's best takes 2.4 times")


def test_ngsolve_solves_the_same_problem():
    pytest.importorskip("ngsolve", reason="NGSolve is an optional extra")
    runners = [each for each in fem.all_candidates() if each.mesh in ("order 8, 3 × 4 cells", "order 8, size 0.2 b")]
    fem.measure(runners, rounds=0)
    assert len({each.program for each in runners}) == 3
    assert all(each.error < 1e-6 for each in runners)


def test_the_scaling_run_solves_its_mesh(tmp_path):
    write_gmsh(tmp_path / "a.msh", *ring_mesh(kind="triangle6", sectors=16, radius=1, thickness=0.05))
    unknowns, *_, error = mesh.time_mesh(path=str(tmp_path / "a.msh"))["row"]
    assert unknowns == 4620
    assert error < 0.02
