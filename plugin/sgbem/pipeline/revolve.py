"""Draws an axisymmetric body as a cut-away solid."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from paraview import simple

from .compatibility import surface_normals

DEGREES = 270  # the angle through which the section is swept about the y axis; the missing quarter faces the camera
SEGMENTS = 72  # the number of facets along the sweep
VIEW_FROM = [0.55, 0.42, 0.72]  # the direction from the focal point to the camera
METAL = [0.78, 0.8, 0.83]  # the RGB colour of the swept surface


def _rotated(source: Any, angles: list[float]) -> Any:
    transform = simple.Transform(Input=source, TransformAllInputVectors=0)
    transform.Transform.Rotate = angles
    return transform


def surface_of(outlines: Any) -> Any:
    """Returns the surface swept by the outlines. ParaView revolves about z, so y is rotated onto z and back."""
    swept = simple.RotationalExtrusion(
        Input=_rotated(outlines, [90, 0, 0]), Resolution=SEGMENTS, Angle=DEGREES, Capping=0
    )
    return surface_normals(Input=_rotated(swept, [-90, 0, 0]), FeatureAngle=25, Consistency=0)


def far_face_of(section: Any) -> Any:
    """Returns a copy of the section, rotated to the far end of the sweep."""
    return _rotated(section, [0, DEGREES, 0])


def window(centre: NDArray[np.float64], size: float, places: NDArray[Any]) -> tuple[NDArray[np.float64], float]:
    """Returns the centre and size of a view of the section, widened to include the axis and both cut faces."""
    reach = min(centre[0] + size, float(places[:, 0].max()))
    return np.array([0, centre[1]]), max(1.15 * size, 2.2 * reach)
