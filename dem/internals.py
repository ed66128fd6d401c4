"""All that needs pymunk's private names. They are used only with a release that they were checked against."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

import pymunk

_CHECKED_RELEASES = ("7.4.",)


def _bindings() -> Any | None:
    """pymunk's C bindings, if this release is known to lay them out as they are used here."""
    return import_module("pymunk._chipmunk_cffi") if pymunk.version.startswith(_CHECKED_RELEASES) else None


def solver_name() -> str:
    """Which contact solver pymunk uses here. They order the contacts differently, so their numbers differ."""
    if not (bindings := _bindings()):
        return "AUTO"
    available = bindings.lib.cpContactSolverIsAvailable
    names = ("AVX2", "WASM_SIMD", "NEON")
    return next((name for name in names if available(getattr(bindings.lib, f"CP_CONTACT_SOLVER_{name}"))), "BASELINE")


def _set_max_force(motor: pymunk.SimpleMotor, torque: float) -> None:
    motor.max_force = torque


def force_limiter(motors: Sequence[pymunk.SimpleMotor]) -> Callable[[Sequence[float]], None]:
    """A function that sets each motor's largest torque. pymunk's property does the same many times more slowly."""
    if bindings := _bindings():
        setter = bindings.lib.cpConstraintSetMaxForce
        targets = [motor._constraint for motor in motors]
    else:
        setter = _set_max_force
        targets = list(motors)

    def limit(torques: Sequence[float]) -> None:
        for target, torque in zip(targets, torques, strict=False):
            setter(target, torque)

    return limit


def free_at_once(space: pymunk.Space) -> None:
    """Free a space with all that is in it, in linear time. Neither it nor any of its bodies may be used afterwards.

    pymunk removes each shape before it frees a space, and each removal searches every contact. For a large bed that
    takes as long as the test itself. The C library needs no removals, so this frees the space first and its parts
    after. Other releases are left to free their spaces in their own way.
    """
    if not (bindings := _bindings()):
        return
    lib = bindings.lib
    parts = [
        (lib.cpSpaceFree, space._space),
        *((lib.cpConstraintFree, constraint._constraint) for constraint in space.constraints),
        *((lib.cpShapeFree, shape._shape) for shape in space.shapes),
        *((lib.cpBodyFree, body._body) for body in {*space.bodies, space.static_body}),
    ]
    for free, pointer in parts:
        # This takes pymunk's own destructor off the pointer.
        bindings.ffi.gc(pointer, None)
        free(pointer)
