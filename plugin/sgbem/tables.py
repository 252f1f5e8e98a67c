"""Converts Python values to the filter's properties, and names and saves the columns of its history."""

from __future__ import annotations

import csv
import difflib
import os
from collections.abc import Collection, Iterable, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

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
    "Thicknesses": 2,
    "YieldStrengths": 2,
    "Preloads": 3,
    "WatchedTags": 1,
    "FaceNames": 4,
    "SolidPivots": 4,
}
ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}


def __getattr__(name: str) -> Any:
    """Scripts for release 1.1 may import `to_arrays` from this module."""
    if name != "to_arrays":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .vtk_data import to_arrays

    return to_arrays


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
    for row in [value] if isinstance(value, (str, int)) and WIDTHS[name] == 1 else value:
        if isinstance(row, str) or not isinstance(row, Iterable):
            cells.append(cell(row))
            continue
        items = [cell(item) for item in row]
        if len(items) > WIDTHS[name]:
            raise ValueError(f"{name}: the row {row!r} has {len(items)} cells. Give at most {WIDTHS[name]}.")
        cells += items + [""] * (WIDTHS[name] - len(items))
    return cells


def check_names(owner: str, keywords: Iterable[str], names: Collection[str]) -> None:
    """Raises AttributeError for a keyword that is neither one of a filter's property names nor its name in ParaView."""
    for key in keywords:
        if key not in (*names, "registrationName", "guiName"):
            nearest = " or ".join(name for name in names if name.startswith(key))
            nearest = nearest or difflib.get_close_matches(key, names, 1, 0)[0]
            raise AttributeError(f"{owner} has no property {key}. Did you mean {nearest}?")


def escaped(column: str) -> str:
    """Returns a history column's name in ParaView, whose writers cannot save &, <, > or " in a name."""
    return "".join(ENTITIES.get(letter, letter) for letter in column)


def unescaped(column: str) -> str:
    for letter, entity in reversed(ENTITIES.items()):
        column = column.replace(entity, letter)
    return column


def save_csv(table: Mapping[str, NDArray[Any]], path: Path) -> None:
    """Writes a table, such as a history or a sweep, as CSV. Text is quoted, so tags may contain commas and quotes."""
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(table)
        writer.writerows(zip(*(column.tolist() for column in table.values())))
