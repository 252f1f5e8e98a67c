"""Loads the solver's library, and declares its C interface, solver/sgbem.h, to ctypes."""

from __future__ import annotations

import ctypes
import functools
import os
import platform
import sys
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int, c_size_t, c_uint8, c_void_p
from pathlib import Path

from .pipeline import plugin_file

INTERFACE_VERSION = 2  # the oldest version of the C interface that has all that this package calls
PLATFORMS = ("linux-x86_64", "linux-aarch64", "windows-x86_64")  # those that have a bundle


class LibraryError(ImportError):
    """The solver's library is missing, or does not suit this machine."""


class Array(ctypes.Structure):
    _fields_ = [
        ("name", c_char_p),
        ("type", c_int),
        ("components", c_int),
        ("size", c_size_t),
        ("numbers", POINTER(c_double)),
        ("texts", POINTER(c_char_p)),
    ]


class ArrayList(ctypes.Structure):
    _fields_ = [("count", c_size_t), ("arrays", POINTER(Array))]


class Data(ctypes.Structure):
    _fields_ = [
        ("point_count", c_size_t),
        ("points", POINTER(c_double)),
        ("cell_count", c_size_t),
        ("cell_types", POINTER(c_uint8)),
        ("offsets", POINTER(c_int)),
        ("connectivity", POINTER(c_int)),
        ("point_data", ArrayList),
        ("cell_data", ArrayList),
        ("field_data", ArrayList),
        ("row_data", ArrayList),
        ("single_precision", c_int),
        ("partition", c_int),
        ("block_name", c_char_p),
    ]


Progress = CFUNCTYPE(c_int, c_double, c_char_p, c_void_p)
Messages = CFUNCTYPE(None, c_char_p, c_int, c_void_p)
Font = CFUNCTYPE(c_void_p, c_char_p, POINTER(c_size_t), c_void_p)

ARGUMENTS: dict[str, list[type]] = {
    "create": [c_char_p, POINTER(c_void_p)],
    "destroy": [c_void_p],
    "set_property": [c_void_p, c_char_p, POINTER(c_char_p), c_size_t],
    "set_input": [c_void_p, POINTER(Data), c_size_t],
    "set_progress": [c_void_p, Progress, c_void_p],
    "set_messages": [c_void_p, Messages, c_void_p],
    "set_font": [c_void_p, Font, c_void_p],
    "invalidate": [c_void_p],
    "output": [c_void_p, c_int, c_double, POINTER(POINTER(Data))],
    "information": [c_void_p, c_char_p, POINTER(POINTER(Array))],
    "schema": [c_void_p, POINTER(POINTER(Data))],
    "stored_number": [c_char_p, POINTER(c_char_p), c_size_t, POINTER(c_double)],
}


def _remedy() -> str:
    machine = platform.machine().lower()
    own = f"{platform.system().lower()}-{dict(amd64='x86_64', arm64='aarch64').get(machine, machine)}"
    if own not in PLATFORMS or sys.maxsize < 2**32:
        return f"There is no download for this Python on {own}. Build the package from its source: pip install ./plugin"
    return f"Download sgbem-contact-<version>-{own}.zip for ParaView and unpack all of it, or install that wheel."


def _path() -> str:
    if chosen := os.environ.get("SGBEM_LIBRARY"):
        return chosen
    # The compiled plugin contains both this package and the C interface.
    found = [str(file) for file in (Path(__file__).parent / "lib").glob("libsgbem.*")] or [plugin_file()]
    if not found[0] or found[0].endswith(".py"):
        raise LibraryError(f"The solver's library is missing from {Path(__file__).parent / 'lib'}. {_remedy()}")
    return found[0]


@functools.cache
def library() -> ctypes.CDLL:
    path = _path()
    try:
        loaded = ctypes.CDLL(path)
        version = loaded.sgbem_interface_version()
    except (OSError, AttributeError) as fault:
        raise LibraryError(f"The solver's library {path} cannot be used here ({fault}). {_remedy()}") from None
    if version < INTERFACE_VERSION:
        raise LibraryError(f"The solver's library {path} is older than this package. {_remedy()}")
    for name, arguments in ARGUMENTS.items():
        getattr(loaded, "sgbem_" + name).argtypes = arguments
    loaded.sgbem_version.restype = loaded.sgbem_last_error.restype = c_char_p
    return loaded


def release() -> str:
    """Returns the solver's version, such as "1.1.0"."""
    return str(library().sgbem_version().decode())
