"""Reads and writes VTK's XML polydata files (.vtp) without VTK."""

from __future__ import annotations

import base64
import zlib
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from .data import POLYDATA_CELLS, DataSet, as_tuples, components, is_text
from .marshalling import encoded
from .tables import Arrays

KINDS = {"f": "Float", "i": "Int", "u": "UInt"}  # VTK's names of NumPy's kinds of numbers
DTYPES = {f"{name}{8 * size}": f"{kind}{size}" for kind, name in KINDS.items() for size in (1, 2, 4, 8)}
VALUES_PER_LINE = 6


def _add_array(parent: ElementTree.Element, name: str, values: NDArray[Any], is_binary: bool) -> None:
    kind = "String" if is_text(values) else f"{KINDS[values.dtype.kind]}{8 * values.itemsize}"
    element = ElementTree.SubElement(parent, "Array" if is_text(values) else "DataArray", type=kind, Name=name)
    element.attrib |= {"NumberOfComponents": str(components(values)), "NumberOfTuples": str(len(values))}
    if is_binary and values.size and not is_text(values):
        raw = values.astype(values.dtype.newbyteorder("<")).tobytes()
        packed = zlib.compress(raw, 1)
        head = np.array([1, len(raw), len(raw), len(packed)], "<u4")  # one block, and its sizes
        element.set("format", "binary")
        element.text = (base64.b64encode(head.tobytes()) + base64.b64encode(packed)).decode()
        return
    items = values.ravel().tolist()
    words = list(map(repr, b"".join(encoded(text) + b"\0" for text in items) if is_text(values) else items))
    lines = (" ".join(words[k : k + VALUES_PER_LINE]) for k in range(0, len(words), VALUES_PER_LINE))
    element.set("format", "ascii")
    element.text = "\n" + "\n".join(lines) + "\n"


def _document(root: ElementTree.Element) -> str:
    ElementTree.indent(root)
    return '<?xml version="1.0"?>\n' + ElementTree.tostring(root, "unicode") + "\n"


def as_text(data: DataSet, is_binary: bool = False) -> str:
    """Returns the text of a file with this polydata. Both encodings are exact, and the binary one is compressed."""
    root = ElementTree.Element("VTKFile", type="PolyData", version="0.1", byte_order="LittleEndian")
    root.attrib |= {"header_type": "UInt32", "compressor": "vtkZLibDataCompressor"}
    polydata = ElementTree.SubElement(root, "PolyData")

    def add(parent: ElementTree.Element, tag: str, arrays: Arrays) -> None:
        group = ElementTree.SubElement(parent, tag)
        for name, values in arrays.items():
            _add_array(group, name, values, is_binary)

    add(polydata, "FieldData", data.field_data)
    piece = ElementTree.SubElement(polydata, "Piece", NumberOfPoints=str(len(data.points)))
    add(piece, "PointData", data.point_data)
    add(piece, "CellData", data.cell_data)
    add(piece, "Points", {"Points": data.points})
    for kind in POLYDATA_CELLS:
        offsets, connectivity = data.cells_of(kind)
        piece.set("NumberOf" + kind, str(len(offsets) - 1))
        add(piece, kind, {"connectivity": connectivity, "offsets": offsets[1:]})
    return _document(root)


def series_text(files: dict[str, float]) -> str:
    """Returns the text of a .pvd file that lists these files with their times."""
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection")
    for name, time in files.items():
        ElementTree.SubElement(collection, "DataSet", timestep=repr(time), part="0", file=name)
    return _document(root)


def _values(element: ElementTree.Element) -> NDArray[Any]:
    words = (element.text or "").split()
    try:
        if element.get("type") == "String":
            texts = bytes(int(word) % 256 for word in words).decode(errors="surrogateescape").split("\0")[:-1]
            values = np.array(texts, str)
        else:
            values = np.array(words, DTYPES[element.attrib["type"]])
        return as_tuples(values, int(element.get("NumberOfComponents", 1)))
    except (ValueError, KeyError, TypeError, OverflowError):
        raise ValueError(f"The array {element.get('Name')!r} has an invalid type or value") from None


def _arrays(group: ElementTree.Element | None, tuples: str | None = None) -> Arrays:
    arrays = {}
    for element in [] if group is None else list(group):
        name = element.get("Name", "")
        arrays[name] = _values(element)
        stated = tuples or element.get("NumberOfTuples")
        if stated is not None and len(arrays[name]) != int(stated):
            raise ValueError(f"The array {name!r} has {len(arrays[name])} values, but should have {stated}")
    return arrays


def parse(content: bytes) -> DataSet | None:
    """Reads one piece of polydata in ASCII, as in a model file. Returns None for any other kind of VTK file.

    Raises ValueError if the file is damaged.
    """
    if b"<AppendedData" in content:
        return None
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, LookupError) as fault:
        raise ValueError(f"It is not valid XML ({fault})") from None
    pieces = root.findall("PolyData/Piece")
    if len(pieces) != 1 or any(element.get("format", "ascii") != "ascii" for element in root.iter()):
        return None
    (piece,) = pieces
    size = piece.get("NumberOfPoints", "0")
    data = DataSet(field_data=_arrays(root.find("PolyData/FieldData")))
    data.points = next(iter(_arrays(piece.find("Points"), size).values()), data.points)
    if data.points.shape != (int(size), 3) or is_text(data.points):
        raise ValueError("Its points do not have three coordinates each")
    for kind in POLYDATA_CELLS:
        if count := int(piece.get("NumberOf" + kind, 0)):
            cells = _arrays(piece.find(kind))
            ends, connectivity = (cells.get(name, np.zeros(0)).astype(int) for name in ("offsets", "connectivity"))
            offsets = np.append(0, ends)
            if ends.shape != (count,) or (np.diff(offsets) < 0).any() or connectivity.shape != (ends[-1],):
                raise ValueError(f"The offsets of its {kind} do not match their connectivity")
            data.append_cells(kind, offsets, connectivity)
    data.point_data = _arrays(piece.find("PointData"), size)
    data.cell_data = _arrays(piece.find("CellData"), str(len(data.cell_types)))
    return data
