"""The report as one HTML file and as Markdown."""

import base64
import html
import re
from collections.abc import Mapping
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from benchmarks.core.results import Outcome, Results
from benchmarks.core.text import file_name
from benchmarks.report.answer_tables import table_sheet
from benchmarks.report.contents import Contents, contents
from benchmarks.report.names import figure_stems, table_paths
from benchmarks.report.ratings import KEY, Rating
from benchmarks.report.sheet import MARKED, Sheet
from benchmarks.report.wording import capital, measure, number

_ROWS_SHOWN = 40
_SIGNS = "Unsafe means too small a load, force or movement. Compression is positive."
_SELF_CHECKS = "These show that the formulas are coded rightly and the models are sound. They verify no formula."


def _markdown_text(value: Any) -> str:
    """Text that Markdown shows as it is: no markup, links, HTML, mathematics or broken tables. Paths are `| safe`."""
    if hasattr(value, "__html__"):
        return value
    text = " ".join(str(value).split()).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*\[\]|$~#]|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", text)


def _marked(cell: str) -> str:
    return MARKED.sub(r'<mark class="\g<0>">\g<0></mark>', html.escape(cell))


def _rating_html(rating: Rating) -> str:
    """With the formula's name in bold, for a reader who looks for their own, and no "φ < 20°" or "5 %" broken."""
    text = html.escape(
        re.sub(" %| [<>≤≥=] ", lambda match: match[0].replace(" ", "\N{NO-BREAK SPACE}"), rating.sentence)
    )
    return re.sub(re.escape(html.escape(rating.formula_title)), r"<b>\g<0></b>", text, count=1, flags=re.IGNORECASE)


def _inputs_of(outcome: Outcome) -> Sheet:
    rows = [[given.key, measure(given.value, given.unit)] for given in outcome.inputs]
    return Sheet(["Input", "Setting"], [row for row in rows if all(row)])


def _heading(problem: str) -> str:
    return capital(problem.replace("-", " ")) or "Other benchmarks"


def _render(template: str, results: Results, shown: Contents, *, as_html: bool, **extra: Any) -> str:
    environment = Environment(
        loader=PackageLoader(__package__, "."),
        autoescape=as_html,
        finalize=None if as_html else _markdown_text,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    stems = {id(figure): stem for figure, stem in figure_stems(results)}
    listings = {
        ("answers.csv", "answer"): any(outcome.answers for outcome in results.benchmarks),
        ("errors.csv", "comparison"): any(outcome.comparisons for outcome in results.benchmarks),
    }
    return environment.get_template(template).render(
        title=shown.only.outcome.title if shown.only else "tunnelcheck: tunnel formulas against numerical models",
        results=results,
        contents=shown,
        unfolded=results.failed or not shown.parts_by_problem,
        listings=[listing for listing, written in listings.items() if written],
        heading=_heading,
        stem_of=lambda figure: stems[id(figure)],
        table_paths=table_paths,
        table_sheet=table_sheet,
        inputs_of=_inputs_of,
        number=number,
        rows_shown=_ROWS_SHOWN,
        signs=_SIGNS,
        self_check_note=_SELF_CHECKS,
        **extra,
    )


def html_report(results: Results, previews: Mapping[str, bytes], shown: Contents | None = None) -> str:
    """A page that holds its own pictures (WebP, by their stems) and so opens offline."""
    return _render(
        "report.html.jinja",
        results,
        shown or contents(results),
        as_html=True,
        pictures={stem: base64.b64encode(content).decode() for stem, content in previews.items()},
        names={outcome.name for outcome in results.benchmarks},
        anchor=file_name,
        marked=_marked,
        rating_html=_rating_html,
        key=KEY,
    )


def markdown_report(results: Results, shown: Contents | None = None) -> str:
    """A page for a git host, which points at the files in `figures/`. Both reports can share their contents."""
    return _render("report.md.jinja", results, shown or contents(results), as_html=False)
