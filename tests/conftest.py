from types import SimpleNamespace

import pytest

from benchmarks import cli
from benchmarks.running import pool


@pytest.fixture
def tunnelcheck(capsys, monkeypatch):
    """The command line, with every job in this process so that monkeypatch reaches the models."""
    monkeypatch.setattr(pool, "in_processes", pool.in_this_process)

    def call(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as ending:
            cli.main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return SimpleNamespace(code=ending.value.code or 0, stdout=printed.out, stderr=printed.err)

    return call


@pytest.fixture
def no_workers(monkeypatch):
    """Run jobs in this process, since a new one takes longer to start than a small job does."""
    monkeypatch.setattr(pool, "in_processes", pool.in_this_process)


@pytest.fixture
def no_pictures(monkeypatch):
    """Skip the drawing, which is most of the time of a small run."""
    monkeypatch.setattr("benchmarks.report.figures.render", lambda figure: {"preview": b""})
