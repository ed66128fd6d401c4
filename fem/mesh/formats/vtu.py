"""VTK's XML unstructured grid: its points, its cells, and the cell arrays that could be groups.

meshio is not used: it fails on arrays that have no bearing on the mesh, on LZ4, and on all but the last piece.
"""

import lzma
import re
import zlib
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np

from fem.arrays import IndexArray
from fem.mesh.formats.vtk_arrays import Arrays
from fem.mesh.source import Block, Group, Source, check_declared, concatenated, gather

_USUAL_ARRAYS = ("gmsh:physical", "cellentityids", "materialids", "material", "group", "region", "cell_tags")
_MOST_GROUPS = 1000
# VTK's number for a kind of cell and how many nodes it has. 7 is a polygon, and 68 to 70 are Lagrange cells.
_KINDS = {
    "vertex": [(1, 1)],
    "line": [(3, 2), (4, 2), (68, 2)],
    "line3": [(21, 3), (68, 3)],
    "triangle": [(5, 3), (7, 3), (69, 3)],
    "triangle6": [(22, 6), (69, 6)],
    "quad": [(9, 4), (7, 4), (8, 4), (70, 4)],
    "quad8": [(23, 8)],
    "quad9": [(28, 9), (70, 9)],
}
_PIXEL = 8
_SOLIDS = [*range(10, 17), *range(24, 28), 29, 31, 32, 33, 41, 42, *range(71, 75)]


class _UnusableError(ValueError):
    """The file is sound, but its mesh is not one that the model takes."""


def read_vtu(content: bytes) -> Source:
    if re.search(rb"<!(DOCTYPE|ENTITY)", content[:65536]):
        raise ValueError("a VTU file may not declare XML entities")
    for what in ("Points", "Cells"):
        counts = re.findall(rf"NumberOf{what}\s*=\s*[\"']\s*(\d{{1,30}})".encode(), content)
        check_declared(what.lower(), sum(map(int, counts)))
    # Appended data may be raw bytes, which are not XML.
    appended = re.search(rb"<AppendedData([^>]*)>\s*_", content)
    try:
        root = ElementTree.fromstring(content[: appended.start()] + b"</VTKFile>" if appended else content)
    except ElementTree.ParseError as error:
        raise ValueError(f"the vtu file is damaged or cut short ({error})") from error
    if (kind := root.get("type")) != "UnstructuredGrid":
        raise ValueError(f"it is VTK's {kind}: save it as one unstructured grid (.vtu), in ParaView after Merge Blocks")
    arrays = Arrays.of(root, content[appended.end() :] if appended else b"", bool(appended and b"raw" in appended[1]))
    try:
        points, blocks, labels = _pieces(root, arrays)
    except _UnusableError:
        raise
    except (ValueError, LookupError, zlib.error, lzma.LZMAError) as error:
        raise ValueError(f"the vtu file is damaged or cut short ({str(error)[:120]})") from error
    source = gather(np.concatenate(points), blocks, _groups(labels))
    parts = np.repeat(np.arange(len(points)), [len(piece) for piece in points])
    return replace(source, parts=parts, advice="" if labels else "Its groups must be a cell array of whole numbers")


def _pieces(root: ElementTree.Element, arrays: Arrays) -> tuple[list[np.ndarray], list[Block], dict[str, np.ndarray]]:
    """Each piece's points, all the cells, and the cell arrays of one component that every piece has."""
    points: list[np.ndarray] = []
    blocks: list[Block] = []
    columns = []
    for piece in root.iterfind("UnstructuredGrid/Piece"):
        if (count := int(piece.attrib["NumberOfCells"])) == 0:
            continue
        cells = {array.get("Name"): array for array in piece.iterfind("Cells/DataArray")}
        nodes, ends, types = (arrays.read(cells[name]).astype(np.intp) for name in ("connectivity", "offsets", "types"))
        if not ends.size == types.size == count:
            raise ValueError("it does not hold the cells that it counts")
        piece_blocks, order = _blocks(nodes + sum(map(len, points)), ends, types)
        blocks += piece_blocks
        place = arrays.read(piece.findall("Points/DataArray")[0]).reshape(int(piece.attrib["NumberOfPoints"]), -1)
        if place.shape[1] not in (2, 3):
            raise ValueError("it does not hold the points that it counts")
        points.append(place.astype(float))
        scalars = [
            array for array in piece.iterfind("CellData/*") if array.get("NumberOfComponents") in (None, "", "1")
        ]
        values = {array.get("Name", ""): arrays.read(array) for array in scalars if arrays.knows(array)}
        columns.append({name: column[order] for name, column in values.items() if column.size == count})
    if not points:
        raise _UnusableError("it has no cells")
    shared = [name for name in columns[0] if all(name in of_piece for of_piece in columns)]
    whole = {name: np.concatenate([of_piece[name] for of_piece in columns]) for name in shared}
    return points, blocks, {name: values for name, values in whole.items() if _are_labels(values)}


def _blocks(nodes: IndexArray, ends: IndexArray, types: IndexArray) -> tuple[list[Block], IndexArray]:
    """The cells by kind, and where each stood in the file."""
    if np.isin(types, _SOLIDS).any():
        raise _UnusableError("it has 3-D cells, but the model is a plane section")
    sizes = np.diff(ends, prepend=0)
    blocks = []
    places = []
    for kind, forms in _KINDS.items():
        for number, size in forms:
            if (rows := np.flatnonzero((types == number) & (sizes == size))).size:
                order = np.array([0, 1, 3, 2] if number == _PIXEL else range(size))
                blocks.append((kind, nodes[ends[rows, None] - size + order]))
                places.append(rows)
    known = concatenated(places)
    if (others := np.setdiff1d(np.arange(types.size), known)).size:
        raise _UnusableError(
            f"only {known.size:,} of its {types.size:,} cells are linear or quadratic triangles, quadrilaterals or"
            f" lines: one is of VTK's type {types[others[0]]}, with {sizes[others[0]]} nodes"
        )
    return blocks, known


def _are_labels(values: np.ndarray) -> bool:
    whole = values.dtype.kind != "f" or ((np.abs(values) < 2**53).all() and (values == np.round(values)).all())
    return bool(whole and np.unique(values).size <= _MOST_GROUPS)


def _groups(labels: dict[str, np.ndarray]) -> list[Group]:
    """Each value of each array is named "array=value", and in the likeliest array by the value alone."""
    usual = [name for known in _USUAL_ARRAYS for name in labels if name.casefold() == known]
    main = None
    if usual:
        main = usual[0]
    elif len(labels) == 1:
        (main,) = labels
    groups = []
    for array, values in labels.items():
        for value in np.unique(values):
            is_text = isinstance(value, str)
            name = str(value if is_text else int(value))
            names = (f"{array}={name}", name) if array == main or is_text else (f"{array}={name}",)
            groups.append(Group(names, np.flatnonzero(values == value)))
    return groups
