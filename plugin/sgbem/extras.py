"""Imports the packages that only some functions need."""

from __future__ import annotations

import importlib
from typing import Any


def require(module: str, extra: str, purpose: str) -> Any:
    """Returns the module, or raises an ImportError that names the extra of this package that installs it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as fault:
        package = {"plot": "matplotlib", "vtk": "pyvista"}[extra]
        raise ImportError(f"{purpose} needs the extra sgbem[{extra}]. Add it with: pip install {package}") from fault
