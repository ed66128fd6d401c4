"""A user's function as a `Formula`, which every task takes as it takes one of ours."""

import math
from dataclasses import replace

from benchmarks.core.case import Case
from benchmarks.core.formula import Formula
from benchmarks.core.solution import Quantity, Solution
from benchmarks.tasks.checking.function import UserFunction
from benchmarks.tasks.checking.ranges import outside, read_ranges


def formula_of(function: UserFunction, *, field_values: bool = True) -> Formula:
    """The function as a formula, which also gives the quantities that follow from its fields.

    Without `field_values` it gives only those that combine several fields, such as the fibre stress. A field that is
    compared at every place needs no second verdict at the crown.
    """
    vocabulary = function.vocabulary
    claims = read_ranges(vocabulary, function.notation.only)
    line = vocabulary.problem.terms.line

    def declines(case: Case) -> str | None:
        if lacking := function.lacking_argument(case):
            return f"it takes {lacking}, which this case does not have"
        missed = outside(vocabulary.values(case, vocabulary.arguments_of(case), claims), claims)
        return missed and f"it is only for {missed}"

    def solve(case: Case) -> Solution:
        solution = function.solve(case)
        if unseen := vocabulary.problem.terms.unseen(case, {*function.keys, *vocabulary.roots(function.keys)}):
            solution = replace(solution, warnings=[*solution.warnings, f"{function.name} {unseen}."])
        if not line or len(solution.fields) < (1 if field_values else 2):
            return solution
        quantities = {}
        for name, value in line.summary(case, solution.fields).items():
            field_name = name.rpartition("_")[0]
            if not math.isnan(value) and (field_values or field_name not in solution.fields):
                # A peak that no judge is asked for has the unit of its field.
                dimension = vocabulary.outputs.get(name) or vocabulary.outputs[field_name]
                quantities[name] = Quantity(value, dimension.unit)
        return replace(solution, quantities={**quantities, **solution.quantities})

    arguments = tuple(vocabulary.roots(function.keys))
    return Formula(function.name, solve, declines=declines, arguments=arguments, problem=vocabulary.problem.name)
