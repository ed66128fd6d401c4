"""`tunnelcheck formulas`."""

import json
from typing import TYPE_CHECKING, Annotated

import typer

from benchmarks.cli._options import Json

if TYPE_CHECKING:
    from benchmarks.tasks.formulas import RatedFormula


def command(
    problem: Annotated[
        str | None, typer.Argument(metavar="[PROBLEM or NAME]", help="One problem's, or one formula's whole record.")
    ] = None,
    as_json: Json = False,
    markdown: Annotated[bool, typer.Option("--markdown", help="Print a page of tables.")] = False,
) -> None:
    """Say what each formula is good for, how far off it is there, and where not to use it."""
    from benchmarks.core.text import squash
    from benchmarks.tasks import formulas

    listed = formulas.rated_formulas(problem)
    if as_json:
        print(json.dumps([formulas.as_json(rated) for rated in listed]))
    elif markdown:
        print(formulas.formulas_page(listed).rstrip())
    elif problem and squash(problem) == squash(listed[0].formula.name):
        _print_record(listed[0])
    else:
        _print_list(listed)


def _print_list(listed: list["RatedFormula"]) -> None:
    from benchmarks.report.printing import print_paragraph
    from benchmarks.report.terminal import print_rating

    for problem in {rated.problem.name: rated.problem for rated in listed}.values():
        practical = problem.space.practical
        print_paragraph(f"{problem.name}: {practical.words}" if practical else problem.name)
        for rated in listed:
            if rated.problem.name == problem.name:
                print_rating(rated.rating)
        print()
    print("`tunnelcheck formulas NAME` gives a formula's source and its whole record.")


def _print_record(rated: "RatedFormula") -> None:
    from benchmarks.report.answer_tables import record_sheet
    from benchmarks.report.printing import print_paragraph
    from benchmarks.report.sentences import assumption_sentences
    from benchmarks.tasks.formulas import practical_sentence

    print(f"{rated.formula.name} ({rated.problem.name})")
    for paragraph in (rated.rating.sentence, practical_sentence(rated.problem), f"Source: {rated.formula.source}"):
        print_paragraph(paragraph)
    sheet = record_sheet(rated.rating.answers)
    for row in sheet.rows:
        cells = dict(zip(sheet.columns, row, strict=True))
        print(f"\nIts {cells.pop('Quantity')} against {cells.pop('Judge')}, in {cells.pop('Cases')}")
        for heading, cell in cells.items():
            if cell:
                print_paragraph(f"{heading}: {cell}", indent=2)
    print()
    for sentence in assumption_sentences(rated.rating.answers):
        print_paragraph(sentence)
