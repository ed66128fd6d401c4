"""Where closed forms and models meet. The module `tunnelcheck` holds the Python API; `check` also stands here."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from benchmarks.tasks.checking.check import CheckResult, check

__all__ = ["CheckResult", "check"]


def __getattr__(name: str) -> Any:
    # Every command and every worker imports this package, and few of them need the checker.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from benchmarks.core.console import spell_out_what_cannot_be_printed
    from benchmarks.tasks.checking import check

    spell_out_what_cannot_be_printed()
    return getattr(check, name)
