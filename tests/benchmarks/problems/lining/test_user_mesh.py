"""A user's mesh through the commands: what they say of it, and when a saved result is reused."""

import json
import os
import shutil
from pathlib import Path

import pytest

from benchmarks.core.errors import InputError
from benchmarks.problems import load_case
from benchmarks.problems.lining.mesh import mesh_jobs
from benchmarks.tasks.sweeping import methods

MESHES = Path(__file__).parents[3] / "fem/meshes"
CASE = """
problem = "lining"
[ground]
youngs_modulus = "48 MPa"
poisson_ratio = 0.34
vertical_stress = "600 kPa"
lateral_ratio = 0.5
[lining]
youngs_modulus = "25 GPa"
poisson_ratio = 0.15
interface = "no-slip"
loading = "excavation"
[mesh]
file = "deck.inp"
unit = "m"
ground = "ground"
lining = "lining"
outer_boundary = "Set-1"
estimate = false
"""

pytestmark = pytest.mark.usefixtures("no_pictures")


@pytest.fixture
def case(tmp_path):
    shutil.copy(MESHES / "clash.inp", tmp_path / "included.inp")
    (tmp_path / "deck.inp").write_text("*Include, input=included.inp\n")
    (tmp_path / "case.toml").write_text(CASE)
    return tmp_path / "case.toml"


def hold_fewer_nodes(case):
    """An edit of the included file that keeps its size and its time."""
    path = case.parent / "included.inp"
    before = path.stat()
    path.write_bytes(path.read_bytes().replace(b"337, 352, 1", b"345, 352, 1"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_solve_and_run_count_the_groups_and_draw_the_supports(tunnelcheck, case, tmp_path):
    for command in (["solve", case, "--model", "fem"], ["run", case]):
        printed = " ".join(tunnelcheck(*command, "--out", tmp_path / command[0]).stdout.split())
        assert "ground 'ground' has 256 cells; lining 'lining' has 64 cells" in printed
        assert "outer_boundary 'Set-1' has 15 boundary sides" in printed
        assert "15 fixed, 17 under the initial stress" in printed
        (saved,) = json.loads((tmp_path / command[0] / "results.json").read_text(encoding="utf-8"))["benchmarks"]
        (figure,) = (figure for figure in saved["figures"] if figure["name"] == "mesh")
        (marks,) = (layer for layer in figure["panels"][0]["layers"] if layer.get("label") == "fixed")
        assert len(marks["x"]) == 15
        assert max(marks["y"]) < 0


def test_a_job_is_keyed_by_the_content_of_every_file(case):
    def key():
        return mesh_jobs(load_case(case), ["no-slip"])["no-slip"].key

    first = key()
    os.utime(case.parent / "deck.inp", (1e9, 1e9))
    assert key() == first
    hold_fewer_nodes(case)
    assert key() != first


@pytest.mark.parametrize("change", [hold_fewer_nodes, lambda case: (case.parent / "deck.inp").unlink()])
def test_a_worker_refuses_a_mesh_other_than_the_one_planned(case, change):
    job, loaded = mesh_jobs(load_case(case), ["no-slip"])["no-slip"], load_case(case)
    files = loaded.input_digests()
    change(case)
    with pytest.raises(InputError, match="not the one that this job was planned with"):
        job.function(**job.inputs)
    with pytest.raises(InputError, match="has changed"):
        methods.solve_points(tables=loaded.tables(), folder=str(case.parent), model="fem", points=[{}], files=files)


def test_a_sweep_follows_the_content_and_not_the_time(tunnelcheck, case, tmp_path):
    def sweep():
        options = ["--vary", "lateral_ratio=0.5:0.6:2", "--model", "fem", "--jobs", "1", "--out", tmp_path / "out"]
        assert tunnelcheck("sweep", case, *options).code == 0
        (saved,) = json.loads((tmp_path / "out/results.json").read_text(encoding="utf-8"))["benchmarks"]
        return saved["tables"][0]["rows"], sorted((tmp_path / "out/jobs").rglob("*.json.gz"))

    rows, jobs = sweep()
    os.utime(case.parent / "deck.inp", (1e9, 1e9))
    assert sweep() == (rows, jobs)
    hold_fewer_nodes(case)
    assert sweep()[0] != rows
