"""A body of revolution as a solid, cut open."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from paraview import simple

# The section is turned so far about the y axis. The quarter that is left out faces the camera.
DEGREES = 270
SEGMENTS = 72
VIEW_FROM = [0.55, 0.42, 0.72]
METAL = [0.78, 0.8, 0.83]


def _turned(source: Any, angles: list[float]) -> Any:
    moved = simple.Transform(Input=source, TransformAllInputVectors=0)
    moved.Transform.Rotate = angles
    return moved


def surface_of(outlines: Any) -> Any:
    """What the outlines sweep. ParaView revolves about z, so they are tilted there and back."""
    swept = simple.RotationalExtrusion(
        Input=_turned(outlines, [90, 0, 0]), Resolution=SEGMENTS, Angle=DEGREES, Capping=0
    )
    return simple.GenerateSurfaceNormals(Input=_turned(swept, [-90, 0, 0]), FeatureAngle=25, Consistency=0)


def far_face_of(section: Any) -> Any:
    """The section at the other end of the sweep."""
    return _turned(section, [0, DEGREES, 0])


def window(centre: NDArray[np.float64], size: float, places: NDArray[Any]) -> tuple[NDArray[np.float64], float]:
    """Widens the centre and the size of a view of the section, so that it shows the axis and both cut faces."""
    reach = min(centre[0] + size, float(places[:, 0].max()))
    return np.array([0, centre[1]]), max(1.15 * size, 2.2 * reach)
