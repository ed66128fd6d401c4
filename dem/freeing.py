"""Frees a pymunk space in linear time.

pymunk removes each shape before it frees a space, and each removal searches every contact. For a large bed that
takes as long as the test itself. The C library needs no removals, so this frees the space first and its parts after.
"""

import pymunk
from pymunk._chipmunk_cffi import ffi, lib

# The shortcut reads pymunk's private pointers. Other releases free their spaces in their own way.
_CHECKED_RELEASES = ("7.4.",)


def free_at_once(space: pymunk.Space) -> None:
    """Free a space with all that is in it. Neither it nor any of its bodies may be used afterwards."""
    if not pymunk.version.startswith(_CHECKED_RELEASES):
        return
    parts = [
        (lib.cpSpaceFree, space._space),
        *((lib.cpConstraintFree, constraint._constraint) for constraint in space.constraints),
        *((lib.cpShapeFree, shape._shape) for shape in space.shapes),
        *((lib.cpBodyFree, body._body) for body in {*space.bodies, space.static_body}),
    ]
    for free, pointer in parts:
        # This takes pymunk's own destructor off the pointer.
        ffi.gc(pointer, None)
        free(pointer)
