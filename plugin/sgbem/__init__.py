"""Builds, solves and plots SGBEM Contact models: in ParaView's pipeline if a plugin is loaded, or else directly."""

from .gears import gear
from .library import release
from .model import Model
from .outline import Outline, circle, polygon, rectangle, spline
from .profiles import profile
from .result import Interrupted, Peak, Result, SolveError, SolveWarning, read, solve
from .study import sweep
from .tables import save_csv
from .view import show

__all__ = [
    "Interrupted",
    "Model",
    "Outline",
    "Peak",
    "Result",
    "SolveError",
    "SolveWarning",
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


def __getattr__(name: str) -> str:
    if name != "__version__":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return release()
