"""The names, signatures, flags and case-file keys of each release. A later one may add to them and remove nothing.

The files are never regenerated. To lock a new release, run this file with that release's Python, and save what it
prints as the next `interface-N.json`.
"""

import dataclasses
import importlib
import inspect
import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import get_args

import pytest
import typer
from pydantic import BaseModel

from benchmarks.problems import find_problem, problem_names
from benchmarks.tasks.plans import bundled_cases, find_study, select_plans

RELEASES = {
    path.stem: json.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("interface-*.json"))
}
LATEST = RELEASES[max(RELEASES)]
every_release = pytest.mark.parametrize("release", RELEASES.values(), ids=RELEASES)


def plain(value):
    """A default as JSON. An object becomes its fields, so that a later release may add one."""
    if isinstance(value, BaseModel):
        return {name: plain(getattr(value, name)) for name in type(value).model_fields}
    if dataclasses.is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, Path):
        return value.as_posix()
    if value is None or isinstance(value, str | int | float):
        return value
    return value.tolist() if hasattr(value, "tolist") else type(value).__name__


def changes(released, today, place=""):
    """Where `today` lacks something of `released`, or holds another value."""
    if not (isinstance(released, dict) and isinstance(today, dict)):
        return [] if released == today else [f"{place}: {released!r} has become {today!r}"]
    gone = [f"{place} {key} is gone" for key in released if key not in today]
    kept = [key for key in released if key in today]
    return gone + [change for key in kept for change in changes(released[key], today[key], f"{place} {key}")]


def resolve(name):
    """What "module:name.member" stands for. The name must be in the module's `__all__`."""
    module, _, path = name.partition(":")
    target = importlib.import_module(module)
    if module == "fem":
        importlib.import_module(f"fem.{path}")
    assert path.partition(".")[0] in target.__all__, name
    for part in path.split("."):
        target = getattr(target, part)
    return target


def members_of(kind):
    """The public attributes and methods of a class, without those that it inherits from a library."""
    members = set()
    for ancestor in kind.__mro__:
        if ancestor.__module__.partition(".")[0] in ("analytic", "benchmarks", "dem", "fem"):
            members |= {*vars(ancestor), *inspect.get_annotations(ancestor)}
    return sorted(name for name in members if not name.startswith(("_", "model_")))


def parameters_of(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else re.sub(r" at 0x\w+", "", repr(p.default))]
        for p in inspect.signature(function).parameters.values()
    ]


def defaults_of(function):
    parameters = inspect.signature(function).parameters.values()
    return {p.name: plain(p.default) for p in parameters if p.default is not p.empty}


def fields_of(section):
    """Each field of a case file by its key, as `table.key`."""
    fields = {}
    for key, field in section.model_fields.items():
        fields[key] = field
        for part in (field.annotation, *get_args(field.annotation)):
            if isinstance(part, type) and issubclass(part, BaseModel):
                fields |= {f"{key}.{inner}": inner_field for inner, inner_field in fields_of(part).items()}
    return fields


def section_named(name):
    """The tables of "problem lining", or the settings of "study kirsch"."""
    kind, _, subject = name.partition(" ")
    return find_problem(subject).case if kind == "problem" else find_study(subject).settings


def key_defaults_of(section):
    fields = fields_of(section)
    return {key: plain(f.get_default(call_default_factory=True)) for key, f in fields.items() if not f.is_required()}


def commands_of(*words):
    """The parser of each command that `tunnelcheck WORDS` could run."""
    from benchmarks.cli._app import dispatch

    apps = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(typer.Typer, "__call__", lambda app, *arguments, **options: apps.append(app))
        dispatch([*words])
    group = typer.main.get_command(apps[0])
    for word in words:
        group = group.commands[word]
    return {" ".join([*words, name]): command for name, command in group.commands.items() if name != "speed"}


def options_of_commands():
    """The default of every flag, and of every positional argument by its place, and whether it may be repeated."""
    described = {}
    for name, command in (commands_of() | commands_of("speed")).items():
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        options = {flag: p for p in command.params if p not in arguments for flag in (*p.opts, *p.secondary_opts)}
        options |= {f"argument {place}": p for place, p in enumerate(arguments, 1)}
        described[name] = {
            flag: {"default": plain(p.default), "required": p.required, "repeated": p.multiple or p.nargs == -1}
            for flag, p in options.items()
        }
    return described


def terms_of(name):
    problem = find_problem(name)
    return {
        "formulas": [formula.name for formula in problem.formulas],
        "judges": [judge.name for judge in problem.judges],
        "quantities": [*problem.quantities],
        "fields": [*problem.fields],
    }


@every_release
def test_every_public_name_is_there_with_its_members(release):
    for name, members in release["names"].items():
        target = resolve(name)
        assert not members or set(members) <= set(members_of(target)), name


@every_release
def test_every_released_call_still_binds(release):
    for name, released in release["signatures"].items():
        today = parameters_of(resolve(name))
        old_order = [argument for argument, kind, _ in released if kind == "POSITIONAL_OR_KEYWORD"]
        new_order = [argument for argument, kind, _ in today if kind == "POSITIONAL_OR_KEYWORD"]
        assert new_order[: len(old_order)] == old_order, name
        assert {argument for argument, _, _ in released} <= {argument for argument, _, _ in today}, name
        needed_then = {argument for argument, _, default in released if default is None}
        needed_now = {argument for argument, kind, default in today if default is None and "VAR_" not in kind}
        assert needed_now <= needed_then, name


