"""Inputs and results that are spread over the ranks of an MPI job."""

from __future__ import annotations

import pickle
from typing import Any, TypeVar

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from ..data import DataSet
from ..vtk_data import from_vtk, leaves, vtk_array

DUPLICATE_CELL = 1  # a bit of the array vtkGhostType

Value = TypeVar("Value")


def rank_and_count() -> tuple[int, int]:
    controller = vtkMultiProcessController.GetGlobalController()
    return (0, 1) if controller is None else (controller.GetLocalProcessId(), controller.GetNumberOfProcesses())


def all_gather(own: Value) -> list[Value]:
    """Returns each rank's value. All ranks must call this."""
    if rank_and_count()[1] == 1:
        return [own]
    content = pickle.dumps(own)
    sent = np.frombuffer(len(content).to_bytes(8, "little") + content, np.uint8)
    vtkMultiProcessController.GetGlobalController().AllGatherV(vtk_array("", sent), received := vtkUnsignedCharArray())
    rest, values = vtk_to_numpy(received).tobytes(), []
    while rest:
        end = 8 + int.from_bytes(rest[:8], "little")
        values.append(pickle.loads(rest[8:end]))
        rest = rest[end:]
    return values


def _distributes(algorithm: Any) -> bool:
    return bool(algorithm.IsA("vtkRedistributeDataSetFilter") or algorithm.IsA("vtkDistributedDataFilter")) or any(
        _distributes(algorithm.GetInputAlgorithm(port, k))
        for port in range(algorithm.GetNumberOfInputPorts())
        for k in range(algorithm.GetNumberOfInputConnections(port))
    )


def has_distributed_input(algorithm: Any) -> bool:
    """Whether an upstream filter distributes its cells. Otherwise each rank can request the whole input."""
    return rank_and_count()[1] > 1 and _distributes(algorithm)


def _cell_keys(leaf: Any) -> list[Any]:
    """Returns each cell's original number and bounds, if it has such a number."""
    ids = leaf.GetCellData().GetGlobalIds() or leaf.GetCellData().GetArray("vtkOriginalCellIds")
    cells = range(leaf.GetNumberOfCells() if ids else 0)
    return [(ids.GetComponent(c, 0), leaf.GetCell(c).GetBounds()) for c in cells]


def gathered_blocks(own: Any) -> list[DataSet]:
    """Returns the blocks of all ranks. All ranks must call this.

    Redistribution may copy a cell to several ranks without marking the copies, so the later ones become ghosts here.
    """
    blocks, owners = [], dict[Any, int]()
    pieces = all_gather([(from_vtk(own, only_fields=True), []), *((from_vtk(x), _cell_keys(x)) for x in leaves(own))])
    for rank, piece in enumerate(pieces):
        for block, keys in piece:
            block.partition, block.block_name = rank, ""
            ghosts = block.cell_data.setdefault("vtkGhostType", np.zeros(len(block.cell_types), np.uint8))
            for cell, key in enumerate(keys):
                if ghosts[cell] == 0 and owners.setdefault(key, rank) != rank:
                    ghosts[cell] = DUPLICATE_CELL
            blocks.append(block)
    return blocks
