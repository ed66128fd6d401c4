"""What a job's result depends on besides its inputs: the source that it runs, and the libraries under that."""

import ast
import hashlib
import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from benchmarks.core.provenance import installed_version, package_versions

_ROOT = Path(__file__).parents[2]
_PACKAGES = ("analytic", "benchmarks", "dem", "fem")
_DISTRIBUTIONS = {"skfem": "scikit-fem", "PIL": "pillow"}
_FINDS_MODULES_BY_NAME = "benchmarks.problems"


@dataclass(frozen=True)
class Sources:
    """Files, the versions of libraries, and one digest of both."""

    files: frozenset[Path]
    libraries: Mapping[str, str]
    digest: str


def _digest(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for path in sorted(files, key=Path.as_posix):
        # Git on Windows changes line endings, and a cluster may mix systems.
        digest.update(path.name.encode() + path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def _sources(files: Iterable[Path], libraries: Iterable[str]) -> Sources:
    paths = frozenset(files)
    versions = {name: installed_version(name) for name in sorted(libraries)}
    return Sources(paths, versions, hashlib.sha256(f"{_digest(paths)}{versions}".encode()).hexdigest())


def _shipped() -> list[Path]:
    kinds = (".py", ".toml", ".csv")
    return [path for package in _PACKAGES for path in (_ROOT / package).rglob("*") if path.suffix in kinds]


@cache
def source_digest() -> str:
    """A digest of the source of all four packages."""
    return _digest(_shipped())


def _file_of(module: str) -> Path | None:
    if module.partition(".")[0] in _PACKAGES:
        base = _ROOT.joinpath(*module.split("."))
        for path in (base / "__init__.py", base.with_suffix(".py")):
            if path.is_file():
                return path
    return None


def _job_file(module: str) -> list[Path]:
    """The file of a job's module, which may lie outside our packages."""
    name = getattr(sys.modules.get(module), "__file__", None)
    return [Path(name)] if name and Path(name).is_file() else []


def _imports(path: Path) -> Iterator[str]:
    """Whatever may be a module among a file's imports, those inside functions too."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


@cache
def _everything(*outside: Path) -> Sources:
    return _sources([*_shipped(), *outside], package_versions())


@cache
def all_sources(module: str) -> Sources:
    """Everything that we ship, with the job's own module."""
    return _everything(*([] if _file_of(module) else _job_file(module)))


@cache
def model_sources(module: str) -> Sources:
    """A module and all that it imports in turn, so that an edit to a report or to another model is no change."""
    files = set(_job_file(module))
    names: set[str] = set()
    waiting = list(files)
    while waiting:
        for name in set(_imports(waiting.pop())) - names:
            names.add(name)
            parts = name.split(".")
            # Importing a model's module runs its packages too. Those of `benchmarks` compute nothing.
            shortest = len(parts) if parts[0] == "benchmarks" else 1
            paths = (_file_of(".".join(parts[:length])) for length in range(shortest, len(parts) + 1))
            new = {path for path in paths if path} - files
            files |= new
            waiting += new
    if _FINDS_MODULES_BY_NAME in names:
        return all_sources(module)
    foreign = {name.partition(".")[0] for name in names} - {*_PACKAGES, *sys.stdlib_module_names}
    return _sources(files, (_DISTRIBUTIONS.get(name, name) for name in foreign))


def read_sources_again() -> None:
    """A notebook outlives edits and upgrades, which its next worker processes will see."""
    for cached in (source_digest, _everything, all_sources, model_sources, package_versions):
        cached.cache_clear()
