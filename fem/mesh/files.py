"""Gmsh, Abaqus and VTU files as points, cells and named groups. What is too large is refused before it is read."""

import codecs
import hashlib
import io
import re
import struct
from collections import defaultdict
from contextlib import redirect_stderr
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from fem.arrays import IndexArray
from fem.mesh.abaqus import read_abaqus
from fem.mesh.source import MOST_NODES, Source

MOST_BYTES = 200 * 2**20
_MOST_DECLARED = 4 * MOST_NODES
_LARGEST_TAG = 99_999_999
_USUAL_ARRAYS = ("gmsh:physical", "cellentityids", "materialids", "material", "group", "region", "cell_tags")


def _content(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise ValueError("there is no such file")
        if (size := path.stat().st_size) > MOST_BYTES:
            raise ValueError(f"the file has {size / 2**20:,.0f} MiB, and the limit is {MOST_BYTES // 2**20} MiB")
        return path.read_bytes()
    except OSError as error:
        raise ValueError(f"the file cannot be read: {error.strerror}") from error


def digest_of(path: Path) -> str:
    return hashlib.sha256(_content(path)).hexdigest()


def read_source(path: Path) -> Source:
    """The format is told by the content, since .msh also names a format of ANSYS."""
    content = _as_utf8(_content(path))
    if re.search(rb"^\s*\$MeshFormat", content[:65536], re.MULTILINE):
        return _read_gmsh(content)
    if b"<VTKFile" in content[:65536]:
        return _read_vtu(content)
    if re.search(rb"^[ \t]*\*(node|include|heading)", content, re.MULTILINE | re.IGNORECASE):
        text = _text(content)
        _check_declared("a number of lines of", text.count("\n"), 2 * _MOST_DECLARED)
        return read_abaqus(text)
    raise ValueError("the file is empty" if not content else "it is not a Gmsh (2.2 or 4.1), Abaqus or VTU mesh")


def _as_utf8(content: bytes) -> bytes:
    """Undo what a Windows editor does to a text file."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace").encode()
    return content.removeprefix(codecs.BOM_UTF8).lstrip()


def _text(content: bytes) -> str:
    """Only names and comments can be other than ASCII, and a misread name shows in the list of groups."""
    try:
        text = content.decode()
    except UnicodeDecodeError:
        text = content.decode("cp932", errors="replace")
        # Western text read as Shift-JIS has faults, or lone kanji inside its words, but no run of Japanese.
        if "\ufffd" in text or not re.search("[\u3040-\u30ff\u4e00-\u9fff]{2}", text):
            text = content.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _through_meshio(format_name: str, content: bytes, hint: str = "") -> Any:
    """`meshio.read` would exit the process on a bad file, so its readers are called by name. They need a real file."""
    import meshio

    with TemporaryDirectory() as folder, redirect_stderr(io.StringIO()):
        path = Path(folder) / "mesh"
        path.write_bytes(content)
        try:
            return getattr(meshio, format_name).read(path)
        except Exception as error:  # A damaged file can raise nearly anything in meshio.
            cause = f"{type(error).__name__}: {str(error)[:120]}".rstrip(": ")
            raise ValueError(f"the {format_name} file is damaged or cut short ({cause}){hint}") from error


def _check_declared(what: str, count: int, most: int = _MOST_DECLARED) -> None:
    if count > most:
        raise ValueError(f"the file has {what} {count:,}, and the limit is {most:,}")


def _read_gmsh(content: bytes) -> Source:
    header = re.search(rb"\$MeshFormat\s+([\d.]+)\s+([01])", content)
    if header is None or not header[1].startswith((b"2", b"4.1")):
        raise ValueError("its version of the Gmsh format is not 2.2 or 4.1")
    modern, binary, hint = header[1].startswith(b"4"), header[2] == b"1", ""
    if not binary:
        text = re.sub(r"\s*\n\s*", "\n", _text(content)) + "\n"
        content = (_group_every_entity(text) if modern else text).encode()
    elif modern:
        hint = ". If it was saved with Mesh.SaveAll, save it as text or without that option"
    for section in (b"Nodes", b"Elements"):
        start, end = content.find(b"$" + section), content.rfind(b"$End" + section)
        if not 0 <= start < end:
            raise ValueError(f"the gmsh file is cut short: it has no whole ${section.decode()} section")
        _check_gmsh_sizes(section, content[content.find(b"\n", start) + 1 : end], modern=modern, binary=binary)
    mesh = _through_meshio("gmsh", content, hint)
    return _source(
        mesh, {"gmsh:physical": mesh.cell_data["gmsh:physical"]} if "gmsh:physical" in mesh.cell_data else {}
    )


def _check_gmsh_sizes(section: bytes, body: bytes, *, modern: bool, binary: bool) -> None:
    """meshio takes memory by the counts in a section's first line, and by the largest node number."""
    if modern and binary:
        counts = list(struct.unpack("=4Q", body[:32].ljust(32, b"\0")))
    else:
        counts = [int(word) for word in re.findall(rb"\d{1,30}", body[: body.find(b"\n")][:200])]
    _check_declared(f"a number of {section.decode().lower()} of", max(counts[:2], default=0))
    if section == b"Nodes":
        tags = counts[3:] if modern or binary else map(int, re.findall(rb"\n(\d{9,30})\s", body))
        _check_declared("the node number", max(tags, default=0), _LARGEST_TAG)


def _group_every_entity(text: str) -> str:
    """meshio refuses a 4.1 file in which only some entities have a group, so the others are given group 0."""
    found = re.search(r"\$Entities\n(\d+) .*\n([^$]*)\$EndEntities", text)
    if found is None:
        return text
    rows = [line.split() for line in found[2].splitlines()]
    for index, row in enumerate(rows):
        at = 4 if index < int(found[1]) else 7
        if row[at : at + 1] == ["0"]:
            row[at] = "1 0"
    return text[: found.start(2)] + "".join(" ".join(row) + "\n" for row in rows) + text[found.end(2) :]


def _read_vtu(content: bytes) -> Source:
    if re.search(rb"<!(DOCTYPE|ENTITY)", content[:65536]):
        raise ValueError("a VTU file may not declare XML entities")
    declared = {
        what: sum(map(int, re.findall(rf"NumberOf{what}\s*=\s*[\"']\s*(\d{{1,30}})".encode(), content)))
        for what in ("Points", "Cells")
    }
    for what, count in declared.items():
        _check_declared(f"a number of {what.lower()} of", count)
    mesh = _through_meshio("vtu", content)
    if (count := sum(len(block.data) for block in mesh.cells)) != declared["Cells"]:
        raise ValueError(
            f"only {count:,} of its {declared['Cells']:,} cells can be read: the others are of an unknown type or in"
            " further pieces"
        )
    return _source(mesh, mesh.cell_data)


def _source(mesh: Any, arrays: dict[str, list[Any]]) -> Source:
    """Groups are named "array=value" for each array of whole numbers, and in the likeliest by the value alone."""
    blocks = [(block.type, np.asarray(block.data, dtype=np.intp)) for block in mesh.cells if block.dim < 3]
    if solids := [block.type for block in mesh.cells if block.dim == 3]:
        raise ValueError(f"it has 3-D cells ({solids[0]}), but the model is a plane section")
    starts = np.cumsum([0, *(len(nodes) for _, nodes in blocks)])
    columns = {name: np.concatenate([np.ravel(part) for part in parts]) for name, parts in arrays.items() if parts}
    labels = {name: values for name, values in columns.items() if _are_labels(values, starts[-1])}
    usual = [name for known in _USUAL_ARRAYS for name in labels if name.casefold() == known]
    main = usual[0] if usual else next(iter(labels)) if len(labels) == 1 else None

    groups: dict[str, list[IndexArray]] = defaultdict(list)
    for array, values in labels.items():
        for value in np.unique(values).astype(np.int64):
            for name in [f"{array}={value}", *([str(value)] if array == main else [])]:
                groups[name].append(np.flatnonzero(values == value))
    dimensions = np.repeat([block.dim for block in mesh.cells], np.diff(starts))
    for name, entry in mesh.field_data.items():
        if name in mesh.cell_sets:
            parts = zip(starts, mesh.cell_sets[name], strict=False)
            groups[name] += [start + np.asarray(part, dtype=np.intp) for start, part in parts if part is not None]
        elif main and np.shape(entry) == (2,):
            groups[name].append(np.flatnonzero((labels[main] == entry[0]) & (dimensions == entry[1])))
    points = np.asarray(mesh.points, dtype=float)
    return Source(points, blocks, {name: np.concatenate(parts) for name, parts in groups.items() if parts}, {})


def _are_labels(values: Any, count: int) -> bool:
    whole = values.size == count and (np.abs(values) < 2**53).all() and (values == np.round(values)).all()
    return bool(whole and np.unique(values).size <= 1000)
