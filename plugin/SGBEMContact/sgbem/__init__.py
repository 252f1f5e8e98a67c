"""Builds, solves and plots SGBEM Contact models from pvpython. Load the plugin before importing this package."""

from .gears import gear
from .model import Model
from .outline import Outline, circle, polygon, rectangle, spline
from .profiles import profile
from .result import Interrupted, Result, SolveError, read, solve
from .study import sweep
from .tables import save_csv
from .view import show

__all__ = [
    "Interrupted",
    "Model",
    "Outline",
    "Result",
    "SolveError",
    "circle",
    "gear",
    "polygon",
    "profile",
    "read",
    "rectangle",
    "save_csv",
    "show",
    "solve",
    "spline",
    "sweep",
]
