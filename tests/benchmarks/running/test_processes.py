"""Real worker processes, signals and a real dask scheduler on this machine."""

import json
import signal
import sys
import time

import psutil
import pytest


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)
    return found


def saved_jobs(out):
    return list(out.glob("jobs/*.gz"))


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_job_that_aborts_its_process_takes_no_other_with_it(launch, column, tmp_path):
    # The user's own modules must not be mistaken for ours, or for Python's.
    for name in ("fem.py", "benchmarks.py", "random.py"):
        (tmp_path / name).write_text("raise SystemExit('imported the user file')")
    run = launch("run", column(fault="abort"), "--out", "out", "--jobs", 1)
    stdout, _ = run.communicate()
    assert run.returncode == 1
    assert "2 PASS" in stdout and "crashed: job 'slice 1'" in stdout


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_a_stopped_run_leaves_no_workers_and_loses_only_the_running_job(launch, tunnelcheck, column, tmp_path, name):
    case, out = column(fault="wait", folder=tmp_path), tmp_path / "out"
    run = launch("run", case, "--out", out, "--jobs", 2)
    wait_for(lambda: len(saved_jobs(out)) == 2 and list(tmp_path.glob("started-1-*")))
    workers = psutil.Process(run.pid).children(recursive=True)
    assert len(workers) >= 2
    run.send_signal(getattr(signal, name))
    assert run.wait(timeout=30) in (130, -signal.SIGKILL)
    for worker in workers:
        # The waiting job would end by itself after a minute, so the limit here is shorter.
        assert is_gone(worker) or not psutil.wait_procs([worker], timeout=3)[1] or is_gone(worker)
    (tmp_path / "go").touch()
    assert tunnelcheck("run", case, "--out", out).code == 0
    assert [len(list(tmp_path.glob(f"started-{index}-*"))) for index in range(3)] == [1, 2, 1]


def test_a_cluster_finishes_the_jobs_of_a_killed_worker(start, launch, column, tmp_path):
    distributed = pytest.importorskip("distributed")
    case, out = column(fault="wait", folder=tmp_path), tmp_path / "out"
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    with distributed.LocalCluster(n_workers=0, **local) as cluster:
        options = [
            "--nthreads",
            "1",
            "--no-nanny",
            "--no-dashboard",
            "--host",
            "127.0.0.1",
            "--dashboard-address",
            "127.0.0.1:0",
        ]
        run = launch("run", case, "--out", out, "--scheduler", cluster.scheduler_address)
        assert any("no workers; waiting" in line for line in run.stderr)
        workers = [start("-m", "distributed.cli.dask_worker", cluster.scheduler_address, *options) for _ in range(2)]
        holder = int(wait_for(lambda: list(tmp_path.glob("started-1-*")))[0].name.rpartition("-")[2])
        assert holder in [worker.pid for worker in workers] or sys.platform == "win32"
        psutil.Process(holder).kill()
        (tmp_path / "go").touch()
        stdout, stderr = run.communicate(timeout=120)
    assert run.returncode == 0, stderr
    assert "3 PASS" in stdout and len(saved_jobs(out)) == 3
    assert len(list(tmp_path.glob("started-1-*"))) == 2
    assert len(json.loads((out / "results.json").read_text(encoding="utf-8"))["benchmarks"][0]["jobs"]) == 3


def test_a_lost_scheduler_stops_the_run_and_fails_no_job(launch, column, tmp_path):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    with distributed.LocalCluster(n_workers=0, **local) as cluster:
        address = cluster.scheduler_address
        run = launch("run", column(), "--out", tmp_path / "out", "--scheduler", address)
        assert any("no workers; waiting" in line for line in run.stderr)
    stdout, stderr = run.communicate(timeout=120)
    assert run.returncode == 1
    assert f"scheduler at {address} was lost, with 3 of 3 jobs unfinished" in stderr
    assert "FAIL" not in stdout and "crashed" not in stderr
    assert not (tmp_path / "out/results.json").exists()
