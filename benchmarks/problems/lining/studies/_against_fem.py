"""What the studies that set the closed form against the FEM have in common."""

from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from analytic import lining
from benchmarks.problems.lining.fields import Fields, diameter_change, ring_fields, scale_of
from benchmarks.problems.lining.figures import Curves


def scales_of(closed: Fields, arguments: Mapping[str, Any]) -> dict[str, float]:
    """The scale of each of the closed form's fields."""
    return {name: scale_of(name, values, arguments)[0] for name, values in closed.items()}


def ring_curves(label: str, arguments: Mapping[str, Any], angles: ArrayLike, model: Fields) -> Curves:
    """The FEM's fields round the ring, beside the closed form's at the same angles."""
    closed = ring_fields(lining.solve(**arguments), angles)
    return Curves(label, angles, closed, model, scales_of(closed, arguments))


def with_diameter_change(ring: Fields) -> dict[str, Any]:
    """Under a surface, displacement depends on the size of the domain, so only a diameter's change counts."""
    return {**ring, "diameter_change": diameter_change(ring["wall_displacement"])}


def with_diameter_error(errors: Mapping[str, float]) -> dict[str, float]:
    """The FEM's error estimates, with that of a diameter's change."""
    return {**errors, "diameter_change": 2 * errors["wall_displacement"]}


def in_words(name: str) -> str:
    """A field's name as a sentence or a title gives it."""
    return name.replace("_", " ")
