"""Converts data sets to and from VTK's objects. Only ParaView and the extra `vtk` provide this module's imports."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import VTK_BIT, vtkIdList, vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkCompositeDataSet, vtkPolyData, vtkTable

from .data import POLYDATA_CELLS, DataSet, as_tuples, components, is_text
from .tables import Arrays, cell


def _text(value: Any) -> str:
    """VTK returns bytes for a text that is not UTF-8."""
    if hasattr(value, "IsNumeric"):  # an item of a vtkVariantArray
        value = value.ToDouble() if value.IsNumeric() else value.ToString()
    return value.decode(errors="surrogateescape") if isinstance(value, bytes) else cell(value)


def _values(array: Any) -> NDArray[Any]:
    size = array.GetNumberOfValues()
    if not array.IsA("vtkDataArray"):
        values = np.array([_text(array.GetValue(i)) for i in range(size)], str)
    elif size == 0 or array.GetDataType() == VTK_BIT:
        values = np.array([array.GetValue(i) for i in range(size)], np.int32 if size else float)
    else:
        return np.array(vtk_to_numpy(array))
    return as_tuples(values, array.GetNumberOfComponents())


def to_arrays(fields: Any) -> Arrays:
    """Returns copies of the named arrays of VTK's point, cell, field or row data."""
    arrays = [] if fields is None else map(fields.GetAbstractArray, range(fields.GetNumberOfArrays()))
    return {_text(array.GetName()): _values(array) for array in arrays if array.GetName() is not None}


def _read_cells(source: Any, data: DataSet) -> None:
    for kind in POLYDATA_CELLS if source.IsA("vtkPolyData") else ():
        cells = getattr(source, "Get" + kind)()
        if cells.GetNumberOfCells() == source.GetNumberOfCells() > 0:  # only one kind, so their order is certain
            return data.append_cells(kind, _values(cells.GetOffsetsArray()), _values(cells.GetConnectivityArray()))
    types = [source.GetCellType(c) for c in range(source.GetNumberOfCells())]
    ids, offsets, connectivity = vtkIdList(), [0], list[int]()
    for c, cell_type in enumerate(types):
        if cell_type != 0:  # VTK_EMPTY_CELL
            source.GetCellPoints(c, ids)
            connectivity.extend(map(ids.GetId, range(ids.GetNumberOfIds())))
        offsets.append(len(connectivity))
    data.cell_types, data.offsets = np.array(types, np.uint8), np.array(offsets)
    data.connectivity = np.array(connectivity, int)


def from_vtk(source: Any, only_fields: bool = False) -> DataSet:
    """Returns a copy of a data set or a table. Of a composite data set it returns only the field data."""
    data = DataSet(field_data=to_arrays(source.GetFieldData()))
    if source.IsA("vtkTable"):
        data.row_data = to_arrays(source.GetRowData())
    if only_fields or not source.IsA("vtkDataSet"):
        return data
    if size := source.GetNumberOfPoints():
        is_explicit = source.IsA("vtkPointSet")
        data.points = (
            _values(source.GetPoints().GetData()) if is_explicit else np.array([*map(source.GetPoint, range(size))])
        )
    _read_cells(source, data)
    data.point_data, data.cell_data = to_arrays(source.GetPointData()), to_arrays(source.GetCellData())
    # VTK marks these arrays as attributes, while the solver finds them by their names.
    if (ids := source.GetPointData().GetGlobalIds()) is not None:
        data.point_data.setdefault("GlobalIds", _values(ids))
    if (degrees := source.GetCellData().GetHigherOrderDegrees()) is not None:
        data.cell_data.setdefault("HigherOrderDegrees", _values(degrees))
    return data


def _nodes(tree: Any) -> Iterator[tuple[Any, Any]]:
    """Yields each data set or subtree of a composite data set, parents first, with its name or None."""
    walker = tree.NewIterator()
    if walker.IsA("vtkDataObjectTreeIterator"):
        walker.VisitOnlyLeavesOff()
    walker.InitTraversal()
    while not walker.IsDoneWithTraversal():
        name = walker.GetCurrentMetaData().Get(vtkCompositeDataSet.NAME()) if walker.HasCurrentMetaData() else None
        yield walker.GetCurrentDataObject(), name
        walker.GoToNextItem()


def leaves(source: Any) -> list[Any]:
    """Returns the data sets of a composite data set, or a simple one itself."""
    nodes = [node for node, _ in _nodes(source)] if source.IsA("vtkCompositeDataSet") else [source]
    return [node for node in nodes if node.IsA("vtkDataSet")]


def to_blocks(source: Any, only_fields: bool = False) -> list[DataSet]:
    """Returns a filter's input. A block has its own name, or else that of its list of partitions."""
    blocks = [from_vtk(source, only_fields)]
    if source.IsA("vtkCompositeDataSet"):
        names = {id(leaf): (leaf, _text(name)) for node, name in _nodes(source) if name for leaf in leaves(node)}
        blocks[0].block_name = ""
        for leaf in leaves(source):
            blocks.append(from_vtk(leaf, only_fields))
            blocks[-1].block_name = names.get(id(leaf), (leaf, ""))[1]
    return blocks


def vtk_array(name: str, values: NDArray[Any]) -> Any:
    if is_text(values):
        array = vtkStringArray()
        array.SetNumberOfComponents(components(values))
        for text in values.ravel().tolist():
            array.InsertNextValue(text)
    else:
        array = numpy_to_vtk(values, deep=True)
    array.SetName(name)
    return array


def to_vtk(data: DataSet, is_table: bool = False) -> Any:
    """Returns a copy as a vtkPolyData or a vtkTable."""
    output = vtkTable() if is_table else vtkPolyData()
    groups = [(output.GetFieldData(), data.field_data)]
    if is_table:
        groups.append((output.GetRowData(), data.row_data))
    elif len(data.points) or data.cell_data:
        output.SetPoints(vtkPoints())
        output.GetPoints().SetData(vtk_array("Points", data.points))
        for kind in POLYDATA_CELLS:
            cells = vtkCellArray()
            cells.SetData(*(vtk_array("", own.astype(np.int64)) for own in data.cells_of(kind)))
            getattr(output, "Set" + kind)(cells)
        groups += [(output.GetPointData(), data.point_data), (output.GetCellData(), data.cell_data)]
    for fields, arrays in groups:
        for name, values in arrays.items():
            fields.AddArray(vtk_array(name, values))
    return output
