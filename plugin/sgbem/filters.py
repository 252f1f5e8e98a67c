"""The solver's filters and readers, called through the C interface."""

from __future__ import annotations

import ctypes
import functools
import threading
import weakref
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .data import DataSet
from .library import Array, Data, Messages, Progress, library
from .marshalling import address_of, c_blocks, c_texts, decoded, encoded, from_c_array, from_c_data
from .tables import WIDTHS, cell, check_names, property_value

OnProgress = Callable[[float, str], bool]  # receives the fraction that is done and the stage; False stops the run
OnMessage = Callable[[str, bool], None]  # receives a message, and whether it is an error
Settings = dict[str, list[str]]  # the cells of properties, by name


@dataclass(frozen=True)
class Property:
    """A row of a filter's schema. `default` has the cells of the default value."""

    type: str
    default: list[str]
    columns: list[str]
    choices: list[str]


def _check(status: int) -> None:
    if status != 0:
        raise ValueError(decoded(library().sgbem_last_error()))


class Filter:
    """One filter or reader. A failed run raises nothing: its message is the information LastError."""

    def __init__(self, name: str, settings: Mapping[str, Sequence[str]] | None = None) -> None:
        self._handle = ctypes.c_void_p()
        self._lock = threading.RLock()
        self._outputs: dict[int, tuple[int | None, DataSet]] = {}
        _check(library().sgbem_create(encoded(name), ctypes.byref(self._handle)))
        # At exit, another thread may still be solving.
        weakref.finalize(self, library().sgbem_destroy, self._handle).atexit = False
        for key, cells in (settings or {}).items():
            self.set(key, cells)

    def __reduce__(self) -> Any:
        raise TypeError("A solution cannot be copied or sent to another process. Send its arrays, such as .history.")

    def call(self, function: str, *arguments: Any) -> None:
        """Calls sgbem_<function> on this filter. Raises ValueError if that fails."""
        with self._lock:
            _check(getattr(library(), "sgbem_" + function)(self._handle, *arguments))

    def set(self, name: str, cells: Sequence[str]) -> None:
        self.call("set_property", encoded(name), c_texts(cells), len(cells))

    def set_input(self, blocks: Sequence[DataSet]) -> None:
        structures, _buffers = c_blocks(blocks)
        self.call("set_input", structures, len(blocks))

    def information(self, name: str) -> list[Any]:
        array = ctypes.POINTER(Array)()
        with self._lock:
            self.call("information", encoded(name), ctypes.byref(array))
            return list(from_c_array(array.contents).tolist())

    def answer(self, query: Sequence[str]) -> list[str]:
        with self._lock:
            self.set("Query", query)
            return self.information("Answer")

    def text(self, name: str) -> str:
        return str(self.information(name)[0])

    def output(
        self, port: int, time: float = 0, on_progress: OnProgress | None = None, on_message: OnMessage | None = None
    ) -> DataSet:
        """Returns the data on a port. Unchanged data is the same object, so do not modify it."""
        raised: list[BaseException] = []

        def proceed(fraction: float, stage: bytes, _: Any) -> bool:
            try:
                return on_progress is None or on_progress(fraction, decoded(stage))
            except BaseException as fault:  # ctypes would only print it
                raised.append(fault)
                return False

        progress = Progress(proceed) if on_progress else Progress(0)
        messages = Messages(lambda text, is_error, _: on_message and on_message(decoded(text), bool(is_error)))
        data = ctypes.POINTER(Data)()
        with self._lock:
            self.call("set_progress", progress, None)
            self.call("set_messages", messages, None)
            status = library().sgbem_output(self._handle, port, time, ctypes.byref(data))
            if not data:
                _check(status)
            address = address_of(data.contents)
            if address is None or address != self._outputs.get(port, (None,))[0]:
                self._outputs[port] = address, from_c_data(data.contents)
            if raised:
                raise raised[0]
            return self._outputs[port][1]


@functools.cache
def schema(name: str) -> dict[str, Property]:
    """Returns the properties of the filter of that name."""
    owner, table = Filter(name), ctypes.POINTER(Data)()
    owner.call("schema", ctypes.byref(table))
    columns = from_c_data(table.contents).row_data
    titles = "Name", "Type", "Default", "Columns", "Choices"
    return {
        key: Property(kind, [] if kind in ("text", "table") else [cell(default)], *map(str.splitlines, names))
        for key, kind, default, *names in zip(*(columns[own].tolist() for own in titles))
    }


def as_settings(name: str, properties: Mapping[str, Any]) -> Settings:
    """Converts values, as a script gives them to the ParaView filter of that name, to cells."""

    def cells(key: str, value: Any) -> list[str]:
        if key == "Layers":
            return [text for layer in ([value] if isinstance(value, str) else value) for text in (cell(layer), "1")]
        if key in ("FillPoints", "Origin", "Normal"):
            return [cell(number) for number in np.ravel(value).tolist()]
        return list(property_value(key, value)) if key in WIDTHS else [cell(property_value(key, value))]

    check_names(name, properties, schema(name))
    return {key: cells(key, value) for key, value in properties.items() if key in schema(name)}


def grouped(pairs: Sequence[str]) -> Settings:
    """Returns the settings that the information StoredSetup lists as pairs of a name and a cell."""
    settings: Settings = {}
    for name, text in zip(pairs[::2], pairs[1::2]):
        settings.setdefault(name, []).append(text)
    return settings


def stored_number(name: str, cells: Sequence[str]) -> float:
    """Returns the number that stored cells mean for a property. Raises ValueError if they mean none."""
    number = ctypes.c_double()
    _check(library().sgbem_stored_number(encoded(name), c_texts(cells), len(cells), ctypes.byref(number)))
    return number.value
