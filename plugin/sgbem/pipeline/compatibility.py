"""Wrappers for the parts of ParaView's API that differ between versions."""

from __future__ import annotations

from typing import Any

from paraview import servermanager, simple


def version() -> tuple[int, int]:
    manager = servermanager.vtkSMProxyManager
    return int(manager.GetVersionMajor()), int(manager.GetVersionMinor())


def shift(display: Any, height: float) -> None:
    """Translates a representation along z. ParaView 5.13 renamed its property `Position` to `Translation`."""
    setattr(display, "Translation" if version() >= (5, 13) else "Position", [0, 0, height])


def number_format(specification: str) -> str:
    """Converts a format such as ".3g" for a colour legend: to printf syntax, or from ParaView 6.1 to std::format."""
    return f"{{:{specification}}}" if version() >= (6, 1) else f"%{specification}"


def set_properties(proxy: Any, **values: Any) -> None:
    """As `simple.SetProperties`, which ParaView 6 deprecates."""
    for name, value in values.items():
        setattr(proxy, name, value)


def surface_normals(**arguments: Any) -> Any:
    """ParaView 5.13 renamed the filter GenerateSurfaceNormals."""
    return getattr(simple, "SurfaceNormals" if version() >= (5, 13) else "GenerateSurfaceNormals")(**arguments)
