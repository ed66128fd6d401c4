"""Verify the closed forms of tunnel engineering against independent numerical models.

`load` and `case` make a case. `solve`, `run`, `sweep`, `compare`, `check` and `plot` do what the commands of those
names do, and write nothing unless given `out=`. Bad input raises `InputError`, a `ValueError`. See docs/python.md.
"""

import sys
from importlib.util import find_spec
from pathlib import Path

_HOME = Path(__file__).resolve().parent


def _refuse_hidden_packages() -> None:
    for name in ("analytic", "benchmarks", "dem", "fem"):
        spec = find_spec(name)
        if spec and spec.origin and Path(spec.origin).resolve().parents[1] != _HOME:
            raise ImportError(
                f"{spec.origin} hides tunnelcheck's own package '{name}'. Rename it, or work from another folder.",
                name=name,
            )


if __name__ == "__main__":
    # `python -m` puts the user's folder first, and the command line needs nothing from it.
    if not sys.flags.safe_path and Path(sys.path[0]).resolve() != _HOME:
        del sys.path[0]
    _refuse_hidden_packages()
    from benchmarks.cli import main

    main()
else:
    _refuse_hidden_packages()
    from benchmarks.core.case import Case
    from benchmarks.core.console import spell_out_what_cannot_be_printed
    from benchmarks.core.errors import InputError
    from benchmarks.core.findings import Answer
    from benchmarks.core.solution import Solution
    from benchmarks.report.drawing import Drawing
    from benchmarks.report.report import Report
    from benchmarks.tasks.checking.case_table import write_cases
    from benchmarks.tasks.checking.check import CheckResult, check
    from benchmarks.tasks.checking.declaring import formula
    from benchmarks.tasks.comparing.compare import compare
    from benchmarks.tasks.inputs import case, load
    from benchmarks.tasks.plot import plot
    from benchmarks.tasks.run import run
    from benchmarks.tasks.solve import solve
    from benchmarks.tasks.sweeping.sweep import sweep

    spell_out_what_cannot_be_printed()

__all__ = [
    "Answer",
    "Case",
    "CheckResult",
    "Drawing",
    "InputError",
    "Report",
    "Solution",
    "case",
    "check",
    "compare",
    "formula",
    "load",
    "plot",
    "run",
    "solve",
    "sweep",
    "write_cases",
]
