"""`formulas`: each closed form with its source, its judges, and where the saved maps found it to hold."""

from typing import Any

from benchmarks.core.summary import Summary, summaries
from benchmarks.problems import find_problem, problem_names
from benchmarks.report import sentences
from benchmarks.tasks.maps import rate, saved_cases


def formulas(problem: str | None = None) -> list[dict[str, Any]]:
    listed = []
    for each in map(find_problem, [problem] if problem else problem_names()):
        judged_cases = saved_cases(each)
        for formula in each.formulas:
            answers = rate([formula], judged_cases, name=each.name).answers
            entry = {"name": formula.name, "problem": each.name, "title": formula.title, "source": formula.source}
            findings = [_finding(summary) for summary in summaries(answers)]
            listed.append(entry | {"judges": [*dict.fromkeys(a.judge for a in answers)], "findings": findings})
    return listed


def _finding(summary: Summary) -> dict[str, Any]:
    differences = [answer.difference for answer in summary.answers]
    return {
        "problem": summary.worst.problem,
        "formula": summary.worst.formula,
        "judge": summary.worst.judge_title,
        "quantities": summary.quantities,
        "cases": summary.cases,
        "held": summary.held,
        "standing": summary.standing,
        "sided": summary.sided,
        "unsafe": summary.unsafe,
        "least": min(differences),
        "greatest": max(differences),
        "error": sentences.spread_words(summary),
        "side": "exact" if summary.is_exact else sentences.side_words(summary),
        "holds": sentences.holds_words(summary),
        "in_brief": sentences.summary_sentence(summary),
        "tested": sentences.range_words(summary.ranges),
    }


_INTRODUCTION = """\
# Formulas

Every closed form that ships, against the saved results of its judges. `tunnelcheck formulas` prints the same, and
`tunnelcheck formulas --markdown` wrote this page. The first formula that claims a case is its problem's default.

An error is formula minus judge, over the quantities named, as a share of [each one's scale](running.md#answers). A
formula's own constants, such as Kh, have their defaults. Unsafe means too small a load, force or movement. Limit
analysis takes associated flow, the most that friction can give. Nothing is claimed outside the tested range, whose
corners need not all have been tried: `solve` warns where a formula is unsafe or unchecked, and `run` settles one case.
"""


def rows_of(entry: dict[str, Any]) -> list[list[str]]:
    """A formula's judge, error, side, where it holds, and tested range."""
    rows = [
        [
            f"{found['judge']}, for {', '.join(found['quantities'])}",
            *(found[key] for key in ("error", "side", "holds", "tested")),
        ]
        for found in entry["findings"]
    ]
    return rows or [["none", "unchecked", "", "", ""]]


def formulas_page(listed: list[dict[str, Any]]) -> str:
    """The page docs/formulas.md."""
    lines = [_INTRODUCTION]
    for problem in dict.fromkeys(entry["problem"] for entry in listed):
        own = [entry for entry in listed if entry["problem"] == problem]
        lines += [f"## {problem}", "", "| Formula | Judge | Error | Side | Holds | Tested for |", "|---" * 6 + "|"]
        lines += [f"| `{entry['name']}` | {' | '.join(row)} |" for entry in own for row in rows_of(entry)]
        lines += ["", *(f"- `{entry['name']}`: {entry['source'].rstrip('.')}." for entry in own), ""]
    return "\n".join(lines)
