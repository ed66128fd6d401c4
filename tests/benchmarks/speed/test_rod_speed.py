"""The timing's arithmetic and its use of LAMMPS. Nothing here asserts a time."""

import pytest

from benchmarks.speed import _lammps
from benchmarks.speed._lammps import Timed
from benchmarks.speed._rod_timing import cheapest_converged, compare


def ladder(*loads, balance=1.0):
    """Each rung takes twice as long as the one before."""
    return {str(rung): Timed(2**rung, 1, 0.01, load, balance if rung == 1 else 1) for rung, load in enumerate(loads)}


@pytest.mark.parametrize(
    ("rungs", "chosen"),
    [
        (ladder(0.70, 0.615, 0.61, 0.6), "1"),
        (ladder(0.60, 0.65, 0.61, 0.6), "2"),
        (ladder(0.70, 0.615, 0.61, 0.6, balance=0.98), "2"),
        (ladder(0.70, 0.67, 0.64, 0.6), "3"),
    ],
    ids=["converges", "is near by chance", "is unsound", "never converges"],
)
def test_the_cheapest_converged_setting_is_compared(rungs, chosen):
    assert cheapest_converged(rungs) == chosen


def test_each_engine_is_held_to_its_own_limit():
    findings = compare(ladder(0.61, 0.6, 0.6), ladder(0.8, 0.75, 0.7), "beds")
    ratio, load, _ = findings.comparisons
    assert ratio.value == 4
    assert (load.verdict, load.error) == ("DIFFERS", pytest.approx(-0.1))
    assert [warning.split()[0] for warning in findings.warnings] == ["LAMMPS"]


def test_without_lammps_the_command_says_how_to_get_it(tunnelcheck, monkeypatch, tmp_path):
    def missing():
        raise ImportError("No module named 'lammps'")

    monkeypatch.setattr(_lammps, "start", missing)
    done = tunnelcheck("speed", "rods", "--out", tmp_path)
    assert done.code == 2
    assert ".[lammps]" in done.stderr