def test_every_argument_keeps_its_default():
    assert not changes(LATEST["defaults"], {name: defaults_of(resolve(name)) for name in LATEST["defaults"]})


@every_release
def test_every_flag_is_there(tunnelcheck, release):
    today = options_of_commands()
    for group in ("", "speed"):
        today[group] = re.findall(r"--[\w-]+", tunnelcheck(*group.split(), "--help").stdout)
    for command, flags in release["flags"].items():
        assert set(flags) <= {*today[command], "--help"}, command


def test_every_flag_keeps_its_default_and_no_new_one_is_needed():
    today = options_of_commands()
    for command, released in LATEST["options"].items():
        for flag, option in today[command].items():
            before = released.get(flag, {"required": False, "repeated": False})
            assert before["required"] or not option["required"], (command, flag)
            assert option["repeated"] or not before["repeated"], (command, flag)
            # A flag that has become repeatable or optional has no single default to compare.
            if flag in released and not before["required"] and before["repeated"] == option["repeated"]:
                assert option["default"] == before["default"], (command, flag)


@every_release
def test_every_benchmark_is_there(release):
    assert set(release["benchmarks"]) <= set(bundled_cases())


def test_every_formula_judge_and_quantity_is_there():
    for problem, released in LATEST["terms"].items():
        today = terms_of(problem)
        for kind, names in released.items():
            assert set(names) <= set(today[kind]), (problem, kind)


def test_every_rod_material_is_there():
    assert set(resolve("dem:MATERIALS")) >= {"measured", "stand-in", "round"}


@every_release
def test_every_key_of_a_case_file_is_there_and_no_new_one_is_needed(release):
    for name, released in release["keys"].items():
        fields = fields_of(section_named(name))
        assert set(released) <= set(fields), name
        old_tables = {"", *released}
        needed = {key for key, field in fields.items() if field.is_required() and key.rpartition(".")[0] in old_tables}
        assert needed <= {key for key in released if released[key]}, name


def test_every_key_of_a_case_file_keeps_its_default():
    released = LATEST["key_defaults"]
    assert not changes(released, {name: key_defaults_of(section_named(name)) for name in released})


def test_the_lock_allows_additions_and_nothing_else():
    released = {"solve": {"model": "analytic"}}
    assert not changes(released, {"solve": {"model": "analytic", "jobs": 1}, "new": {}})
    assert changes(released, {"solve": {"model": "fem"}}) == [" solve model: 'analytic' has become 'fem'"]
    assert changes(released, {"solve": {}}) == [" solve model is gone"]


def public_names(module):
    for name in importlib.import_module(module).__all__:
        yield f"{module}:{name}"
        if inspect.ismodule(resolve(f"{module}:{name}")):
            yield from public_names(f"{module}.{name}")


def describe_this_release():
    """The interface of the installed code."""
    names = [
        name for module in ("tunnelcheck", "analytic", "fem", "dem", "benchmarks") for name in public_names(module)
    ]
    targets = {name: resolve(name) for name in names}
    members = {name: members_of(target) if inspect.isclass(target) else [] for name, target in targets.items()}
    # The rest of a case's members serve the package itself, and are not documented.
    members["tunnelcheck:Case"] = ["benchmark", "changed", "name", "problem", "tables", "text", "tolerances"]
    calls = {name: target for name, target in targets.items() if inspect.isfunction(target)}
    # Users build the classes that functions take, and only read those that functions return.
    annotations = " ".join(str(inspect.signature(target)).partition(") ->")[0] for target in calls.values())
    for name, target in targets.items():
        if inspect.isclass(target) and not issubclass(target, Exception | BaseModel):
            is_returned = not re.search(rf"\b{target.__name__}\b", annotations)
            if not is_returned or name.endswith(("Lining", "Solution", "MohrCoulomb", "HoekBrown", "Grading")):
                calls[name] = target
        methods = [member for member in members[name] if inspect.isroutine(getattr(target, member, None))]
        calls |= {f"{name}.{method}": getattr(target, method) for method in methods}
    studies = {plan.case.benchmark.study for plan in select_plans([], "full")} - {"", None}
    sections = [*(f"problem {name}" for name in problem_names()), *(f"study {name}" for name in sorted(studies))]
    fields = {name: fields_of(section_named(name)) for name in sections}
    options = options_of_commands()
    return {
        "names": members,
        "signatures": {name: parameters_of(target) for name, target in calls.items()},
        "defaults": {name: defaults for name, target in calls.items() if (defaults := defaults_of(target))},
        "flags": {command: [*flags] for command, flags in options.items()},
        "options": options,
        "benchmarks": [*bundled_cases()],
        "terms": {name: terms_of(name) for name in problem_names()},
        "keys": {name: {key: f.is_required() for key, f in keys.items()} for name, keys in fields.items() if keys},
        "key_defaults": {name: key_defaults_of(section_named(name)) for name in sections if fields[name]},
    }


def one_entry_a_line(part):
    if not isinstance(part, dict):
        return json.dumps(part)
    return "{\n" + ",\n".join(f" {json.dumps(name)}: {json.dumps(entry)}" for name, entry in part.items()) + "\n}"


if __name__ == "__main__":
    parts = [f'"{name}": {one_entry_a_line(part)}' for name, part in describe_this_release().items()]
    print("{\n" + ",\n".join(parts) + "\n}")
