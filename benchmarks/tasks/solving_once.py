"""A formula that remembers its solutions, for a task that both judges it and tabulates it."""

from dataclasses import replace

from benchmarks.core.case import Case
from benchmarks.core.formula import Formula
from benchmarks.core.solution import Solution


def solving_once(formula: Formula) -> Formula:
    """The same formula, which solves each case object only the first time that it is asked."""
    # The case is kept beside its solution, so that no other takes its id.
    solved: dict[int, tuple[Case, Solution]] = {}

    def solve(case: Case) -> Solution:
        if id(case) not in solved:
            solved[id(case)] = (case, formula.solve(case))
        return solved[id(case)][1]

    return replace(formula, solve=solve)
