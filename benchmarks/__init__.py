"""Where closed forms and models meet. The public API is the command line, and `check` for use in your own tests."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from benchmarks.user.check import CheckResult, check

__all__ = ["CheckResult", "check"]


def __getattr__(name: str) -> Any:
    # Every command and every worker imports this package, and few of them need the checker.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from benchmarks.user import check

    return getattr(check, name)
