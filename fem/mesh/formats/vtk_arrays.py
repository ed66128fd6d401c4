"""The arrays of a VTK XML file: text, base64 or raw, in place or appended, and compressed or not."""

import base64
import lzma
import re
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from xml.etree.ElementTree import Element

import numpy as np

from fem.mesh.formats.text import check_bytes

_TYPES = {f"{name}{8 * size}": f"{name[0].lower()}{size}" for name in ("Int", "UInt") for size in (1, 2, 4, 8)}
_TYPES |= {"Float32": "f4", "Float64": "f8", "String": "u1"}


def _lz4(block: bytes, size: int) -> bytes:
    """LZ4's block format: runs of plain bytes, each followed by a copy of earlier output."""
    output = bytearray()
    at = 0

    def length(start: int) -> int:
        """Four bits give a length, and if all are set then bytes add to it, up to the first that is not 255."""
        nonlocal at
        total = start
        more = start == 15
        while more:
            total += block[at]
            more = block[at] == 255
            at += 1
        return min(total, size)

    while len(output) < size:
        token = block[at]
        at += 1
        plain = length(token >> 4)
        output += block[at : at + plain]
        at += plain
        if at >= len(block):
            break
        back = block[at] + 256 * block[at + 1]
        at += 2
        count = length(token & 15) + 4
        if not 0 < back <= len(output):
            raise ValueError("an LZ4 block copies from before its start")
        # A copy that is longer than its distance repeats itself.
        output += (output[len(output) - back :][:count] * (count // back + 1))[:count]
    return bytes(output)


_EXPANDERS: dict[str, Callable[[bytes, int], bytes]] = {
    "vtkZLibDataCompressor": lambda block, size: zlib.decompressobj().decompress(block, size),
    "vtkLZMADataCompressor": lambda block, size: lzma.LZMADecompressor().decompress(block, size),
    "vtkLZ4DataCompressor": _lz4,
}


@dataclass(frozen=True)
class Arrays:
    """How one file stores its arrays."""

    order: str
    count_type: np.dtype
    expand: Callable[[bytes, int], bytes] | None
    appended: bytes
    is_raw: bool

    @classmethod
    def of(cls, root: Element, appended: bytes, is_raw: bool) -> "Arrays":
        order = ">" if root.get("byte_order") == "BigEndian" else "<"
        compressor = root.get("compressor", "")
        if compressor and compressor not in _EXPANDERS:
            raise ValueError(f"it is compressed by {compressor}: save it with ZLib, or with no compressor")
        count_type = np.dtype(order + ("u8" if root.get("header_type") == "UInt64" else "u4"))
        return cls(order, count_type, _EXPANDERS.get(compressor), appended, is_raw)

    def knows(self, array: Element) -> bool:
        return array.get("type") in _TYPES

    def read(self, array: Element) -> np.ndarray:
        kind = np.dtype(self.order + _TYPES[array.attrib["type"]])
        form = array.get("format", "ascii")
        # VTK may put elements of its own before or after the data.
        text = " ".join([array.text or "", *(child.tail or "" for child in array)])
        if form == "ascii":
            values = np.array(text.split(), dtype=float)
        elif form == "appended":
            values = np.frombuffer(self._bytes(self.appended[int(array.attrib["offset"]) :], self.is_raw), kind)
        else:
            values = np.frombuffer(self._bytes("".join(text.split()).encode(), False), kind)
        if array.get("type") == "String":
            return np.array(values.astype(int).astype("u1").tobytes().decode(errors="replace").split("\0")[:-1])
        return values

    def _bytes(self, stream: bytes, is_raw: bool) -> bytes:
        """An array is its length and its bytes, or else a table of blocks and the compressed blocks."""
        width = self.count_type.itemsize

        def first(size: int) -> bytes:
            """That many bytes from the start of the stream, decoded."""
            content = stream
            if not is_raw:
                # Base64 may start afresh, after padding, between the table and the data.
                pieces = re.findall(rb"[^=]+=*", stream[: 4 * (size // 3 + 3)])
                content = b"".join(base64.b64decode(piece[: len(piece) // 4 * 4]) for piece in pieces)
            if len(content) < size:
                raise ValueError("an array is shorter than it says")
            return content[:size]

        count = int(np.frombuffer(first(width), self.count_type)[0])
        if self.expand is None:
            return first(width + count)[width:]
        _, size, last, *lengths = np.frombuffer(first(width * (3 + count)), self.count_type).tolist()
        sizes = [max(size, 1)] * (count - 1) + [last or max(size, 1)]
        check_bytes(sum(sizes))
        ends = np.cumsum([width * (3 + count), *lengths]).tolist()
        data = first(ends[-1])
        return b"".join(self.expand(data[a:b], size) for a, b, size in zip(ends, ends[1:], sizes, strict=False))
