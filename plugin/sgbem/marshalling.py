"""Converts data sets to and from the structures of the C interface."""

from __future__ import annotations

import ctypes
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .data import ARRAY_GROUPS, DataSet, as_tuples, components, is_text
from .library import Array, ArrayList, Data
from .tables import Arrays

DTYPES: list[Any] = [np.float64, np.int32, np.uint8]  # by sgbem_type
TEXT = 3  # the remaining sgbem_type


def encoded(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def decoded(text: bytes) -> str:
    return text.decode(errors="replace")


def c_texts(texts: Iterable[str]) -> Any:
    items = [encoded(text) for text in texts]
    return (ctypes.c_char_p * len(items))(*items)


def c_blocks(blocks: Sequence[DataSet]) -> tuple[Any, list[Any]]:
    """Returns an array of sgbem_data, and the buffers that must live for as long as it is used."""
    buffers: list[Any] = []

    def pointer(values: NDArray[Any], kind: Any) -> Any:
        buffers.append(np.ascontiguousarray(values, kind))
        return buffers[-1].ctypes.data_as(ctypes.POINTER(kind))

    def array(name: str, values: NDArray[Any]) -> Array:
        if is_text(values):
            return Array(encoded(name), TEXT, components(values), values.size, None, c_texts(values.ravel().tolist()))
        kind = DTYPES.index(values.dtype) if values.dtype in DTYPES else 0
        return Array(encoded(name), kind, components(values), values.size, pointer(values, ctypes.c_double))

    def array_list(arrays: Arrays) -> ArrayList:
        return ArrayList(len(arrays), (Array * len(arrays))(*(array(*item) for item in arrays.items())))

    def data(block: DataSet) -> Data:
        if len(block.offsets) != len(block.cell_types) + 1 or block.offsets[-1] > len(block.connectivity):
            raise ValueError("The cells' offsets do not match their connectivity.")
        return Data(
            block.points.size // 3,
            pointer(block.points, ctypes.c_double),
            len(block.cell_types),
            pointer(block.cell_types, ctypes.c_uint8),
            pointer(block.offsets, ctypes.c_int),
            pointer(block.connectivity, ctypes.c_int),
            *(array_list(getattr(block, group)) for group in ARRAY_GROUPS),
            block.points.dtype == np.float32,
            block.partition,
            None if block.block_name is None else encoded(block.block_name),
        )

    return (Data * len(blocks))(*map(data, blocks)), buffers


def _copy(pointer: Any, size: int) -> NDArray[Any]:
    values = np.empty(size, pointer._type_)
    ctypes.memmove(values.ctypes.data, pointer, values.nbytes)
    return values


def from_c_array(array: Array) -> NDArray[Any]:
    if array.type == TEXT:
        return as_tuples(np.array([decoded(text) for text in array.texts[: array.size]], str), array.components)
    return as_tuples(_copy(array.numbers, array.size).astype(DTYPES[array.type], copy=False), array.components)


def from_c_data(data: Data) -> DataSet:
    offsets = _copy(data.offsets, data.cell_count + 1)
    lists = (getattr(data, group) for group in ARRAY_GROUPS)
    point_data, cell_data, field_data, row_data = (
        {decoded(array.name): from_c_array(array) for array in own.arrays[: own.count]} for own in lists
    )
    points, types = _copy(data.points, 3 * data.point_count).reshape(-1, 3), _copy(data.cell_types, data.cell_count)
    connectivity = _copy(data.connectivity, offsets[-1])
    return DataSet(points, types, offsets, connectivity, point_data, cell_data, field_data, row_data)


def address_of(data: Data) -> int | None:
    """Returns the address of a data set's first name. It stays the same while a filter's output is unchanged."""
    lists = [own for group in ARRAY_GROUPS if (own := getattr(data, group)).count]
    return ctypes.c_void_p.from_buffer(lists[0].arrays[0]).value if lists else None
