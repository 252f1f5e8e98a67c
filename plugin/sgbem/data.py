"""The input or output of a filter, as NumPy arrays."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .tables import Arrays

# The four kinds of cells of VTK's polydata, in their order. Each has a cell type for certain sizes, and one for others.
POLYDATA_CELLS: dict[str, tuple[dict[int, int], int]] = {
    "Verts": ({1: 1}, 2),
    "Lines": ({2: 3}, 4),
    "Polys": ({3: 5, 4: 9}, 7),
    "Strips": ({}, 6),
}
ARRAY_GROUPS = ("point_data", "cell_data", "field_data", "row_data")

Cells = tuple[NDArray[Any], NDArray[Any]]  # offsets and connectivity


@dataclass
class DataSet:
    """Points, cells and named arrays, laid out like a VTK unstructured grid. A table has only `row_data`.

    The members are those of `sgbem_data` in the C interface.
    """

    points: NDArray[Any] = field(default_factory=lambda: np.zeros((0, 3)))
    cell_types: NDArray[Any] = field(default_factory=lambda: np.zeros(0, np.uint8))
    offsets: NDArray[Any] = field(default_factory=lambda: np.zeros(1, np.int32))
    connectivity: NDArray[Any] = field(default_factory=lambda: np.zeros(0, np.int32))
    point_data: Arrays = field(default_factory=dict)
    cell_data: Arrays = field(default_factory=dict)
    field_data: Arrays = field(default_factory=dict)
    row_data: Arrays = field(default_factory=dict)
    partition: int = 0
    block_name: str | None = None

    def append_cells(self, kind: str, offsets: NDArray[Any], connectivity: NDArray[Any]) -> None:
        """Appends polydata cells of one kind. Their `offsets` start with 0."""
        by_size, other = POLYDATA_CELLS[kind]
        sizes = np.diff(offsets)
        types = np.full(len(sizes), other, np.uint8)
        for size, number in by_size.items():
            types[sizes == size] = number
        self.cell_types = np.concatenate([self.cell_types, types])
        self.offsets = np.concatenate([self.offsets, offsets[1:] + self.offsets[-1]])
        self.connectivity = np.concatenate([self.connectivity, connectivity])

    def cells_of(self, kind: str) -> Cells:
        """Returns the polydata cells of one kind, which are consecutive in a filter's output."""
        by_size, other = POLYDATA_CELLS[kind]
        own = np.flatnonzero(np.isin(self.cell_types, [other, *by_size.values()]))
        offsets = self.offsets[own[0] : own[-1] + 2] if len(own) else self.offsets[:1]
        return offsets - offsets[0], self.connectivity[offsets[0] : offsets[-1]]


@dataclass
class Source:
    """A model or a file, ready for the solver without ParaView. The texts are those of the file's reader."""

    blocks: list[DataSet] = field(repr=False)
    error: str = ""
    warnings: str = ""
    summary: str = ""


def is_text(values: NDArray[Any]) -> bool:
    return values.dtype.kind == "U"


def components(values: NDArray[Any]) -> int:
    return int(np.prod(values.shape[1:]))


def as_tuples(values: NDArray[Any], width: int) -> NDArray[Any]:
    """Returns an array with a row for each tuple, or a flat array if the tuples have one component."""
    return values.reshape(-1, width) if width > 1 else values
