"""Opens files without ParaView."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from . import vtp
from .data import Source
from .extras import require
from .filters import Filter, as_settings
from .tables import Path

READERS = {".dxf": "SGBEMDXFReader", ".msh": "SGBEMGmshReader"}  # the solver's own readers, by file extension
VTK_READERS = {  # VTK's module and class, by file extension
    **dict.fromkeys((".vtp", ".vtu", ".vtm"), ("vtkIOXML", "vtkXMLGenericDataObjectReader")),
    **dict.fromkeys((".e", ".exo", ".ex2", ".g"), ("vtkIOIOSS", "vtkIOSSReader")),
    ".vtk": ("vtkIOLegacy", "vtkGenericDataObjectReader"),
}


def extension(path: Path) -> str:
    return os.path.splitext(os.fspath(path))[1].lower()


def existing(path: Path) -> str:
    if not os.path.isfile(path):
        raise FileNotFoundError(f"There is no file {os.fspath(path)!r}.")
    return os.fspath(path)


def _read_with_vtk(name: str) -> Source:
    module, kind = VTK_READERS[extension(name)]
    reader = getattr(require("vtkmodules." + module, "vtk", f"Reading {os.path.basename(name)}"), kind)()
    from .vtk_data import to_blocks

    reader.SetFileName(name)
    reader.UpdateInformation()
    if module == "vtkIOIOSS":
        reader.GetSideSetSelection().EnableAllArrays()
    reader.Update()
    output = reader.GetOutputDataObject(0)
    blocks = [] if output is None else to_blocks(output)
    if not any(len(block.cell_types) for block in blocks):
        raise ValueError("VTK found no cells in it")
    return Source(blocks)


def open_file(path: Path, properties: Mapping[str, Any]) -> Source:
    """Reads a file. The properties are those of its reader. A fault in the file becomes the source's `error`."""
    name, kind = existing(path), extension(path)
    if kind in READERS:
        reader = Filter(READERS[kind], as_settings(READERS[kind], {**properties, "FileName": name}))
        return Source([reader.output(0)], *map(reader.text, ("LastError", "LastWarnings", "Summary")))
    if properties:
        raise AttributeError(f"The reader of {kind} files has no property {next(iter(properties))}.")
    if kind not in VTK_READERS:
        known = ", ".join([*READERS, *VTK_READERS])
        return Source([], f"{os.path.basename(name)}: This kind of file is unknown. Convert it to one of {known}.")
    try:
        with open(name, "rb") as file:
            data = vtp.parse(file.read()) if kind == ".vtp" else None
        return _read_with_vtk(name) if data is None else Source([data])
    except ValueError as fault:
        return Source([], f"{os.path.basename(name)}: {fault}. The file is damaged, so save it again.")
