"""Converts Python values to the filter's properties, and VTK data to NumPy arrays."""

from __future__ import annotations

import csv
import os
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any
from xml.sax import saxutils

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy

Arrays = dict[str, NDArray[Any]]
Path = str | os.PathLike[str]

WIDTHS = {  # the number of columns of each table property
    "Materials": 3,
    "BoundaryConditions": 3,
    "Contacts": 4,
    "LoadCurves": 3,
    "Wear": 2,
    "Sizes": 3,
    "EdgeNames": 3,
    "Pivots": 3,
    "Bonds": 4,
    "BondStrengths": 6,
    "ComplianceExponents": 3,
    "BodyLoads": 3,
}


def cell(value: Any) -> str:
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, Real):
        return repr(float(value)).removesuffix(".0")
    return "" if value is None else str(value)


def is_axisymmetric(properties: Mapping[str, Any]) -> bool:
    return cell(properties.get("PlaneModel")).strip().lower() in ("axisymmetric", "2")


def has_tolerance(properties: Mapping[str, Any]) -> bool:
    return cell(properties.get("ErrorTolerance", 0)).strip("0., ") != ""


def property_value(name: str, value: Any) -> Any:
    """Converts a value for the property `name`. A table given as rows is flattened, with short rows padded."""
    if name not in WIDTHS:
        return value.item() if isinstance(value, np.generic) else value
    cells: list[str] = []
    for row in value:
        if isinstance(row, str) or not isinstance(row, Iterable):
            cells.append(cell(row))
            continue
        items = [cell(item) for item in row]
        if len(items) > WIDTHS[name]:
            raise ValueError(f"{name}: the row {row!r} has {len(items)} cells. Give at most {WIDTHS[name]}.")
        cells += items + [""] * (WIDTHS[name] - len(items))
    return cells


def to_arrays(attributes: Any) -> Arrays:
    """Returns copies of the arrays of VTK point, cell or row data, by name."""
    arrays: Arrays = {}
    for index in range(attributes.GetNumberOfArrays()):
        array = attributes.GetAbstractArray(index)
        if array.IsNumeric():
            arrays[array.GetName()] = vtk_to_numpy(array).copy()
        else:
            arrays[array.GetName()] = np.array([array.GetValue(i) for i in range(array.GetNumberOfValues())])
    return arrays


def to_columns(table: Any) -> Arrays:
    """Returns the columns of a history table, under the names that `escaped` turns into the table's own."""
    return {saxutils.unescape(name, {"&quot;": '"'}): column for name, column in to_arrays(table.GetRowData()).items()}


def escaped(column: str) -> str:
    """Returns a history column's name in ParaView, whose writers cannot save &, <, > or " in a name."""
    return saxutils.escape(column, {'"': "&quot;"})


def save_csv(table: Mapping[str, NDArray[Any]], path: Path) -> None:
    """Writes a table, such as a history or a sweep, as CSV. Text is quoted, so tags may contain commas and quotes."""
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(table)
        writer.writerows(zip(*(column.tolist() for column in table.values())))
