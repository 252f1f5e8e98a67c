"""An edge from a measured profile."""

from __future__ import annotations

import math
import os

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .columns import read_columns
from .outline import UNTAGGED, Edge, Outline, Point, Tag

STEEPEST = 20  # no instrument measures a slope like that

Source = str | os.PathLike[str] | ArrayLike


def _points(source: Source, columns: tuple[int, int] | None, scale: tuple[float, float]) -> NDArray[np.float64]:
    """Scaled, and in the order of their positions."""
    if isinstance(source, (str, os.PathLike)):
        points, lines = read_columns(source, columns)
        name, place = os.path.basename(source), "line"
    else:
        points = np.array(source, float, ndmin=2)
        points = points if columns is None else points[:, list(columns)]
        lines, name, place = list(range(len(points))), "The profile", "row"
    if points.shape[1:] != (2,) or len(points) < 3 or not np.isfinite(points).all():
        raise ValueError(f"{name} needs three or more rows, each with a finite position and height.")
    way = 1 if points[-1, 0] >= points[0, 0] else -1
    if len(wrong := np.flatnonzero(way * np.diff(points[:, 0]) <= 0)):
        k = wrong[0] + 1
        raise ValueError(
            f"{name}, {place} {lines[k]}: the position {points[k, 0]:g} does not go on from {points[k - 1, 0]:g}. Save "
            "one trace with all its digits, or choose the position's column, as in columns=(1, 0)."
        )
    slopes = np.abs(np.diff(points[:, 1]) * scale[1] / (np.diff(points[:, 0]) * scale[0]))
    if len(wrong := np.flatnonzero(slopes > STEEPEST)):
        k = wrong[0] + 1
        raise ValueError(
            f"{name}, {place} {lines[k]}: the height goes from {points[k - 1, 1]:g} to {points[k, 1]:g}, a slope of "
            f"{slopes[k - 1]:.3g}. Give `scale` if the columns have different units, or put NaN for a missing reading."
        )
    return np.array(points[::way] * scale, float)


def _bridged(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Where readings are missing, a line gets points at the usual spacing."""
    steps = np.diff(points[:, 0])
    parts = np.maximum(1, np.floor(steps / np.median(steps) + 0.25)).astype(int)
    parts = np.minimum(parts, len(points))
    along = np.concatenate([x + step * np.arange(n) / n for x, step, n in zip(points[:, 0], steps, parts)])
    along = np.append(along, points[-1, 0])
    return np.column_stack([along, np.interp(along, *points.T)])


def profile(
    source: Source,
    tag: Tag = UNTAGGED,
    start: Point = (0, 0),
    scale: tuple[float, float] = (1, 1),
    angle: float = 0,
    level: bool = True,
    columns: tuple[int, int] | None = None,
) -> Outline:
    """An open outline through the points of a profile: a text file, or rows of position and height.

    `scale` turns the two into the model's units. The edge runs from `start` in the direction `angle`, in degrees, with
    its heights to the left. Its highest point lies on that line, so a flat that is drawn there just touches it. `level`
    first takes out the tilt of its mean line.
    """
    if not (np.shape(scale) == (2,) and scale[0] > 0 and np.isfinite(scale).all()):
        raise ValueError(f"scale={scale!r}: give a positive factor for the positions, and one for the heights.")
    along, heights = _bridged(_points(source, columns, scale)).T
    along = along - along[0]
    if level:
        heights = heights - np.polyfit(along, heights, 1)[0] * along
    cosine, sine = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    turn = np.round([[cosine, sine], [-sine, cosine]], 15)
    points = np.array(start, float) + np.column_stack([along, heights - heights.max()]) @ turn
    outline = Outline(points[0])
    outline.edges.append(Edge(points[1:], tag, sized=True, is_spline=True))
    return outline
