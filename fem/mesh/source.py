"""A mesh as its file gives it."""

from dataclasses import dataclass

from fem.arrays import FloatArray, IndexArray

MOST_UNKNOWNS = 1_000_000
MOST_NODES = MOST_UNKNOWNS // 2


@dataclass(frozen=True)
class Source:
    points: FloatArray
    blocks: list[tuple[str, IndexArray]]
    """Cells by meshio's name of their kind, lines and points included."""
    groups: dict[str, IndexArray]
    """Cells by their place in all the blocks together."""
    node_sets: dict[str, IndexArray]
