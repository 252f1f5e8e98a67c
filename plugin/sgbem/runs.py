"""What a Result needs from a solve, and the solve that calls the solver's library directly."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from .data import DataSet, Source
from .files import extension, open_file
from .filters import Filter, as_settings
from .progress import Monitor
from .tables import is_axisymmetric

OUTPUTS = ("Boundary", "Contact", "History", "Setup", "Interior")  # the ports of SGBEMContact, and SGBEMInterior's


class Run(Protocol):
    def solve(self, monitor: Monitor) -> None: ...

    def times(self) -> NDArray[np.float64]: ...

    def output(self, name: str, time: float | None) -> DataSet:
        """Returns one of `OUTPUTS`, by default at the final time. The caller must not modify it."""

    def drawn_interior(self, time: float | None) -> DataSet:
        """Returns the output Interior, without adding a filter to ParaView's pipeline."""

    def set_plane(self, properties: Mapping[str, Any]) -> None:
        """Sets Origin or Normal of the output Interior."""

    def information(self, name: str) -> list[Any]:
        """Returns a read-only property of SGBEMContact."""

    def answer(self, query: list[str]) -> list[str]:
        """Sets the property Query of SGBEMContact, and returns its Answer."""

    def reader_message(self, name: str) -> str:
        """Returns LastError or LastWarnings of the input's reader."""


def as_source(model: Any, properties: Mapping[str, Any]) -> Source:
    """Converts a Model, a path or a VTK data set to the input of a solve that will have the given properties."""
    if isinstance(model, Source):
        return model
    if isinstance(model, (str, os.PathLike)):
        return open_file(model, {"CloseOnAxis": is_axisymmetric(properties)} if extension(model) == ".dxf" else {})
    if hasattr(model, "_with"):
        return Source([model._with(properties)._data()])
    if not hasattr(model, "GetFieldData"):
        raise TypeError(f"A {type(model).__name__} cannot be solved. Give a Model, a file's path or a VTK data set.")
    from .vtk_data import to_blocks

    return Source(to_blocks(model))


class LocalInterior:
    """SGBEMInterior in this process. It keeps the factored bodies while only the time changes."""

    def __init__(self) -> None:
        self._filter = Filter("SGBEMInterior")
        self._input: DataSet | None = None

    def set(self, properties: Mapping[str, Any]) -> None:
        for name, cells in as_settings("SGBEMInterior", properties).items():
            self._filter.set(name, cells)

    def of(self, boundary: DataSet) -> DataSet:
        if boundary is not self._input:
            self._filter.set_input([boundary])
            self._input = boundary
        inside = self._filter.output(0)
        if len(boundary.points) and (error := self._filter.text("LastError")):
            raise RuntimeError(error)
        return inside


class DirectRun:
    """A solve without ParaView."""

    def __init__(self, source: Source, properties: Mapping[str, Any]) -> None:
        self._messages = {"LastError": source.error, "LastWarnings": source.warnings}
        self._contact = Filter("SGBEMContact", as_settings("SGBEMContact", properties))
        self._contact.set_input([] if source.error else source.blocks)
        self._interior = LocalInterior()

    def solve(self, monitor: Monitor) -> None:
        with monitor:
            self._contact.output(OUTPUTS.index("History"), 0, monitor.proceed)

    def times(self) -> NDArray[np.float64]:
        return np.array(self.information("TimestepValues"), float)

    def output(self, name: str, time: float | None) -> DataSet:
        if name == "Interior":
            return self.drawn_interior(time)
        return self._contact.output(OUTPUTS.index(name), self.times().max(initial=0) if time is None else float(time))

    def drawn_interior(self, time: float | None) -> DataSet:
        return self._interior.of(self.output("Boundary", time))

    def set_plane(self, properties: Mapping[str, Any]) -> None:
        self._interior.set(properties)

    def information(self, name: str) -> list[Any]:
        return self._contact.information(name)

    def answer(self, query: list[str]) -> list[str]:
        return self._contact.answer(query)

    def reader_message(self, name: str) -> str:
        return self._messages[name]
