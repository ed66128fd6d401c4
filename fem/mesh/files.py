"""Which format a mesh is in, and which files it is read from."""

import hashlib
import re
from pathlib import Path

from fem.mesh.formats.abaqus import read_abaqus
from fem.mesh.formats.deck import read_deck
from fem.mesh.formats.gmsh import read_gmsh
from fem.mesh.formats.text import content_of, without_mark
from fem.mesh.formats.vtu import read_vtu
from fem.mesh.source import Source


def _format(content: bytes) -> str:
    """Told by the content, since .msh also names a format of ANSYS."""
    if re.search(rb"^\s*\$MeshFormat", content[:65536], re.MULTILINE):
        return "gmsh"
    if b"<VTKFile" in content[:65536]:
        return "vtu"
    if re.search(rb"(^|[\r\n])[ \t]*\*[ \t]*(nod|inc|head)", content, re.IGNORECASE):
        return "abaqus"
    raise ValueError("the file is empty" if not content else "it is not a Gmsh (2.2 or 4.1), Abaqus or VTU mesh")


def read_source(path: Path) -> Source:
    content = without_mark(content_of(path))
    match _format(content):
        case "gmsh":
            return read_gmsh(content)
        case "vtu":
            return read_vtu(content)
    return read_abaqus(read_deck(path))


def digest_of(path: Path) -> str:
    """It changes with the content of any file that the mesh is read from, and with nothing else."""
    files = read_deck(path).files if _format(without_mark(content_of(path))) == "abaqus" else [path]
    digests = [hashlib.sha256(content_of(file)).hexdigest() for file in files]
    return digests[0] if len(digests) == 1 else hashlib.sha256("".join(digests).encode()).hexdigest()


def content_key(path: Path) -> str:
    """The digest, or else why there is none: a refusal that is saved must not outlast its cause."""
    try:
        return digest_of(path)
    except ValueError as error:
        return str(error)
